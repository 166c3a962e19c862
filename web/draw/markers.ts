// Single marks. Outcomes differ in shape, so that none depends on colour alone.

import { circle, fill, type Pen, segment, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import type { Point } from "./viewport.js";

export type Outcome = "accepted" | "rejected" | "divergent";

export function drawDot(pen: Pen, at: Point, radius: number, color: string, opacity = 1): void {
  pen.beginPath();
  circle(pen, ...at, radius);
  fill(pen, color, opacity);
}

export function drawParticle(pen: Pen, at: Point, theme: Theme, color: string, scale = 1): void {
  for (let radius = 18; radius > 6; radius -= 1.5) {
    drawDot(pen, at, radius * scale, color, 0.55 / radius);
  }
  drawDot(pen, at, 6 * scale, color);
  drawDot(pen, at, 3.2 * scale, theme.spark);
}

/** A ring for acceptance, a cross for rejection, a triangle for divergence. */
export function drawOutcome(
  pen: Pen,
  [x, y]: Point,
  theme: Theme,
  color: string,
  outcome: Outcome,
  size: number,
  opacity = 1,
): void {
  pen.beginPath();
  if (outcome === "accepted") {
    circle(pen, x, y, size);
    stroke(pen, color, 1.6, opacity);
  } else if (outcome === "rejected") {
    const arm = 0.8 * size;
    segment(pen, x - arm, y - arm, x + arm, y + arm);
    segment(pen, x - arm, y + arm, x + arm, y - arm);
    stroke(pen, theme.ink, 2, opacity);
  } else {
    segment(pen, x, y - size, x + 1.1 * size, y + 0.9 * size);
    pen.lineTo(x - 1.1 * size, y + 0.9 * size);
    fill(pen, theme.divergent, opacity);
  }
}

/** A small triangle at each of `pixels`. Those that would hide one another are drawn once. */
export function drawDivergences(pen: Pen, pixels: Float32Array, theme: Theme): void {
  const taken = new Set<number>();
  for (let k = 0; k < pixels.length; k += 2) {
    const cell = ((pixels[k] >> 2) << 16) + (pixels[k + 1] >> 2);
    if (taken.has(cell)) continue;
    taken.add(cell);
    drawOutcome(pen, [pixels[k], pixels[k + 1]], theme, "", "divergent", 4, 0.85);
  }
}

/** Where paths begin, if that cannot be dragged. */
export function drawStart(pen: Pen, at: Point, theme: Theme, scale = 1): void {
  drawDot(pen, at, 6.5 * scale, theme.page, 0.88);
  drawDot(pen, at, 4.5 * scale, theme.ink);
}

/** A point that can be dragged: a knob with an arrowhead on each side. */
export function drawHandle(pen: Pen, at: Point, theme: Theme, scale = 1): void {
  const [x, y] = at;
  drawDot(pen, at, 13 * scale, theme.page, 0.88);
  stroke(pen, theme.ink, 1.25);
  drawDot(pen, at, 3.2 * scale, theme.ink);
  pen.beginPath();
  for (let quarter = 0; quarter < 4; quarter++) {
    const dx = scale * Math.cos((quarter * Math.PI) / 2);
    const dy = scale * Math.sin((quarter * Math.PI) / 2);
    segment(pen, x + 10 * dx, y + 10 * dy, x + 6.5 * dx - 2.6 * dy, y + 6.5 * dy + 2.6 * dx);
    pen.lineTo(x + 6.5 * dx + 2.6 * dy, y + 6.5 * dy - 2.6 * dx);
  }
  fill(pen, theme.ink);
}

/** An arrow from a point, along an offset in pixels. */
export function drawArrow(
  pen: Pen,
  [x, y]: Point,
  [dx, dy]: Point,
  color: string,
  opacity = 1,
): void {
  const length = Math.hypot(dx, dy);
  if (!(length > 1)) return;
  const head = Math.min(8, length) / length;
  const neckX = x + dx * (1 - head);
  const neckY = y + dy * (1 - head);
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(neckX, neckY);
  stroke(pen, color, 1.5, opacity);
  pen.beginPath();
  pen.moveTo(x + dx, y + dy);
  pen.lineTo(neckX - 0.45 * head * dy, neckY + 0.45 * head * dx);
  pen.lineTo(neckX + 0.45 * head * dy, neckY - 0.45 * head * dx);
  fill(pen, color, opacity);
}
