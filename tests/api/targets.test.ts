// The catalogue, and the targets' options on their way to the engine.
import fs from "node:fs";
import { expect, test } from "vitest";
import {
  describe,
  evaluate,
  sample,
  solveFitzHughNagumo,
  type TargetOption,
  targets,
} from "../../web/api/index.ts";
import { mismatch } from "./support.ts";

test("the catalogue cannot be changed", () => {
  const { banana } = targets;
  expect([targets, banana, banana.names, banana.settings].every(Object.isFrozen)).toBe(true);
});

test.each(Object.values(targets))("$name samples well on its own settings", async (info) => {
  const fit = await sample({ target: info.name, ...info.settings, draws: 100, seed: 1 });
  expect(fit.names).toEqual(info.names);
  expect(fit.names).toHaveLength(info.dimension);
  expect(fit.acceptanceRate).toBeGreaterThan(0.6);
  expect(fit.divergences).toBe(0);
});

test.each([
  [1, ["x"]],
  [3, ["x", "y", "z"]],
  [4, ["x1", "x2", "x3", "x4"]],
])("coordinates are named for %i dimensions", async (dimension, names) => {
  const fit = await sample({
    target: { name: "gaussian", dimension },
    stepSize: 1,
    steps: 1,
    draws: 1,
  });
  expect(fit.names).toEqual(names);
});

test.each<[TargetOption, number[], number[]]>([
  [{ name: "gaussian", dimension: 3 }, [1, 2, 3], [-1, -2, -3]],
  [{ name: "anisotropic", variances: [2, 4, 0.5] }, [1, 2, 3], [-0.5, -0.5, -6]],
  [{ name: "mixture", mean: [1, 2] }, [0.5, 0], [Math.tanh(0.5) - 0.5, 2 * Math.tanh(0.5)]],
  [{ name: "banana", variance: 2, curvature: 0.5 }, [2, 1], [-5, -2]],
])("the options of %j shape its gradient", async (target, position, gradient) => {
  expect(mismatch((await evaluate(target, position)).gradient, gradient)).toBeLessThan(1e-14);
});

test("FitzHugh-Nagumo takes its data, its noise and what is observed", async () => {
  const csv = fs.readFileSync(new URL("../fixtures/fitzhugh-nagumo.csv", import.meta.url), "utf8");
  const lines = csv.trim().split("\n").slice(1);
  const [t, V, R] = [0, 1, 2].map((i) => lines.map((line) => Number(line.split(",")[i])));
  const position = [0.21, 0.18, 2.9];
  const prior = -0.5 * Math.hypot(...position) ** 2;
  const likelihood = async (options: object) =>
    (await evaluate({ name: "fitzhugh-nagumo", ...options }, position)).logDensity - prior;

  const both = await likelihood({});
  const voltage = await likelihood({ observe: "V" });
  expect(await likelihood({ data: { t, V, R } })).toBeCloseTo(both, 8);
  expect(await likelihood({ data: { t, V } })).toBeCloseTo(voltage, 8);
  expect(await likelihood({ data: { t, R } })).toBeCloseTo(both - voltage, 8);
  expect(await likelihood({ data: { t, V, R }, observe: "R" })).toBeCloseTo(both - voltage, 8);
  expect(await likelihood({ noise: 0.2 })).toBeCloseTo(both / 4, 8);
});

test("an undefined density is minus infinity, not NaN", async () => {
  expect((await evaluate("fitzhugh-nagumo", [0.2, 0.2, 0])).logDensity).toBe(-Infinity);
});

test("FitzHugh-Nagumo's curves and data give its log density", async () => {
  const position = [0.25, 0.1, 2.9];
  const { data } = await describe("fitzhugh-nagumo");
  const curves = await solveFitzHughNagumo(position, data?.t ?? []);
  let squares = position.reduce((sum, value) => sum + value ** 2, 0);
  for (const series of ["V", "R"] as const) {
    for (const [n, value] of curves[series].entries()) {
      squares += ((value - Number(data?.[series][n])) / 0.1) ** 2;
    }
  }
  expect((await evaluate("fitzhugh-nagumo", position)).logDensity).toBeCloseTo(-squares / 2, 8);
  await expect(solveFitzHughNagumo([0, 0, 0], [1])).rejects.toThrow("overflows");
});
