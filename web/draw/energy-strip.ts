// The energy error against the leapfrog step, in a strip under a plot.

import { drawDot, drawOutcome } from "./markers.js";
import { box, fill, type Pen, segment, stroke, write } from "./surface.js";
import { font, type Theme } from "./theme.js";
import { pointAt, tracePath } from "./trail.js";
import { pinInside, type Rect } from "./viewport.js";

export interface EnergyStrip {
  /** H at each leapfrog point of the leg on show. */
  energies: Float64Array;
  /** Errors are measured from this. */
  reference: number;
  /** The step at which the leg begins, and 1 or -1 for the way it runs from there. */
  origin: number;
  direction: number;
  time: number;
  divergent: boolean;
  /** The steps across the strip, and the error at its top. */
  steps: number;
  limit: number;
}

/** The least of 1, 2 and 5 times a power of ten that holds `error`. */
export function roundLimit(error: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(error, 1e-12)));
  return power * ([1, 2, 5].find((factor) => factor * power >= error) ?? 10);
}

/** The caption goes in the 16 pixels above `area`, and `limit`, as text, at its left. */
export function drawEnergyStrip(
  pen: Pen,
  area: Rect,
  theme: Theme,
  color: string,
  strip: EnergyStrip,
  limit: string,
): void {
  const { x, y, width, height } = area;
  const middle = y + height / 2;
  const label = { font: font(theme, 11), color: theme.muted };
  const atRight = { ...label, align: "right" } as const;
  const used = write(pen, "energy error", x, y - 8, label);
  const across = `over ${strip.steps} ${strip.steps === 1 ? "step" : "steps"}`;
  if (used + pen.measureText(across).width + 8 < width) {
    write(pen, across, x + width, y - 8, atRight);
  }
  write(pen, limit, x - 4, y + 4, atRight);
  write(pen, "0", x - 4, middle + 1, atRight);
  box(pen, area);
  fill(pen, theme.ground);
  box(pen, { x: x - 0.5, y: y - 0.5, width: width + 1, height: height + 1 });
  segment(pen, x, Math.floor(middle) + 0.5, x + width, Math.floor(middle) + 0.5);
  stroke(pen, theme.rule, 1);

  const pixels = new Float32Array(2 * strip.energies.length);
  strip.energies.forEach((energy, step) => {
    pixels[2 * step] = x + (width * (strip.origin + strip.direction * step)) / strip.steps;
    pixels[2 * step + 1] = middle - ((height / 2 - 2) * (energy - strip.reference)) / strip.limit;
  });
  tracePath(pen, pixels);
  stroke(pen, color, 1, 0.3);
  tracePath(pen, pixels, 0, strip.time);
  stroke(pen, color, 1.4);
  const head = pointAt(pixels, strip.time);
  if (strip.divergent) drawOutcome(pen, pinInside(area, head, 6), theme, color, "divergent", 5);
  else drawDot(pen, head, 2.8, color);
}
