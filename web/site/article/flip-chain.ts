// One chain on a tight banana, with or without the field's flip. Without it the chain is wrong on
// purpose, which is why the library has no such option.

import { api } from "../api.js";

/** Draws to a batch. Standard errors treat the batches' means as independent. */
export const BATCH = 500;

export interface BatchMeans {
  x: number;
  xy: number;
}

export async function createFlipChain(flips: boolean) {
  let field = 1;
  const sampler = await api.createSampler({
    target: { name: "banana", variance: 1, curvature: 0.5 },
    field,
    stepSize: 1,
    steps: 3,
    chains: 1,
    seed: 1,
  });

  function nextBatch(): BatchMeans {
    const means = { x: 0, xy: 0 };
    for (let draw = 0; draw < BATCH; draw++) {
      const [{ positions, accepted }] = sampler.run(1);
      means.x += positions[0] / BATCH;
      means.xy += (positions[0] * positions[1]) / BATCH;
      // The sampler has just flipped its sign, and negating the field cancels that.
      if (!flips && !accepted[0]) {
        field = -field;
        sampler.set({ field });
      }
    }
    return means;
  }

  return { nextBatch, dispose: () => sampler.dispose() };
}
