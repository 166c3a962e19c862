// The contours for whatever bounds are on show, retraced between frames as those change.

import { type Contours, gridPoints, levelsOf, traceLevels } from "../../draw/contours.js";
import { type Bounds, clamp, scaleRange } from "../../draw/viewport.js";
import { complete, evaluateInSlices, type Sliced } from "../clock.js";
import type { Ridge } from "./ranges.js";

const FINEST_GRID = 170;
const DRAFT_GRID = 80;
const GRID_MILLISECONDS = 300;
/** A grid that costs less than this is evaluated as soon as it is wanted. */
const INSTANT_MILLISECONDS = 20;
const REFINING_MILLISECONDS = 4;
const KEPT = 8;
/** Where the log density in view varies less than this, contours would be a slab with stray edges. */
const FLAT = 0.7;

export class ContourCache {
  readonly #logDensities: (points: Float64Array) => Float64Array;
  readonly #cost: number;
  readonly #size: number;
  readonly #traced = new Map<string, Contours>();
  /** Fixed at the start, so that a contour keeps its place under zooming. */
  #levels: number[] = [];
  #latest: Contours = [];
  #job: Sliced<Contours> | undefined;

  /** `cost` is the milliseconds that one point takes. With a `ridge`, the grid is sheared along it. */
  constructor(
    logDensities: (points: Float64Array) => Float64Array,
    cost: number,
    readonly ridge?: Ridge,
    isDraft = false,
  ) {
    this.#logDensities = logDensities;
    this.#cost = cost;
    const finest = isDraft ? DRAFT_GRID : FINEST_GRID;
    this.#size = clamp(Math.round(Math.sqrt(GRID_MILLISECONDS / cost)), 32, finest);
  }

  get #instant(): boolean {
    return this.#cost * this.#size ** 2 < INSTANT_MILLISECONDS;
  }

  /** Sets the levels by the mass within `home`. Costly contours are traced there at once. */
  async prepare(home: Bounds, signal: AbortSignal | undefined): Promise<void> {
    const size = Math.min(this.#size, 110);
    const values = await complete(this.#evaluate(home, size), signal);
    this.#levels = levelsOf(values);
    if (!this.#instant) this.#latest = await complete(this.#contour(values, home, size), signal);
  }

  /**
   * The contours for `bounds`, or the latest until `refine` has traced them. While the bounds are
   * `moving`, even cheap contours are left to `refine`, so that zooming stays smooth.
   */
  within(bounds: Bounds, moving: boolean): Contours {
    const key = [bounds.x, bounds.y].join();
    const contours = this.#traced.get(key);
    if (contours) return contours;
    const job = this.#trace(key, bounds);
    if (this.#instant && !(moving && this.#traced.size > 0)) while (!job.next().done);
    else this.#job ??= job;
    return this.#latest;
  }

  /** Works on the contours that were asked for. */
  refine(): "idle" | "busy" | "done" {
    if (!this.#job) return "idle";
    const job = this.#job;
    const deadline = performance.now() + REFINING_MILLISECONDS;
    this.#job = undefined;
    do if (job.next().done) return "done";
    while (performance.now() < deadline);
    this.#job = job;
    return "busy";
  }

  #evaluate(bounds: Bounds, size: number): Sliced<Float64Array> {
    const { slope = 0, across = bounds.y } = this.ridge ?? {};
    const points = gridPoints({ x: bounds.x, y: across }, size);
    for (let k = 0; k < points.length; k += 2) points[k + 1] += slope * points[k];
    return evaluateInSlices(points, 2, this.#cost, this.#logDensities);
  }

  *#contour(values: Float64Array, bounds: Bounds, size: number): Sliced<Contours> {
    const contours: Contours = [];
    if (values.every((value) => Math.abs(value - values[0]) < FLAT)) return contours;
    const { slope = 0, across = bounds.y } = this.ridge ?? {};
    for (const rings of traceLevels(values, this.#levels, { x: bounds.x, y: across }, size)) {
      for (const point of rings.flat()) point[1] += slope * point[0];
      contours.push(rings);
      yield;
    }
    return contours;
  }

  *#trace(key: string, { x, y }: Bounds): Sliced<Contours> {
    // Contours close along the edge of their grid, which is kept out of sight.
    const overhang = 1 + 4 / this.#size;
    const bounds = { x: scaleRange(x, overhang), y: scaleRange(y, overhang) };
    this.#latest = yield* this.#contour(
      yield* this.#evaluate(bounds, this.#size),
      bounds,
      this.#size,
    );
    if (this.#traced.size >= KEPT) this.#traced.delete([...this.#traced.keys()][0]);
    this.#traced.set(key, this.#latest);
    return this.#latest;
  }
}
