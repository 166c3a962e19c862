// A chain of one coordinate. Its move, its density and its trace are stacked on one axis.

import { AXIS_MARGIN } from "../../draw/axes.js";
import { drawTrace } from "../../draw/line-plots.js";
import { drawDivergences } from "../../draw/markers.js";
import { clipped, type Pen } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import type { Rect, Viewport } from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { ChainPanel } from "./chain-panel.js";

const GAP = 6;
const PIXELS_PER_DRAW = 2;

/** The shares of a plot's height. One coordinate of many moves along the foot of its histogram. */
const STAGE_SHARES = { phaseSpace: 0.46, strip: 0.26, histogram: 0.66 };

/** The top of `plot`, where the particle moves. */
export function stageOf(plot: Rect, { dimension }: FramedTarget, hasMomentum: boolean): Rect {
  const stage = dimension > 1 ? "histogram" : hasMomentum ? "phaseSpace" : "strip";
  return { ...plot, height: Math.round(plot.height * STAGE_SHARES[stage]) };
}

/** The density and the trace. Unless the density is the stage, they share the rest of `plot`. */
export function paintLine(
  pen: Pen,
  target: FramedTarget,
  theme: Theme,
  { panel, histograms, draws, tally, divergences }: ChainPanel,
  stage: Viewport,
  plot: Rect,
): void {
  const { bounds } = stage;
  const color = theme[panel.color];
  const top = plot.y + stage.area.height + GAP;
  const below = { ...plot, y: top, height: Math.round(0.55 * (plot.y + plot.height - top)) };
  const area = target.dimension > 1 ? stage.area : below;
  const bars = histograms.x.profile(bounds.x, plot.width);
  target.drawCurve(pen, { area, bounds }, theme, [[bars, color]]);

  const y = area.y + area.height + AXIS_MARGIN.bottom + 2;
  const trace = { ...plot, y, height: plot.y + plot.height + AXIS_MARGIN.bottom - y - 3 };
  const rows = Math.ceil(trace.height / PIXELS_PER_DRAW);
  const latest = Array.from({ length: Math.min(rows + 1, tally.draws) }, (_, age) =>
    stage.x(draws[(2 * (tally.draws - 1 - age)) % draws.length]),
  );
  drawTrace(pen, trace, theme, color, latest, rows);

  const level = target.dimension > 1 ? area.y + area.height - 4 : stage.y(0);
  const marks = Float32Array.from(divergences, (x, k) => (k % 2 ? level : stage.x(x)));
  clipped(pen, stage.area, () => drawDivergences(pen, marks, theme));
}
