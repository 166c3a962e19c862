// Recovers the WebAssembly from the form in which a script holds it: gzipped, then in base64.
import { gunzipSync } from "fflate";
import { unlessPrinting } from "./printing.js";

type Bytes = Uint8Array<ArrayBuffer>;

function fromBase64(base64: string): Bytes {
  // The platform's decoder is several milliseconds faster, where there is one.
  if ("fromBase64" in Uint8Array) return (Uint8Array.fromBase64 as typeof fromBase64)(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Reads the stream itself, because in Node a `Response` would first load all of `fetch`. */
async function gunzipByPlatform(gzipped: Bytes): Promise<Bytes> {
  const source = new ReadableStream<BufferSource>({
    start(controller): void {
      controller.enqueue(gzipped);
      controller.close();
    },
  });
  const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
  // A gzip file ends with the length of its contents.
  const bytes = new Uint8Array(new DataView(gzipped.buffer).getUint32(gzipped.length - 4, true));
  for (let filled = 0; ; ) {
    const { done, value } = await reader.read();
    if (done) return bytes;
    bytes.set(value, filled);
    filled += value.length;
  }
}

/**
 * The platform's decoder is the faster, but it is asynchronous. fflate serves a page that prints,
 * and environments that lack `DecompressionStream`, such as jsdom.
 */
export function unpack(base64: string): Promise<Bytes> {
  const gzipped = fromBase64(base64);
  const gunzipByFflate = (): Bytes => gunzipSync(gzipped);
  return unlessPrinting(() => gunzipByPlatform(gzipped).catch(gunzipByFflate), gunzipByFflate);
}
