// The frame of a plot: ticks, their numbers, and the names of the coordinates.

import { ticks } from "d3-array";
import { box, type Pen, segment, stroke, write } from "./surface.js";
import { font, SYMBOL_FONT, type Theme } from "./theme.js";
import type { Range, Viewport } from "./viewport.js";

/** The room that the axes need outside the plot. */
export const AXIS_ROOM = { left: 38, bottom: 24 };

function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 1e-3)) {
    return value.toExponential().replace("e+", "e").replaceAll("-", "−");
  }
  return (size >= 1000 && value % 500 === 0 ? `${value / 1000}k` : `${value}`).replace("-", "−");
}

/** x1 becomes x₁. */
function formatName(name: string): string {
  return name.replace(/\d+$/, (digits) =>
    digits.replace(/\d/g, (digit) => String.fromCharCode(0x2080 + Number(digit))),
  );
}

function ticksFor([low, high]: Range, pixels: number): number[] {
  return ticks(low, high, Math.max(5, pixels / 68));
}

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

  // Each name ends its axis, where it displaces any number that would touch it.
  const nameWidth = write(pen, formatName(names[0]), right, bottom + 13, symbol);
  pen.font = SYMBOL_FONT;
  const overhang = pen.measureText(formatName(names[1])).width - (AXIS_ROOM.left - 8);
  if (overhang > 0) {
    write(pen, formatName(names[1]), area.x + 6, area.y + 12, { ...symbol, align: "left" });
  } else {
    write(pen, formatName(names[1]), area.x - 8, area.y + 6, symbol);
  }

  box(pen, { x: area.x - 0.5, y: area.y - 0.5, width: area.width + 1, height: area.height + 1 });
  for (const value of ticksFor(bounds.x, area.width)) {
    const x = Math.floor(viewport.x(value)) + 0.5;
    segment(pen, x, bottom + 1, x, bottom + 5);
    if (x > right - nameWidth - 20) continue;
    write(pen, formatTick(value), x, bottom + 14, { ...number, align: "center" });
  }
  for (const value of ticksFor(bounds.y, area.height)) {
    const y = Math.floor(viewport.y(value)) + 0.5;
    segment(pen, area.x - 5, y, area.x - 1, y);
    if (y < area.y + 22) continue;
    write(pen, formatTick(value), area.x - 7, y, { ...number, align: "right" });
  }
  stroke(pen, theme.rule, 1);
}
