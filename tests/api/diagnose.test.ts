import { describe, expect, test } from "vitest";
import { autocorrelation, diagnose, mmd } from "../../web/api/diagnose.ts";
import { expectError, mismatch, readFixture } from "./support.ts";

const MEASURES = ["rhat", "essBulk", "essTail", "mcseMean"] as const;
type Case = { note: string; chains: number[][] } & Record<(typeof MEASURES)[number], number | null>;

const cases = readFixture<Case[]>("diagnostics.json");
const { chains } = cases[0];

describe("diagnose", () => {
  test.each(cases)("matches R's posterior package: $note", async (expected) => {
    const found = await diagnose(expected.chains);
    for (const measure of MEASURES) {
      const value = expected[measure];
      if (value === null) expect(found[measure], measure).toBeNaN();
      else expect(Math.abs(found[measure] / value - 1), measure).toBeLessThan(1e-6);
    }
  });

  test("takes a flat list as one chain, and typed arrays as lists", async () => {
    const found = await diagnose([4, -2, 0, 10, -7]);
    const { mean, sd, q5, q50, q95 } = found;
    expect(mismatch([mean, sd, q5, q50, q95], [1, Math.sqrt(41), -6, 0, 8.8])).toBeLessThan(1e-15);
    expect(await diagnose([Int8Array.of(4, -2, 0, 10, -7)])).toEqual(found);
    expect(await diagnose(Float32Array.of(4, -2, 0, 10, -7))).toEqual(found);
  });

  test.each([
    [1000, 4, true],
    [1000, 1, true],
    [1000, 64, true],
    [20, 4, true],
    [4, 1000, false],
    [4, 4, false],
    [128, 100, false],
  ])("takes %i lists of %i for transposed: %s", async (count, length, transposed) => {
    const list = (_: unknown, i: number) => Array.from({ length }, (_, n) => Math.sin(i + 7 * n));
    const { warnings } = await diagnose(Array.from({ length: count }, list));
    expect(warnings.map(({ code }) => code)).toEqual(transposed ? ["transposed-draws"] : []);
  });

  test.each([
    [undefined, "chains is missing"],
    ["1,2,3", 'chains is "1,2,3"'],
    [[], "a list of 0"],
    [[[]], "at least one draw"],
    [[[1, 2], [3]], "chains[1] is a list of 1"],
    [[[1, 2], 3], "chains[1] is 3"],
    [[[1, Number.NaN]], "chains[0][1] is NaN"],
    [[1, "2"], 'chains[1] is "2"'],
  ])("refuses %j", (given, words) =>
    expectError(() => diagnose(given as never), "invalid-option", words),
  );

  test("states its limits before it allocates", async () => {
    await expectError(() => diagnose(new Array(1e9)), "limit-exceeded", "30,000,000");
    await expectError(() => diagnose(new Array(10_001).fill([1])), "limit-exceeded", "10,000");
  });
});

describe("autocorrelation", () => {
  function direct(chain: number[], lag: number): number {
    const mean = chain.reduce((sum, x) => sum + x) / chain.length;
    const product = (by: number): number =>
      chain.slice(by).reduce((sum, x, n) => sum + (x - mean) * (chain[n] - mean), 0);
    return product(lag) / product(0);
  }

  test.each([0, 20, 299])("is the mean of the chains' direct sums, to lag %i", async (maxLag) => {
    const expected = Array.from({ length: maxLag + 1 }, (_, lag) =>
      chains.reduce((sum, chain) => sum + direct(chain, lag) / chains.length, 0),
    );
    expect(mismatch(await autocorrelation(chains, { maxLag }), expected)).toBeLessThan(1e-13);
  });

  test("runs to lag 100 by default, or as far as the chains allow", async () => {
    expect(await autocorrelation(chains)).toHaveLength(101);
    expect(mismatch(await autocorrelation([1, 3]), [1, -0.5])).toBeLessThan(1e-15);
  });

  test("refuses bad options", async () => {
    const call = (options: unknown) => () => autocorrelation(chains, options as never);
    await expectError(call({ maxLag: 300 }), "limit-exceeded", "maxLag is 300", "299");
    await expectError(call({ maxLag: 1.5 }), "invalid-option", "maxLag is 1.5");
    await expectError(call({ maxlag: 5 }), "unknown-option", '"maxLag"');
    await expectError(call(5), "invalid-option", "an object of options");
  });
});

describe("mmd", () => {
  const x = chains.slice(0, 2);

  test("against moments is that against any draws which have them", async () => {
    const corners = [
      [3, 3, -1, -1],
      [2, 0, 0, -2],
    ];
    const moments = { mean: [1, 0], covariance: [4, 2, 2, 2] };
    expect(await mmd(corners, moments)).toBe(0);
    // Moving the mean by (0, 1) changes E xx' by 1 in three places.
    expect(await mmd(corners, { ...moments, mean: [1, 1] })).toBeCloseTo(Math.sqrt(2 + 3), 12);
    expect(await mmd(x, moments)).toBeCloseTo(await mmd(x, corners), 12);
  });

  test("refuses a reference of another shape", async () => {
    const call = (reference: unknown) => () => mmd(x, reference as never);
    const mean = [0, 0];
    await expectError(call(undefined), "invalid-option", "reference is missing");
    await expectError(call(chains), "invalid-option", "2 coordinates");
    await expectError(call({ mean: [0], covariance: [1] }), "invalid-option", "reference.mean");
    await expectError(call({ mean, covariance: [mean, mean] }), "invalid-option", "flat list of 4");
    await expectError(call({ mean, covarience: [] }), "unknown-option", '"covariance"');
    await expectError(() => mmd(new Array(257).fill([1]), x), "limit-exceeded", "256");
  });
});
