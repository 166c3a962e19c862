// The result of a run.
import type { ChainReport, DrawStatistics } from "../engine/types.js";
import type { DrawStore } from "./draw-store.js";
import { readChoice, readInteger } from "./options/values.js";
import { sliceStatistics } from "./statistics.js";
import type { SampleOptions } from "./types.js";

export class Fit {
  readonly names: readonly string[];
  /** The options of the run, with every default filled in. */
  readonly settings: SampleOptions & { seed: number };
  readonly acceptanceRate: number;
  readonly divergences: number;
  /** Leapfrog steps after warm-up, over all chains. */
  readonly gradientEvaluations: number;
  readonly #store: DrawStore;

  constructor(
    names: readonly string[],
    settings: Fit["settings"],
    store: DrawStore,
    reports: readonly ChainReport[],
  ) {
    const total = (key: keyof ChainReport): number =>
      reports.reduce((sum, report) => sum + report[key], 0);
    this.names = names;
    this.settings = settings;
    this.acceptanceRate = total("accepted") / total("transitions");
    this.divergences = total("divergences");
    this.gradientEvaluations = total("gradientEvaluations");
    this.#store = store;
  }

  /** A copy of one coordinate's draws: of one chain, or of all end to end. */
  draws(name: string, chain?: number): Float64Array {
    const index = this.names.indexOf(readChoice("name", name, this.names));
    return (this.#store.positions[index] as Float64Array).slice(...this.#range(chain));
  }

  /** A copy of the statistics of each draw, in the order of `draws`. */
  statistics(chain?: number): DrawStatistics {
    return sliceStatistics(this.#store.statistics, ...this.#range(chain));
  }

  #range(chain: number | undefined): [number, number] {
    const { chains, draws } = this.#store;
    if (chain === undefined) return [0, chains * draws];
    readInteger("chain", chain, 0, chains - 1);
    return [chain * draws, (chain + 1) * draws];
  }
}
