// Animation frames on demand, and work sliced to fit them.

/** After a stall, motion resumes where it was instead of leaping. */
const LONGEST_FRAME_SECONDS = 0.1;

/** Calls `tick` once a frame for as long as it returns true. */
export class Clock {
  private readonly tick: (seconds: number) => boolean;
  private request = 0;
  private previous: number | undefined;

  constructor(tick: (seconds: number) => boolean) {
    this.tick = tick;
  }

  wake(): void {
    this.request ||= requestAnimationFrame((now) => {
      const seconds = Math.min((now - (this.previous ?? now)) / 1000, LONGEST_FRAME_SECONDS);
      this.request = 0;
      this.previous = now;
      if (this.tick(seconds)) this.wake();
      else if (!this.request) this.previous = undefined;
    });
  }

  stop(): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.previous = undefined;
  }
}

/** Does as many of `total` units as fit in about `milliseconds`, at least one; returns how many. */
export function workFor(
  milliseconds: number,
  total: number,
  work: (units: number) => void,
): number {
  const began = performance.now();
  let done = 0;
  let batch = 1;
  while (done < total && batch >= 1) {
    const units = Math.min(batch, total - done);
    work(units);
    done += units;
    const spent = performance.now() - began;
    // Browsers coarsen their timers, so the estimate may only raise the batch by so much.
    batch = Math.floor(Math.min(8 * done, (done * (milliseconds - spent)) / spent));
  }
  return done;
}
