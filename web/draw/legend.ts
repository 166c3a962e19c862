// The key under a figure, which wraps to its width.

import { drawFieldGlyphs } from "./field-glyphs.js";
import { drawArrow, drawDot, drawHandle, drawOutcome, type Outcome } from "./markers.js";
import { box, fill, type Pen, segment, stroke, write } from "./surface.js";
import { font, type Theme } from "./theme.js";
import { drawComet } from "./trail.js";
import type { Point, Rect } from "./viewport.js";

const LINE_HEIGHT = 21;
const ICON_WIDTH = 21;
const GAP = 14;

type Icon = (pen: Pen, at: Point, theme: Theme) => void;

export type LegendEntry = readonly [icon: Icon, label: string];

const outcomeIcon =
  (outcome: Outcome): Icon =>
  (pen, at, theme) =>
    drawOutcome(pen, at, theme, theme.ink, outcome, 5);

export const icons = {
  accepted: outcomeIcon("accepted"),
  rejected: outcomeIcon("rejected"),
  divergent: outcomeIcon("divergent"),
  momentum: (pen, [x, y], theme) => drawArrow(pen, [x - 8, y], [16, 0], theme.ink),
  draw: (pen, at, theme) => drawDot(pen, at, 2.5, theme.ink),
  likely: (pen, [x, y], theme) => {
    drawDot(pen, [x - 4, y], 3, theme.hmc);
    drawDot(pen, [x + 4, y], 3, theme.magnetic);
  },
  unlikely: (pen, at, theme) => drawDot(pen, at, 3, theme.muted),
  handle: (pen, at, theme) => drawHandle(pen, at, theme, 0.6),
  fieldOut: (pen, at, theme) => drawFieldGlyphs(pen, [at], 1, theme.magnetic),
  fieldIn: (pen, at, theme) => drawFieldGlyphs(pen, [at], -1, theme.magnetic),
  tint: (pen, [x, y], theme) => {
    for (const step of [-2, -1, 0, 1]) {
      box(pen, { x: x + 4 * step, y: y - 5, width: 4, height: 10 });
      fill(pen, step < 0 ? theme.hmc : theme.magnetic, 0.3 * Math.abs(step + 0.5));
    }
  },
  fieldLine: (pen, [x, y], theme) => drawArrow(pen, [x - 8, y], [16, 0], theme.muted),
  comet: (pen, [x, y], theme) => {
    drawComet(pen, Float32Array.of(x - 10, y, x + 5, y), 1, 15, theme.ink);
    drawDot(pen, [x + 5, y], 2.2, theme.ink);
  },
  line: (pen, [x, y], theme) => {
    pen.beginPath();
    segment(pen, x - 7, y, x + 7, y);
    stroke(pen, theme.muted, 1.25);
  },
} satisfies Record<string, Icon>;

function arrange(pen: Pen, theme: Theme, entries: readonly LegendEntry[], width: number) {
  pen.font = font(theme, 12);
  let x = 0;
  let y = LINE_HEIGHT / 2;
  return entries.map(([icon, label]) => {
    const length = ICON_WIDTH + pen.measureText(label).width;
    if (x > 0 && x + length > width) {
      x = 0;
      y += LINE_HEIGHT;
    }
    const placed = { icon, label, x, y, end: x + length };
    x += length + GAP;
    return placed;
  });
}

export function legendHeight(
  pen: Pen,
  theme: Theme,
  entries: readonly LegendEntry[],
  width: number,
): number {
  const last = arrange(pen, theme, entries, width).at(-1);
  return last ? last.y + LINE_HEIGHT / 2 : 0;
}

/** The legend moves right by `indent`, or as far as it has space to. */
export function drawLegend(
  pen: Pen,
  area: Rect,
  theme: Theme,
  entries: readonly LegendEntry[],
  indent = 0,
) {
  const style = { font: font(theme, 12), color: theme.muted };
  const placed = arrange(pen, theme, entries, area.width);
  const left = area.x + Math.min(indent, ...placed.map(({ end }) => Math.max(0, area.width - end)));
  for (const { icon, label, x, y } of placed) {
    icon(pen, [left + x + 9, area.y + y], theme);
    write(pen, label, left + x + ICON_WIDTH, area.y + y, style);
  }
}
