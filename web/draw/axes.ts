// The frame of a plot: ticks, their numbers, and the names of the coordinates.

import { tickStep, ticks } from "d3-array";
import { box, type Pen, segment, stroke, write } from "./surface.js";
import { font, SYMBOL_FONT, type Theme } from "./theme.js";
import type { Range, Viewport } from "./viewport.js";

/** The space that the axes need outside the plot. */
export const AXIS_MARGIN = { left: 38, bottom: 24 };

/** Longer numbers than this do not fit beside the vertical axis. */
const LONGEST_TICK = 6;
/** A number under the vertical axis's name must be this far down. */
const NAME_HEIGHT = 19;

export function formatTick(value: number, step: number): string {
  let text = `${value}`;
  if (value !== 0 && (step >= 5e5 || step < 1e-3)) text = value.toExponential().replace("+", "");
  else if (value !== 0 && step >= 500) text = `${value / 1000}k`;
  return text.replaceAll("-", "−");
}

/** x1 becomes x₁. A number that ends an expression, as in "k / 10", is left alone. */
export function formatName(name: string): string {
  return name.replace(/(?<=[\p{L}_])\d+$/u, (digits) =>
    digits.replace(/\d/g, (digit) => String.fromCharCode(0x2080 + Number(digit))),
  );
}

/** Far from the origin, ticks count from a round value that the axis's name then carries. */
function ticksFor([low, high]: Range, pixels: number, name: string) {
  const count = Math.max(pixels < 170 ? 3 : 5, pixels / 68);
  const step = tickStep(low, high, count);
  const from = (origin: number) =>
    ticks(low - origin, high - origin, count).map((value) => ({
      value: value + origin,
      text: formatTick(value, step),
    }));
  const marks = from(0);
  const far = Math.abs(low) > 2 * (high - low) && marks.some((m) => m.text.length > LONGEST_TICK);
  if (!far) return { marks, name: formatName(name) };
  const [origin] = [1, 2, 5].flatMap((few) => ticks(low, high, few));
  const size = Math.abs(origin);
  const shift = [`${size}`, size.toExponential().replace("+", "")].reduce((plain, short) =>
    short.length < plain.length - 1 ? short : plain,
  );
  return { marks: from(origin), name: `${formatName(name)} ${origin < 0 ? "+" : "−"} ${shift}` };
}

/** A vertical axis's name that is too long for the margin takes this much of the plot's top edge. */
export function insetOf(pen: Pen, name: string): number {
  pen.font = SYMBOL_FONT;
  const { width } = pen.measureText(name);
  return width > AXIS_MARGIN.left - 8 ? width + 10 : 0;
}

/** Without its name the horizontal axis is bare, for a plot that stands on another. */
export function drawAxes(
  pen: Pen,
  viewport: Viewport,
  theme: Theme,
  names: readonly [string, string],
): void {
  const { area, bounds } = viewport;
  const right = area.x + area.width;
  const bottom = area.y + area.height;
  const symbol = { font: SYMBOL_FONT, color: theme.ink, align: "right" } as const;
  const number = { font: font(theme, 11), color: theme.muted };

  const across = ticksFor(bounds.x, area.width, names[0]);
  const up = ticksFor(bounds.y, area.height, names[1]);

  // Each name ends its axis, where it displaces any number that would touch it.
  const nameWidth = write(pen, names[0] && across.name, right, bottom + 13, symbol);
  const isInset = insetOf(pen, up.name) > 0;
  if (isInset) {
    write(pen, up.name, area.x + 6, area.y + 12, { ...symbol, align: "left" });
  } else {
    write(pen, up.name, area.x - 8, area.y + 6, symbol);
  }

  let written = -Infinity;
  box(pen, { x: area.x - 0.5, y: area.y - 0.5, width: area.width + 1, height: area.height + 1 });
  for (const { value, text } of across.marks) {
    if (!names[0]) break;
    const x = Math.floor(viewport.x(value)) + 0.5;
    segment(pen, x, bottom + 1, x, bottom + 5);
    pen.font = number.font;
    const half = pen.measureText(text).width / 2;
    if (x + half > right - nameWidth - 8 || x - half < written + 5) continue;
    written = x + half;
    write(pen, text, x, bottom + 14, { ...number, align: "center" });
  }
  // Numbers too wide for the margin shrink, or else stand inside the plot: no sign may be cut off.
  pen.font = number.font;
  const widest = Math.max(...up.marks.map(({ text }) => pen.measureText(text).width));
  const size = Math.min(11, (11 * (AXIS_MARGIN.left - 6)) / widest);
  const inside = size < 8.5;
  const style = { ...number, font: font(theme, inside ? 11 : size) };
  let below = Infinity;
  const highest = area.y + (up.name && (inside || !isInset) ? NAME_HEIGHT : 4);
  for (const { value, text } of up.marks) {
    const y = Math.floor(viewport.y(value)) + 0.5;
    segment(pen, area.x - 5, y, area.x - 1, y);
    if (y < highest || y > below - 12 || (inside && y > bottom - 24)) continue;
    below = y;
    write(pen, text, area.x + (inside ? 4 : -6), y, { ...style, align: inside ? "left" : "right" });
  }
  stroke(pen, theme.rule, 1);
}
