// Histograms of the draws along the top and right edges of a plot, under the true marginals.

import { clipped, fill, type Pen, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import { type Range, span, type Viewport } from "./viewport.js";

/** The room that a histogram needs outside the plot. */
export const MARGINAL_ROOM = 32;

/** Until this many draws have come, bars grow toward the curve instead of towering over it. */
const FEWEST_DRAWS = 40;

/** A density at the centres of equal cells that cover `range`. */
export interface Profile {
  range: Range;
  densities: Float64Array;
}

export class Histogram {
  private readonly range: Range;
  private readonly counts: Float64Array;
  private total = 0;

  constructor(range: Range, bins = 44) {
    this.range = range;
    this.counts = new Float64Array(bins);
  }

  add(value: number): void {
    const bin = Math.floor(((value - this.range[0]) / span(this.range)) * this.counts.length);
    const count = this.counts[bin];
    if (count !== undefined) this.counts[bin] = count + 1;
    this.total++;
  }

  profile(): Profile {
    const { range, counts } = this;
    const unit = (Math.max(this.total, FEWEST_DRAWS) * span(range)) / counts.length;
    return { range, densities: counts.map((count) => count / unit) };
  }
}

export function drawMarginal(
  pen: Pen,
  viewport: Viewport,
  theme: Theme,
  color: string,
  axis: "x" | "y",
  bars: Profile,
  truth?: Profile,
): void {
  const { area } = viewport;
  const top = area.y - 1;
  const right = area.x + area.width + 1;
  const depth = MARGINAL_ROOM - 3;
  // Bars that overshoot shrink the curve too, but only so far: beyond that they are cut off.
  const tallest = Math.max(...bars.densities);
  const peak = truth ? Math.max(...truth.densities) : tallest;
  const scale = depth / (Math.min(Math.max(tallest, peak), 2.3 * peak) || 1);
  const place = ({ range, densities }: Profile, cell: number, density: number) => {
    const value = range[0] + (span(range) * cell) / densities.length;
    const height = Math.min(depth, density * scale);
    return axis === "x"
      ? ([viewport.x(value), top - height] as const)
      : ([right + height, viewport.y(value)] as const);
  };

  const strip =
    axis === "x"
      ? { ...area, y: top - MARGINAL_ROOM, height: MARGINAL_ROOM }
      : { ...area, x: right, width: MARGINAL_ROOM };
  clipped(pen, strip, () => {
    pen.beginPath();
    bars.densities.forEach((density, bin) => {
      const [x0, y0] = place(bars, bin + 0.06, 0);
      const [x1, y1] = place(bars, bin + 0.94, density);
      pen.rect(x0, y0, x1 - x0, y1 - y0);
    });
    fill(pen, color, 0.6);
    if (!truth) return;
    pen.beginPath();
    truth.densities.forEach((density, cell) => {
      pen[cell ? "lineTo" : "moveTo"](...place(truth, cell + 0.5, density));
    });
    stroke(pen, theme.muted, 1.1);
  });
}
