// Keeps a posterior's picture up with data that are being dragged. A full framing is too slow for
// that, so short pilot runs find its centre and spread, and the old contours are moved there.

import { deviation, mean } from "d3-array";
import { type LiveTarget, toRows, using, yieldToEventLoop } from "../../api/live.js";
import {
  type Bounds,
  clamp,
  mapBounds,
  type Range,
  remap,
  scaleRange,
  span,
} from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import { column, union } from "../target/ranges.js";

const PILOT = { chains: 4, warmup: 30, maxDepth: 6, adaptiveSteps: false, seed: 1 };
const PILOT_DRAWS = 150;
/** The time constant of the picture's approach to a new posterior, and when it has arrived. */
const EASING_MILLISECONDS = 80;
const GLIDE_MILLISECONDS = 600;
/** The axes hold still while they show this many sd on each side, and no more than the second. */
const [FEWEST_SD, MOST_SD] = [3, 11];
/** They are this much wider than usual, so that the posterior is seen to move. */
const WIDENING = 1.35;

/** The mean of a coordinate, less and plus its sd. */
function spreadOf(rows: Float64Array, dimension: number, coordinate: number): Range {
  const values = column(rows, dimension, coordinate);
  const [centre = 0, sd = 0] = [mean(values), deviation(values) || 1];
  return [centre - sd, centre + sd];
}

function boxOf({ dimension, coordinates, isLine }: FramedTarget, rows: Float64Array): Bounds {
  const [x, y] = coordinates.map((i) => spreadOf(rows, dimension, i));
  return { x, y: isLine ? [-1, 1] : y };
}

/** Draws of `model`, by chains that start in the target's posterior and keep its scales. */
async function runBriefly(model: LiveTarget, target: FramedTarget, signal: AbortSignal) {
  const { sample, dimension, suggested } = target;
  const init = toRows(sample.subarray(0, PILOT.chains * dimension), dimension);
  const { preconditioner } = suggested;
  return using(model.openSampler({ ...PILOT, init, preconditioner }), async (sampler) => {
    await sampler.runInSlices(PILOT_DRAWS, signal);
    return Float64Array.from(sampler.draws().flatMap(({ positions }) => [...positions]));
  });
}

export class Follower {
  #target: FramedTarget;
  /** Where the posterior is drawn, and where it is. */
  #shown: Bounds;
  #goal: Bounds;
  /** The axes as they were last set here, and where they are going. */
  #axes: Bounds;
  #axesGoal: Bounds;
  #movedAt = -Infinity;
  #easedAt = 0;
  #next: LiveTarget | undefined;
  #pilots: AbortController | undefined;

  /** `onPilot` borrows a model, and gets its draws and a start that lies in its posterior as the old one did. */
  constructor(
    target: FramedTarget,
    readonly onPilot: (
      model: LiveTarget,
      draws: Float64Array,
      carry: (start: ArrayLike<number>) => Float64Array,
    ) => void,
  ) {
    this.#target = target;
    this.#shown = this.#goal = boxOf(target, target.sample);
    this.#axes = this.#axesGoal = target.home;
  }

  /** Makes room round the posterior before any drag. */
  widen(): void {
    this.#axesGoal = this.#axesAround(this.#goal);
    this.#setAxes(this.#axesGoal);
  }

  /** Owns `model`. It takes the place of any that is still waiting. */
  follow(model: LiveTarget): void {
    this.#next?.dispose();
    this.#next = model;
    if (!this.#pilots) this.#run();
  }

  /** Glides on to a full framing, from the axes on show. */
  settle(target: FramedTarget): void {
    const [{ bounds: old, home }, free] = [this.#target, this.#isFree];
    this.stop();
    this.#target = target;
    target.setBounds(old);
    this.#axes = { x: free("x") ? old.x : target.home.x, y: free("y") ? old.y : target.home.y };
    const kept = this.#axesGoal;
    this.#aim(target.sample);
    if (!target.keepsAxes) return;
    const keep = (axis: "x" | "y") =>
      target.home[axis] === home[axis] ? kept[axis] : union(kept[axis], target.home[axis]);
    this.#axesGoal = { x: keep("x"), y: keep("y") };
  }

  stop(): void {
    this.#pilots?.abort();
    this.#next?.dispose();
    this.#target.shift = this.#pilots = this.#next = undefined;
  }

  /** Moves the picture on. Returns the share of the way that it went, or 0 if it is at rest. */
  ease(): number {
    const target = this.#target;
    const now = performance.now();
    if (this.#easedAt > this.#movedAt + GLIDE_MILLISECONDS) return 0;
    const arrived = now > this.#movedAt + GLIDE_MILLISECONDS;
    const share = arrived ? 1 : 1 - Math.exp((this.#easedAt - now - 1) / EASING_MILLISECONDS);
    const toward = (from: Bounds, to: Bounds) =>
      mapBounds((axis, end) => share * to[axis][end] + (1 - share) * from[axis][end]);
    const own = boxOf(target, target.sample);
    const axes = toward(target.bounds, this.#axesGoal);
    this.#easedAt = now;
    this.#shown = toward(this.#shown, this.#goal);
    const isOwn = arrived && own.x[0] === this.#goal.x[0];
    target.shift = isOwn ? undefined : [own, this.#shown];
    this.#setAxes(axes);
    return share;
  }

  #setAxes(axes: Bounds): void {
    const [target, free] = [this.#target, this.#isFree];
    const [x, y] = (["x", "y"] as const).map((axis) => (free(axis) ? axes : target.bounds)[axis]);
    this.#axes = axes;
    target.setBounds({ x, y });
  }

  /** The axes for a posterior that lies at `box`. They end just beyond its bounds. */
  #axesAround(box: Bounds): Bounds {
    const { home, sample, live, coordinates, isLine } = this.#target;
    const own = boxOf(this.#target, sample);
    return mapBounds((axis, end) => {
      if (axis === "y" && isLine) return home.y[end];
      const edge = remap(scaleRange(home[axis], WIDENING)[end], own[axis], box[axis]);
      const [low, high] = live.support(coordinates[+(axis === "y")]);
      return clamp(edge, low - span(box[axis]) / 8, high + span(box[axis]) / 8);
    });
  }

  /** An axis that the page or the reader has set stays as it is. */
  get #isFree(): (axis: "x" | "y") => boolean {
    const [{ bounds, home }, axes] = [this.#target, this.#axes];
    return (axis) => bounds[axis] === axes[axis] || bounds[axis] === home[axis];
  }

  #aim(draws: Float64Array): void {
    const target = this.#target;
    const goal = boxOf(target, draws);
    const axes = this.#axesGoal;
    const usual = this.#axesAround(goal);
    this.#axesGoal = mapBounds((axis, end) => {
      if (span(axes[axis]) > MOST_SD * span(goal[axis])) return usual[axis][end];
      const [outer, inner] = end ? [Math.max, Math.min] : [Math.min, Math.max];
      const needed = inner(usual[axis][end], scaleRange(goal[axis], FEWEST_SD)[end]);
      return outer(needed, axes[axis][end]) === axes[axis][end]
        ? axes[axis][end]
        : usual[axis][end];
    });
    this.#goal = goal;
    this.#movedAt = performance.now();
    this.#easedAt = Math.max(this.#easedAt, this.#movedAt - 16);
  }

  async #run(): Promise<void> {
    const target = this.#target;
    const { sample, dimension } = target;
    this.#pilots = new AbortController();
    const { signal } = this.#pilots;
    while (this.#next && !signal.aborted) {
      const model = this.#next;
      this.#next = undefined;
      // The framing that comes after the drag reports a posterior that cannot be sampled.
      const draws = await runBriefly(model, target, signal).catch(() => {});
      if (draws && !signal.aborted) {
        this.#aim(draws);
        this.onPilot(model, draws, (start) => {
          const carried = Float64Array.from(start, (x, i) =>
            remap(x, spreadOf(sample, dimension, i), spreadOf(draws, dimension, i)),
          );
          return model.supports(carried) ? carried : draws.slice(0, dimension);
        });
      }
      model.dispose();
      await yieldToEventLoop();
    }
    if (!signal.aborted) this.#pilots = undefined;
  }
}
