// The fit view's predictive band against closed forms, and its axes under a prior.
import { expect, test } from "vitest";
import type { FormulaTarget } from "../../web/api/index.ts";
import { openTarget, using } from "../../web/api/live.ts";
import { span } from "../../web/draw/viewport.ts";
import type { Band } from "../../web/views/fit/band.ts";
import { type AxisChoices, modelPlot } from "../../web/views/fit/model-plot.ts";
import { FramedTarget } from "../../web/views/target/framed-target.ts";

const Z = 1.6449;
/** Four standard errors of a normal's 95% quantile, in sd, from a band's 1,600 thinned draws. */
const TOLERANCE = (4 * 2.113) / Math.sqrt(1600);
const data = { x: [-1, 0, 1], y: [0, 2, 4], k: [2, 5, 5], hit: [0, 1, 1], g: ["u", "u", "v"] };

async function plotOf(formula: string, more: Partial<FormulaTarget> = {}, axes?: AxisChoices) {
  return using(await openTarget({ formula, data, ...more }), async (model) => {
    const target = await FramedTarget.open(model);
    await target.prepareBand();
    const { draws } = target;
    const plot = modelPlot(model, draws, axes);
    plot.expected.dispose();
    const { band, warning } = plot.predict?.(draws) ?? {};
    const draft = plot.predict?.(draws, true).band;
    return { ...plot, band: band as Band, draft: draft as Band, warning };
  });
}

function expectNormal({ low, high }: Band, k: number, mean: number, variance: number): void {
  const sd = Math.sqrt(variance);
  expect(Math.abs((low[k] - mean) / sd + Z)).toBeLessThan(TOLERANCE);
  expect(Math.abs((high[k] - mean) / sd - Z)).toBeLessThan(TOLERANCE);
}

test.each([false, true])("a line's band includes its uncertainty (prior: %s)", async (prior) => {
  const formula = "y ~ normal(a + b*x, 1); a ~ normal(0, 3); b ~ normal(0, 3)";
  const { band, draft, grid } = await plotOf(formula, { prior });
  const [varianceA, varianceB] = prior ? [9, 9] : [1 / (3 + 1 / 9), 1 / (2 + 1 / 9)];
  const [a, b] = prior ? [0, 0] : [6 * varianceA, 4 * varianceB];
  expect(band).toMatchObject({ of: "observations", at: "grid" });
  for (const [k, x] of grid.entries()) {
    expectNormal(band, k, a + b * x, 1 + varianceA + x * x * varianceB);
    // A drag's draft has the same random numbers, so the band does not jump when the drag ends.
    expect(Math.abs(draft.high[k] - band.high[k])).toBeLessThan(
      0.01 * (band.high[k] - band.low[k]),
    );
  }
  // With fresh noise at each point, neighbours would differ by about 0.07 sd.
  const steps = band.high.slice(1).map((end, k) => Math.abs(end - band.high[k]));
  expect(Math.max(...steps)).toBeLessThan(0.03 * (band.high[0] - band.low[0]));
});

test("a prior's band is as wide as its parameters make it, where the noise is slight", async () => {
  const formula = "y ~ normal(a + b*(x - 2), 0.01); a ~ normal(1, 1); b ~ normal(0, 0.5)";
  const { band, grid } = await plotOf(formula, { prior: true });
  for (const [k, x] of grid.entries()) expectNormal(band, k, 1, 1 + (x - 2) ** 2 / 4);
});

test("a group of fewer rows has a wider band", async () => {
  const { band, kind } = await plotOf("y ~ normal(m[g], 1); m[g] ~ normal(0, 1000)");
  expect([kind, band.at, band.low[0]]).toEqual(["groups", "rows", band.low[1]]);
  expectNormal(band, 0, 1, 1.5);
  expectNormal(band, 2, 4, 2);
});

test("counts have whole ends, shares follow their trials, and 0/1 data have the probability's", async () => {
  // A negative binomial of size 2 and chance 1/2 has 0.25 at 0, 0.938 up to 5 and 0.965 up to 6.
  const counts = await plotOf("k ~ poisson(r); r ~ gamma(2, 1)", { prior: true });
  expect(counts.band.low[0]).toBe(0);
  expect([5, 6]).toContain(counts.band.high[0]);

  const formula = "k ~ binomial_logit(n, a + b*x); a ~ normal(0, 0.001); b ~ normal(0, 0.001)";
  const shares = (n: number[]) => plotOf(formula, { data: { ...data, n } });
  // Of 6 fair trials, 0.016 lie at 0 and 0.109 up to 1. Of 9, 0.020 lie up to 1 and 0.090 up to 2.
  const { band } = await shares([6, 9, 9]);
  expect([band.at, ...band.low]).toEqual(["rows", 1 / 6, 2 / 9, 2 / 9]);
  expect((await shares([9, 9, 9])).band).toMatchObject({ at: "grid", high: { 100: 7 / 9 } });

  const coin = (await plotOf("hit ~ bernoulli(p); p ~ beta(1, 1)", { prior: true })).band;
  expect(coin.of).toBe("probability");
  expect(Math.abs(coin.high[0] - 0.95)).toBeLessThan(4 * Math.sqrt((0.05 * 0.95) / 300));
});

test("censored data have no band, which would not be like them", async () => {
  const formula = "y ~ normal(m, 1); m ~ normal(0, 5); target += normal_lccdf(5 | m, 1)";
  expect((await plotOf(formula)).band).toBeUndefined();
});

test.each([
  ["k ~ poisson(a + b*x); a ~ normal(5, 2); b ~ normal(1, 1)", true],
  ["y ~ normal(m[g], s); m[g] ~ normal(0, 1); s ~ normal(1, 1)", true],
  // This rate is negative only beyond the data.
  ["k ~ poisson(a*(x + 1.01)); a ~ gamma(2, 1)", false],
])(
  "a band gives way to a warning where the data cannot be simulated: %s",
  async (formula, warns) => {
    const { band, warning } = await plotOf(formula, { prior: true });
    expect([band === undefined, warning?.code]).toEqual([warns, warns ? "no-band" : undefined]);
  },
);

test("given ranges set the axes and the curves' reach, but never cut off the data", async () => {
  const formula = "y ~ normal(a + b*x, 1); a ~ normal(0, 3); b ~ normal(0, 3)";
  const wide = await plotOf(formula, {}, { given: { x: [-2, 8], y: [-10, 30] } });
  expect(wide.bounds).toEqual({ x: [-2, 8], y: [-10, 30] });
  expect(wide.grid.at(-1)).toBeGreaterThanOrEqual(8);
  const { x, y } = (await plotOf(formula, {}, { given: { x: [0, 8], y: [-10, 1] } })).bounds;
  expect([x[0] < -1, x[1], y[0], y[1] > 4]).toEqual([true, 8, -10, true]);
});

test("under a vague prior the data keep their room, unless the curves would miss the plot", async () => {
  const heights = async (a: string) => {
    const formula = `y ~ normal(a + b*x, 1); a ~ normal(${a}); b ~ normal(0, 1000)`;
    return (await plotOf(formula, { prior: true })).bounds.y;
  };
  expect(span(await heights("0, 1"))).toBeLessThan(9 * 4);
  const [low, high] = await heights("9000, 1");
  expect([low < 0, high > 9000]).toEqual([true, true]);
});
