// Fetches the data that `src` names. They stay bytes, so that the API finds their encoding.

import { decode } from "../api/data/decode.js";
import { MOST_BYTES } from "../api/data/limits.js";
import { type ErrorCode, MhmcError } from "../engine/errors.js";
import { show } from "../engine/show.js";
import { type Options, targetOf } from "./attributes.js";
import { Task } from "./task.js";

const MARKUP = /^\s*<(!doctype|!--|\?xml|html|head|body)/i;

/** Browsers do not tell a script why a request failed, so this goes by the address. */
function likelyCause({ protocol, origin }: URL): string {
  if (protocol === "file:") {
    return 'A page opened from disk cannot read other files. Serve the folder, or put the data in a child <script type="text/csv">.';
  }
  if (protocol === "http:" && location.protocol === "https:") {
    return "A secure page can read only addresses that begin with https.";
  }
  if (origin === location.origin || origin === "null") {
    return "Check the connection, and that the page's content security policy allows the request.";
  }
  return "Either its server cannot be reached, or it does not let other sites read the file (CORS). Host a copy beside the page.";
}

async function fetchData(src: string, base: string, signal: AbortSignal) {
  const fault = (words: string, code: ErrorCode = "invalid-option") =>
    new MhmcError(code, `src ${show(src)} ${words}`, { option: "src" });
  let url: URL;
  try {
    url = new URL(src, base);
  } catch {
    throw fault('is not an address. Give one such as "data/heights.csv".');
  }
  const fail = (): never => {
    throw fault(`could not be loaded. ${likelyCause(url)}`);
  };

  const { ok, status, headers, body } = await fetch(url, { signal }).catch(fail);
  if (!ok) throw fault(`could not be loaded: the server answered ${status}. Check the address.`);
  const reader = body?.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  // A server may state no length, so the bytes are counted too.
  for (let size = 0; reader; ) {
    if (Math.max(size, Number(headers.get("content-length"))) > MOST_BYTES) {
      await reader.cancel();
      throw fault(`is over ${MOST_BYTES / 1e6} MB, which is the limit.`, "limit-exceeded");
    }
    const { done, value } = await reader.read().catch(fail);
    if (done) break;
    chunks.push(value);
    size += value.length;
  }

  const bytes = new Uint8Array(await new Blob(chunks).arrayBuffer());
  if (bytes.length === 0) throw fault("is an empty file.");
  if (MARKUP.test(decode(bytes.subarray(0, 1000)))) {
    throw fault("is a web page. Give the address of the raw CSV or JSON file.");
  }
  return bytes;
}

export class Source {
  readonly #download: Task<void>;
  /** It is kept while dragged data stand in for it, so that Reset need not fetch it again. */
  #file: { src: string; bytes: Uint8Array } | undefined;

  constructor(
    readonly host: Node,
    onSettled: () => void,
  ) {
    this.#download = new Task(onSettled);
  }

  bytesOf(src: string): Uint8Array | undefined {
    return this.#file?.src === src ? this.#file.bytes : undefined;
  }

  /**
   * Whether the figure must wait for its file. Throws if that could not be had.
   * It is fetched even out of sight, since a page that prints cannot wait for it.
   */
  isAwaited(options: Options): boolean {
    const src = options.data === undefined ? options.src : undefined;
    if (src === undefined) {
      this.#download.cancel();
      return false;
    }
    // This refuses a target that takes no data, before anything is fetched.
    targetOf(options);
    const download = async (signal: AbortSignal) => {
      const bytes = await fetchData(src, this.host.baseURI, signal);
      if (!signal.aborted) this.#file = { src, bytes };
    };
    this.#download.poll([src], download);
    return true;
  }

  clear(): void {
    this.#download.cancel();
    this.#file = undefined;
  }
}
