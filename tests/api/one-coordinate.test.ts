// The marginal that a figure draws for one coordinate of many.
import { sum } from "d3-array";
import { expect, test } from "vitest";
import type { TargetOption } from "../../web/api/index.ts";
import { frame } from "./support.ts";

/** The curve's name, and its distance in total variation from `truth`, which need not be normalised. */
async function compare(option: TargetOption, coordinate: number, truth: (value: number) => number) {
  const target = await frame(option, { coordinates: [coordinate] });
  const [low, high] = target.home.x;
  const densities = target.profile("x", target.home)?.densities ?? new Float64Array();
  const width = (high - low) / densities.length;
  const exact = densities.map((_, cell) => truth(low + (cell + 0.5) * width));
  const total = width * sum(exact);
  const gaps = densities.map((density, cell) => Math.abs(density - exact[cell] / total));
  return { curveName: target.curveName, distance: (width * sum(gaps)) / 2 };
}

test("the second of two coordinates has its true marginal", async () => {
  const formula = "-y^2/8 - (x - y)^2/2";
  const { curveName, distance } = await compare({ formula }, 1, (y) => Math.exp((-y * y) / 8));
  expect(curveName).toBe("true marginal");
  expect(distance).toBeLessThan(0.002);
});

test("the estimate for the centred schools' tau reaches into the funnel's neck", async () => {
  const y = [28, 8, -3, 7, -1, 1, 18, 12];
  const se = [15, 10, 16, 11, 9, 11, 10, 18];
  const formula = `y ~ normal(theta[school], se); theta[school] ~ normal(mu, tau)
    mu ~ normal(0, 5); tau ~ half_cauchy(5)`;
  // With theta and mu integrated out.
  const posterior = (tau: number) => {
    const weights = se.map((each) => 1 / (each ** 2 + tau ** 2));
    const precision = 1 / 25 + sum(weights);
    const squares = sum(y, (each, j) => weights[j] * each ** 2);
    const explained = sum(y, (each, j) => weights[j] * each) ** 2 / precision;
    const twiceLog = sum(weights, Math.log) - Math.log(precision) - squares + explained;
    return tau < 0 ? 0 : Math.exp(twiceLog / 2) / (25 + tau ** 2);
  };
  const data = { y, se, school: [..."ABCDEFGH"] };
  const { curveName, distance } = await compare({ formula, data }, 9, posterior);
  expect(curveName).toBe("estimated marginal");
  // A fifth of the mass lies in the neck. Noise of 4,000 effective draws in 15 cells gives 0.025.
  expect(distance).toBeLessThan(0.05);
});
