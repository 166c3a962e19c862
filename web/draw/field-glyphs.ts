// The field as physicists draw it: a ringed dot points out of the screen, a ringed cross into it.

import { circle, fill, type Pen, segment, stroke } from "./surface.js";
import type { Point, Rect } from "./viewport.js";

const RADIUS = 5;
const LARGEST_RADIUS = 7.5;
const SPACING = 62;
/** The least strength that gets a glyph. */
export const FAINTEST = 0.04;

/**
 * `facing` runs from 1 (out) to -1 (in); between them the glyph turns over like a coin.
 * With "both" it is the bare ring, which is all that the two have in common.
 */
export function drawFieldGlyphs(
  pen: Pen,
  centres: readonly Point[],
  facing: number | "both",
  color: string,
  opacity = 1,
  radius = RADIUS,
): void {
  const bare = facing === "both";
  const squash = bare ? 1 : Math.abs(facing);
  const arm = 0.5 * radius;
  pen.beginPath();
  for (const [x, y] of centres) {
    circle(pen, x, y, radius, squash);
    if (bare || facing > 0) continue;
    segment(pen, x - arm * squash, y - arm, x + arm * squash, y + arm);
    segment(pen, x - arm * squash, y + arm, x + arm * squash, y - arm);
  }
  stroke(pen, color, 1, opacity);
  if (bare || facing <= 0) return;
  pen.beginPath();
  for (const [x, y] of centres) circle(pen, x, y, 0.3 * radius, squash);
  fill(pen, color, opacity);
}

/**
 * Glyphs on a lattice over `area`.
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
  const centres = Array.from(
    { length: rows * columns },
    (_, k): Point => [
      area.x + (area.width * ((k % columns) + 0.5)) / columns,
      area.y + (area.height * (Math.floor(k / columns) + 0.5)) / rows,
    ],
  );
  if (!strengthAt) {
    drawFieldGlyphs(pen, centres, facing, color, 0.3);
    return;
  }
  for (const centre of centres) {
    const strength = strengthAt(centre);
    const radius = LARGEST_RADIUS * Math.sqrt(Math.abs(strength));
    const turn = facing === "both" ? facing : facing * Math.sign(strength);
    if (Math.abs(strength) > FAINTEST) drawFieldGlyphs(pen, [centre], turn, color, 0.4, radius);
  }
}
