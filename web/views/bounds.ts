// Finds the part of the plane that is worth showing.

import { quantileSorted } from "d3-array";
import type { Model } from "../api/model.js";
import { gridPoints } from "../draw/ground.js";
import {
  type Bounds,
  type Point,
  type Projection,
  type Range,
  scaleRange,
} from "../draw/viewport.js";

const EXACT_DRAWS = 20_000;
const TAIL = 0.004;
/** Heavy tails are cut this many interquartile ranges from the median. */
const FARTHEST_SPREAD = 5.5;
/** A slice ends where the log density has fallen this far, 4.5 standard deviations of a normal. */
const DROP = 10;
const SURVEY_SIZE = 20;

function rangeOf(draws: Float64Array, dimension: number, coordinate: number): Range {
  const sorted = draws.filter((_, index) => index % dimension === coordinate).sort();
  const values = Array.from(sorted);
  const quantile = (p: number) => quantileSorted(values, p) as number;
  const reach = FARTHEST_SPREAD * (quantile(0.75) - quantile(0.25));
  const low = Math.max(quantile(TAIL), quantile(0.5) - reach);
  const high = Math.min(quantile(1 - TAIL), quantile(0.5) + reach);
  return scaleRange([low, high], 1.25);
}

/** Log densities at `points` of the shown plane, the other coordinates held at `anchor`. */
export function sliceLogDensities(
  model: Model,
  { dimension, coordinates: [i, j] }: Projection,
  anchor: Float64Array,
  points: Float64Array,
): Float64Array {
  const rows = new Float64Array((dimension * points.length) / 2);
  for (let k = 0, row = 0; k < points.length; k += 2, row += dimension) {
    rows.set(anchor, row);
    rows[row + i] = points[k];
    rows[row + j] = points[k + 1];
  }
  return model.logDensities(rows);
}

/** The extent of the grid points whose density is not negligible beside the best of them. */
function extentOfMass(points: Float64Array, logDensities: Float64Array): Bounds | undefined {
  const peak = Math.max(...logDensities.filter(Number.isFinite));
  const kept = points.filter((_, k) => logDensities[k >> 1] > peak - DROP);
  if (kept.length === 0) return undefined;
  const extent = (axis: number): Range => {
    const values = kept.filter((_, k) => k % 2 === axis);
    return [Math.min(...values), Math.max(...values)];
  };
  return { x: extent(0), y: extent(1) };
}

/** Surveys a box again and again, growing the sides that mass touches and trimming the others. */
function surveyBounds(logDensities: (points: Float64Array) => Float64Array, [x, y]: Point): Bounds {
  let bounds: Bounds = { x: [x - 1, x + 1], y: [y - 1, y + 1] };
  for (let round = 0; round < 40; round++) {
    const points = gridPoints(bounds, SURVEY_SIZE);
    const mass = extentOfMass(points, logDensities(points));
    let settled = true;
    const refit = (axis: "x" | "y"): Range => {
      const [low, high] = bounds[axis];
      const width = high - low;
      const cell = width / SURVEY_SIZE;
      const [from, to] = mass?.[axis] ?? [low, high];
      const openBelow = from < low + cell;
      const openAbove = to > high - cell;
      if (openBelow || openAbove || to - from < width / 3) settled = false;
      return [
        openBelow ? low - width : from - 1.5 * cell,
        openAbove ? high + width : to + 1.5 * cell,
      ];
    };
    bounds = { x: refit("x"), y: refit("y") };
    if (settled) break;
  }
  return bounds;
}

/** From exact draws where the target has them; otherwise from its slice through `anchor`. */
export function findBounds(model: Model, projection: Projection, anchor: Float64Array): Bounds {
  const [i, j] = projection.coordinates;
  const draws = model.exactDraws(EXACT_DRAWS, 1);
  if (draws) {
    return { x: rangeOf(draws, model.dimension, i), y: rangeOf(draws, model.dimension, j) };
  }
  const slice = (points: Float64Array) => sliceLogDensities(model, projection, anchor, points);
  return surveyBounds(slice, [anchor[i], anchor[j]]);
}
