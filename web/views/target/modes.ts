// A target's separate modes, as groups of typical points with deep valleys between them.

import { toRows } from "../../api/live.js";
import { span } from "../../draw/viewport.js";
import type { FramedTarget } from "./framed-target.js";
import { quantiles } from "./ranges.js";

const POINTS = 300;
/** Stray points would bridge a valley. */
const STRAY_SHARE = 0.15;
/** A valley is at least this far below both its sides, in log density. */
const VALLEY = 2;
const PROBES = [0.2, 0.35, 0.5, 0.65, 0.8];
const FEWEST_POINTS = 5;
const KEPT_POINTS = 24;

export class Modes {
  /** Some points of each mode. */
  readonly groups: number[][][] = [];
  readonly #scales: number[];

  /** Joins the points by their shortest tree, and cuts each edge that crosses a valley. */
  constructor({ model, sample, dimension, range }: FramedTarget) {
    this.#scales = model.names.map((_, i) => span(range(i)));
    const rows = sample.subarray(0, POINTS * dimension);
    const heights = model.logDensities(rows);
    const floor = quantiles(heights)(STRAY_SHARE);
    const left = toRows(rows, dimension)
      .map((at, n) => ({ at, height: heights[n], gap: Infinity, from: -1 }))
      .filter(({ height }) => height >= floor);
    const joined: { at: number[]; height: number; group: number[][] }[] = [];
    while (left.length > 0) {
      const { at, height, from } = left.sort((a, b) => b.gap - a.gap).pop() as (typeof left)[0];
      const near = joined[from];
      const probes = near && PROBES.flatMap((t) => at.map((x, i) => x + t * (near.at[i] - x)));
      const lowest = probes && Math.min(...model.logDensities(Float64Array.from(probes)));
      const group = near && lowest > Math.min(height, near.height) - VALLEY ? near.group : [];
      if (group.push(at) === FEWEST_POINTS) this.groups.push(group);
      for (const other of left) {
        const gap = this.#gap(other.at, at);
        if (gap < other.gap) Object.assign(other, { gap, from: joined.length });
      }
      joined.push({ at, height, group });
    }
    this.groups = this.groups.map((group) =>
      group.filter((_, n) => n % Math.ceil(group.length / KEPT_POINTS) === 0),
    );
  }

  /** The mode that a chain is in. It leaves `present` only for one that is twice as near. */
  locate(position: ArrayLike<number>, present = -1): number {
    const gaps = this.groups.map(
      (group, mode) =>
        group.reduce((least, at) => Math.min(least, this.#gap(at, position)), Infinity) /
        (mode === present ? 4 : 1),
    );
    return gaps.indexOf(Math.min(...gaps));
  }

  /** The squared distance, in units of the plot's ranges. */
  #gap(a: number[], b: ArrayLike<number>): number {
    return a.reduce((sum, x, i) => sum + ((x - b[i]) / this.#scales[i]) ** 2, 0);
  }
}

const found = new WeakMap<FramedTarget, Modes>();

/** Undefined for one mode. In more coordinates, the points are too sparse to tell a valley from a bend. */
export function modesOf(target: FramedTarget): Modes | undefined {
  if (target.dimension > 2 && target.model.builtIn !== "mixture") return undefined;
  const modes = found.get(target) ?? new Modes(target);
  found.set(target, modes);
  return modes.groups.length > 1 ? modes : undefined;
}
