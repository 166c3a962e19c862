// The race: its scores against independent values, its fairness, and its handling of input.
import { describe, expect, test } from "vitest";
import { leastEss, type Progress, race, sample } from "../../web/api/index.ts";

const RING = { formula: "-(hypot(x, y) - 2.6)^2/0.2" };
const STRETCHED = { name: "anisotropic", variances: [100, 1] } as const;
const unit = { metric: "unit", seed: 1, workers: 0 } as const;
const brief = { ...unit, target: "anisotropic", effort: 0.02 } as const;
const fixed = (name, stepSize, steps, more = {}) => ({
  name,
  options: { stepSize, steps, jitter: 0.2, ...more },
});

// From a scalar implementation of Algorithm 1, written apart from this one, on a grid of settings.
describe("against a grid search by another implementation", () => {
  test("given settings score what they did there, and the field's gain at that jitter is found", async () => {
    const samplers = [fixed("plain", 1.4, 8), fixed("turned", 1.55, 9, { field: 0.6 })];
    const { rows, winner, verdict, searched } = await race({
      ...unit,
      target: STRETCHED,
      samplers,
    });
    [
      [37.2, 0.3],
      [44.7, 0.8],
    ].forEach(([value, error], i) => {
      const { efficiency, standardError, biased } = rows[i];
      expect(Math.abs(efficiency - value)).toBeLessThan(4 * Math.hypot(error, standardError));
      expect(biased).toBe(false);
    });
    expect(winner).toBe(1);
    expect(verdict).toMatch(/^turned wins: it is 1\.\d+ times as efficient as plain\.$/);
    expect(searched).toBe("Nothing was searched. F is the identity.");
  });

  test("with the jitter searched too, plain HMC reaches 58 and that gain is gone", async () => {
    const { rows, winner } = await race({ ...unit, target: STRETCHED });
    for (const row of rows) expect(row.efficiency).toBeGreaterThan(0.85 * 58);
    expect(winner).toBeUndefined();
  });

  test.each([
    ["anisotropic", 109, 121],
    ["multiscale-2d", 0.37, 0.43],
    ["banana", 15.3, 14.8],
  ] as const)("the search on %s comes near the best of the grid", async (target, ...best) => {
    const { rows } = await race({ ...unit, target });
    for (const i of [0, 1]) expect(rows[i].efficiency).toBeGreaterThan(0.85 * best[i]);
  });
});

// RING_SEEDS=20 runs the full check.
test("on a ring, where a field does nothing, at most one seed in twenty has a winner", async () => {
  const count = Number(process.env.RING_SEEDS ?? 2);
  let winners = 0;
  for (let seed = 1; seed <= count; seed++) {
    const { rows, winner } = await race({ ...unit, target: RING, seed });
    for (const row of rows) expect(row.efficiency).toBeGreaterThan(0.85 * 49);
    expect(rows[0]).not.toHaveProperty("biased");
    if (winner !== undefined) winners++;
  }
  expect(winners).toBeLessThanOrEqual(Math.floor(count / 20));
}, 300_000);

test("a resonance that one search can miss gives the field no win", async () => {
  const target = { formula: "-(x^2 - 1.8 x y + y^2)/0.38" };
  const { rows, winner } = await race({ ...unit, target, seed: 8, init: [0, 0] });
  // Four steps of 0.585 score about 220, and the next peak about 160.
  expect(rows[0].efficiency).toBeGreaterThan(190);
  expect(winner).toBeUndefined();
});

test("every row's options make sample() run what was scored, under one F", async () => {
  const target = { formula: "-(x^2 - 1.8 x y + y^2)/0.38" };
  const samplers = ["random-walk", "mala", "gibbs", "hmc", "magnetic", "tempered", "nuts"] as const;
  const { rows, searched } = await race({ target, samplers, effort: 0.05, seed: 1, workers: 0 });
  expect(rows.map((row) => row.sampler)).toEqual(samplers);
  expect(searched).toContain("F is the one that warm-up found");
  const f = rows[0].options.preconditioner as number[][];
  for (const { sampler, options, efficiency } of rows) {
    const scales = f.map((row) => expect.closeTo(Math.hypot(...row), 12));
    expect(options.preconditioner).toEqual(sampler === "gibbs" ? scales : f);
    const fit = await sample({ target, ...options, draws: 20_000, warmup: 100, seed: 2 });
    const chainsOf = (name) => [0, 1, 2, 3].map((chain) => fit.draws(name, chain));
    const again = (1000 * (await leastEss(fit.names.map(chainsOf))).ess) / fit.densityEvaluations;
    // Each of the two has an error of under 7%.
    expect(Math.abs(Math.log(again / efficiency)), sampler).toBeLessThan(0.3);
  }
});

test("a field that is not kept leaves plain HMC's own row, and so a tie", async () => {
  // On a round normal, plain HMC can already make independent draws.
  const { rows, verdict } = await race({ target: "gaussian", seed: 1, effort: 0.1 });
  expect(rows[1].options).toEqual({ ...rows[0].options, field: 0 });
  expect(rows[1].efficiency).toBe(rows[0].efficiency);
  expect(verdict).toMatch(/^HMC and magnetic HMC tie.* Magnetic HMC does best as plain HMC\./);
});

test("a sampler that cannot mix scores 0, and the verdict says so", async () => {
  const samplers = [fixed("crawl", 1e-5, 1), fixed("stride", 0.8, 3)];
  const { rows, winner, verdict } = await race({ ...brief, samplers });
  expect(rows[0]).toMatchObject({ efficiency: 0, standardError: 0, biased: false });
  expect(winner).toBe(1);
  expect(verdict).toMatch(/^stride wins, with 1\d0 effective draws .* crawl did not mix\.$/);
});

test("heavy tails raise no false alarm of bias", async () => {
  const samplers = [fixed("short", 0.05, 20), fixed("long", 0.2, 20)];
  const { rows } = await race({ ...brief, target: "funnel", samplers, effort: 0.2 });
  expect(rows.map((row) => row.biased)).toEqual([false, false]);
});

test("the result is the same in workers, and progress rises to 1", async () => {
  const seen: Progress[] = [];
  const here = await race(brief);
  expect(await race({ ...brief, workers: 2, onProgress: (p) => seen.push(p) })).toEqual(here);
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
  expect((await race({ ...brief, seed: 2 })).rows).not.toEqual(here.rows);
});

test.each([0, 2])("an abort is heard with %i workers", async (workers) => {
  const control = new AbortController();
  const options = { ...brief, effort: 100, workers, signal: control.signal };
  const run = race({ ...options, onProgress: () => control.abort(new Error("enough")) });
  await expect(run).rejects.toThrow("enough");
});

test("bounds, callbacks and a start of one's own all work", async () => {
  const target = { dimension: 1, logDensity: ([x]) => -x, lower: [0] };
  const { rows } = await race({ ...brief, target, samplers: ["hmc"], init: [2], effort: 0.05 });
  expect(rows[0].efficiency).toBeGreaterThan(10);
});

test.each([
  [{ samplers: [] }, "samplers is"],
  [{ samplers: ["hcm"] }, 'Did you mean "hmc"'],
  [{ samplers: [{ name: "a", options: { steps: 3 } }] }, "samplers[0].options.stepSize"],
  [{ samplers: [{ name: "a", options: { stepSize: 1, chains: 2 } }] }, 'no option "chains"'],
  [{ samplers: ["hmc", fixed("a", -1, 3)] }, "stepSize is -1"],
  [{ target: { formula: "-x^2" } }, "a field needs two coordinates"],
  [{ target: { name: "gaussian", dimension: 257 } }, "the limit is 256"],
  [{ samplers: [{ name: "mala", options: { stepSize: 1 } }] }, 'Put algorithm: "mala"'],
  [{ effort: 0 }, "effort is 0"],
  [{ metric: "dense", mass: [1, 1] }, "Give only one"],
  [{ stepSize: 1 }, 'race() has no option "stepSize"'],
])("%j is refused", async (options, message) => {
  await expect(race({ ...brief, effort: 100, ...options } as never)).rejects.toThrow(message);
});

test.each([
  ["a[1:3] ~ normal(0, tau); tau ~ lognormal(0, 0.2); y ~ normal(a, 1)", true],
  ["a[1:3] ~ normal(0, 1); y ~ normal(a, 1)", false],
])("a race says that it does not rescale only if there are effects: %s", async (formula, says) => {
  const target = { formula, data: { y: [1, 2, 3] } };
  const samplers = [{ name: "walk", options: { algorithm: "random-walk", stepSize: 1 } }] as const;
  const { searched } = await race({ target, samplers, effort: 0.01, seed: 1, workers: 0 });
  expect(searched.includes("Group effects are not rescaled.")).toBe(says);
});
