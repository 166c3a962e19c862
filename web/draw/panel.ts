// How panels share a figure, and the heading of each.

import { AXIS_ROOM } from "./axes.js";
import { type Pen, write } from "./surface.js";
import { font, type Theme } from "./theme.js";
import type { Rect } from "./viewport.js";

const GAP = 10;
/** Below this width a heading's note goes on a line of its own. */
const NARROW = 400;

export interface PanelLayout {
  /** Everything that belongs to the panel. */
  outer: Rect;
  plot: Rect;
}

function layOutGrid(area: Rect, count: number, columns: number, margin: number): PanelLayout[] {
  const rows = Math.ceil(count / columns);
  const width = Math.floor((area.width - GAP * (columns - 1)) / columns);
  const height = Math.floor((area.height - GAP * (rows - 1)) / rows);
  const top = (width < NARROW ? 42 : 28) + margin;
  return Array.from({ length: count }, (_, index) => {
    const x = area.x + (index % columns) * (width + GAP);
    const y = area.y + Math.floor(index / columns) * (height + GAP);
    return {
      outer: { x, y, width, height },
      plot: {
        x: x + AXIS_ROOM.left,
        y: y + top,
        width: Math.max(1, width - AXIS_ROOM.left - margin - 2),
        height: Math.max(1, height - top - AXIS_ROOM.bottom),
      },
    };
  });
}

/**
 * The grid in which content of this `aspect` (width over height) comes out largest, with `margin`
 * pixels above and to the right of each plot. Side by side wins unless stacking is much better.
 */
export function layOutPanels(
  area: Rect,
  count: number,
  aspect: number,
  margin: number,
): PanelLayout[] {
  let best: PanelLayout[] = [];
  let bestSize = 0;
  for (let columns = count; columns > 0; columns--) {
    const grid = layOutGrid(area, count, columns, margin);
    const { width, height } = grid[0].plot;
    const size = Math.min(width / aspect, height);
    if (size > 1.25 * bestSize) [best, bestSize] = [grid, size];
  }
  return best;
}

export interface Heading {
  title: string;
  color: string;
  subtitle: string;
  note: string;
}

export function drawHeading(pen: Pen, layout: PanelLayout, theme: Theme, heading: Heading): void {
  const { outer, plot } = layout;
  const y = outer.y + 12;
  const small = { font: font(theme, 12), color: theme.muted };
  const bold = { font: font(theme, 15, 650), color: heading.color };
  const titleEnd = plot.x + write(pen, heading.title, plot.x, y, bold) + 8;
  const subtitleEnd = titleEnd + write(pen, heading.subtitle, titleEnd, y + 1, small);
  if (outer.width < NARROW) {
    write(pen, heading.note, plot.x, y + 19, small);
    return;
  }
  // The note ends with the plot if it can. A long one sheds its leading parts.
  const parts = heading.note.split(" · ");
  const room = outer.x + outer.width - subtitleEnd - 10;
  while (parts.length > 1 && pen.measureText(parts.join(" · ")).width > room) parts.shift();
  const note = parts.join(" · ");
  const x = Math.max(subtitleEnd + 10, plot.x + plot.width - pen.measureText(note).width);
  write(pen, note, x, y + 1, small);
}
