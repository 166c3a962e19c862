// Proposals of one coordinate: their histogram over the density, coloured as far as they are accepted.

import { drawDensity } from "../../draw/line-plots.js";
import { Histogram } from "../../draw/marginals.js";
import type { Pen } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import type { Viewport } from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { CloudState } from "./cloud-panel.js";

export function paintLineCloud(
  pen: Pen,
  target: FramedTarget,
  viewport: Viewport,
  theme: Theme,
  color: string,
  { positions, acceptance, divergent }: CloudState,
): void {
  const { bounds, area } = viewport;
  const barsOf = (weight: (n: number) => number) => {
    const histogram = new Histogram(bounds.x);
    for (const [n, x] of positions.entries()) histogram.add(x, weight(n));
    return histogram.profile(bounds.x, area.width);
  };
  drawDensity(pen, viewport, theme, target.model.names[0], target.profile("x", bounds), [
    [barsOf((n) => 1 - divergent[n]), theme.muted],
    [barsOf((n) => acceptance[n]), color],
  ]);
}
