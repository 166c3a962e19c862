// The draws of a run, in arrays that JavaScript owns, so that later runs cannot touch them.
import type { Batch } from "../engine/job.js";
import type { DrawStatistics } from "../engine/types.js";
import { LIMITS, overLimit } from "./options/values.js";
import { emptyStatistics, STATISTICS, STATISTICS_WIDTH } from "./statistics.js";

export class DrawStore {
  readonly chains: number;
  readonly draws: number;
  /** One column for each coordinate, with the chains end to end. */
  readonly positions: Float64Array[];
  readonly statistics: DrawStatistics;

  constructor(chains: number, draws: number, dimension: number) {
    const limit = Math.floor(LIMITS.storedValues / chains / (dimension + STATISTICS_WIDTH));
    if (draws > limit) {
      const option = `With ${chains} chains of ${dimension} coordinates, draws`;
      throw overLimit(option, draws, limit, "Keep fewer with thin, or none with keepDraws: false.");
    }
    this.chains = chains;
    this.draws = draws;
    this.positions = Array.from({ length: dimension }, () => new Float64Array(chains * draws));
    this.statistics = emptyStatistics(chains * draws);
  }

  add({ firstChain, chains, firstDraw, count, columns }: Batch): void {
    for (let chain = 0; chain < chains; chain++) {
      const at = (firstChain + chain) * this.draws + firstDraw;
      for (const name of STATISTICS) {
        this.statistics[name].set(columns[name].subarray(chain * count, (chain + 1) * count), at);
      }
      this.positions.forEach((column, i) => {
        const first = (i * chains + chain) * count;
        column.set(columns.positions.subarray(first, first + count), at);
      });
    }
  }
}
