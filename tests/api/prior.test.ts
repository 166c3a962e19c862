// target.prior: what it leaves out, what it refuses, and that it goes wherever a target does.
import { expect, test } from "vitest";
import { compile, describe, evaluate, sample } from "../../web/api/index.ts";
import { openTarget } from "../../web/api/live.ts";
import { expectDraws, expectError, normalCdf } from "./support.ts";

const data = { x: [1, 2, 3, 4], y: [9, 7, 8, 30], seen: [1, 1, 0, 1], g: [..."AABB"], L: 2 };
const PRIORS = "m ~ normal(1, 2); s ~ exponential(1); a[g] ~ normal(0, 1)";
const POINT = [0.3, 1.2, -0.5, 0.7];
const targetOf = (statements: string) => ({
  formula: `${PRIORS}; ${statements}`,
  data,
  prior: true,
});

test.each([
  ["y ~ normal(m + a[g]*x, s); seen ~ bernoulli_logit(m)", ""],
  ["sum(seen*normal_lpdf(y | m, s) + (1 - seen)*normal_lccdf(y | m, s))", ""],
  ["sum(normal_lpdf(y | m, s) - normal_lccdf(L | m, s))", ""],
  ["ll = log_mix(0.1, normal_lpdf(y | m, 9), normal_lpdf(y | m, s)); target += sum(ll)", ""],
  ["y ~ normal(m, s); -sum(normal_lccdf(x | m, s))", ""],
  ["y ~ normal(m, s)", "-m^4; sum(cauchy_lpdf(a | mean(y), s) - cauchy_lccdf(0 | m, s))"],
  // The observed values need not be possible.
  ["y ~ beta(s, s)", ""],
])("it leaves out %s, and keeps %j", async (likelihood, terms) => {
  expect(await evaluate(targetOf(`${likelihood}; ${terms}`), POINT)).toEqual(
    await evaluate({ ...targetOf(terms), prior: false }, POINT),
  );
});

test.each([
  "-sum((y - m)^2)/2",
  "sum(normal_lpdf(y - m | 0, s))",
  "sum(normal_lpdf(m | y, s))",
  "sum(normal_lpdf(y | m, s)) - log(s)",
  "sum(normal_lpdf(y | m, s) + normal_lpdf(m | 0, 1)/4)",
  "-4*normal_lccdf(0 | m, s)",
])("it refuses %s, which may be prior or likelihood", (term) =>
  expectError(
    () => describe(targetOf(term)),
    "invalid-formula",
    "nothing says whether",
    term.slice(0, 12),
  ),
);

test("it refuses a flat prior, and a target that is no model", async () => {
  const flat = "c ~ flat(); d ~ normal(c, 1); y ~ normal(d, 1)";
  await expectError(() => describe(targetOf(flat)), "improper-density", "c has a flat prior");
  expect((await describe(targetOf(`${flat}; -c^2`))).dimension).toBe(6);
  await expectError(() => describe({ formula: "-x^2", prior: true }), "invalid-option", "no model");
  await expectError(
    () => describe({ name: "banana", prior: true } as never),
    "unknown-option",
    "prior",
  );
  await expectError(
    () => describe({ ...targetOf(""), prior: "yes" } as never),
    "invalid-option",
    "prior",
  );
});

test("it keeps the model's description, and reaches every user of a target", async () => {
  const target = targetOf("y ~ normal(m + a[g], s)");
  expect(await describe(target)).toEqual(await describe({ ...target, prior: false }));
  const { logDensity } = await evaluate(target, POINT);
  const compiled = await compile(target);
  const live = await openTarget(target);
  const moved = live.withData({ ...data, y: [0, 0, 0, 0] });
  for (const open of [compiled, live, moved]) {
    expect(open.evaluate(POINT).logDensity).toBe(logDensity);
    open.dispose();
  }
  const fit = await sample({ target, seed: 1, draws: 20, workers: 0 });
  const again = await sample({
    target: fit.toJSON().settings.target as never,
    seed: 1,
    draws: 20,
    workers: 2,
  });
  expect([again.settings.workers, again.draws("m")]).toEqual([2, fit.draws("m")]);
});

test("vague priors give the prior predictive distribution, with no warning", async () => {
  const formula = `y ~ normal(m + b*x, 500); seen ~ bernoulli_logit(a[g]); a[g] ~ normal(m, t)
    m ~ normal(0, 1000); b ~ normal(0, 100); t ~ half_cauchy(5)`;
  const fit = await sample({ target: { formula, data, prior: true }, seed: 1, workers: 0 });
  expect(fit.warnings).toEqual([]);
  const standard = { mean: 0, variance: 1, cdf: normalCdf, at: [-2, 2] };
  const score = "(a[A] - m)/t";
  expectDraws((await fit.derive(score)).draws(score), standard);
  const y = (await fit.predict(undefined, { seed: 1 })).draws("y[4]");
  expectDraws(
    y.map((value) => value / Math.hypot(1000, 400, 500)),
    standard,
  );
});
