// A few words in a plot's corner, on what is happening in it.

import { box, fill, type Pen, write } from "./surface.js";
import { font, type Theme } from "./theme.js";
import { clamp, type Rect } from "./viewport.js";

/** On a narrower plot, words would hide what they tell of. */
const NARROWEST = 150;

/** Names each sampler in its colour, where they share a plot and have no headings of their own. */
export function drawNames(
  pen: Pen,
  area: Rect,
  theme: Theme,
  names: string[],
  colors: string[],
): void {
  names.forEach((text, row) => {
    const style = { font: font(theme, 12, 650), color: colors[row], align: "right" } as const;
    const [right, y] = [area.x + area.width - 3, area.y + area.height - 16 * (names.length - row)];
    pen.font = style.font;
    const width = pen.measureText(text).width + 8;
    box(pen, { x: right - width, y: y - 3, width, height: 16 });
    fill(pen, theme.ground, 0.8);
    write(pen, text, right - 4, y + 6, style);
  });
}

/** The first part is bold. Later ones follow it, or take a new line, while there is room. */
export function drawCaption(
  pen: Pen,
  area: Rect,
  theme: Theme,
  parts: string[],
  color: string,
): void {
  const size = clamp(Math.round(Math.min(area.width, 1.5 * area.height) / 40), 11, 14);
  const line = size + 5;
  let x = 0;
  let y = 0;
  for (const [index, part] of parts.entries()) {
    const style = {
      font: font(theme, size, index ? 400 : 650),
      color: index ? theme.muted : color,
    };
    pen.font = style.font;
    const width = pen.measureText(part).width + 8;
    if (x > 0 && x + width > area.width - 6) [x, y] = [0, y + line];
    if (Math.max(width, NARROWEST) > area.width || y + line > area.height / 6) return;
    const plate = { x: area.x + 3 + x, y: area.y + 3 + y, width, height: line };
    box(pen, plate);
    fill(pen, theme.ground, 0.8);
    const middle = plate.y + line / 2 + 1;
    write(pen, part, plate.x + 4, middle, style);
    if (x > 0 && index > 1) write(pen, "·", plate.x - 2, middle, { ...style, align: "center" });
    x += width + (index ? 4 : -3);
  }
}
