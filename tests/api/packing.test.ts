import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packByMixing } from "../../wasm/toolchain/engine.mjs";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { engineBytes } from "../../web/engine/engine-bytes.ts";
import { engineBytes as scriptEngineBytes } from "../../web/engine/script-engine-bytes.ts";
import { unpack } from "../../web/engine/unpack.ts";

const engine = fs.readFileSync(fromRoot("build/wasm/wasm/engine.wasm"));
const small = fs.readFileSync(fromRoot("build/wasm/wasm/packing/unpack.wasm"));

const comesBack = async (bytes: Uint8Array): Promise<boolean> =>
  Buffer.from(bytes).equals(await unpack(packByMixing(bytes)));

test("the library and the embed script both hold the engine that was built", async () => {
  expect(engine.equals(await engineBytes())).toBe(true);
  expect(engine.equals(await scriptEngineBytes())).toBe(true);
});

test("a module comes back whole, however the walk misreads it", async () => {
  const edits = fc.array(fc.tuple(fc.nat(small.length - 1), fc.nat(255)), { maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(edits, fc.nat(200), async (changes, cut) => {
      const bytes = Uint8Array.from(small);
      for (const [at, value] of changes) bytes[at] = value;
      return comesBack(bytes.subarray(0, bytes.length - cut));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ["no bytes", new Uint8Array()],
  ["one value", new Uint8Array(5000).fill(7)],
  ["a number with no end", new Uint8Array(5000).fill(128)],
  ["a size with no end", Uint8Array.of(...small.subarray(0, 8), 10, 9, 1, 255, 255, 255)],
  ["noise", zlib.gzipSync(small)],
])("%s comes back", async (_, bytes) => {
  expect(await comesBack(bytes)).toBe(true);
});

test("a module past the limit is refused", () => {
  expect(() => packByMixing(new Uint8Array(2 ** 21 + 1))).toThrow("kMaxModuleBytes");
});
