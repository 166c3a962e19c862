// Figures from a scalar implementation of Algorithm 1 that was written apart from the engine.
import { expect, test } from "vitest";
import { sample } from "../../web/api/index.ts";
import { expectEstimate, mean, meanProduct, overChains, STANDARD_ERRORS } from "./support.ts";

test("flipping the field on rejection leaves no bias", async () => {
  // A sampler that never flips gives E[x] = 0.08 and E[xy] = -0.49 here.
  const fit = await sample({
    target: { name: "banana", variance: 1, curvature: 0.5 },
    field: 1,
    stepSize: 1,
    steps: 3,
    chains: 64,
    draws: 62_500,
    seed: 1,
  });
  expectEstimate(overChains(fit, mean), 0, 0.005);
  expectEstimate(overChains(fit, meanProduct), 0, 0.02);
});

function countSwitches(x: Float64Array, y: Float64Array): number {
  let count = 0;
  for (let n = 1; n < x.length; n++) if (x[n] > y[n] !== x[n - 1] > y[n - 1]) count++;
  return count;
}

/** The maximum mean discrepancy from the mixture, under the kernel (1 + a'b)². */
function discrepancy(x: Float64Array, y: Float64Array): number {
  const doubled = [mean(x), mean(y), meanProduct(x, y) + 6.25].map((gap) => Math.SQRT2 * gap);
  return Math.hypot(...doubled, meanProduct(x, x) - 7.25, meanProduct(y, y) - 7.25);
}

// The reference ran 400 chains. 64 bring the error of the switches down to a few percent.
test.each`
  stepSize | steps  | field  | acceptance | switches | spread  | mmd
  ${1.5}   | ${33}  | ${0}   | ${0.745}   | ${25}    | ${0.53} | ${0.89}
  ${1.5}   | ${33}  | ${0.1} | ${0.739}   | ${164}   | ${0.19} | ${0.32}
  ${1.9}   | ${40}  | ${0}   | ${0.491}   | ${326}   | ${0.17} | ${0.39}
  ${1.9}   | ${40}  | ${0.1} | ${0.33}    | ${179}   | ${0.19} | ${0.35}
  ${1.0}   | ${50}  | ${0}   | ${0.872}   | ${19}    | ${0.62} | ${1.0}
  ${1.0}   | ${50}  | ${0.1} | ${0.873}   | ${114}   | ${0.28} | ${0.47}
  ${0.5}   | ${110} | ${0}   | ${0.973}   | ${29}    | ${0.53} | ${0.87}
  ${0.5}   | ${110} | ${0.1} | ${0.974}   | ${166}   | ${0.24} | ${0.39}
`(
  "mixture: $steps steps of $stepSize, g = $field",
  async ({ stepSize, steps, field, ...expected }) => {
    const chains = 64;
    const fit = await sample({
      target: "mixture",
      field,
      stepSize,
      steps,
      chains,
      draws: 15_000,
      seed: 1,
    });
    expect(Math.abs(fit.acceptanceRate - expected.acceptance)).toBeLessThan(0.01);
    expect(Math.abs(overChains(fit, countSwitches).mean / expected.switches - 1)).toBeLessThan(
      0.15,
    );

    // The sd of a chain's mean of x. An sd of n values has a relative error of 1 / sqrt(2 n).
    const spread = overChains(fit, mean).standardError * Math.sqrt(chains);
    expect(Math.abs(spread / expected.spread - 1)).toBeLessThan(
      STANDARD_ERRORS / Math.sqrt(2 * chains),
    );
    expectEstimate(overChains(fit, discrepancy), expected.mmd, 0.15 * expected.mmd);
  },
);

test("FitzHugh-Nagumo is unstable at the paper's step of 0.015, and stable at 0.002", async () => {
  const options = {
    target: "fitzhugh-nagumo",
    field: 0.1,
    steps: 10,
    chains: 32,
    draws: 50,
    seed: 1,
  } as const;
  expect((await sample({ ...options, stepSize: 0.015 })).acceptanceRate).toBe(0);
  const fit = await sample({ ...options, stepSize: 0.002, warmup: 10 });
  const standardError = Math.sqrt((0.84 * 0.16) / (32 * 50));
  expectEstimate({ mean: fit.acceptanceRate, standardError }, 0.84, 0.01);
});
