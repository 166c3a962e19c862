import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { gzippedWasm } from "../../web/engine/generated/wasm.js";
import { finishBeforePrinting } from "../../web/engine/printing.ts";
import { unpack } from "../../web/engine/unpack.ts";

const engine = fs.readFileSync(fromRoot("build/wasm/wasm/engine.wasm"));

afterEach(() => vi.unstubAllGlobals());

test("the packed bytes are the engine that was built", async () => {
  expect(engine.equals(await unpack(gzippedWasm))).toBe(true);
});

test("they are unpacked without DecompressionStream", async () => {
  vi.stubGlobal("DecompressionStream", undefined);
  expect(engine.equals(await unpack(gzippedWasm))).toBe(true);
});

test("when a page prints, they are unpacked without waiting for the stream", async () => {
  class Stalled {
    readable = new ReadableStream();
    writable = new WritableStream();
  }
  vi.stubGlobal("DecompressionStream", Stalled);
  const bytes = unpack(gzippedWasm);
  finishBeforePrinting();
  expect(engine.equals(await bytes)).toBe(true);
});
