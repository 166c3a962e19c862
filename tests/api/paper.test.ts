// Figures from a scalar implementation of Algorithm 1 that was written apart from the engine.
import { test } from "vitest";
import { sample } from "../../web/api/index.ts";
import { expectEstimate, mean, meanProduct, overChains } from "./support.ts";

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
