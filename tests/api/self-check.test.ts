// A browser whose SIMD is broken must be refused, and not give wrong draws.
import { expect, test, vi } from "vitest";
import type { TargetHandle } from "../../web/engine/types.ts";

/** The API on an engine that spoils the last lane of its log densities. */
async function apiWith(spoil: (value: number) => number) {
  vi.resetModules();
  vi.doMock("../../web/engine/instantiate.ts", async (original) => {
    const real = await original<typeof import("../../web/engine/instantiate.ts")>();
    async function instantiate(compiled: WebAssembly.Module) {
      const engine = await real.instantiate(compiled);
      const methods: TargetHandle = engine.Target.prototype;
      const { logDensities } = methods;
      methods.logDensities = function (positions) {
        return logDensities.call(this, positions).map((v, lane) => (lane === 3 ? spoil(v) : v));
      };
      return engine;
    }
    return { instantiate };
  });
  return import("../../web/api/index.ts");
}

test.each([
  ["rounded to single precision", Math.fround],
  ["NaN", () => Number.NaN],
])("an engine whose result is %s is refused at every call", async (_, spoil) => {
  const { describe, sample } = await apiWith(spoil);
  const refusal = {
    code: "engine-unavailable",
    message: expect.stringMatching(/SIMD gave a wrong answer.*17\.2/),
  };
  await expect(sample({ target: "banana" })).rejects.toMatchObject(refusal);
  await expect(describe("banana")).rejects.toMatchObject(refusal);
});

test("the same engine runs if its result is left alone", async () => {
  const { describe } = await apiWith((value) => value);
  expect((await describe("banana")).dimension).toBe(2);
});
