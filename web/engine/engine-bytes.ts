// The engine's WebAssembly, as the library carries it. The embed script, whose size
// matters more, has script-engine-bytes.ts in its place.
import { lzmaEngine } from "./generated/lzma-engine.js";
import { decodeLzma } from "./lzma.js";
import { fromBase64 } from "./text-bytes.js";

export const engineBytes = async (): Promise<Uint8Array<ArrayBuffer>> =>
  decodeLzma(fromBase64(lzmaEngine));
