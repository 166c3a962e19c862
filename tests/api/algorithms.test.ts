// The random walk, MALA and Gibbs; persistence and tempering.
import { describe, expect, test } from "vitest";
import {
  createSampler,
  evaluate,
  proposals,
  type SampleOptions,
  sample,
  trajectory,
} from "../../web/api/index.ts";
import {
  expectError,
  expectEstimate,
  mean,
  meanProduct,
  mismatch,
  overChains,
  row,
} from "./support.ts";

type Kernel = Partial<SampleOptions>;
const JUMPS = ["random-walk", "mala", "gibbs"] as const;
const run = { chains: 64, seed: 1, workers: 0 };

// x ~ Gamma(3, 1) and y ~ N(x / 2, 1): skewed, correlated and bounded.
const SKEWED = { formula: "2*log(x) - x - (y - x/2)^2/2", lower: [0, -Infinity] };

test.each<Kernel>([
  { algorithm: "random-walk" },
  { algorithm: "random-walk", stepSize: 1.2, jitter: 0.5, mass: [3, 1] },
  { algorithm: "mala" },
  { algorithm: "mala", stepSize: 0.5 },
  { algorithm: "gibbs" },
  { algorithm: "gibbs", stepSize: 0.01 },
  { stepSize: 0.55, steps: 2, persistence: 0.9 },
  { stepSize: 0.55, steps: 2, persistence: 0.9, field: 1 },
  { stepSize: 0.15, steps: 9, tempering: 3, field: 0.5 },
  { steps: 6, tempering: 2, persistence: 0.5, field: 0 },
])("%j has the moments of a skewed target", async (kernel) => {
  const fit = await sample({
    target: SKEWED,
    ...run,
    init: [3, 1],
    warmup: 500,
    draws: 10_000,
    ...kernel,
  });
  expectEstimate(overChains(fit, mean), 3, 0.02);
  expectEstimate(
    overChains(fit, (_, y) => mean(y)),
    1.5,
    0.02,
  );
  expectEstimate(overChains(fit, meanProduct), 6, 0.1);
  expectEstimate(
    overChains(fit, (_, y) => meanProduct(y, y)),
    4,
    0.06,
  );
});

test("MALA proposes half a squared step along the gradient, plus noise", async () => {
  const target = { name: "banana", variance: 1, curvature: 0.5 } as const;
  const options = { target, stepSize: 0.3, init: [1, 2], chains: 1, seed: 2 };
  const [step] = (await createSampler({ ...options, algorithm: "mala" })).step();
  const drifted = async (from: Float64Array) => {
    const { gradient, logDensity } = await evaluate(target, from);
    return { centre: from.map((x, i) => x + 0.045 * gradient[i]), logDensity };
  };
  const [here, there] = [await drifted(step.start), await drifted(step.proposal)];
  const noisy = here.centre.map((x, i) => x + 0.3 * step.momentum[i]);
  expect(mismatch(step.proposal, noisy)).toBeLessThan(1e-14);
  const logQ = (to: Float64Array, centre: Float64Array) =>
    -(Math.hypot(to[0] - centre[0], to[1] - centre[1]) ** 2) / 0.18;
  const ratio =
    there.logDensity +
    logQ(step.start, there.centre) -
    here.logDensity -
    logQ(step.proposal, here.centre);
  expect(step.energyError).toBeCloseTo(-ratio, 10);
});

test.each([
  [3.5355, 1.6, 2, 1, 0, 0.688, 1006],
  [3.5355, 0.5, 40, 10, 0, 0.858, 4680],
  [3.5355, 0.5, 40, 10, 0.1, 0.832, 4980],
  [3.5355, 1.3, 4, 500, 0, 0.313, 34_050],
  [6, 1.3, 8, 500, 0, 0.511, 27_120],
  [6, 1.3, 8, 500, 0.1, 0.467, 26_570],
])(
  "modes %d from the origin: %d x %d steps at T = %d and g = %d accept %d, and switch %d times",
  async (distance, stepSize, steps, tempering, field, acceptance, switches) => {
    const m = distance / Math.SQRT2;
    const kernel = { stepSize, steps, tempering, field, jitter: 0.15, warmup: 50 };
    // Some 10,000 switches, which pin the rate to about 1%.
    const draws = Math.round(1e10 / switches / steps / 64);
    const target = { name: "mixture", mean: [m, -m] } as const;
    const fit = await sample({ target, ...kernel, ...run, draws });
    const rate = overChains(fit, (x, y) => {
      let count = 0;
      for (let n = 1; n < draws; n++) count += Number(x[n] > y[n] !== x[n - 1] > y[n - 1]);
      return (1e6 * count) / (draws * steps);
    });
    expect(Math.abs(fit.acceptanceRate - acceptance)).toBeLessThan(0.01);
    expect(Math.abs(rate.mean / switches - 1)).toBeLessThan(0.05);
  },
);

test.each([
  [10, 40],
  [100, 20],
  [1000, 20],
])("tuned by warm-up, T = %d over %d steps weighs two far modes", async (tempering, steps) => {
  const target = { formula: "logsumexp(log(.3) - (x-6)^2/2, log(.7) - (x+6)^2/2)" };
  const fit = await sample({ target, tempering, steps, draws: 5000, seed: 1 });
  const [x] = fit.summary();
  expect(x.mcseMean).toBeLessThan(0.3);
  expect(Math.abs(x.mean + 2.4)).toBeLessThan(4.5 * x.mcseMean);
});

test.each([1, 4, 7])("a tempered trajectory of %d steps is reversible", async (steps) => {
  const options = { target: "banana", stepSize: 0.2, steps, tempering: 9, field: 0.7 } as const;
  const out = await trajectory({ ...options, position: [1, 2], momentum: [0.3, -1] });
  const momentum = row(out.momenta, -1, 2).map((p) => -p);
  const back = await trajectory({
    ...options,
    position: row(out.positions, -1, 2),
    momentum,
    sign: -1,
  });
  expect(mismatch(row(back.positions, -1, 2), [1, 2])).toBeLessThan(1e-12);
  expect(mismatch(row(back.momenta, -1, 2), [-0.3, 1])).toBeLessThan(1e-12);
});

test("a free particle is heated by T half way, and its arc follows", async () => {
  const target = { formula: "0*x" };
  const launch = { position: [0], momentum: [1], subdivisions: 2 };
  const path = await trajectory({ target, stepSize: 1, steps: 4, tempering: 16, ...launch });
  expect(mismatch(path.momenta, [1, 4, 16, 4, 1])).toBeLessThan(1e-14);
  expect(mismatch(path.arc, [0, 1, 2, 6, 10, 14, 18, 19, 20])).toBeLessThan(1e-14);
});

describe.each(JUMPS)("%s", (algorithm) => {
  test("finds and fits a far, ill-scaled, correlated target unaided", async () => {
    const formula = "a = (x-1013.2)/0.003; b = y/500; -(a^2 - 1.6*a*b + b^2)/0.72";
    const target = { formula, lower: [0, -Infinity] };
    const fit = await sample({ target, algorithm, draws: 4000, seed: 3 });
    expect(fit.warnings).toEqual([]);
    const [x, y] = fit.summary();
    expect(Math.abs(x.mean - 1013.2)).toBeLessThan(4.5 * x.mcseMean);
    expect(mismatch([x.sd / 0.003, y.sd / 500], [1, 1])).toBeLessThan(0.08);
  });

  test("gives the same draws in workers, alone, step by step and from its settings", async () => {
    const options = { target: SKEWED, algorithm, warmup: 200, seed: 4 };
    const fit = await sample({ ...options, chains: 6, draws: 20, workers: 2 });
    const alone = await sample({ ...options, chains: 1, draws: 20 });
    expect(alone.draws("y")).toEqual(fit.draws("y", 0));
    const sampler = await createSampler({ ...options, chains: 6 });
    const stepped = Float64Array.from({ length: 20 }, () => sampler.step()[5].position[1]);
    expect(stepped).toEqual(fit.draws("y", 5));
    expect((await sample(alone.settings)).settings.algorithm).toBe(algorithm);
  });

  test("proposes in a cloud what its chains propose", async () => {
    const options = { target: SKEWED, algorithm, stepSize: 0.8, seed: 5 };
    const cloud = await proposals({ ...options, position: [2, 1], count: 21 });
    const steps = (await createSampler({ ...options, init: [2, 1], chains: 21 })).step();
    expect([...cloud.positions]).toEqual(steps.flatMap(({ proposal }) => [...proposal]));
    expect([...cloud.acceptance]).toEqual(steps.map(({ acceptance }) => acceptance));
  });

  test("refuses what it has no use for, and an improper density", async () => {
    const unused: Kernel[] = [{ steps: 3 }, { field: 1 }, { field: "auto" }, { maxDepth: 3 }];
    for (const option of [...unused, { eBlock: 1 }, { persistence: 0.5 }, { tempering: 2 }]) {
      const call = () => sample({ target: "banana", algorithm, ...option });
      await expectError(call, "invalid-option", algorithm, ...Object.keys(option));
    }
    const flat = () => sample({ target: { formula: "-x^2 + 0*y" }, algorithm, seed: 1 });
    await expectError(flat, "improper-density", "y");
  });
});

test.each(["random-walk", "gibbs"] as const)("%s never asks for a gradient", async (algorithm) => {
  let calls = 0;
  const target = {
    dimension: 2,
    // Steps, on which a gradient would be no help.
    logDensity: ([x, y]: Float64Array) => {
      calls++;
      return -Math.floor(Math.abs(x)) - Math.floor(Math.abs(y - 5));
    },
    gradient: () => expect.unreachable(),
  };
  const fit = await sample({ target, algorithm, draws: 5000, seed: 6 });
  expect([fit.warnings, fit.gradientEvaluations]).toEqual([[], 0]);
  expect(fit.densityEvaluations).toBe(fit.statistics().steps.reduce((sum, steps) => sum + steps));
  expect(Math.abs(fit.summary()[1].mean - 5)).toBeLessThan(4.5 * fit.summary()[1].mcseMean);

  const sampler = await createSampler({ target, algorithm, stepSize: 1, chains: 3, seed: 6 });
  calls = 0;
  const counted = sampler.run(50).flatMap(({ steps }) => [...steps]);
  expect(counted.reduce((sum, steps) => sum + steps)).toBe(calls);
});

test.each<[Kernel, ...string[]]>([
  [{ persistence: 0.5 }, "persistence", "steps"],
  [{ tempering: 2 }, "tempering", "steps"],
  [{ steps: 3, persistence: 1 }, "persistence is 1"],
  [{ steps: 3, tempering: 0.5 }, "tempering is 0.5"],
  [{ algorithm: "gibbs", metric: "dense" }, "dense"],
  [{ algorithm: "gibbs", targetAcceptance: 0.5 }, "targetAcceptance"],
  [{ algorithm: "metropolis" as never }, "algorithm", "random-walk"],
  [{ algorithm: "NUTS" as never }, "leave algorithm and steps out"],
  [{ steps: "nuts" as never }, "leave algorithm and steps out"],
])("%j is refused", (options, ...words) =>
  expectError(() => sample({ target: "banana", ...options }), "invalid-option", ...words),
);

test("a running sampler changes its algorithm", async () => {
  const options = { target: "gaussian", stepSize: 0.01, chains: 1, seed: 7 } as const;
  const sampler = await createSampler({ ...options, algorithm: "gibbs" });
  sampler.run(5);
  sampler.set({ algorithm: "hmc", steps: 1 });
  // With the gradient of an earlier place, the error would be a thousand times as large.
  expect(Math.abs(sampler.step()[0].energyError)).toBeLessThan(1e-5);
});

test("a No-U-Turn transition tells its doublings and why it stopped", async () => {
  const options = { target: "funnel", stepSize: 0.5, maxDepth: 4, chains: 8, seed: 8 } as const;
  const sampler = await createSampler(options);
  const steps = Array.from({ length: 100 }, () => sampler.step()).flat();
  expect(new Set(steps.map(({ stopReason }) => stopReason)).size).toBe(4);
  for (const { doublings = [], stopReason, treeDepth, startIndex, proposalIndex } of steps) {
    const sizes = Array.from(
      { length: treeDepth },
      (_, k) => doublings.filter((d) => d === k + 1).length,
    );
    expect(sizes).toEqual(sizes.map((_, k) => 2 ** k));
    expect(doublings[startIndex]).toBe(0);
    expect(doublings[proposalIndex]).toBeLessThanOrEqual(treeDepth);
    if (stopReason === "u-turn") expect(doublings).toHaveLength(2 ** treeDepth);
  }
});

test("a new algorithm drops the options of the last", async () => {
  const sampler = await createSampler({ target: "gaussian", stepSize: 0.5, steps: 4, field: 1 });
  sampler.set({ algorithm: "mala" });
  expect(sampler.run(1)[0].steps[0]).toBe(1);
  await expectError(() => sampler.set({ algorithm: "gibbs", steps: 2 }), "invalid-option", "steps");
});

test("Gibbs's doubling weighs separate modes rightly", async () => {
  // Without the test of each candidate, the narrow mode gets too many draws.
  const formula = "log(0.8*exp(-x^2/2) + 0.2/0.1*exp(-((x-4)/0.1)^2/2))";
  const options = { algorithm: "gibbs", stepSize: 0.5, warmup: 200, draws: 8000 } as const;
  const fit = await sample({ target: { formula }, ...options, ...run });
  expectEstimate(overChains(fit, mean), 0.8, 0.03);
});
