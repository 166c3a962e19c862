// The effective sample size of a growing series, in constant memory.

import type { DiagnosticsEngine } from "../../engine/diagnostics-types.js";

const CAPACITY = 2048;

/** Bulk ESS up to `CAPACITY` draws; beyond, the ESS of the mean, from the means of batches. */
export class RunningEss {
  readonly #means = new Float64Array(CAPACITY);
  #batchSize = 1;
  #count = 0;
  #mean = 0;
  #squares = 0;

  add(value: number): void {
    const means = this.#means;
    if (this.#count === CAPACITY * this.#batchSize) {
      for (let k = 0; k < CAPACITY / 2; k++) means[k] = (means[2 * k] + means[2 * k + 1]) / 2;
      means.fill(0, CAPACITY / 2);
      this.#batchSize *= 2;
    }
    means[Math.floor(this.#count++ / this.#batchSize)] += value / this.#batchSize;
    const gap = value - this.#mean;
    this.#mean += gap / this.#count;
    this.#squares += gap * (value - this.#mean);
  }

  /** NaN while the draws cannot tell. */
  read(engine: DiagnosticsEngine): number {
    if (this.#count < 20 || this.#squares === 0) return Number.NaN;
    const values = this.#means.subarray(0, Math.floor(this.#count / this.#batchSize));
    const { essBulk, mcseMean } = engine.diagnose({ values, chains: 1 });
    return this.#batchSize === 1 ? essBulk : this.#squares / this.#count / mcseMean ** 2;
  }
}
