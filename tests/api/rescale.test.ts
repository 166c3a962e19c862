// Rescaled group effects, as a caller sees them: everything stays in the model's own coordinates.
import { expect, test } from "vitest";
import { createSampler, evaluate, type Fit, sample } from "../../web/api/index.ts";

// Eight schools (Rubin, 1981), in centred form.
const target = {
  formula: `y ~ normal(a, se); a[1:8] ~ normal(mu, tau)
    mu ~ normal(0, 5); tau ~ half_cauchy(5)`,
  data: { y: [28, 8, -3, 7, -1, 1, 18, 12], se: [15, 10, 16, 11, 9, 11, 10, 18] },
};
const nonCentred = {
  ...target,
  formula: `y ~ normal(mu + tau*z, se); z[1:8] ~ normal(0, 1)
    mu ~ normal(0, 5); tau ~ half_cauchy(5)`,
};
const brief = { target, warmup: 100, draws: 20, seed: 1 };
const efficiency = (fit: Fit) =>
  (1000 * Math.min(...fit.summary().map(({ essBulk }) => essBulk))) / fit.gradientEvaluations;

test("centred eight schools are right by default, and far slower without rescaling", async () => {
  const fit = await sample({ target, seed: 1 });
  expect(fit.settings.rescale).toBe(true);
  expect(fit.warnings).toEqual([]);
  const plain = await sample({ target, rescale: false, draws: 1000, seed: 1 });
  expect(plain.settings.rescale).toBe(false);
  expect(efficiency(fit)).toBeGreaterThan(Math.max(100, 10 * efficiency(plain)));
});

test.each(["uniform(0, 3)", "uniform(2, 30)"])("a scale ~ %s does as well", async (prior) => {
  const formula = target.formula.replace("half_cauchy(5)", prior);
  const fit = await sample({ target: { ...target, formula }, seed: 1 });
  expect(fit.warnings).toEqual([]);
  expect(efficiency(fit)).toBeGreaterThan(100);
});

test("a scale that may be 0 mixes as well as the effects do", async () => {
  // Without the warp of its skew, tau has 0.57 of the effects' ESS. Seeds differ by about 0.07.
  const shares = await Promise.all(
    [1, 2, 3, 4].map(async (seed) => {
      const rows = (await sample({ target: nonCentred, seed })).summary();
      const effects = rows.slice(0, 8).reduce((sum, { essBulk }) => sum + essBulk / 8, 0);
      return rows[9].essBulk / effects;
    }),
  );
  expect(shares.reduce((sum, share) => sum + share / 4, 0)).toBeGreaterThan(0.73);
});

test("rescaled effects need no dense metric, and get one only if it is asked for", async () => {
  const metricOf = async (options: object) =>
    (await sample({ target, draws: 20, seed: 1, ...options })).settings.metric;
  expect(await metricOf({})).toBe("diagonal");
  expect(await metricOf({ metric: "dense" })).toBe("dense");
  expect(await metricOf({ rescale: false })).toBe("dense");
});

test.each([
  { stepSize: 0.1 },
  { metric: "unit" },
  { mass: Array(10).fill(1) },
  { algorithm: "random-walk" },
  { target: { formula: "m ~ normal(0, 1)" }, rescale: true },
] as const)("nothing is rescaled with %j", async (options) => {
  expect((await sample({ ...brief, ...options })).settings.rescale).toBe(false);
});

test("effects that the data pin down are rescaled only if they are non-centred", async () => {
  const y = Array.from({ length: 40 }, (_, group) => Math.sin(group * group));
  const priors = "mu ~ normal(0, 5); tau ~ half_normal(1)";
  const isRescaled = async (effects: string) =>
    (await sample({ ...brief, target: { formula: `${effects}; ${priors}`, data: { y } } })).settings
      .rescale;
  expect(await isRescaled("y ~ normal(a, 0.05); a[1:40] ~ normal(mu, tau)")).toBe(false);
  expect(await isRescaled("y ~ normal(mu + tau*z, 0.05); z[1:40] ~ normal(0, 1)")).toBe(true);
});

test("the draws are the same in workers, also from a start for each chain", async () => {
  const init = [1, 2, 3, 4].map((value) => Array(10).fill(value));
  const [here, apart] = await Promise.all(
    [0, 2].map((workers) => sample({ ...brief, init, workers })),
  );
  expect(apart.draws("tau")).toEqual(here.draws("tau"));
});

test("init, positions and the log density are the model's own", async () => {
  const init = [1, 2, 3, 4, 5, 6, 7, 8, 4, 3];
  const options = { target, init, rescale: true, stepSize: 0.3, chains: 1, seed: 1 };
  const sampler = await createSampler(options);
  const [{ start, position, logDensity }] = sampler.step();
  for (const [i, value] of start.entries()) expect(value).toBeCloseTo(init[i], 9);
  // As without rescaling, it includes the Jacobian of tau's bound.
  const own = (await evaluate(target, position)).logDensity + Math.log(position[9]);
  expect(logDensity).toBeCloseTo(own, 9);
  const fit = await sample({ ...options, draws: 1 });
  expect(fit.statistics().logDensity[0]).toBeCloseTo(own, 9);
});

test("the tuning can be given back to a run that is not rescaled", async () => {
  const se = target.data.se.map((each) => each / 1000);
  const precise = { ...target, data: { ...target.data, se } };
  const tuned = await sample({ ...brief, target: precise });
  expect(tuned.settings.rescale).toBe(true);
  const init = tuned.names.map((name) => tuned.draws(name)[0]);
  const fit = await sample({ target: precise, ...tuned.tuning(), init, seed: 1 });
  expect(fit.settings.rescale).toBe(false);
  expect(fit.acceptanceRate).toBeGreaterThan(0.6);
  expect(efficiency(fit)).toBeGreaterThan(50);
});
