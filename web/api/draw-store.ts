// The draws of a run, in arrays that JavaScript owns, so that later runs cannot touch them.
import type { Batch } from "../engine/job.js";
import type { DrawStatistics, Engine } from "../engine/types.js";
import { LIMITS, overLimit } from "./options/values.js";
import { emptyStatistics, STATISTICS, STATISTICS_WIDTH } from "./statistics.js";

/** Trajectories that all have one length and, chain by chain, one step size. */
export interface FixedTrajectories {
  engine: Engine;
  steps: number;
}

/** With fixed trajectories these follow from the rest. Fresh memory is a third of a fast run's time. */
const DERIVED: readonly string[] = ["acceptance", "stepSize", "steps", "treeDepth"];
const CHUNK = 2 ** 16;

export class DrawStore {
  readonly chains: number;
  readonly draws: number;
  /** One column for each coordinate, with the chains end to end. */
  readonly positions: Float64Array[];
  readonly #statistics: DrawStatistics;
  #underived: FixedTrajectories | undefined;

  constructor(chains: number, draws: number, dimension: number, fixed?: FixedTrajectories) {
    const limit = Math.floor(LIMITS.storedValues / chains / (dimension + STATISTICS_WIDTH));
    if (draws > limit) {
      const option = `With ${chains} chains of ${dimension} coordinates, draws`;
      throw overLimit(option, draws, limit, {
        option: "draws",
        remedy: "Keep fewer with thin, or none with keepDraws: false.",
      });
    }
    this.chains = chains;
    this.draws = draws;
    this.positions = Array.from({ length: dimension }, () => new Float64Array(chains * draws));
    this.#statistics = emptyStatistics(chains * draws);
    this.#underived = fixed;
  }

  /** To be read once every batch is in. */
  get statistics(): DrawStatistics {
    if (this.#underived) this.#derive(this.#underived);
    this.#underived = undefined;
    return this.#statistics;
  }

  add({ firstChain, chains, firstDraw, count, columns }: Batch): void {
    for (let chain = 0; chain < chains; chain++) {
      const at = (firstChain + chain) * this.draws + firstDraw;
      for (const name of STATISTICS) {
        // A derived column keeps only each chain's first value.
        const kept = this.#underived && DERIVED.includes(name) ? Number(firstDraw === 0) : count;
        this.#statistics[name].set(columns[name].subarray(chain * count, chain * count + kept), at);
      }
      this.positions.forEach((column, i) => {
        const first = (i * chains + chain) * count;
        column.set(columns.positions.subarray(first, first + count), at);
      });
    }
  }

  /** Keeps every second draw, in the first half of each chain, and returns how many those are. */
  halve(): number {
    const kept = this.draws / 2;
    for (const column of [...this.positions, ...Object.values(this.#statistics)]) {
      for (let first = 0; first < column.length; first += this.draws) {
        for (let n = 0; n < kept; n++) column[first + n] = column[first + 2 * n + 1];
      }
    }
    return kept;
  }

  #derive({ engine, steps }: FixedTrajectories): void {
    const { acceptance, energyError, stepSize } = this.#statistics;
    this.#statistics.steps.fill(steps);
    for (let at = 0; at < stepSize.length; at += this.draws) {
      stepSize.fill(stepSize[at] as number, at, at + this.draws);
    }
    for (let at = 0; at < acceptance.length; at += CHUNK) {
      acceptance.set(engine.acceptances(energyError.subarray(at, at + CHUNK)), at);
    }
  }
}
