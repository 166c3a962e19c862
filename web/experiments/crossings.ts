// Traffic over the mixture's pass: every crossing along the paths, and those that change a draw's mode.
import type { SampleOptions } from "../api/index.js";
import { estimate, scaled } from "./estimates.js";
import type { Api, Estimate } from "./types.js";

/** The modes are at ±MEAN, on either side of the line x = y. */
const MEAN = [2.5, -2.5];
const target = { name: "mixture", mean: MEAN } as const;

/** Rates are counts in this many units of time. */
export const RATE_PER = 10_000;
/**
 * The rate at which paths in equilibrium cross the line, in any field: the density's integral along
 * it, exp(-|MEAN|² / 2) / sqrt(2π), times the mean speed across it, sqrt(2 / π).
 */
export const CROSSING_LIMIT = (RATE_PER * Math.exp(-(Math.hypot(...MEAN) ** 2) / 2)) / Math.PI;

/** As long as the paper's glides, in steps fine enough to follow the true motion. */
const GLIDE = { stepSize: 0.2, steps: 250 };
const CHAINS = 64;

export interface Traffic {
  /** Units of time, over all chains. */
  time: number;
  crossings: Estimate;
  switches: Estimate;
}

/** Changes of mode along rows of (x, y). */
function countCrossings(rows: Float64Array): number {
  let count = 0;
  for (let i = 2; i < rows.length; i += 2) {
    if (rows[i] > rows[i + 1] !== rows[i - 2] > rows[i - 1]) count++;
  }
  return count;
}

export function countSwitches(x: Float64Array, y: Float64Array): number {
  let count = 0;
  for (let n = 1; n < x.length; n++) if (x[n] > y[n] !== x[n - 1] > y[n - 1]) count++;
  return count;
}

/** Chains from exact starts. One path's crossings come in bursts, so errors are taken across chains. */
export async function createCrossingCounter(api: Api, field: number, seed: number) {
  const sampler = await api.createSampler({ target, field, seed, chains: CHAINS, ...GLIDE });
  const [crossings, switches] = [0, 0].map(() => Array<number>(CHAINS).fill(0));
  let time = 0;
  return {
    /** One more glide of each chain. */
    advance(): void {
      for (const [chain, { path, start, position }] of sampler.step().entries()) {
        crossings[chain] += countCrossings(path);
        if (start[0] > start[1] !== position[0] > position[1]) switches[chain]++;
      }
      time += GLIDE.stepSize * GLIDE.steps;
    },
    read(): Traffic {
      const rate = (counts: number[]) => scaled(estimate(counts), RATE_PER / time);
      return { time: CHAINS * time, crossings: rate(crossings), switches: rate(switches) };
    },
    dispose: () => sampler.dispose(),
  };
}

export type Glides = Pick<SampleOptions, "field" | "tempering"> & {
  stepSize: number;
  steps: number;
  draws: number;
};

/** Changes of mode for each gradient. The jitter keeps any one length from resonating. */
export async function measureSwitches(api: Api, glides: Glides, seed: number): Promise<Estimate> {
  const chains = 16;
  const fit = await api.sample({ target, ...glides, jitter: 0.15, chains, seed, workers: 0 });
  const counts = Array.from({ length: chains }, (_, chain) =>
    countSwitches(fit.draws("x", chain), fit.draws("y", chain)),
  );
  return scaled(estimate(counts), 1 / ((glides.draws - 1) * glides.steps));
}
