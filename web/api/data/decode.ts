// Turns a file's bytes into text. Node without ICU decodes only UTF-8 and little-endian UTF-16, and
// has no `fatal` mode, so nothing else is asked of TextDecoder.
import { requireFileFits } from "./limits.js";

/** Bytes 128 to 159, where Windows-1252 differs from the first 256 code points. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const utf16 = (units: Uint8Array | Uint16Array): string =>
  new TextDecoder("utf-16le").decode(units);

export function decode(bytes: Uint8Array): string {
  requireFileFits(bytes.length);
  const [a, b] = bytes;
  if (a === 255 || b === 0) return utf16(bytes);
  if (a === 254 || a === 0) return utf16(bytes.map((_, at) => bytes[at ^ 1] ?? 0));
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  // A byte that is not UTF-8 has become U+FFFD, which takes three.
  const isUtf8 = !text.includes("\uFFFD") || new TextEncoder().encode(text).length === bytes.length;
  if (isUtf8) return text;
  return utf16(new Uint16Array(bytes).map((byte) => WINDOWS_1252.charCodeAt(byte - 128) || byte));
}
