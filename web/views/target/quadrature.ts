// The marginals of a density on the line or in the plane, by the midpoint rule.

import { bisect } from "d3-array";
import { type Range, span } from "../../draw/viewport.js";

const EVEN_CELLS = 140;
/** Cells widen away from the plot, to take in heavy tails. */
const TAIL_CELLS = 26;
const GROWTH = 1.35;
/** If alternate cells disagree by this share of the mass, the density is too fine for the grid. */
const ROUGHEST = 0.6;

export const QUADRATURE_POINTS = (EVEN_CELLS + 2 * TAIL_CELLS) ** 2;

export type Marginal = (value: number) => number;

function cellsOf(shown: Range, [lower, upper]: Range) {
  const inner: Range = [Math.max(shown[0], lower), Math.min(shown[1], upper)];
  const width = span(inner) / EVEN_CELLS;
  const edges = Array.from({ length: EVEN_CELLS + 1 }, (_, k) => inner[0] + k * width);
  for (let k = 1; k <= TAIL_CELLS; k++) {
    const [first, last] = [edges[0], edges[edges.length - 1]];
    if (first > lower) edges.unshift(Math.max(lower, first - width * GROWTH ** k));
    if (last < upper - 1e-6 * width) edges.push(Math.min(upper, last + width * GROWTH ** k));
  }
  const ends = edges.slice(1);
  return {
    centres: ends.map((end, k) => (edges[k] + end) / 2),
    widths: ends.map((end, k) => end - edges[k]),
    edges,
  };
}

/** The normalised marginal along each axis, unless the grid cannot resolve the density. */
export async function integrateMarginals(
  logDensities: (points: Float64Array) => Promise<Float64Array>,
  shown: Range[],
  supports: Range[],
): Promise<Marginal[] | undefined> {
  const axes = shown.map((range, axis) => cellsOf(range, supports[axis]));
  // A line is one row of the grid.
  const { centres: heights, widths: depths } = axes[1] ?? { centres: [0], widths: [1] };
  const [columns, rows] = [axes[0].centres.length, heights.length];
  const points = new Float64Array(2 * columns * rows);
  for (let cell = 0; cell < columns * rows; cell++) {
    points[2 * cell] = axes[0].centres[cell % columns];
    points[2 * cell + 1] = heights[Math.floor(cell / columns)];
  }
  const values = await logDensities(points);
  let peak = -Infinity;
  for (const value of values) if (value > peak && value < Infinity) peak = value;

  const masses = [columns, rows].map((length) => new Float64Array(length));
  const imbalances = masses.map((each) => each.slice());
  let total = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (!Number.isFinite(values[cell])) continue;
    const i = cell % columns;
    const j = Math.floor(cell / columns);
    const mass = Math.exp(values[cell] - peak) * axes[0].widths[i] * depths[j];
    total += mass;
    masses[0][i] += mass;
    masses[1][j] += mass;
    if (rows > 1) imbalances[0][i] += j % 2 ? mass : -mass;
    imbalances[1][j] += i % 2 ? mass : -mass;
  }
  const roughness = imbalances.map((each) => each.reduce((sum, gap) => sum + Math.abs(gap), 0));
  if (!(Math.max(...roughness) < ROUGHEST * total)) return undefined;

  return axes.map(({ centres, widths, edges }, axis) => (value) => {
    if (value < edges[0] || value > edges[centres.length]) return 0;
    const after = Math.min(bisect(centres, value), centres.length - 1);
    const before = Math.max(0, after - 1);
    const share = Math.min(
      1,
      (value - centres[before]) / (centres[after] - centres[before] || Infinity),
    );
    const density = (cell: number) => masses[axis][cell] / widths[cell] / total;
    return density(before) * (1 - share) + density(after) * share;
  });
}
