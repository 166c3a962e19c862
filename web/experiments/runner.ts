// Runs an experiment's chains in bounded memory, with progress, abort and independent seeds.
import type { Fit, TargetName } from "../api/index.js";
import { pause } from "./pause.js";
import type { Api, RunOptions } from "./types.js";

/** Fixed settings for a set of chains. */
export interface Chains {
  target: keyof typeof COSTS;
  field: number | { planes: number[][] };
  stepSize: number;
  steps: number;
  chains: number;
  draws: number;
  warmup?: number;
  init?: number[];
}

/** Rough nanoseconds for a leapfrog step, and for the rest of a transition. */
const COSTS = {
  "multiscale-2d": { step: 7, transition: 90 },
  "multiscale-10d": { step: 25, transition: 170 },
  mixture: { step: 10, transition: 90 },
  funnel: { step: 32, transition: 200 },
  "fitzhugh-nagumo": { step: 42_000, transition: 0 },
} satisfies Partial<Record<TargetName, unknown>>;

/** A batch keeps at most this many draws, and fills the engine's blocks of 16 chains if it can. */
const BATCH_DRAWS = 800_000;
const BATCH_CHAINS = [64, 32, 16, 8];
/** Odd, and far from small, so that the runs of neighbouring seeds do not overlap. */
const SEED_STRIDE = 0x9e3779b9;

/** Rough seconds on one core. */
export function workOf(plan: readonly Chains[]): number {
  return plan.reduce((sum, { target, chains, draws, warmup = 0, steps }) => {
    const { step, transition } = COSTS[target];
    return sum + 1e-9 * chains * (warmup + draws) * (steps * step + transition);
  }, 0);
}

export const samplerName = (field: number): string => (field === 0 ? "HMC" : `g = ${field}`);
export const roleOf = (field: number) => (field === 0 ? "hmc" : "magnetic");

export class Runner {
  readonly api: Api;
  readonly #options: RunOptions;
  readonly #total: number;
  #done = 0;
  #runs = 0;

  /** `plan` lists every set of chains that will be run. */
  constructor(api: Api, options: RunOptions, plan: readonly Chains[] = []) {
    this.api = api;
    this.#options = options;
    this.#total = workOf(plan);
  }

  /** Lets the page draw, and hears an abort. */
  pause(): Promise<void> {
    return pause(this.#options.signal);
  }

  /** Measures each chain. `seconds` is the time spent sampling, divided by the number of chains. */
  async eachChain<Row>(
    run: Chains,
    measure: (fit: Fit, chain: number) => Promise<Row>,
  ): Promise<{ rows: Row[]; seconds: number }> {
    const batch = BATCH_CHAINS.find((chains) => chains * run.draws <= BATCH_DRAWS) ?? 4;
    const rows: Row[] = [];
    let seconds = 0;
    while (rows.length < run.chains) {
      const chains = Math.min(batch, run.chains - rows.length);
      const began = performance.now();
      const fit = await this.sample({ ...run, chains }, true);
      seconds += (performance.now() - began) / 1000;
      for (let chain = 0; chain < chains; chain++) {
        await this.pause();
        rows.push(await measure(fit, chain));
      }
    }
    return { rows, seconds: seconds / run.chains };
  }

  /** Every call has its own seed, so all estimates are independent. */
  async sample(run: Chains, keepDraws: boolean): Promise<Fit> {
    const { seed, signal, onProgress } = this.#options;
    const work = workOf([run]);
    const fit = await this.api.sample({
      ...run,
      keepDraws,
      signal,
      seed: (seed + SEED_STRIDE * this.#runs++) % 2 ** 32,
      onProgress: ({ fraction }) =>
        onProgress?.(Math.min(1, (this.#done + fraction * work) / this.#total)),
    });
    this.#done += work;
    return fit;
  }

  /** Geyer's initial monotone sequence on one chain's raw draws. One that never moved is one draw. */
  async ess(draws: Float64Array): Promise<number> {
    await this.pause();
    const { essRaw } = await this.api.diagnose(draws);
    return Number.isNaN(essRaw) ? 1 : essRaw;
  }
}

/** The share of a chain's proposals that were accepted. */
export function acceptanceOf(fit: Fit, chain: number): number {
  const { accepted } = fit.statistics(chain);
  return accepted.reduce((sum, flag) => sum + flag, 0) / accepted.length;
}
