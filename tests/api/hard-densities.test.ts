// Densities and settings that cannot work end in an error or a warning, with its remedy.
import { expect, test } from "vitest";
import { sample } from "../../web/api/index.ts";
import { expectError, expectWarning } from "./support.ts";

const seed = 1;

test("proposals where the density is undefined are counted, and do not spoil tuning", async () => {
  const fit = await sample({
    target: { formula: "log(x) - x - y^2/2" },
    adaptiveSteps: false,
    seed,
  });
  const [x] = fit.summary();
  expect(Math.abs(x.mean - 2)).toBeLessThan(4 * x.mcseMean);
  expect(x.essBulk).toBeGreaterThan(400);
  expect(fit.draws("x").every((value) => value > 0)).toBe(true);
  expect(fit.divergences).toBe(fit.statistics().divergent.reduce((sum, flag) => sum + flag, 0));
  expectWarning(fit, "divergences", `${fit.divergences} of 4000`, "zero or undefined", "bounds");
});

test.each([0, 1])("a density with no finite point is an error, with %i workers", (workers) =>
  expectError(
    () => sample({ target: { formula: "log(-1 - x^2)" }, workers, seed }),
    "no-finite-point",
    "give init or bounds",
  ),
);

test.each(["0*x + 0*y", "x + y", "x^2", "-x^2 + 0*y"])("tuning finds %s improper", (formula) =>
  expectError(() => sample({ target: { formula }, seed }), "improper-density", "give bounds"),
);

test.each(["0*x + 0*y", "x + y"])(
  "without tuning, %s is warned of as improper",
  async (formula) => {
    const fit = await sample({ target: { formula }, stepSize: 0.5, steps: 5, seed });
    expectWarning(fit, "improper-density", "along x", "give bounds");
  },
);

test("a flat density between bounds is proper", async () => {
  const fit = await sample({ target: { formula: "0*x", lower: [2], upper: [4] }, seed });
  const [x] = fit.summary();
  expect(Math.abs(x.mean - 3)).toBeLessThan(4 * x.mcseMean);
  expect(fit.warnings).toEqual([]);
});

test.each([true, false])("chains that never move have no ESS, if keepDraws is %s", async (keep) => {
  const fit = await sample({ target: "gaussian", stepSize: 50, steps: 10, keepDraws: keep, seed });
  expect(fit.acceptanceRate).toBe(0);
  for (const { mean, essBulk, essTail, rhat } of fit.summary()) {
    expect(mean).not.toBeNaN();
    expect([essBulk, essTail, rhat]).toEqual([NaN, NaN, NaN]);
  }
  expectWarning(fit, "stuck-chain", "Chains 0, 1, 2, 3", "Lower stepSize");
  expectWarning(fit, "divergences", "4000 of 4000", "Lower stepSize");
  expectWarning(fit, "low-ess", "cannot be told");
});

test("chains in separate modes are warned of", async () => {
  const target = { formula: "logsumexp(-(x - 30)^2, -(x + 30)^2)" };
  const fit = await sample({ target, chains: 2, init: [[30], [-30]], seed });
  expectWarning(fit, "high-rhat", "disagree about x", "separate modes");
});

test("too few draws are warned of", async () => {
  const fit = await sample({ target: "gaussian", draws: 30, seed });
  expectWarning(fit, "low-ess", "x, y", "Take more draws");
});

test("trajectories that reach the depth limit are warned of", async () => {
  const fit = await sample({ target: "gaussian", stepSize: 0.01, maxDepth: 3, seed });
  expect(Math.max(...fit.statistics().steps)).toBe(7);
  expectWarning(fit, "depth-limit", "7 steps", "Raise maxDepth");
});
