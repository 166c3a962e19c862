// Scores a chain against the truth. An ESS cannot see a mode that the chain has never found.

import { span } from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import { type Modes, modesOf } from "../target/modes.js";

const BINS = 24;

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
      const profile = target.profile(axis, target.home);
      if (!profile) return [];
      const { range, densities } = profile;
      const truth = new Float64Array(BINS + 1);
      densities.forEach((density, cell) => {
        truth[Math.floor((cell * BINS) / densities.length)] +=
          (density * span(range)) / densities.length;
      });
      truth[BINS] = Math.max(0, 1 - truth.reduce((sum, share) => sum + share));
      return { coordinate: target.coordinates[k], range, truth, counts: truth.map(() => 0) };
    });
  }

  /** The share of draws in the wrong bin (total variation), along the worse shown coordinate. */
  get histogramError(): number | undefined {
    const errors = this.#histograms.map(({ truth, counts }) =>
      counts.reduce((sum, count, bin) => sum + Math.max(0, count / this.#draws - truth[bin]), 0),
    );
    return errors.length > 0 ? Math.max(...errors) : undefined;
  }

  add(rows: Float64Array): void {
    const { dimension } = this.#target;
    for (let first = 0; first < rows.length; first += dimension, this.#draws++) {
      for (const { coordinate, range, counts } of this.#histograms) {
        const bin = Math.floor((BINS * (rows[first + coordinate] - range[0])) / span(range));
        counts[bin >= 0 && bin < BINS ? bin : BINS]++;
      }
      const mode = this.#modes?.locate(rows.subarray(first, first + dimension), this.#mode);
      if (mode !== this.#mode) this.modeSwitches = (this.modeSwitches ?? 0) + 1;
      this.#mode = mode;
    }
  }
}
