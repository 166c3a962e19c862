// The key under a figure, which wraps to its width.

import { drawFieldGlyphs } from "./field-glyphs.js";
import { paletteOf } from "./glow.js";
import { drawArrow, drawDot, drawHandle, drawOutcome, drawStart, type Outcome } from "./markers.js";
import { box, circle, fill, type Pen, segment, stroke, TONES, write } from "./surface.js";
import { font, type Theme } from "./theme.js";
import { drawComet } from "./trail.js";
import type { Point, Rect } from "./viewport.js";

const LINE_HEIGHT = 21;
const ICON_WIDTH = 21;
const GAP = 14;

type Icon = (pen: Pen, at: Point, theme: Theme) => void;

/** A hidden entry keeps its space, so that the plots hold still when it appears. */
export type LegendEntry = readonly [icon: Icon, label: string, hidden?: boolean];

const outcomeIcon =
  (outcome: Outcome): Icon =>
  (pen, at, theme) =>
    drawOutcome(pen, at, theme, theme.ink, outcome, 5);

function dash(pen: Pen, [x, y]: Point, from: number, to: number, color: string, width: number) {
  pen.beginPath();
  segment(pen, x + from, y, x + to, y);
  stroke(pen, color, width);
}

/** A dot of each colour, in a ring if there are several. */
export const dotsIcon =
  (colors: (keyof Theme)[]): Icon =>
  (pen, [x, y], theme) => {
    const [reach, radius] = colors.length > 2 ? [5, 2.4] : [4 * colors.length - 4, 3];
    colors.forEach((color, k) => {
      const angle = (2 * Math.PI * k) / colors.length;
      drawDot(
        pen,
        [x - reach * Math.cos(angle), y - reach * Math.sin(angle)],
        radius,
        theme[color],
      );
    });
  };

/** A histogram, whose bars take turns at the colours. */
export const barsIcon =
  (colors: (keyof Theme)[]): Icon =>
  (pen, [x, y], theme) => {
    [5, 11, 9, 4].forEach((height, bar) => {
      box(pen, { x: x - 9 + 4 * bar, y: y + 5 - height, width: 3.2, height });
      fill(pen, theme[colors[bar % colors.length]], 0.7);
    });
  };

/** A strip of each colour, from a low density to a high one, as accepted or as rejected. */
export const glowIcon =
  (colors: (keyof Theme)[], rejected = false): Icon =>
  (pen, [x, y], theme) => {
    const height = 10 / colors.length;
    colors.forEach((color, row) => {
      const palette = paletteOf(theme[color], theme).subarray(rejected ? -TONES : 0);
      for (let step = 0; step < 6; step++) {
        const pixel = palette[Math.round((TONES * (step + 1.5)) / 9)];
        box(pen, { x: x - 10 + 3 * step, y: y - 5 + row * height, width: 3, height });
        fill(
          pen,
          `rgb(${[0, 8, 16].map((shift) => (pixel >> shift) & 255)})`,
          (pixel >>> 24) / 255,
        );
      }
    });
  };

export const icons = {
  accepted: outcomeIcon("accepted"),
  rejected: outcomeIcon("rejected"),
  divergent: outcomeIcon("divergent"),
  momentum: (pen, [x, y], theme) => drawArrow(pen, [x - 8, y], [16, 0], theme.ink),
  draw: (pen, at, theme) => drawDot(pen, at, 2.5, theme.ink),
  handle: (pen, at, theme) => drawHandle(pen, at, theme, 0.6),
  start: (pen, at, theme) => drawStart(pen, at, theme, 0.9),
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
  line: (pen, at, theme) => dash(pen, at, -7, 7, theme.muted, 1.25),
  fieldEither: (pen, at, theme) => drawFieldGlyphs(pen, [at], "both", theme.magnetic),
  doublings: (pen, at, theme) => {
    dash(pen, at, -8, -2, theme.ink, 3.2);
    dash(pen, at, -2, 8, theme.muted, 3.2);
  },
  halved: (pen, at, theme) => {
    for (const x of [-5.5, 0, 5.5]) {
      drawDot(pen, [at[0] + x, at[1]], 2, theme.spark);
      stroke(pen, theme.muted, 1);
    }
  },
  dropped: (pen, at, theme) => {
    for (const from of [-8, -2, 4]) dash(pen, at, from, from + 3.5, theme.muted, 1.5);
  },
  chord: (pen, [x, y], theme) => {
    dash(pen, [x, y], -7, 7, theme.muted, 1);
    for (const side of [-7, 7]) drawDot(pen, [x + side, y], 2, theme.ink);
  },
  heat: (pen, at, theme) => {
    for (const radius of [8, 6, 4, 2]) drawDot(pen, at, radius, theme.ink, 0.14);
  },
  outline: (pen, at, theme) => {
    for (const radius of [7.5, 4]) {
      drawDot(pen, at, radius, theme.ink, 0.1);
      stroke(pen, theme.muted, 1);
    }
  },
  mesh: (pen, [x, y], theme) => {
    pen.beginPath();
    for (const radius of [3.5, 7]) circle(pen, x, y, radius);
    segment(pen, x - 7, y, x + 7, y);
    segment(pen, x, y - 7, x, y + 7);
    stroke(pen, theme.muted, 0.9);
  },
  conditional: (pen, [x, y], theme) => {
    pen.beginPath();
    for (let k = -8; k <= 8; k++) pen.lineTo(x + k, y + 5 - 11 * Math.exp((-k * k) / 14));
    fill(pen, theme.ink, 0.2);
    stroke(pen, theme.muted, 1);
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
  indent: number,
) {
  const style = { font: font(theme, 12), color: theme.muted };
  const shown = entries.filter(([, , hidden]) => !hidden);
  const placed = arrange(pen, theme, shown, area.width);
  const left = area.x + Math.min(indent, ...placed.map(({ end }) => Math.max(0, area.width - end)));
  for (const { icon, label, x, y } of placed) {
    icon(pen, [left + x + 9, area.y + y], theme);
    write(pen, label, left + x + ICON_WIDTH, area.y + y, style);
  }
}
