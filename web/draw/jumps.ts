// The samplers that jump: a proposal from a normal, and Gibbs's draws from conditionals.

import { drawArrow, drawDot, drawParticle } from "./markers.js";
import { fill, type Pen, stroke } from "./surface.js";
import { pointAt, tracePath } from "./trail.js";
import {
  type DrawnTransition,
  drawVerdict,
  ease,
  type Progress,
  place,
  settled,
  type TransitionStyle,
} from "./transition.js";
import { clamp, type Point } from "./viewport.js";

/** `outlines` are in pixels: the proposals' centre, then the curves round it. */
export function drawJump(
  pen: Pen,
  transition: DrawnTransition,
  progress: Progress,
  style: TransitionStyle,
  [centre, ...outlines]: Float32Array[],
): Point {
  const { theme, color } = style;
  const { pixels, steps, at } = place(transition, style);
  const [start, proposal] = [at(0), at(steps)];
  const kick = ease(progress.kick);
  const verdict = settled(progress);
  // The gradient shifts the centre, the outlines open round it, and then one point is proposed.
  const opened = ease(Math.min(1, 3 * progress.motion));
  for (const outline of outlines) {
    tracePath(
      pen,
      outline.map((pixel, k) => centre[k % 2] + opened * (pixel - centre[k % 2])),
    );
    fill(pen, color, 0.1 - 0.05 * verdict);
    stroke(pen, color, 1.2, 0.8 - 0.4 * verdict);
  }
  const [dx, dy] = start.map((pixel, axis) => kick * (centre[axis] - pixel));
  drawArrow(pen, start, [dx, dy], theme.ink, 0.9);

  const reach = ease(clamp(2 * progress.motion - 1, 0, 1));
  const jump = Float32Array.of(...pointAt(centre, 0), ...pointAt(pixels, Infinity));
  if (reach > 0) {
    tracePath(pen, jump, 0, reach);
    stroke(pen, color, 1.8);
    drawDot(pen, pointAt(jump, reach), 3.5, color, 1 - verdict);
  }
  drawDot(pen, start, 3, theme.ink);
  if (verdict > 0) return drawVerdict(pen, transition, [start, proposal], verdict, style);
  drawParticle(pen, start, theme, color);
  return start;
}

export interface Conditional {
  /** The coordinate that is updated, which is also the row of the path that it leaves. */
  coordinate: number;
  /** Rising values of it, and the density at each as a share of the highest. */
  values: Float64Array;
  densities: Float64Array;
}

/** One update of a sweep, `time` of the way through: its conditional rises, then the particle moves. */
export function drawSweep(
  pen: Pen,
  transition: DrawnTransition,
  progress: Progress,
  style: TransitionStyle,
  { coordinate, values, densities }: Conditional,
  time: number,
): Point {
  const { theme, color, viewport, projection } = style;
  const { area } = viewport;
  const { pixels, stride, at } = place(transition, style);
  const [x, y] = at(coordinate);
  const level = coordinate === projection.coordinates[0];
  // The curve stands above or to the right of its line, unless the plot ends there.
  const tallest = 0.2 * Math.min(area.width, area.height);
  const space = level ? y - area.y : area.x + area.width - x;
  const height = (space < tallest ? -tallest : tallest) * ease(Math.min(1, 3 * time));
  const curve = new Float32Array(2 * values.length);
  values.forEach((value, k) => {
    const rise = height * densities[k];
    curve.set(level ? [viewport.x(value), y - rise] : [x + rise, viewport.y(value)], 2 * k);
  });
  const ends = level ? [area.x + area.width, y, area.x, y] : [x, area.y, x, area.y + area.height];
  const opacity = ease(Math.min(1, 6 * time)) * (1 - 0.5 * settled(progress));
  tracePath(pen, Float32Array.of(...curve, ...ends));
  fill(pen, color, 0.2 * opacity);
  stroke(pen, color, 1.2, 0.9 * opacity);

  const row = coordinate + ease(clamp(2.5 * time - 1.25, 0, 1));
  tracePath(pen, pixels, 0, row * stride);
  stroke(pen, color, 2.6);
  drawDot(pen, at(0), 3, theme.ink);
  if (progress.verdict > 0)
    return drawVerdict(pen, transition, [at(0), at(row)], settled(progress), style);
  drawParticle(pen, at(row), theme, color);
  return at(row);
}
