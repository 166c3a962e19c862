// Given only a target and a seed, warm-up and the No-U-Turn rule find the right answer.
import { expect, test } from "vitest";
import { type Fit, sample, type TargetOption } from "../../web/api/index.ts";
import {
  expectEstimate,
  expectWarning,
  mean,
  meanProduct,
  overChains,
  summaryOf,
} from "./support.ts";

/** Means, and variances about them, within 4 MCSE. `rounding` is the error of `means` itself. */
async function expectMoments(fit: Fit, means: number[], sds: number[], rounding = 0) {
  expect(fit.names).toHaveLength(means.length);
  for (const [i, row] of fit.summary().entries()) {
    expect(Math.abs(row.mean - means[i]), row.name).toBeLessThan(4 * row.mcseMean + rounding);
    expect(row.rhat, row.name).toBeLessThan(1.01);
    expect(row.essBulk, row.name).toBeGreaterThan(400);
    const squares = await summaryOf(fit, (point) => ((point[i] - means[i]) / sds[i]) ** 2);
    expect(Math.abs(squares.mean - 1), row.name).toBeLessThan(4 * squares.mcseMean);
  }
}

const tuned = (target: TargetOption) => sample({ target, seed: 1 });

test("a Gaussian with 50 scales from 1e-3 to 1e3", async () => {
  const sds = Array.from({ length: 50 }, (_, i) => 10 ** (-3 + (6 * i) / 49));
  const fit = await tuned({ name: "anisotropic", variances: sds.map((sd) => sd * sd) });
  await expectMoments(fit, Array(50).fill(0), sds);
  expect(fit.warnings).toEqual([]);
});

test("a Gaussian with correlation 0.999", async () => {
  const fit = await tuned({ formula: "r = 0.999; -(x^2 - 2 r x y + y^2) / (2 (1 - r^2))" });
  await expectMoments(fit, [0, 0], [1, 1]);
  const across = await summaryOf(fit, ([x, y]) => (x - y) ** 2);
  expect(Math.abs(across.mean - 0.002)).toBeLessThan(4 * across.mcseMean);
  expect(fit.warnings).toEqual([]);
});

test("Gamma(3, 2) through a lower bound", async () => {
  const fit = await tuned({ formula: "2 log(x) - 2x", lower: [0] });
  await expectMoments(fit, [1.5], [Math.sqrt(3) / 2]);
  expect(Math.min(...fit.draws("x"))).toBeGreaterThan(0);
});

test("Beta(2, 5) through two bounds", async () => {
  const fit = await tuned({ formula: "log(x) + 4 log1p(-x)", lower: [0], upper: [1] });
  await expectMoments(fit, [2 / 7], [Math.sqrt(10 / (49 * 8))]);
  expect(fit.draws("x").every((x) => x > 0 && x < 1)).toBe(true);
});

test("a regression on calendar years, with unknown noise", async () => {
  const years = Array.from({ length: 30 }, (_, i) => 1990 + i);
  const readings = years.map((year, i) => 0.3 * year - 580 + Math.sin(i * i));
  const n = years.length;
  const squares = years.map((year, i) => `(${readings[i]} - a - ${year} b)^2`).join(" + ");
  const fit = await tuned({
    formula: `-${n / 2 + 1} log(v) - (${squares}) / (2 v)`,
    variables: ["a", "b", "v"],
    lower: [-Infinity, -Infinity, 0],
  });

  // Under the prior 1/v, (a, b) is Student's t about least squares, and v is inverse gamma.
  const centred = years.map((year) => year - mean(years));
  const spread = meanProduct(centred, centred);
  const b = meanProduct(centred, readings) / spread;
  const a = mean(readings) - b * mean(years);
  const residuals = years.map((year, i) => readings[i] - a - b * year);
  const v = (n * meanProduct(residuals, residuals)) / (n - 4);
  const sdOfB = Math.sqrt(v / n / spread);
  const sdOfA = sdOfB * Math.sqrt(meanProduct(years, years));
  await expectMoments(fit, [a, b, v], [sdOfA, sdOfB, v * Math.sqrt(2 / (n - 6))]);
  expect(fit.warnings).toEqual([]);
});

test("FitzHugh-Nagumo", async () => {
  // By quadrature, to four decimal places.
  const fit = await tuned("fitzhugh-nagumo");
  await expectMoments(fit, [0.1966, 0.2004, 3.0062], [0.00325, 0.0171, 0.00605], 5e-5);
  expect(fit.warnings).toEqual([]);
});

test.each([
  [0, 1e-9],
  [0, 1e9],
  [1e6, 1],
  [1e9, 1e3],
  [1, 1e-9],
])("a parameter at %d on a scale of %d, beside an ordinary one", async (m, s) => {
  const fit = await tuned({ formula: "-((x - m) / s)^2 / 2 - y^2 / 2", constants: { m, s } });
  await expectMoments(fit, [m, 0], [s, 1]);
  expect(fit.warnings).toEqual([]);
});

test("a short run down the funnel without adaptive steps warns", async () => {
  const fit = await sample({ target: "funnel", adaptiveSteps: false, draws: 1000, seed: 1 });
  expectWarning(fit, "divergences", "Give adaptiveSteps: true", "scale varies less");
  expectWarning(fit, "low-ess", "Take more draws");
});

test("divergences at a wall that the data set are not blamed on the step", async () => {
  const target = { formula: "y ~ uniform(0, t); t ~ half_normal(20)", data: { y: [1, 3, 4] } };
  const fit = await sample({ target, draws: 1000, seed: 1 });
  expectWarning(fit, "divergences", "zero or undefined", "Give priors");
});

test("the No-U-Turn rule is exact on an asymmetric target in a strong field", async () => {
  // exp(x) is Gamma(2, 1), and y - x is an independent standard normal.
  const target = { formula: "2x - exp(x) - (y - x)^2 / 2" };
  const options = { field: 3, stepSize: 0.4, warmup: 200, chains: 64, draws: 4000, seed: 1 };
  const fit = await sample({ target, ...options, workers: 0 });
  const digamma = 1 - 0.5772156649015329;
  const trigamma = Math.PI ** 2 / 6 - 1;
  const moments: [(x: number, y: number) => number, number][] = [
    [(x) => x, digamma],
    [(x) => (x - digamma) ** 2, trigamma],
    [(x) => Math.exp(x), 2],
    [(x, y) => y - x, 0],
    [(x, y) => (y - x) ** 2, 1],
    [(x, y) => (y - x) * (x - digamma), 0],
  ];
  for (const [of, expected] of moments) {
    const actual = overChains(fit, (xs, ys) => mean(xs.map((x, n) => of(x, ys[n]))));
    expectEstimate(actual, expected, 0.015);
  }
});
