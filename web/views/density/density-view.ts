// The density alone. On a small canvas it is a thumbnail, with no axes.

import { AXIS_MARGIN } from "../../draw/axes.js";
import type { Surface } from "../../draw/surface.js";
import { type PanelSnapshot, View } from "../shared/view.js";

const SMALLEST_WITH_AXES = 160;
const EDGE = 2;

export class DensityView extends View {
  protected override readonly smallestSide = 1;

  configure(): void {}

  /** Nothing moves, so no clock runs. */
  override play(): void {}

  step(): void {}

  reset(): void {}

  showStill(): void {}

  describe(): string {
    const { bounds, coordinates, shows, live, isLine, curveName } = this.target;
    const [across, up] = [bounds.x, bounds.y].map((range, axis) => {
      const [low, high] = range.map((end) => Number(end.toPrecision(4)));
      return `${live.names[coordinates[axis]]} from ${low} to ${high}`;
    });
    if (shows === "phase space") return `The density of ${across}.`;
    if (isLine) return `The ${curveName} of ${across}.`;
    return `Contours of the ${shows === "density" ? "" : `${shows} `}density, for ${across} and ${up}.`;
  }

  snapshot(): PanelSnapshot[] {
    return [this.panelSnapshot(0, 0)];
  }

  paint(surface: Surface, width: number, height: number): void {
    const bare = Math.min(width, height) < SMALLEST_WITH_AXES;
    const { left, bottom } = AXIS_MARGIN;
    const viewport = this.target.viewport(
      bare
        ? { x: 0, y: 0, width, height }
        : { x: left, y: EDGE, width: width - left - EDGE, height: height - bottom - EDGE },
    );
    const unlabelled = { ...this.theme, ink: "#0000", muted: "#0000", rule: "#0000" };
    const theme = bare ? unlabelled : this.theme;
    const { target } = this;
    if (target.isLine) target.drawCurve(surface.pen, viewport, theme);
    else target.drawBackdrop(surface.pen, viewport, theme);
    if (this.isOnScreen(surface)) this.viewports = [viewport];
  }

  protected advance(): void {}
}
