// Warm-up reaches the bulk from anywhere, at any scale and under any bounds, or says that it did not.
import { expect, test } from "vitest";
import { createSampler, sample, type TargetOption } from "../../web/api/index.ts";
import { expectError, expectWarning, mean, summaryOf } from "./support.ts";

const run = (target: TargetOption, options = {}) =>
  sample({ target, seed: 1, workers: 0, ...options });
const callback = (logDensity: (x: Float64Array) => number) => ({ dimension: 1, logDensity });
const within = (bound: number) => ({ formula: "-x^2/2", lower: [-bound], upper: [bound] });
const pressure = { formula: "-((x-1013.2)/0.3)^2/2", lower: [0] };

test.each<[string, TargetOption, number, number]>([
  ["far above a bound", pressure, 1013.2, 0.3],
  ["far below a bound", { formula: "-((x+1013.2)/0.3)^2/2", upper: [0] }, -1013.2, 0.3],
  ["with a far bound", { formula: "-(x-3)^2/2", lower: [-1e4] }, 3, 1],
  ["at one end of a wide interval", { formula: "-2*(x-3)^2", lower: [0], upper: [1e6] }, 3, 0.5],
  ["behind an exponential", { formula: "-(exp(x)-10000)^2/2 + x" }, Math.log(1e4), 1e-4],
  ["at the speed of light", { formula: "-(x-299792458)^2/2" }, 299792458, 1],
  ["within 1e15", within(1e15), 0, 1],
  ["within 1e20", within(1e20), 0, 1],
  ["within the largest number", within(Number.MAX_VALUE), 0, 1],
  ["where all near 0 underflows", { formula: "log(exp(-(x-170)^2/2 - (y-65)^2/2))" }, 170, 1],
  ["on a short support", callback(([x]) => (x > 3 && x < 4 ? -x : -Infinity)), 3.41802, 0.28165],
  ["beyond a plateau", callback(([x]) => (x > 5 ? -((x - 8) ** 2) / 2 : -1e10)), 8.00444, 0.99331],
])("a density %s", async (_, target, centre, sd) => {
  const fit = await run(target);
  const [row] = fit.summary();
  expect(Math.abs(row.mean - centre)).toBeLessThan(4 * row.mcseMean);
  expect(row.mcseMean).toBeLessThan(0.1 * sd);
  const squares = await summaryOf(fit, ([x]) => ((x - centre) / sd) ** 2);
  expect(Math.abs(squares.mean - 1)).toBeLessThan(4 * squares.mcseMean);
  expect(new Set(fit.draws("x")).size).toBeGreaterThan(1000);
  if ("formula" in (target as object)) expect(fit.warnings).toEqual([]);
});

test("a live sampler finds the bulk too", async () => {
  const sampler = await createSampler({ target: pressure, seed: 1 });
  expect(sampler.warnings).toEqual([]);
  for (const { position } of sampler.step()) expect(Math.abs(position[0] - 1013.2)).toBeLessThan(2);
});

test.each([
  ["has an sd below the spacing of numbers", "-((x - 1e9)/1e-9)^2/2 - y^2/2", "init"],
  ["crawls along a ridge", "-1e12*(y - x^2)^2 - (x - 1000)^2", "Chains 0, 1, 2, 3"],
])("a warm-up that %s is reported, and its draws take few steps", async (_, formula, words) => {
  const fit = await run({ formula });
  expectWarning(fit, "failed-warmup", words, "init");
  expect(JSON.stringify(fit.warnings)).not.toContain("targetAcceptance");
  expect(mean(fit.statistics().steps)).toBeLessThan(10);
  const sampler = await createSampler({ target: { formula }, seed: 1 });
  expect(sampler.warnings.map(({ code }) => code)).toEqual(["failed-warmup"]);
});

test("a wide funnel, whose log density wanders far, is not taken for such a climb", async () => {
  const xs = Array.from({ length: 60 }, (_, i) => `x${i + 2}^2`).join(" + ");
  const target = { formula: `-x1^2/18 - 30 x1 - (${xs}) exp(-x1)/2` };
  const sampler = await createSampler({ target, chains: 16, seed: 1 });
  expect(sampler.warnings).toEqual([]);
});

test.each([{}, { stepSize: 0.5, metric: "diagonal" }])(
  "a short warm-up keeps a sane F, and says that it was short, given %o",
  async (options) => {
    const fit = await run("gaussian", { init: [1e-8, 1], warmup: 19, ...options });
    expectWarning(fit, "short-warmup", "19");
    for (const row of fit.summary()) expect(row.essBulk).toBeGreaterThan(1000);
  },
);

test.each([{ formula: "-x^2/2", lower: [0] }, { formula: "-x^4" }])(
  "steep tails seldom diverge: %o",
  async (target) => {
    let diverged = 0;
    for (let seed = 0; seed < 20; seed++) {
      diverged += Math.sign((await run(target, { seed })).divergences);
    }
    expect(diverged).toBeLessThanOrEqual(2);
  },
);

test("chains start apart, so that two far modes are warned of", async () => {
  let warned = 0;
  for (let seed = 0; seed < 10; seed++) {
    const fit = await run({ formula: "logsumexp(-(x-40)^2/2, -(x+40)^2/2)" }, { seed });
    warned += fit.warnings.some(({ code }) => code === "high-rhat") ? 1 : 0;
  }
  // Four chains with a mode each at random would all agree one time in eight.
  expect(warned).toBeGreaterThanOrEqual(8);
});

test("a density with no mode is not pulled into its neck", async () => {
  const xs = Array.from({ length: 9 }, (_, i) => `x${i + 2}^2`).join(" + ");
  const fit = await run({ formula: `-x1^2/18 - 4.5 x1 - (${xs}) exp(-x1)/2` });
  // The density is highest at x1 = -40.5.
  // x1 itself is normal, with mean 0 and sd 3.
  expect(Math.min(...fit.draws("x1"))).toBeGreaterThan(-15);
  const [x1] = fit.summary();
  expect(Math.abs(x1.mean)).toBeLessThan(4 * x1.mcseMean);
  expect(Math.abs(x1.sd / 3 - 1)).toBeLessThan(4 / Math.sqrt(2 * x1.essTail));
});

test.each([
  { formula: "0*x", lower: [0] },
  { formula: "exp(-x)", lower: [0] },
  { formula: "-log(x) - 2/x^2", lower: [0] },
  { formula: "0*x", upper: [3] },
  { formula: "-(x+y-1)^2" },
  { formula: "-(x-y)^2 - (y-z)^2" },
  { formula: "-softplus(-x) - y^2" },
])("%o is improper", (target) => expectError(() => run(target), "improper-density"));

test("above 16 coordinates the metric is dense only where that pays", async () => {
  const names = Array.from({ length: 30 }, (_, i) => `x${i + 1}`);
  const squares = names.map((x) => `${x}^2`).join(" + ");
  // Unit variances, and a correlation of r between every pair.
  const formula = `-(${squares} - r (${names.join(" + ")})^2 / (1 + 29 r)) / (2 (1 - r))`;
  for (const [r, metric] of [
    [0.999, "dense"],
    [0, "diagonal"],
  ] as const) {
    const fit = await run({ formula, constants: { r } });
    expect(fit.settings.metric).toBe(metric);
    expect(fit.warnings).toEqual([]);
    const [row] = fit.summary();
    expect(row.essBulk / fit.gradientEvaluations).toBeGreaterThan(0.05);
    const across = await summaryOf(fit, ([x, y]) => (x - y) ** 2);
    expect(Math.abs(across.mean - 2 * (1 - r))).toBeLessThan(4 * across.mcseMean);
  }
});

test("a given step size with no warm-up warns when the way in is among the draws", async () => {
  const run = { stepSize: 0.5, seed: 1 };
  const far = { target: { formula: "-(x-11)^2/2" }, ...run };
  expectWarning(await sample(far), "failed-warmup", "warmup is 0");
  const sampler = await createSampler(far);
  sampler.run(50);
  expect(sampler.warnings).toMatchObject([{ code: "failed-warmup" }]);
  sampler.dispose();
  expect(sampler.warnings).toMatchObject([{ code: "failed-warmup" }]);
  expect((await sample({ ...far, warmup: 100 })).warnings).toEqual([]);
  expect((await sample({ target: { formula: "-x^2/2" }, ...run })).warnings).toEqual([]);
});
