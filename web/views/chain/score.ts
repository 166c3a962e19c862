// Scores a chain against the truth. An ESS cannot see a mode or a tail that the chain has never found.

import { greatest, sum } from "d3-array";
import { span } from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import { type Modes, modesOf } from "../target/modes.js";

const BINS = 24;

export interface Tail {
  name: string;
  share: number;
}

export class Score {
  /** Undefined unless the target has separate modes. */
  modeSwitches: number | undefined;
  readonly #target: FramedTarget;
  readonly #modes: Modes | undefined;
  #mode: number | undefined;
  #draws = 0;
  /** For each shown coordinate whose marginal is known. The last bin is all beyond the range. */
  readonly #histograms;

  constructor(target: FramedTarget, start: ArrayLike<number>) {
    this.#target = target;
    this.#modes = modesOf(target);
    this.#mode = this.#modes?.locate(start);
    this.modeSwitches = this.#modes && 0;
    this.#histograms = (["x", "y"] as const).flatMap((axis, k) => {
      const profile = target.knowsMarginals && target.profile(axis, target.home);
      if (!profile) return [];
      const { range, densities } = profile;
      const truth = new Float64Array(BINS + 1);
      densities.forEach((density, cell) => {
        truth[Math.floor((cell * BINS) / densities.length)] +=
          (density * span(range)) / densities.length;
      });
      truth[BINS] = Math.max(0, 1 - sum(truth));
      const visited = [Infinity, -Infinity];
      const counts = truth.map(() => 0);
      return { coordinate: target.coordinates[k], range, densities, truth, counts, visited };
    });
  }

  /** The share of draws in the wrong bin (total variation), along the worse shown coordinate. */
  get histogramError(): number | undefined {
    const errors = this.#histograms.map(({ truth, counts }) =>
      sum(counts, (count, bin) => Math.max(0, count / this.#draws - truth[bin])),
    );
    return errors.length > 0 ? Math.max(...errors) : undefined;
  }

  /** The largest share of a true marginal that lies to one side of all the draws. */
  get missedTail(): Tail | undefined {
    const tails = this.#histograms.flatMap(({ coordinate, range, densities, visited }) => {
      const width = span(range) / densities.length;
      const [first, last] = visited.map((value) => Math.floor((value - range[0]) / width));
      const sides = [(cell: number) => cell < first, (cell: number) => cell > last];
      return sides.map((isBeyond) => ({
        name: this.#target.live.names[coordinate],
        share: width * sum(densities.filter((_, cell) => isBeyond(cell))),
      }));
    });
    return greatest(tails, ({ share }) => share);
  }

  add(rows: Float64Array): void {
    const { dimension } = this.#target;
    for (let first = 0; first < rows.length; first += dimension, this.#draws++) {
      for (const { coordinate, range, counts, visited } of this.#histograms) {
        const value = rows[first + coordinate];
        visited[0] = Math.min(visited[0], value);
        visited[1] = Math.max(visited[1], value);
        const bin = Math.floor((BINS * (value - range[0])) / span(range));
        counts[bin >= 0 && bin < BINS ? bin : BINS]++;
      }
      const mode = this.#modes?.locate(rows.subarray(first, first + dimension), this.#mode);
      if (mode !== this.#mode) this.modeSwitches = (this.modeSwitches ?? 0) + 1;
      this.#mode = mode;
    }
  }
}
