// Plots of one coordinate: its density, and the trace of its draws.

import { drawAxes, insetOf } from "./axes.js";
import { type Profile, traceBars, traceCurve } from "./marginals.js";
import { box, clipped, fill, firstFitting, type Pen, stroke, write } from "./surface.js";
import { font, type Theme } from "./theme.js";
import { tracePath } from "./trail.js";
import { PLANE, type Rect, Viewport } from "./viewport.js";

const NOTE_HEIGHT = 16;
/** In a smaller plot, the vertical axis's name would lie over the curve or crowd out the note. */
const SMALLEST_NAMED = { width: 200, height: 70 };

export type Bars = [histogram: Profile, color: string];

export const peakOf = (profile?: Profile): number => Math.max(0, ...(profile?.densities ?? []));

/** An empty plot. */
export function drawBackground(pen: Pen, area: Rect, theme: Theme): void {
  box(pen, area);
  fill(pen, theme.ground);
  stroke(pen, theme.rule, 1);
}

/** The true density under any histograms, across the viewport and on the scale of its own peak or a kept one. */
export function drawDensity(
  pen: Pen,
  { area, bounds }: Pick<Viewport, "area" | "bounds">,
  theme: Theme,
  { name, notes }: { name: string; notes: string[] },
  truth: Profile | undefined,
  histograms: Bars[],
  keptPeak?: number,
): void {
  const tallest = peakOf(histograms[0]?.[0]);
  const peak = keptPeak || peakOf(truth) || tallest || 1;
  // Bars that overshoot shrink the curve too, but only so far: beyond that they are cut off.
  const highest = Math.max(1.15 * peak, Math.min(1.05 * tallest, 2.3 * peak));
  const top = highest * (1 + NOTE_HEIGHT / area.height);
  const viewport = new Viewport(area, { x: bounds.x, y: [0, top] });
  const place = (value: number, density: number) => viewport.locate([value, density], PLANE);
  drawBackground(pen, area, theme);
  clipped(pen, area, () => {
    traceCurve(pen, truth, place);
    for (const end of [1, 0]) pen.lineTo(viewport.x(bounds.x[end]), viewport.y(0));
    fill(pen, theme.density, 0.2);
    for (const [bars, color] of histograms) {
      traceBars(pen, bars, place);
      fill(pen, color, color === theme.muted ? 0.35 : 0.7);
    }
    traceCurve(pen, truth, place);
    stroke(pen, theme.muted, 1.4);
  });
  const style = { font: font(theme, 11), color: theme.muted, align: "right" } as const;
  const isNamed = area.width >= SMALLEST_NAMED.width && area.height >= SMALLEST_NAMED.height;
  drawAxes(pen, viewport, theme, [name, isNamed ? "density" : ""]);
  const room = area.width - 10 - (isNamed ? insetOf(pen, "density") : 0);
  const note = firstFitting(pen, isNamed ? notes : [...notes, "density"], room, style.font);
  if (note) write(pen, note, area.x + area.width - 6, area.y + 10, style);
}

/** `pixels` are the draws' places across, the latest first. They sink, `rows` of them in all. */
export function drawTrace(
  pen: Pen,
  area: Rect,
  theme: Theme,
  color: string,
  pixels: number[],
  rows: number,
): void {
  drawBackground(pen, area, theme);
  const style = { font: font(theme, 11), color: theme.muted, align: "right" } as const;
  write(pen, "trace", area.x - 5, area.y + 7, style);
  if (area.height > 36) write(pen, "older", area.x - 5, area.y + area.height - 7, style);
  if (pixels.length === 0) return;
  clipped(pen, area, () => {
    tracePath(
      pen,
      Float32Array.from(pixels.flatMap((x, n) => [x, area.y + (area.height * n) / rows])),
    );
    stroke(pen, color, 1, 0.8);
  });
}
