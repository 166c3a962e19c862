// Default runs on generated regressions, with and without groups.
import { expect, test } from "vitest";
import { diagnose, sample } from "../../web/api/index.ts";
import { modelCases } from "./model-cases.ts";
import { STANDARD_ERRORS } from "./support.ts";

const COUNT = 20;

test("default runs find the posterior, and are seldom warned of", async () => {
  const warned: string[] = [];
  for (const { formula, data, exact } of modelCases(COUNT, 1)) {
    const fit = await sample({ target: { formula, data }, seed: 1, workers: 0 });
    if (fit.warnings.some(({ code }) => code !== "unused-data")) warned.push(formula);
    for (const { name, isScale, mean, sd } of exact) {
      const standardised = [0, 1, 2, 3].map((chain) =>
        fit.draws(name, chain).map((draw) => ((isScale ? Math.log(draw) : draw) - mean) / sd),
      );
      const squares = standardised.map((draws) => draws.map((draw) => draw ** 2));
      for (const [expected, chains] of [standardised, squares].entries()) {
        const found = await diagnose(chains);
        const label = `moment ${expected + 1} of ${name} in ${formula}`;
        const error = Math.abs(found.mean - expected);
        expect.soft(error, label).toBeLessThan(STANDARD_ERRORS * found.mcseMean);
        expect.soft(found.mcseMean, label).toBeLessThan(0.2);
      }
    }
  }
  expect(warned.length, warned.join("\n")).toBeLessThanOrEqual(COUNT / 10);
}, 120_000);
