// How panels and a legend share a figure, and what a small figure sheds.

import { AXIS_MARGIN } from "./axes.js";
import { LESSER_PARTS, type Parts, without } from "./parts.js";
import { clamp, type Rect } from "./viewport.js";

const GAP = 10;
const TICK = 5;
const LEGEND_GAP = 8;
const STRIP_CAPTION = 20;
/** Below this height a plot keeps all its space, and has no energy strip. */
const SHORTEST_WITH_STRIP = 130;
/** Plots smaller than this take whichever grid is largest. */
const CRAMPED = 150;
const NARROWEST_PLOT = 64;
/** A lone plot is at most this many times as wide as its content asks, and then centred. */
const WIDEST = 1.75;
/** Below this width a heading's note goes on a line of its own. */
export const NARROW = 520;
/** Below this width a heading is set smaller, and begins over the axis. */
export const TINY = 250;
/** The height of a heading that has shed its readout, and of one that has it on a second line. */
export const BRIEF_HEADING = 18;
export const FULL_HEADING = 42;

export interface PanelLayout {
  /** Everything that belongs to the panel. */
  outer: Rect;
  plot: Rect;
  /** The parts that it shows. */
  parts: Parts;
  /** The depth of the histograms above and to the right of the plot. */
  margin: number;
  /** Where the energy error goes, under the plot. */
  strip?: Rect;
}

export interface Figure {
  width: number;
  height: number;
  count: number;
  /** The width over height that suits a plot's content. */
  aspect: number;
  parts: Parts;
  /** Whether the plots have the same horizontal axis, and nothing else beneath them. */
  mayShareAxis: boolean;
  legendHeight: number;
  /** The height that the rows of plots should have together. */
  leastPlotHeight: number;
}

function marginOf({ width, height, count, parts }: Figure): number {
  if (!parts.has("marginals")) return 0;
  if (width < NARROW && count > 1) return count > 2 ? 12 : 16;
  return clamp(Math.round(Math.sqrt((width * height) / count) / 11), 14, 36);
}

function headingHeight(parts: Parts, width: number, sharesAxis: boolean): number {
  if (!parts.has("heading")) return 2;
  if (!parts.has("readout")) return BRIEF_HEADING;
  return width < TINY ? 36 : width < NARROW ? (sharesAxis ? 38 : FULL_HEADING) : 28;
}

function layOutGrid(figure: Figure, columns: number, indent = 0, isTight = false): PanelLayout[] {
  const { count, parts } = figure;
  const margin = marginOf(figure);
  const rows = Math.ceil(count / columns);
  const width = Math.floor((figure.width - indent - GAP * (columns - 1)) / columns);
  // A tall stack of plots with histograms shares the lowest one's axis: `outer` cuts off the rest.
  const shares = isTight || (margin > 0 && columns === 1 && rows > 2);
  const keptOfAxis = isTight ? 1 : TICK;
  const gap = shares ? keptOfAxis - AXIS_MARGIN.bottom : parts.has("readout") ? GAP : 0;
  const foot = parts.has("legend") ? figure.legendHeight + LEGEND_GAP : 0;
  const height = Math.floor((figure.height - foot - gap * (rows - 1)) / rows);
  const top = headingHeight(parts, width, shares) + margin;
  return Array.from({ length: count }, (_, index) => {
    const x = (indent >> 1) + (index % columns) * (width + GAP);
    const y = Math.floor(index / columns) * (height + gap);
    return {
      outer: { x, y, width, height: shares && index < count - columns ? height + gap : height },
      plot: {
        x: x + AXIS_MARGIN.left,
        y: y + top,
        width: Math.max(1, width - AXIS_MARGIN.left - margin - 2),
        height: Math.max(1, height - top - AXIS_MARGIN.bottom),
      },
      parts,
      margin,
    };
  });
}

function withStrip(layout: PanelLayout): PanelLayout {
  const { outer, plot, parts } = layout;
  if (!parts.has("energy") || plot.height < SHORTEST_WITH_STRIP) return layout;
  const height = clamp(Math.round(plot.height / 10), 26, 48);
  return {
    ...layout,
    plot: { ...plot, height: plot.height - height - STRIP_CAPTION },
    strip: { ...plot, y: outer.y + outer.height - height - 1, height },
  };
}

/** The grid whose content comes out largest. Side by side wins unless stacking is much better. */
function bestGrid(figure: Figure): PanelLayout[] {
  const { count, aspect } = figure;
  let best: PanelLayout[] = [];
  let bestSize = 0;
  for (let columns = count; columns > 0; columns--) {
    const grid = layOutGrid(figure, columns);
    const { width, height } = grid[0].plot;
    // An empty cell counts against a grid.
    const size = Math.min(width / aspect, height) * (count % columns ? 0.8 : 1);
    if (size > (bestSize < CRAMPED ? 1 : 1.25) * bestSize) [best, bestSize] = [grid, size];
  }
  const { width, height } = best[0].plot;
  const excess = Math.floor(width - Math.max(NARROW, WIDEST * Math.max(1, aspect) * height));
  return (count > 1 || excess <= 0 ? best : layOutGrid(figure, 1, excess)).map(withStrip);
}

/** Sheds the lesser parts, one by one, until the plots are as high as they should be. */
export function layOutFigure(figure: Figure): PanelLayout[] {
  const layouts = bestGrid(figure);
  const rows = new Set(layouts.map(({ outer }) => outer.y)).size;
  if (rows * layouts[0].plot.height >= figure.leastPlotHeight) return layouts;
  const least = LESSER_PARTS.find((part) => figure.parts.has(part));
  if (least) return layOutFigure({ ...figure, parts: without(figure.parts, least) });
  // Each row costs a heading and an axis, so the last resorts are a single row, or else a single axis.
  const row = layOutGrid(figure, figure.count);
  if (rows === 1) return layouts;
  if (row[0].plot.width >= NARROWEST_PLOT) return row;
  const columns = new Set(layouts.map(({ outer }) => outer.x)).size;
  return layOutGrid(figure, columns, 0, figure.mayShareAxis);
}
