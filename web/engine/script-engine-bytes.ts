// Stands in for engine-bytes.ts in the embed script: it is smaller, and slower to unpack.
import { mixedEngine } from "./generated/mixed-engine.js";
import { fromBase64 } from "./text-bytes.js";
import { unpack } from "./unpack.js";

export const engineBytes = (): Promise<Uint8Array<ArrayBuffer>> => unpack(fromBase64(mixedEngine));
