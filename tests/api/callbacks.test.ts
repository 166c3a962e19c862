// Densities written as JavaScript functions.
import { expect, test } from "vitest";
import { type CallbackTarget, type Fit, sample } from "../../web/api/index.ts";
import { expectError, expectWarning } from "./support.ts";

const normal: CallbackTarget = {
  dimension: 2,
  names: ["height", "width"],
  logDensity: (p) => -((p[0] - 3) ** 2) / 2 - p[1] ** 2 / 8,
  gradient: (p) => [3 - p[0], -p[1] / 4],
};

const run = (changes: object, options: object = {}) =>
  sample({ target: { ...normal, ...changes }, seed: 1, ...options });
const brief = { warmup: 50, draws: 20 };

function expectMeans(fit: Fit, means: number[]): void {
  for (const [i, { mean, mcseMean, essBulk }] of fit.summary().entries()) {
    expect(Math.abs(mean - means[i])).toBeLessThan(4 * mcseMean);
    expect(essBulk).toBeGreaterThan(400);
  }
}

test("a density with its gradient is tuned and sampled, without workers", async () => {
  const fit = await run({}, { workers: 2 });
  expectMeans(fit, [3, 0]);
  expect(fit).toMatchObject({ names: normal.names, warnings: [], settings: { workers: 0 } });
});

test("a gradient may be written to its second argument", async () => {
  const gradient = (p: Float64Array, out: Float64Array) => out.set([3 - p[0], -p[1] / 4]);
  const [filled, returned] = [await run({ gradient }, brief), await run({}, brief)];
  expect(filled.draws("width")).toEqual(returned.draws("width"));
});

test("without a gradient, finite differences stand in and the fit says so", async () => {
  const fit = await run({ gradient: undefined });
  expectMeans(fit, [3, 0]);
  expectWarning(fit, "finite-differences", "No gradient was given", "Give gradient");
});

test("a bounded density is never called outside its bounds", async () => {
  let least = Infinity;
  const logDensity = ([x]: Float64Array) => {
    least = Math.min(least, x);
    return 2 * Math.log(x) - x;
  };
  expectMeans(await sample({ target: { dimension: 1, logDensity, lower: [0] }, seed: 1 }), [3]);
  expect(least).toBeGreaterThanOrEqual(0);
});

test("the check of a gradient stays within the bounds too", async () => {
  const logDensity = ([x]: Float64Array) => {
    if (x > 1) throw new RangeError("outside");
    return 2 * Math.log1p(-x);
  };
  const gradient = ([x]: Float64Array) => [-2 / (1 - x)];
  const target = { dimension: 1, logDensity, gradient, lower: [0], upper: [1] };
  expectMeans(await sample({ target, init: [0.9999], seed: 1 }), [0.25]);
});

test.each([NaN, -Infinity])("a density may be %d on half the plane", async (outside) => {
  const logDensity = (p: Float64Array) => (p[1] > 0 ? normal.logDensity(p) : outside);
  expectMeans(await run({ logDensity }, { draws: 2000 }), [3, 2 * Math.sqrt(2 / Math.PI)]);
});

test("a gradient of the wrong sign is refused, with the coordinate and the mend", () =>
  expectError(
    () => run({ gradient: (p: Float64Array) => [p[0] - 3, p[1] / 4] }),
    "wrong-gradient",
    "height",
    "Flip its sign",
  ));

test("a wrong term is found, even where it vanishes at init, unless the check is off", async () => {
  const gradient = (p: Float64Array) => [3 - p[0], -p[1] / 2];
  await expectError(() => run({ gradient }), "wrong-gradient", "width");
  await expectError(() => run({ gradient }, { init: [0, 0] }), "wrong-gradient", "width");
  expectMeans(await run({ gradient, checkGradient: false }, { draws: 2000 }), [3, 0]);
});

test.each([1, 500])("what a density throws on call %i comes through", async (failing) => {
  const before = await run({}, brief);
  const thrown = new RangeError("mine");
  let calls = 0;
  const logDensity = (p: Float64Array) => {
    if (++calls === failing) throw thrown;
    return normal.logDensity(p);
  };
  await expect(run({ logDensity })).rejects.toBe(thrown);
  expect(calls).toBe(failing);
  expect((await run({}, brief)).draws("width")).toEqual(before.draws("width"));
});

test.each([
  ["logDensity returned a promise", { logDensity: async () => 0 }],
  ['logDensity returned "0"', { logDensity: () => "0" }],
  ["logDensity returned nothing", { logDensity: () => {} }],
  ["logDensity returned a list of 2", { logDensity: () => [0, 0] }],
  ["gradient returned a promise", { gradient: () => Promise.reject(new Error("unread")) }],
  ["gradient returned a list of 3", { gradient: () => [0, 0, 0] }],
  ["gradient returned nothing", { gradient: () => {} }],
  ['At index 1, gradient returned "0"', { gradient: () => [0, "0"] }],
])("the error says that %s", (words, changes) =>
  expectError(() => run(changes), "invalid-callback", words),
);

test("a gradient may add into `out`, which arrives zeroed", async () => {
  const gradient = (p: Float64Array, out: Float64Array) => {
    out[0] += 3 - p[0];
    out[1] -= p[1] / 4;
  };
  const [added, returned] = [await run({ gradient }, brief), await run({}, brief)];
  expect(added.draws("width")).toEqual(returned.draws("width"));
});

const ONE = { dimension: 1, names: ["x"] };
test.each<[string, (x: number) => number, ((x: number) => unknown)?]>([
  ["a sum", (x) => -((x + 1) ** 2) / 2],
  ["a gradient that is a number", (x) => -((1 + x) ** 2) / 2, (x) => -(x + 1)],
  ["x handed back", (x) => (x < 0 ? x : -x), (x) => (x < 0 ? 1 : [-1])],
])("one coordinate acts as a number: %s", async (_, logDensity, gradient) => {
  const unpacked = (f?: (x: number) => unknown) => f && (([x]: Float64Array) => f(x));
  const asList = { ...ONE, logDensity: unpacked(logDensity), gradient: unpacked(gradient) };
  const [fit, wanted] = [
    await run({ ...ONE, logDensity, gradient }, brief),
    await run(asList, brief),
  ];
  expect(fit.draws("x")).toEqual(wanted.draws("x"));
  expect(fit.warnings).toEqual(wanted.warnings);
});

test("several coordinates used as one number are warned of, and named in the error", async () => {
  const guarded = (p: Float64Array) => (Number(p) < 0 ? -Infinity : normal.logDensity(p));
  expectWarning(await run({ logDensity: guarded }, brief), "array-as-number", "x[0]");
  const squared = { logDensity: (x: number) => -(x ** 2), gradient: undefined };
  await expectError(() => run(squared), "no-finite-point", "as one number");
});

test("printing the coordinates is not taken for arithmetic", async () => {
  let printed = "";
  const logDensity = (p: Float64Array) => {
    printed = "at ".concat(String(p)) + p;
    return normal.logDensity(p);
  };
  const { warnings } = await run({ logDensity }, brief);
  expect(warnings.map(({ code }) => code)).not.toContain("array-as-number");
  expect(printed).toMatch(/^at [^,]+,[^,]+,[^,]+$/);
});
