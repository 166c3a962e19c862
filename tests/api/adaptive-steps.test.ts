// Adaptive steps: exact draws, true counts, and when warm-up turns them on.
import { expect, test } from "vitest";
import { createSampler, type SampleOptions, sample } from "../../web/api/index.ts";
import { expectError } from "./support.ts";

/** y ~ normal(0, 1.5), and x ~ normal(y/2, exp(y/2)): a funnel that leans. */
const LEANING = { formula: "-y^2/4.5 - ((x - y/2)^2 * exp(-y) + y)/2", variables: ["x", "y"] };
const HALVING = { target: LEANING, stepSize: 1.2, adaptiveSteps: true, seed: 1, workers: 0 };

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

test.each<SampleOptions["field"]>([0, 1.5, { formula: "1 + sin(x + y)" }])(
  "the draws have the moments of a leaning funnel under the field %j",
  async (field) => {
    const chains = 64;
    const fit = await sample({ ...HALVING, field, chains, warmup: 100, draws: 2500 });
    const standard = (x: number, y: number) => (x - y / 2) / Math.exp(y / 2);
    const moments: [(x: number, y: number) => number, number][] = [
      [(_, y) => y, 0],
      [(_, y) => y * y, 2.25],
      [standard, 0],
      [(x, y) => standard(x, y) ** 2, 1],
    ];
    for (const [value, exact] of moments) {
      const means = Array.from({ length: chains }, (_, chain) => {
        const y = fit.draws("y", chain);
        return mean(Array.from(fit.draws("x", chain), (x, n) => value(x, y[n])));
      });
      const estimate = mean(means);
      const error = Math.sqrt(mean(means.map((each) => (each - estimate) ** 2)) / (chains - 1));
      expect(error).toBeLessThan(0.05);
      expect.soft(Math.abs(estimate - exact) / error, `${estimate} for ${exact}`).toBeLessThan(4.5);
    }
    expect(fit.divergences).toBe(0);
  },
);

test("the count of gradients includes the trials that were dropped", async () => {
  let calls = 0;
  const target = {
    dimension: 1,
    logDensity: ([x]: Float64Array) => -(x ** 4),
    gradient: ([x]: Float64Array) => {
      calls++;
      return [-4 * x ** 3];
    },
  };
  const sampler = await createSampler({ target, stepSize: 1, adaptiveSteps: true, seed: 1 });
  calls = 0;
  const counted = sampler.run(200).flatMap(({ steps }) => [...steps]);
  expect(counted.reduce((sum, steps) => sum + steps)).toBe(calls);
});

test("a path holds the leapfrog steps inside each step, and set turns them on and off", async () => {
  const sampler = await createSampler({ target: LEANING, stepSize: 1.2, field: 0.5, seed: 2 });
  const halved = () =>
    Array.from({ length: 30 }, () => sampler.step())
      .flat()
      .filter(({ halvings }) => halvings);
  expect(halved()).toEqual([]);
  sampler.set({ adaptiveSteps: true });
  const transitions = halved();
  expect(transitions.length).toBeGreaterThan(20);
  for (const { doublings = [], halvings = [], treeDepth, proposal, position } of transitions) {
    const kept = [...halvings].filter((_, row) => doublings[row] <= treeDepth);
    expect(kept.reduce((sum, count) => sum + 2 ** -count, 0)).toBe(2 ** treeDepth);
    expect(proposal).toEqual(position);
  }
  sampler.set({ adaptiveSteps: false });
  expect(halved()).toEqual([]);
});

test("warm-up turns them on only where they help", async () => {
  const run = (options: SampleOptions) => sample({ seed: 1, draws: 1000, workers: 0, ...options });
  for (const target of ["banana", "funnel", { formula: "-x^4 - y^4" }] as const) {
    const { settings, divergences } = await run({ target });
    expect([settings.adaptiveSteps, divergences]).toEqual([true, 0]);
  }
  const needless: SampleOptions[] = [
    { target: "gaussian" },
    { target: "anisotropic" },
    { target: { dimension: 1, logDensity: ([x]) => (Math.abs(x) < 1 ? -x * x : -Infinity) } },
    { target: "banana", stepSize: 0.5 },
    { target: "banana", adaptiveSteps: false },
    { target: "banana", steps: 10 },
  ];
  for (const options of needless) expect((await run(options)).settings.adaptiveSteps).toBe(false);
});

test.each([{ steps: 10 }, { algorithm: "mala" }, { eBlock: 0.3 }] as const)(
  "with %j, a sampler refuses them, and a run says that it did without",
  async (options) => {
    const { workers, ...given } = { ...HALVING, ...options };
    await expectError(() => createSampler(given), "invalid-option", "adaptiveSteps");
    const fit = await sample({ ...given, draws: 10 });
    expect([fit.settings.adaptiveSteps, fit.warnings[0].code]).toEqual([false, "unused-option"]);
  },
);
