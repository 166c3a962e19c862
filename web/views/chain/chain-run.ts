// Keeps the panels' chains in step, and computes their transitions in slices that fit a frame.

import type { ChainSampler } from "../../api/live.js";
import { Pacer } from "../clock.js";
import type { ChainPanel } from "./chain-panel.js";
import { LARGEST_BATCH } from "./playback.js";

export class ChainRun {
  /** Draws to make before the next transition, however many frames they take. */
  protected owed = 0;
  /** Draws to make before the next transition if they fit in this frame. */
  protected spare = 0;

  /** What to do when the transition that was asked for is on show. */
  #onReady: (() => void) | undefined;
  #job: { skipped: number; left: ChainSampler[] } | undefined;
  #batch = 1;
  readonly #pacer = new Pacer();

  constructor(readonly chains: ChainPanel[]) {}

  get pending(): boolean {
    return this.#onReady !== undefined;
  }

  /** The draws that will have been made when the transition on show, or on its way, is counted. */
  protected get promised(): number {
    return this.chains[0].tally.draws + (this.#job?.skipped ?? 0) + this.owed + +this.pending;
  }

  /** Asks for the next transition, which `work` brings. Asking again only replaces `onReady`. */
  protected request(onReady: () => void): void {
    this.count();
    this.#onReady = onReady;
  }

  protected count(): void {
    for (const chain of this.chains) chain.count();
  }

  work(deadline: number): void {
    while (this.#onReady && performance.now() < deadline) {
      const began = performance.now();
      const fresh = !this.#job;
      this.#job ??= this.#begin();
      const { skipped, left } = this.#job;
      if (!this.#pacer.finish(left, deadline)) break;
      this.#job = undefined;
      for (const chain of this.chains) chain.collect(skipped);
      if (skipped > 0) {
        const took = performance.now() - began;
        if (!fresh && skipped > 1) this.#batch = Math.ceil(0.75 * skipped);
        else if (fresh && took < 1) this.#batch = Math.min(2 * skipped, LARGEST_BATCH);
      } else if (this.owed > 0) {
        // More draws were asked for while this transition was on its way.
        this.owed--;
        this.count();
      } else {
        const onReady = this.#onReady;
        this.#onReady = undefined;
        onReady();
      }
    }
    this.spare = 0;
  }

  dispose(): void {
    this.#onReady = undefined;
    for (const chain of this.chains) chain.dispose();
  }

  #begin() {
    const account = this.owed > 0 ? "owed" : "spare";
    const skipped = Math.min(this[account], this.#batch);
    this[account] -= skipped;
    for (const chain of this.chains) chain.begin(skipped);
    return { skipped, left: this.chains.map((chain) => chain.sampler) };
  }
}
