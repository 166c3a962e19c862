// Keeps the panels' chains in step, and computes their transitions in slices that fit a frame.

import type { ChainSampler } from "../api/sampler.js";
import { ChainTrack } from "./chain-track.js";
import { Pacer } from "./clock.js";
import type { Scene } from "./scene.js";
import { checkSettings, createAll, type ViewSettings } from "./settings.js";

const LARGEST_BATCH = 2048;

export class ChainRun {
  readonly tracks: ChainTrack[];
  /** Draws to make before the next flight, however many frames they take. */
  owed = 0;
  /** Draws to make before the next flight if they fit in this frame. */
  spare = 0;

  /** What to do when the flight that was asked for is on show. */
  #arrival: (() => void) | undefined;
  #job: { skipped: number; left: ChainSampler[] } | undefined;
  #batch = 1;
  readonly #pacer = new Pacer();

  constructor(scene: Scene, settings: ViewSettings) {
    checkSettings(scene, settings);
    this.tracks = createAll(settings.fields, (_, panel) => new ChainTrack(scene, settings, panel));
  }

  get pending(): boolean {
    return this.#arrival !== undefined;
  }

  /** The draws that will have been made when the flight on show, or on its way, has landed. */
  get promised(): number {
    return this.tracks[0].tally.draws + (this.#job?.skipped ?? 0) + this.owed + +this.pending;
  }

  /** Asks for the next flight, which `work` brings. Asking again only replaces `arrival`. */
  request(arrival: () => void): void {
    this.land();
    this.#arrival = arrival;
  }

  land(): void {
    for (const track of this.tracks) track.land();
  }

  work(deadline: number): void {
    while (this.#arrival && performance.now() < deadline) {
      const began = performance.now();
      const fresh = !this.#job;
      this.#job ??= this.#begin();
      const { skipped, left } = this.#job;
      if (!this.#pacer.finish(left, deadline)) break;
      this.#job = undefined;
      for (const track of this.tracks) track.collect(skipped);
      if (skipped > 0) {
        const took = performance.now() - began;
        if (!fresh && skipped > 1) this.#batch = Math.ceil(0.75 * skipped);
        else if (fresh && took < 1) this.#batch = Math.min(2 * skipped, LARGEST_BATCH);
      } else if (this.owed > 0) {
        // More draws were asked for while this flight was on its way.
        this.owed--;
        this.land();
      } else {
        const arrival = this.#arrival;
        this.#arrival = undefined;
        arrival();
      }
    }
    this.spare = 0;
  }

  dispose(): void {
    this.#arrival = undefined;
    for (const track of this.tracks) track.dispose();
  }

  #begin() {
    const account = this.owed > 0 ? "owed" : "spare";
    const skipped = Math.min(this[account], this.#batch);
    this[account] -= skipped;
    for (const track of this.tracks) track.begin(skipped);
    return { skipped, left: this.tracks.map((track) => track.sampler) };
  }
}
