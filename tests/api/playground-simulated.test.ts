// The playground's check of a fit must show a wrong model, and must not condemn a right one.
import { expect, test, vi } from "vitest";
import * as api from "../../web/api/index.ts";

// The site takes the API from the embed script.
vi.stubGlobal("MagneticHMC", api);
const { compare, isMisfit } = await import(
  "../../web/site/playground/models/simulated/comparison.ts"
);
const { replicate } = await import("../../web/site/playground/models/simulated/replicate.ts");

const ROWS = 400;
const x = Array.from({ length: ROWS }, (_, i) => (4 * i) / ROWS - 2);
const { signal } = new AbortController();

const fitOf = (formula: string, data: api.Data, prior = false) =>
  api.sample({ target: { formula, data, prior }, seed: 1, chains: 2, draws: 200, workers: 0 });

/** A column that `likelihood` simulates. */
async function columnOf(likelihood: string): Promise<number[]> {
  const fit = await fitOf(`${likelihood}; a ~ normal(0, 0.01)`, { x, y: x.map(() => 1) }, true);
  const predicted = await fit.predict(undefined, { seed: 2 });
  return predicted.names.map((name) => predicted.draws(name)[0]);
}

async function check(likelihood: string, y: number[]) {
  const fit = await fitOf(`${likelihood}; a ~ normal(0, 3); b ~ normal(0, 3)`, { x, y });
  return compare((await replicate(fit, ROWS, signal)).columns[0]);
}

test.each([
  [
    "counts",
    "y ~ neg_binomial_2_log(a + 1 + 0.2*x, 2)",
    "y ~ neg_binomial_2_log(a + b*x, 2)",
    "y ~ poisson_log(a + b*x)",
  ],
  ["bins", "y ~ lognormal(a, 0.7)", "y ~ lognormal(a, exp(b))", "y ~ normal(a, exp(b))"],
  [
    "groups",
    "y ~ bernoulli_logit(a + x + 2*x^2 - 2)",
    "y ~ bernoulli_logit(a + b*x + 2*x^2)",
    "y ~ bernoulli_logit(a + b*x)",
  ],
])("as %s, data from %s tell the right model from the wrong", async (form, truth, right, wrong) => {
  const y = await columnOf(truth);
  const [good, bad] = [await check(right, y), await check(wrong, y)];
  expect([good.form, bad.form]).toEqual([form, form]);
  expect([good, bad].map(isMisfit)).toEqual([false, true]);
});

test("each observation gets its own left side, and its sets span the posterior", async () => {
  const data = { y: [1, 2, 4], z: [7] };
  const fit = await fitOf(
    "log(y) ~ normal(a, 5); z ~ normal(b, 0.01); a ~ normal(0, 1); b ~ normal(a, 9)",
    data,
    true,
  );
  const { columns } = await replicate(fit, 3, signal);
  expect(columns.map(({ name, observed }) => [name, [...observed]])).toEqual([
    ["log(y)", data.y.map((y) => expect.closeTo(Math.log(y), 12))],
    ["z", [7]],
  ]);
  const everyOther = [...fit.draws("b")].filter((_, draw) => draw % 2 === 0);
  expect(columns[1].sets.map(([z]) => z)).toEqual(everyOther.map((b) => expect.closeTo(b, 1)));
});

test("the work is bounded, and what cannot be simulated is refused", async () => {
  const fit = await fitOf("y ~ normal(a, 1); a ~ normal(0, 1)", { y: [1, 2] });
  expect((await replicate(fit, 100_000, signal)).columns[0].sets).toHaveLength(40);
  await expect(replicate(fit, 300_001, signal)).rejects.toThrow("at most 300,000 values");
  const term = await fitOf("-sum((y - a)^2); a ~ normal(0, 1)", { y: [1, 2] });
  await expect(replicate(term, 2, signal)).rejects.toThrow("written as a term");
});

test("rounded data get no false comb, and a far value is counted as left out", () => {
  const even = Float64Array.from({ length: 1000 }, (_, i) => (i % 50) / 10);
  const smooth = even.map((value, i) => value + 0.04 * Math.sin(i));
  const { observed } = compare({ name: "y", observed: even, sets: [smooth] });
  expect(new Set(observed.slice(0, -1)).size).toBe(1);
  const wild = smooth.map((value, i) => (i < 20 ? Number.MAX_VALUE : value));
  const { beyond, x: places } = compare({ name: "y", observed: even, sets: [wild] });
  expect(beyond).toEqual([0, expect.closeTo(0.02, 9)]);
  expect(Math.max(...places)).toBeLessThan(6);
});
