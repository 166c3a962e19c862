// A field given by formulas, evaluated for drawing: a map over the shown plane, and lines in 3-D.

import { openAll } from "../../api/live.js";
import { gridPoints } from "../../draw/contours.js";
import { FAINTEST } from "../../draw/field-glyphs.js";
import { type FieldMap, MAP_SIZE } from "../../draw/field-tint.js";
import { type Bounds, clamp, type Range, scaleRange, span } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import type { FramedTarget } from "../target/framed-target.js";

/** The tint is full at this quantile of the strength, so that a pole does not wash out the rest. */
const FULL_QUANTILE = 0.95;
const LINES = 12;
/** In the cube's units: the ring that the lines pass through, and a step along one. */
const RING_RADIUS = 0.62;
const LINE_STEP = 0.04;
const MOST_LINE_STEPS = 80;

/** G's entry (i, j) at each row. */
type Entries = (rows: Float64Array, i: number, j: number) => Float64Array;

const dot = (a: number[], b: number[]) => a.reduce((sum, part, k) => sum + part * b[k], 0);
const unit = (a: number[]) => a.map((part) => part / Math.hypot(...a));
const move = (from: number[], way: number[], by: number) => from.map((x, k) => x + by * way[k]);
const cross = (a: number[], b: number[]) =>
  a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

export class VaryingField {
  readonly #target: FramedTarget;
  readonly #pattern: Float64Array;
  readonly #map = new Memo<FieldMap>();
  readonly #signs = new Memo<Set<number>>();
  readonly #lines = new Memo<Float64Array[]>();

  /** One text multiplies `pattern`; three are the vector B. */
  constructor(
    target: FramedTarget,
    readonly texts: string[],
    pattern: Float64Array,
  ) {
    this.#target = target;
    this.#pattern = pattern;
  }

  /** The field across the shown plane, the other coordinates held at the target's start. */
  mapOver({ x, y }: Bounds): FieldMap {
    return this.#map.get([...x, ...y], () => {
      const target = this.#target;
      // Contours close along the edge of their grid, which is kept out of sight.
      const bounds = { x: scaleRange(x, 1.1), y: scaleRange(y, 1.1) };
      const rows = target.rowsAt(gridPoints(bounds, MAP_SIZE));
      const raw = this.#open((entries) => entries(rows, ...target.coordinates));
      const sizes = raw.filter(Number.isFinite).map(Math.abs).sort();
      const full = sizes[Math.floor(FULL_QUANTILE * sizes.length)] || sizes.at(-1) || 1;
      const values = raw.map((value) => (Number.isFinite(value) ? clamp(value / full, -1, 1) : 0));
      return { bounds, values };
    });
  }

  /** The signs that the field takes there, where it is strong enough for a glyph. */
  signsOver({ x, y }: Bounds): Set<number> {
    return this.#signs.get([...x, ...y], () => {
      // A map reaches past the plot's edges, and the glyphs stop short of them.
      const { values } = this.mapOver({ x: scaleRange(x, 0.8), y: scaleRange(y, 0.8) });
      return new Set(values.filter((value) => Math.abs(value) > FAINTEST).map(Math.sign));
    });
  }

  /** The B for which G p = p × B within `axes`. */
  vectorAt(position: Float64Array, axes: readonly number[]): number[] {
    return this.#open((entries) => vectorOf(entries, position, axes));
  }

  /** Field lines through a ring round the centre of the box, in the cube's units, along B. */
  linesIn(ranges: Range[], axes: readonly number[]): Float64Array[] {
    const position = this.#target.start.slice();
    const trace = (entries: Entries) =>
      traceLines((point) => {
        ranges.forEach((range, k) => {
          position[axes[k]] = range[0] + (span(range) * (point[k] + 1)) / 2;
        });
        return unit(vectorOf(entries, position, axes).map((b, k) => b / span(ranges[k])));
      });
    return this.#lines.get(ranges.flat(), () => this.#open(trace));
  }

  /** The engine evaluates a formula as it would a log density. */
  #open<Result>(work: (entries: Entries) => Result): Result {
    const { dimension, openFormula } = this.#target.live;
    const formulas = openAll(this.texts, openFormula);
    try {
      return work((rows, i, j) => {
        const [formula, factor] =
          formulas.length > 1
            ? [formulas[3 - i - j], j === (i + 1) % 3 ? 1 : -1]
            : [formulas[0], this.#pattern[i * dimension + j]];
        return formula.logDensities(rows).map((value) => factor * value);
      });
    } finally {
      for (const formula of formulas) formula.dispose();
    }
  }
}

function vectorOf(entries: Entries, position: Float64Array, axes: readonly number[]): number[] {
  return axes.map((_, k) => entries(position, axes[(k + 1) % 3], axes[(k + 2) % 3])[0]);
}

/** `wayAt` gives the field's direction, or NaN where it has none. */
function traceLines(wayAt: (point: number[]) => number[]): Float64Array[] {
  const centre = wayAt([0, 0, 0]);
  const axis = centre.every(Number.isFinite) ? centre : [0, 0, 1];
  const across = unit(cross(axis, Math.abs(axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const follow = (seed: number[], step: number) => {
    const points: number[][] = [];
    for (let at = seed; points.length < MOST_LINE_STEPS; points.push(at)) {
      const way = wayAt(at);
      const midway = wayAt(move(at, way, step / 2));
      at = move(at, midway, step);
      // A line ends at a wall, or where the field vanishes.
      if (!(dot(way, midway) > 0 && at.every((x) => Math.abs(x) <= 1))) break;
    }
    return points;
  };
  // No line crosses a plane where the field reverses, so each side gets a ring of its own.
  const [below, above] = [-0.5, 0.5].map((height) => axis.map((x) => x * height));
  const centres = dot(wayAt(below), wayAt(above)) < 0 ? [below, above] : [[0, 0, 0]];
  return centres.flatMap((middle) =>
    Array.from({ length: LINES }, (_, line) => {
      const angle = (2 * Math.PI * line) / LINES;
      const spoke = move(middle, across, RING_RADIUS * Math.cos(angle));
      const seed = move(spoke, cross(axis, across), RING_RADIUS * Math.sin(angle));
      const points = [...follow(seed, -LINE_STEP).reverse(), seed, ...follow(seed, LINE_STEP)];
      return Float64Array.from(points.flat());
    }),
  );
}
