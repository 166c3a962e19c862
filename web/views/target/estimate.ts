// The density of one or two coordinates, estimated from draws: a histogram, blurred as far as it helps.

import { mean, sum, variance } from "d3-array";
import { interpolate } from "../../draw/contours.js";
import { clamp, type Range, scaleRange, span } from "../../draw/viewport.js";
import { rangeOf, slopeOf } from "./ranges.js";

const SIZE = 100;
/** Draws are correlated, and contours want to be smooth, so the best blur is taken this many times. */
const OVERSMOOTHING = 2;
const MOST_BLURS = 60;

/** How well the `blurred` counts of half of so many `draws` predict the `others`. */
function scoreOf(blurred: Float64Array, others: Float64Array, draws: number): number {
  const floor = (0.01 * draws) / others.length;
  return sum(others, (count, k) => count && count * Math.log(blurred[k] + floor));
}

function blur(grid: Float64Array): void {
  for (const stride of [1, SIZE]) {
    const old = grid.slice();
    for (let k = stride; k < grid.length - stride; k++) {
      grid[k] = (old[k - stride] + old[k] + old[k + stride]) / 3;
    }
  }
}

/** Mass that would leave the line is reflected back, as at a bound. */
const blurLine = (line: Float64Array) =>
  line.map((count, k) => ((line[k - 1] ?? count) + count + (line[k + 1] ?? count)) / 3);

/** Gives the density of one coordinate, which is 0 well beyond the `shown` range. */
export function estimateMarginal(values: Float64Array, shown: Range, [low, high]: Range) {
  const [from, to] = scaleRange(shown, 1.5).map((end) => clamp(end, low, high));
  const width = (to - from) / SIZE;
  let [first, second] = [0, 1].map(() => new Float64Array(SIZE));
  values.forEach((value, n) => {
    const cell = Math.floor((value - from) / width);
    if (cell >= 0 && cell < SIZE) (2 * n < values.length ? first : second)[cell]++;
  });
  const all = first.map((count, k) => count + second[k]);
  let blurs = 0;
  for (let best = -Infinity; blurs < MOST_BLURS; blurs++) {
    first = blurLine(first);
    const score = scoreOf(first, second, values.length);
    if (score < best) break;
    best = score;
  }
  const smooth = (line: Float64Array, times = 2 * OVERSMOOTHING * blurs): Float64Array =>
    times > 0 ? smooth(blurLine(line), times - 1) : line;
  // Tukey's twicing: adding the smoothed residual gives back the height that a blur takes from a peak.
  const once = smooth(all);
  const counts = smooth(once).map((twice, k) => Math.max(0, 2 * once[k] - twice));
  return (value: number) => {
    if (value < from || value > to) return 0;
    const at = clamp((value - from) / width - 0.5, 0, SIZE - 1);
    const count = counts[Math.floor(at)] * (1 - (at % 1)) + counts[Math.ceil(at)] * (at % 1);
    return count / (values.length * width);
  };
}

/** Gives the log density, up to a constant, at points that are x and y in turn. */
export function estimateDensity(xs: Float64Array, ys: Float64Array, supports: Range[]) {
  // The grid is sheared along the regression line, so that a tight correlation is resolved.
  const slope = slopeOf(xs, ys);
  const [across, up] = [xs, ys.map((y, n) => y - slope * xs[n])].map((values) =>
    scaleRange(rangeOf(values, values.subarray(0, 50), [-Infinity, Infinity]), 1.2),
  );
  const place = (x: number, y: number) =>
    [(SIZE * (x - across[0])) / span(across), (SIZE * (y - slope * x - up[0])) / span(up)] as const;
  const isInside = (at: readonly number[]) => at.every((t) => t > 0.5 && t < SIZE - 1.5);

  const [first, second] = [0, 1].map(() => new Float64Array(SIZE * SIZE));
  xs.forEach((x, n) => {
    const [column, row] = place(x, ys[n]).map(Math.round);
    if (isInside([column, row])) (2 * n < xs.length ? first : second)[row * SIZE + column]++;
  });
  const all = first.map((count, k) => count + second[k]);
  let blurs = 0;
  // The first half is blurred for as long as it predicts the second half better.
  for (let pass = 0, best = -Infinity; pass < MOST_BLURS; pass++) {
    blur(first);
    const score = scoreOf(first, second, xs.length);
    if (score < best) break;
    best = score;
    for (let again = 0; again < OVERSMOOTHING; again++, blurs++) blur(all);
  }
  // A blur adds a variance of ⅔ cell², which is taken out again by shrinking toward the mean.
  const centre = place(mean(xs) ?? 0, mean(ys) ?? 0);
  const stretches = [0, 1].map((axis) =>
    Math.sqrt(1 + (2 * blurs) / 3 / (variance(xs, (x, n) => place(x, ys[n])[axis]) || 1)),
  );
  return (points: Float64Array) =>
    new Float64Array(points.length / 2).map((_, k) => {
      // What the blur carried past a bound is reflected back.
      const [xImages, yImages] = supports.map(([low, high], axis) => {
        const t = points[2 * k + axis];
        return t < low || t > high ? [] : [t, 2 * low - t, 2 * high - t].filter(Number.isFinite);
      });
      let density = 0;
      for (const x of xImages) {
        for (const y of yImages) {
          const at = place(x, y).map(
            (t, axis) => centre[axis] + (t - centre[axis]) * stretches[axis],
          );
          if (isInside(at)) density += interpolate(all, SIZE, at[0], at[1]);
        }
      }
      return Math.log(density);
    });
}
