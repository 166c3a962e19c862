// What the data's panel shows: observations, and what a point of the posterior expects of them.

import { extent } from "d3-array";
import type { LiveTarget, OpenDerived } from "../../api/live.js";
import { linePoints } from "../../draw/contours.js";
import { type Bounds, type Range, scaleRange } from "../../draw/viewport.js";
import { union } from "../target/ranges.js";
import type { BandOutcome } from "./band.js";

/** Points along each curve. */
export const CURVE_SIZE = 200;

/** A row of values for each row of parameters. */
export type Expected = Pick<OpenDerived, "evaluate" | "dispose">;

export interface Plot {
  /** Curves over a predictor; a level for each group; or a level for each row, at its fitted value. */
  kind: "curve" | "groups" | "fitted";
  names: [x: string, y: string];
  bounds: Bounds;
  /** The observations that are drawn, of `rows` in all. */
  xs: Float64Array;
  ys: Float64Array;
  rows: number;
  /** The name of each curve, or of each group. */
  labels: string[];
  /** The curve that each observation belongs to. */
  series?: number[] | undefined;
  /** Where `expected` is given, and what it is. */
  grid: Float64Array;
  expected: Expected;
  meaning: string;
  /** Whether the model leaves the observations out. */
  isPrior?: boolean;
  /** Simulates new observations for some hundreds of draws, row by row. */
  predict?: (sample: Float64Array, isDraft?: boolean) => BandOutcome;
  /** The sd of each observation, where the data give it, and its name. */
  errors?: Float64Array | undefined;
  noise?: string;
  /** The data with one observation moved, if they can be dragged. */
  moved?: ((row: number, x: number, y: number) => object) | undefined;
  /** The least that an observation can move up or down. */
  unit?: (row: number) => number;
}

/** Whether the horizontal axis is of groups that have names or numbers. A lone row needs neither. */
export const namesGroups = ({ kind, names, rows }: Plot): boolean =>
  kind === "groups" && (rows > 1 || names[0] !== "row");

/** A range that holds the finite `values`, `factor` times as wide. */
export function rangeOver(values: Iterable<number>, factor: number): Range {
  const [low = 0, high = 0] = extent([...values].filter(Number.isFinite));
  const margin = low < high ? 0 : Math.abs(low) / 2 || 1;
  return scaleRange([low - margin, high + margin], factor);
}

export const holds = ([low, high]: Range, values: Float64Array) =>
  values.every((value) => value >= low && value <= high);

/** `range`, if there is one, widened until it holds the `values`. */
export const holding = (range: Range | undefined, values: Float64Array) =>
  range && (holds(range, values) ? range : union(range, rangeOver(values, 1.14)));

/** `values`, `count` times over. */
export function repeat(values: Float64Array, count: number): Float64Array {
  return new Float64Array(count * values.length).map((_, k) => values[k % values.length]);
}

export function neuronPlot(model: LiveTarget, given: Partial<Bounds> = {}): Plot {
  const { t, ...readings } = model.columns() as Record<string, Float64Array>;
  const labels = ["V", "R"] as const;
  const seen = labels.filter((name) => readings[name]);
  const x = rangeOver([0, ...t], 1);
  const times = linePoints(x, CURVE_SIZE);
  const ys = Float64Array.from(seen.flatMap((name) => [...readings[name]]));
  const evaluate = (points: Float64Array) => {
    const values = new Float64Array((points.length / 3) * 2 * CURVE_SIZE);
    for (let row = 0; 3 * row < points.length; row++) {
      const curves = model.solve(points.slice(3 * row, 3 * row + 3), times);
      for (const k of [0, 1]) values.set(curves[labels[k]], (2 * row + k) * CURVE_SIZE);
    }
    return values;
  };
  return {
    kind: "curve",
    names: ["t", ""],
    // V swings between about −2 and 2, whether or not it is observed.
    bounds: {
      x: holding(given.x, t) ?? [x[0] - 0.02 * x[1], 1.08 * x[1]],
      y: holding(given.y, ys) ?? rangeOver([-2, 2, ...ys], 1.15),
    },
    xs: repeat(t, seen.length),
    ys,
    rows: ys.length,
    labels: [...labels],
    series: Array.from(ys, (_, k) => labels.indexOf(seen[Math.floor(k / t.length)])),
    grid: repeat(times, 2),
    expected: { evaluate, dispose() {} },
    meaning: "solution",
  };
}
