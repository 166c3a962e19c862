// The marks of a single particle's figure, each with its icon for the legend.

import type { LegendEntry } from "./legend.js";
import { drawArrow, drawDot } from "./markers.js";
import { type Pen, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import { tracePath } from "./trail.js";
import type { Point } from "./viewport.js";

/** A broad arrow on a halo, to stand out from paths. A hollow one differs without colour. */
export function drawForce(
  pen: Pen,
  [x, y]: Point,
  [dx, dy]: Point,
  theme: Theme,
  hollow = false,
): void {
  const length = Math.hypot(dx, dy);
  if (!(length > 2)) return;
  const neck = Math.max(0, length - 9);
  const half = [
    [0, 1.6],
    [neck, 1.6],
    [neck, 0.55 * (length - neck)],
  ];
  const outline = [...half, [length, 0], ...half.map(([along, side]) => [along, -side]).reverse()];
  pen.beginPath();
  for (const [along, side] of outline) {
    pen.lineTo(x + (along * dx - side * dy) / length, y + (along * dy + side * dx) / length);
  }
  pen.closePath();
  stroke(pen, theme.ground, 4, 0.75);
  pen.fillStyle = hollow ? theme.page : theme.ink;
  pen.globalAlpha = 1;
  pen.fill();
  if (hollow) stroke(pen, theme.ink, 1.1);
}

/** The momentum as an arrow whose tip can be dragged. */
export function drawMomentum(pen: Pen, from: Point, tip: Point, theme: Theme): void {
  drawDot(pen, tip, 9, theme.page, 0.8);
  stroke(pen, theme.ink, 1.25);
  const [dx, dy] = [tip[0] - from[0], tip[1] - from[1]];
  const reach = 1 + 4 / Math.hypot(dx, dy);
  drawArrow(pen, from, [dx * reach, dy * reach], theme.ink);
}

/** The way out, up to `head`, as a broad band for the way back to be held against. */
export function drawWayOut(pen: Pen, pixels: Float32Array, head: number, theme: Theme): void {
  tracePath(pen, pixels, 0, head);
  stroke(pen, theme.muted, 6, 0.3);
}

export const orbitLegend = {
  momentum: [
    (pen, [x, y], theme) => {
      drawDot(pen, [x + 2, y], 6.5, theme.page);
      stroke(pen, theme.ink, 1);
      drawArrow(pen, [x - 9, y], [15, 0], theme.ink);
    },
    "momentum: drag it",
  ],
  gradient: [
    (pen, [x, y], theme) => drawForce(pen, [x - 9, y], [18, 0], theme, true),
    "gradient force",
  ],
  lorentz: [(pen, [x, y], theme) => drawForce(pen, [x - 9, y], [18, 0], theme), "Lorentz force"],
  wayOut: [
    (pen, [x, y], theme) => drawWayOut(pen, Float32Array.of(x - 8, y, x + 8, y), 1, theme),
    "the way out",
  ],
} satisfies Record<string, LegendEntry>;
