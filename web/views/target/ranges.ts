// Finds the part of a coordinate's axis that is worth showing.

import { deviation, mean, quantileSorted } from "d3-array";
import { clamp, type Range, scaleRange, span } from "../../draw/viewport.js";

const TAIL = 0.004;
/** Heavy tails are cut this many interquartile ranges from the median. */
const FARTHEST_SPREAD = 4;

export function column(rows: Float64Array, dimension: number, coordinate: number): Float64Array {
  return new Float64Array(rows.length / dimension).map((_, n) => rows[n * dimension + coordinate]);
}

export function quantiles(values: Float64Array): (share: number) => number {
  const sorted = values.slice().sort();
  return (share) => quantileSorted(sorted as unknown as number[], share) as number;
}

/**
 * A range that holds nearly all of `values`, ending just beyond any wall of the `support`.
 * Those in `dense` lie where the density is high: in another mode, and not in a tail to be cut.
 */
export function rangeOf(values: Float64Array, dense: Float64Array, support: Range): Range {
  const quantile = quantiles(values);
  const median = quantile(0.5);
  const reach = FARTHEST_SPREAD * (quantile(0.75) - quantile(0.25));
  const low = Math.max(quantile(TAIL), Math.min(median - reach, ...dense));
  const high = Math.min(quantile(1 - TAIL), Math.max(median + reach, ...dense));
  // Chains that never moved leave no width.
  const least = 1e-3 * Math.abs(median) || 1;
  const range = scaleRange(high > low ? [low, high] : [low - least, high + least], 1.3);
  const margin = 0.04 * span(range);
  return [Math.max(range[0], support[0] - margin), Math.min(range[1], support[1] + margin)];
}

export const union = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/**
 * `kept`, unless it misses a tenth of `values`. It then grows only until it holds their bulk: if it
 * became `own`, the range that suits them, a density that has spread would look as it did before.
 */
export function widenedFor(values: Float64Array, kept: Range, own: Range): Range {
  const missed = values.filter((value) => value < kept[0] || value > kept[1]);
  const holdsOwn = kept[0] <= own[0] && kept[1] >= own[1];
  if (holdsOwn || missed.length <= values.length / 10) return kept;
  const [low, high] = [0.02, 0.98].map(quantiles(values)).map((end) => clamp(end, ...own));
  const margin = span(kept) / 10;
  return union(kept, [low - margin, high + margin]);
}

/** A band along a line: y − slope x lies in `across`. */
export interface Ridge {
  slope: number;
  across: Range;
}

/** The band that holds the points, if it is too thin for a square grid, as an uncentred line's is. */
export function ridgeOf(xs: Float64Array, ys: Float64Array): Ridge | undefined {
  const slope = slopeOf(xs, ys);
  const residuals = ys.map((y, n) => y - slope * xs[n]);
  const [centre = 0, sd = 0, whole = 0] = [mean(residuals), deviation(residuals), deviation(ys)];
  return sd < 0.08 * whole ? { slope, across: [centre - 7 * sd, centre + 7 * sd] } : undefined;
}

/** Of the regression line. */
export function slopeOf(xs: Float64Array, ys: Float64Array): number {
  const [meanX = 0, meanY = 0] = [mean(xs), mean(ys)];
  const moment = (values: Float64Array, centre: number) =>
    mean(xs, (x, n) => (x - meanX) * (values[n] - centre)) ?? 0;
  return moment(ys, meanY) / moment(xs, meanX) || 0;
}

/** Whether pixels across `range` get distinct, finite values. */
export function isDrawable([low, high]: Range): boolean {
  const width = high - low;
  return width > 1e-12 * Math.max(Math.abs(low), Math.abs(high), 1e-88) && width < 1e100;
}

/** Up to `count` of the rows, each as far as can be from those before it: so one in each mode. */
export function spreadOf(rows: number[][], ranges: Range[], count: number): number[][] {
  const gaps = rows.map(() => Infinity);
  const chosen: number[][] = [];
  for (let next = 0; chosen.length < count && gaps[next] > 0; ) {
    const latest = rows[next];
    chosen.push(latest);
    rows.forEach((row, n) => {
      const gap = Math.hypot(...row.map((x, i) => (x - latest[i]) / span(ranges[i])));
      gaps[n] = Math.min(gaps[n], gap);
    });
    next = gaps.indexOf(Math.max(...gaps));
  }
  return chosen;
}
