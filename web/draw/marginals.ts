// Histograms of the draws along the top and right edges of a plot, under the true marginals.

import { clipped, fill, type Pen, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import { clamp, type Point, type Range, scaleRange, span, type Viewport } from "./viewport.js";

/** Bins are fine and reach far beyond the usual plot, so that bars can follow pan and zoom. */
const REACH = 9;
const FINE_BINS = 4096;
const BAR_PIXELS = 9;

/** Until this many draws have come, bars grow toward the curve instead of towering over it. */
const FEWEST_DRAWS = 40;

/** A density at the centres of equal cells that cover `range`. */
export interface Profile {
  range: Range;
  densities: Float64Array;
}

export class Histogram {
  readonly #range: Range;
  readonly #counts = new Float64Array(FINE_BINS);
  #total = 0;

  /** No bar straddles `floor`, a lower bound, where it would be half empty. */
  constructor(usual: Range, floor = -Infinity) {
    const [low, high] = scaleRange(usual, REACH);
    this.#range = floor > low ? [floor, floor + high - low] : [low, high];
  }

  add(value: number, weight = 1): void {
    const bin = Math.floor(((value - this.#range[0]) / span(this.#range)) * this.#counts.length);
    const count = this.#counts[bin];
    if (count !== undefined) this.#counts[bin] = count + weight;
    this.#total++;
  }

  /** Bars that suit `shown` when it is `pixels` long. */
  profile(shown: Range, pixels: number): Profile {
    const width = span(this.#range) / FINE_BINS;
    const barCount = clamp(pixels / BAR_PIXELS, 24, 90);
    const merged = Math.max(1, Math.round(span(shown) / barCount / width));
    const barAt = (value: number) => clamp((value - this.#range[0]) / width, 0, FINE_BINS) / merged;
    const first = Math.floor(barAt(shown[0]));
    const last = Math.ceil(barAt(shown[1]));
    const unit = Math.max(this.#total, FEWEST_DRAWS) * width * merged;
    const densities = new Float64Array(last - first).map((_, k) => {
      const bins = this.#counts.subarray((first + k) * merged, (first + k + 1) * merged);
      return bins.reduce((sum, count) => sum + count, 0) / unit;
    });
    const edge = (bar: number) => this.#range[0] + bar * merged * width;
    return { range: [edge(first), edge(last)], densities };
  }
}

/** The pixel of a density at a value. */
type Place = (value: number, density: number) => Point;

const valueAt = ({ range, densities }: Profile, cell: number) =>
  range[0] + (span(range) * cell) / densities.length;

export function traceBars(pen: Pen, bars: Profile, place: Place): void {
  pen.beginPath();
  bars.densities.forEach((density, bin) => {
    const [x0, y0] = place(valueAt(bars, bin + 0.06), 0);
    const [x1, y1] = place(valueAt(bars, bin + 0.94), density);
    pen.rect(x0, y0, x1 - x0, y1 - y0);
  });
}

export function traceCurve(pen: Pen, curve: Profile | undefined, place: Place): void {
  pen.beginPath();
  curve?.densities.forEach((density, cell) => {
    pen.lineTo(...place(valueAt(curve, cell + 0.5), density));
  });
}

export function drawMarginal(
  pen: Pen,
  viewport: Viewport,
  theme: Theme,
  color: string,
  axis: "x" | "y",
  size: number,
  bars: Profile,
  truth: Profile | undefined,
): void {
  const { area } = viewport;
  const top = area.y - 1;
  const right = area.x + area.width + 1;
  const depth = size - 3;
  // Bars that overshoot shrink the curve too, but only so far: beyond that they are cut off.
  const tallest = Math.max(0, ...bars.densities);
  const peak = truth ? Math.max(...truth.densities) : tallest;
  const scale = depth / (Math.min(Math.max(tallest, peak), 2.3 * peak) || 1);
  const place: Place = (value, density) => {
    const height = Math.min(depth, density * scale);
    return axis === "x" ? [viewport.x(value), top - height] : [right + height, viewport.y(value)];
  };

  const strip =
    axis === "x" ? { ...area, y: top - size, height: size } : { ...area, x: right, width: size };
  clipped(pen, strip, () => {
    traceBars(pen, bars, place);
    fill(pen, color, 0.6);
    traceCurve(pen, truth, place);
    stroke(pen, theme.muted, 1.1);
  });
}
