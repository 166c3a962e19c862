// One transition at some moment of its telling: the momentum, the trajectory, then the verdict.

import { drawArrow, drawDot, drawOutcome, drawParticle, type Outcome } from "./markers.js";
import { type Pen, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import { drawBeads, drawTrail, lastIndex, pointAt, tracePath, weightOf } from "./trail.js";
import { type Point, type Projection, pinInside, type Viewport } from "./viewport.js";

const PIXELS_PER_MOMENTUM = 26;
const MOST_BEADS = 100;

export interface DrawnTransition {
  /** The path with each drift subdivided evenly. */
  arc: Float64Array;
  /** Its leapfrog points. */
  path: Float64Array;
  momentum: Float64Array;
  /** The rows of `path` where it began, and that were proposed. */
  startIndex: number;
  proposalIndex: number;
  energies: Float64Array;
  accepted: boolean;
  divergent: boolean;
}

/** How far each act has gone, from 0 to 1. */
export interface Progress {
  kick: number;
  flight: number;
  verdict: number;
}

export interface TransitionStyle {
  viewport: Viewport;
  projection: Projection;
  theme: Theme;
  color: string;
  /** Paths grow both ways, and any of their points may be chosen. */
  noUTurn?: boolean;
  /** A mass or bounds make the velocity differ from the momentum. */
  warped?: boolean;
}

export function ease(t: number): number {
  return t * t * (3 - 2 * t);
}

/** A divergence has no meaningful end, so it is marked at the edge that it left by. */
function divergencePlace(
  transition: DrawnTransition,
  pixels: Float32Array,
  viewport: Viewport,
): Point {
  const { energies, startIndex } = transition;
  const backward = startIndex > 0 && !(energies[0] < energies[energies.length - 1]);
  return pinInside(viewport.area, pointAt(pixels, backward ? 0 : lastIndex(pixels)), 10);
}

/** How many of the first `taken` steps went backward. Whole steps go to one side or the other. */
function stepsBackward(taken: number, backwardShare: number): number {
  const [before, after] = [0, 1].map((k) => Math.round((Math.floor(taken) + k) * backwardShare));
  return before + (taken % 1) * (after - before);
}

/** The path from the point at `index` on, forward or backward in time. */
function branch(pixels: Float32Array, index: number, backward: boolean): Float32Array {
  if (!backward) return pixels.subarray(2 * index);
  return pixels.slice(0, 2 * index + 2).map((_, k) => pixels[2 * (index - (k >> 1)) + (k % 2)]);
}

/** Points the way the particle sets off on screen, even where the axes' scales differ. */
function momentumArrow(
  transition: DrawnTransition,
  style: TransitionStyle,
  stride: number,
  growth: number,
): Point {
  const { arc, momentum, startIndex } = transition;
  const { dimension, coordinates } = style.projection;
  const [px = 0, py = 0] = coordinates.map((index) => momentum[index]);
  const row = Math.min(startIndex * stride * dimension, arc.length - 2 * dimension);
  const chord = coordinates.map((index) => arc[row + dimension + index] - arc[row + index]);
  const [vx, vy] = style.warped ? chord : [px, py];
  const dx = vx * style.viewport.scaleX;
  const dy = vy * style.viewport.scaleY;
  const { width, height } = style.viewport.area;
  const scale = Math.min(1, (width + height) / 500);
  const length = growth * scale * (12 + PIXELS_PER_MOMENTUM * Math.hypot(px, py));
  return [(dx * length) / Math.hypot(dx, dy), (dy * length) / Math.hypot(dx, dy)];
}

/** Returns where the particle is. */
export function drawTransition(
  pen: Pen,
  transition: DrawnTransition,
  progress: Progress,
  style: TransitionStyle,
): Point {
  const { viewport, projection, theme, color, noUTurn } = style;
  const pixels = viewport[noUTurn ? "project" : "projectPath"](transition.arc, projection);
  const steps = transition.path.length / projection.dimension - 1;
  const stride = steps > 0 ? lastIndex(pixels) / steps : 1;
  const start = pointAt(pixels, transition.startIndex * stride);
  const verdict = ease(progress.verdict);
  const taken = progress.flight * steps;
  const back = stepsBackward(taken, transition.startIndex / (steps || 1));
  const kept = noUTurn || transition.accepted;

  const tips = [back, taken - back].map((reach, side) => {
    const part = branch(pixels, transition.startIndex * stride, side === 0);
    const head = reach * stride;
    if (head <= 0) return start;
    // A halo lifts the path off the draws beneath it.
    tracePath(pen, part, 0, head);
    stroke(pen, theme.ground, 5 * weightOf(part), 0.45);
    drawTrail(pen, part, head, color, transition.accepted && !noUTurn ? 1 : 1 - 0.4 * verdict);
    if (steps <= MOST_BEADS) drawBeads(pen, part, head, stride, color);
    return pointAt(part, head);
  });
  drawArrow(
    pen,
    start,
    momentumArrow(transition, style, stride, ease(progress.kick)),
    theme.ink,
    0.9,
  );
  drawDot(pen, start, 3, theme.ink);

  if (verdict === 0) {
    if (back > 0) drawParticle(pen, tips[0], theme, color, 0.65);
    drawParticle(pen, tips[1], theme, color);
    return tips[1];
  }
  const proposal = pointAt(pixels, transition.proposalIndex * stride);
  const mark = (at: Point, outcome: Outcome, size: number) =>
    drawOutcome(pen, at, theme, color, outcome, size, Math.min(1, 3 * verdict));
  if (transition.divergent)
    mark(divergencePlace(transition, pixels, viewport), "divergent", 4 + 3 * verdict);
  else if (!kept) mark(proposal, "rejected", 4 + 3 * verdict);
  if (kept) mark(proposal, "accepted", 6 + 6 * verdict);
  // A rejected particle is simply back at its start: it does not travel there.
  const particle = kept ? proposal : start;
  drawParticle(pen, particle, theme, color);
  return particle;
}

/** The faint trace of an earlier transition. */
export function drawEarlier(
  pen: Pen,
  transition: DrawnTransition,
  opacity: number,
  style: TransitionStyle,
): void {
  const { viewport, projection, theme, color, noUTurn } = style;
  const pixels = viewport[noUTurn ? "project" : "projectPath"](transition.arc, projection);
  tracePath(pen, pixels);
  stroke(pen, color, 1.1 * weightOf(pixels), opacity);
  const mark = (at: Point, outcome: Outcome) =>
    drawOutcome(pen, at, theme, color, outcome, 5, Math.min(1, 2 * opacity));
  if (transition.divergent) mark(divergencePlace(transition, pixels, viewport), "divergent");
  else if (!transition.accepted && !noUTurn) mark(pointAt(pixels, lastIndex(pixels)), "rejected");
}
