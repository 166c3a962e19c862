// Reports a run's progress, which never runs backward although the run may grow longer.
import type { Progress } from "./types.js";

const PROGRESS_MS = 50;
/** A run that may go on shows at most this much until it is known whether it does. */
const BEFORE_VERDICT = 0.9;

export class ProgressMeter {
  readonly #onProgress: ((progress: Progress) => void) | undefined;
  #shown = { done: 0, fraction: 0 };
  #shownAt = 0;
  #totalAt: (done: number) => number;
  #ceiling: number;

  constructor(planned: number, mayGoOn: boolean, onProgress?: (progress: Progress) => void) {
    this.#onProgress = onProgress;
    this.#totalAt = () => planned;
    this.#ceiling = mayGoOn ? BEFORE_VERDICT : 1;
  }

  /** Spreads what is left of the fraction over the transitions up to `most`. */
  extendTo(most: number): void {
    const from = this.#shown;
    const slope = (1 - from.fraction) / (most - from.done);
    this.#totalAt = (done) => Math.round(done / (from.fraction + slope * (done - from.done)));
    this.#ceiling = 1;
  }

  report(transitions: number): void {
    if (performance.now() - this.#shownAt < PROGRESS_MS) return;
    // Any round may prove the last, so one transition is held back for `finish` to report.
    const done = transitions - 1;
    const total = this.#totalAt(done);
    if (done / total < this.#ceiling) this.#show(done, total);
  }

  finish(done: number): void {
    this.#show(done, done);
  }

  #show(done: number, total: number): void {
    const fraction = done / total;
    if (done <= this.#shown.done || fraction <= this.#shown.fraction) return;
    [this.#shown, this.#shownAt] = [{ done, fraction }, performance.now()];
    this.#onProgress?.({ done, total, fraction });
  }
}
