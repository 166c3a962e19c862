// Animation frames on demand, and work sliced to fit them.

import { yieldToEventLoop } from "../api/live.js";

/** After a stall, motion resumes where it was instead of leaping. */
const LONGEST_FRAME_SECONDS = 0.1;

/** Calls `tick` once a frame for as long as it returns true. */
export class Clock {
  readonly #tick: (seconds: number) => boolean;
  #request = 0;
  #previous: number | undefined;

  constructor(tick: (seconds: number) => boolean) {
    this.#tick = tick;
  }

  wake(): void {
    this.#request ||= requestAnimationFrame((now) => {
      const seconds = Math.min((now - (this.#previous ?? now)) / 1000, LONGEST_FRAME_SECONDS);
      this.#request = 0;
      this.#previous = now;
      if (this.#tick(seconds)) this.wake();
      else if (!this.#request) this.#previous = undefined;
    });
  }

  stop(): void {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    this.#previous = undefined;
  }
}

/** Work that yields every millisecond or so. */
export type Sliced<Result> = Generator<void, Result>;

/** Does sliced work to the end while the page stays alive. */
export async function complete<Result>(
  work: Sliced<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const step = work.next();
    if (step.done) return step.value;
    await yieldToEventLoop();
  }
}

/** One value for each row of `width` numbers, where a row takes `cost` milliseconds. */
export function* evaluateInSlices(
  rows: Float64Array,
  width: number,
  cost: number,
  evaluate: (rows: Float64Array) => Float64Array,
): Sliced<Float64Array> {
  const values = new Float64Array(rows.length / width);
  const batch = Math.ceil(1.5 / cost);
  for (let first = 0; first < values.length; first += batch) {
    values.set(evaluate(rows.subarray(first * width, (first + batch) * width)), first);
    yield;
  }
  return values;
}

/** Runs the engine's sliced work within a frame, learning how many steps make a slice. */
export class Pacer {
  #budget = 1;

  /** Resumes each of `jobs` in turn, removing it when done. True if none is left by `deadline`. */
  finish(jobs: { resume(budget: number): boolean }[], deadline: number): boolean {
    for (let now = performance.now(); jobs.length > 0 && now < deadline; ) {
      const began = now;
      const done = jobs[0].resume(this.#budget);
      now = performance.now();
      if (done) jobs.shift();
      if (now - began > 2) this.#budget = Math.ceil(this.#budget / 2);
      else if (!done && now - began < 0.5) this.#budget = Math.min(2 * this.#budget, 2 ** 14);
    }
    return jobs.length === 0;
  }
}
