// One chain's latest draws, in a ring of fixed size.

import type { FigureEventMap } from "../../../api.js";

type Batch = FigureEventMap["draw"]["detail"]["panels"][number];

const MOST_DRAWS = 10_000;
const MOST_VALUES = 1_000_000;

export class ChainRecord {
  draws = 0;

  #dimension = 0;
  #capacity = 0;
  /** A row holds a position, then its energy error. */
  #rows = new Float64Array();

  get kept(): number {
    return Math.min(this.draws, this.#capacity);
  }

  add({ positions, steps, energyError, divergent }: Batch): void {
    if (steps.length === 0) return;
    if (this.draws === 0) {
      this.#dimension = positions.length / steps.length;
      this.#capacity = Math.min(MOST_DRAWS, Math.floor(MOST_VALUES / this.#dimension));
      this.#rows = new Float64Array(this.#capacity * (this.#dimension + 1));
    }
    const dimension = this.#dimension;
    const rows = this.#rows;
    for (let n = 0; n < steps.length; n++) {
      const at = (this.draws++ % this.#capacity) * (dimension + 1);
      for (let i = 0; i < dimension; i++) rows[at + i] = positions[n * dimension + i];
      rows[at + dimension] = divergent[n] ? Number.NaN : energyError[n];
    }
  }

  /** One coordinate of the kept draws, oldest first. */
  column(index: number): Float64Array {
    const first = this.draws - this.kept;
    const width = this.#dimension + 1;
    return new Float64Array(this.kept).map(
      (_, n) => this.#rows[((first + n) % this.#capacity) * width + index],
    );
  }

  /** Of the kept draws that did not diverge. */
  energyErrors(): Float64Array {
    return this.column(this.#dimension).filter(Number.isFinite);
  }
}
