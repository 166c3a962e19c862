// The field as physicists draw it: a ringed dot points out of the screen, a ringed cross into it.

import { circle, fill, type Pen, segment, stroke } from "./surface.js";
import type { Point, Rect } from "./viewport.js";

const RADIUS = 5;
const LARGEST_RADIUS = 7.5;
const SPACING = 62;

/** `facing` runs from 1 (out) to -1 (in); between them the glyph turns over like a coin. */
export function drawFieldGlyphs(
  pen: Pen,
  centres: readonly Point[],
  facing: number,
  color: string,
  opacity = 1,
  radius = RADIUS,
): void {
  const squash = Math.abs(facing);
  const arm = 0.5 * radius;
  pen.beginPath();
  for (const [x, y] of centres) {
    circle(pen, x, y, radius, squash);
    if (facing > 0) continue;
    segment(pen, x - arm * squash, y - arm, x + arm * squash, y + arm);
    segment(pen, x - arm * squash, y + arm, x + arm * squash, y - arm);
  }
  stroke(pen, color, 1, opacity);
  if (facing <= 0) return;
  pen.beginPath();
  for (const [x, y] of centres) circle(pen, x, y, 0.3 * radius, squash);
  fill(pen, color, opacity);
}

/**
 * Glyphs on a lattice over `area`. With "both", dots and crosses alternate.
 * `strengthAt`, from -1 to 1, gives each glyph its own sign and area.
 */
export function drawField(
  pen: Pen,
  area: Rect,
  facing: number | "both",
  color: string,
  strengthAt?: (pixel: Point) => number,
): void {
  const columns = Math.max(2, Math.round(area.width / SPACING));
  const rows = Math.max(2, Math.round(area.height / SPACING));
  for (const parity of [0, 1]) {
    const centres: Point[] = [];
    for (let row = 0; row < rows; row++) {
      for (let column = (row + parity) % 2; column < columns; column += 2) {
        centres.push([
          area.x + (area.width * (column + 0.5)) / columns,
          area.y + (area.height * (row + 0.5)) / rows,
        ]);
      }
    }
    const turn = facing === "both" ? 1 - 2 * parity : facing;
    if (!strengthAt) {
      drawFieldGlyphs(pen, centres, turn, color, 0.3);
      continue;
    }
    for (const centre of centres) {
      const strength = strengthAt(centre);
      const radius = LARGEST_RADIUS * Math.sqrt(Math.abs(strength));
      if (radius > 1.5)
        drawFieldGlyphs(pen, [centre], turn * Math.sign(strength), color, 0.4, radius);
    }
  }
}
