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
const PROBES = [0, 1, 0.2, 0.35, 0.5, 0.65, 0.8];
const FEWEST_POINTS = 5;
const KEPT_POINTS = 24;

export class Modes {
  /** Some points of each mode. */
  readonly groups: number[][][] = [];
  readonly #scales: number[];

  /** Joins the points by their shortest tree, and cuts each edge that crosses a valley. */
  constructor({ live, sample, dimension, range }: FramedTarget) {
    this.#scales = live.names.map((_, i) => span(range(i)));
    const rows = sample.subarray(0, POINTS * dimension);
    const heights = live.logDensities(rows);
    const floor = quantiles(heights)(STRAY_SHARE);
    const tree = this.#shortestTree(toRows(rows, dimension).filter((_, n) => heights[n] >= floor));
    // Each edge is probed at its two ends, and then between them.
    const probes = tree.flatMap(({ at, from }) =>
      PROBES.flatMap((t) => at.map((x, i) => (1 - t) * x + t * tree[from].at[i])),
    );
    const edges = toRows(live.logDensities(Float64Array.from(probes)), PROBES.length);
    const groupOf: number[][][] = [];
    for (const [n, { at, from }] of tree.entries()) {
      const [near, far, ...between] = edges[n];
      const joins = n > 0 && Math.min(...between) > Math.min(near, far) - VALLEY;
      groupOf[n] = joins ? groupOf[from] : [];
      if (groupOf[n].push(at) === FEWEST_POINTS) this.groups.push(groupOf[n]);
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

  /** Prim's algorithm: the points in the order that they join, each `from` an earlier one. */
  #shortestTree(points: number[][]): { at: number[]; from: number }[] {
    const left = points.map((at) => ({ at, gap: Infinity, from: 0 }));
    const tree: typeof left = [];
    for (let nearest = left.length - 1; left.length > 0; ) {
      const [joined] = left.splice(nearest, 1);
      nearest = 0;
      for (let n = 0; n < left.length; n++) {
        const gap = this.#gap(left[n].at, joined.at);
        if (gap < left[n].gap) left[n] = { at: left[n].at, gap, from: tree.length };
        if (left[n].gap <= left[nearest].gap) nearest = n;
      }
      tree.push(joined);
    }
    return tree;
  }

  /** The squared distance, in units of the plot's ranges. */
  #gap(a: number[], b: ArrayLike<number>): number {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += ((a[i] - b[i]) / this.#scales[i]) ** 2;
    return sum;
  }
}

const found = new WeakMap<FramedTarget, Modes>();

/** Undefined for one mode. In more coordinates, the points are too sparse to tell a valley from a bend. */
export function modesOf(target: FramedTarget): Modes | undefined {
  const { builtIn } = target.live;
  if (builtIn ? builtIn !== "mixture" : target.dimension > 2) return undefined;
  const modes = found.get(target) ?? new Modes(target);
  found.set(target, modes);
  return modes.groups.length > 1 ? modes : undefined;
}
