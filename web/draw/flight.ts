// One transition at some moment of its telling: the kick, the flight, then the verdict.

import { drawArrow, drawDot, drawOutcome, drawParticle, type Outcome } from "./markers.js";
import { type Pen, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import { drawBeads, drawTrail, lastIndex, pointAt, tracePath, weightOf } from "./trail.js";
import { type Point, type Projection, pinInside, type Viewport } from "./viewport.js";

const PIXELS_PER_MOMENTUM = 26;
const MOST_BEADS = 100;

export interface Flight {
  /** The path with each drift subdivided evenly. */
  arc: Float64Array;
  /** Its leapfrog points. */
  path: Float64Array;
  momentum: Float64Array;
  accepted: boolean;
  divergent: boolean;
}

/** How far each act has gone, from 0 to 1. */
export interface Progress {
  kick: number;
  flight: number;
  verdict: number;
}

export interface FlightStyle {
  viewport: Viewport;
  projection: Projection;
  theme: Theme;
  color: string;
}

export function ease(t: number): number {
  return t * t * (3 - 2 * t);
}

function outcomeOf({ accepted, divergent }: Flight): Outcome {
  if (divergent) return "divergent";
  return accepted ? "accepted" : "rejected";
}

/** A divergence has no meaningful end, so it is marked at the edge that it left by. */
function outcomePlace({ divergent }: Flight, end: Point, viewport: Viewport): Point {
  return divergent ? pinInside(viewport.area, end, 10) : end;
}

/** Points the way the particle sets off on screen, even where the axes' scales differ. */
function momentumArrow({ momentum }: Flight, style: FlightStyle, growth: number): Point {
  const [px = 0, py = 0] = style.projection.coordinates.map((index) => momentum[index]);
  const dx = px * style.viewport.scaleX;
  const dy = py * style.viewport.scaleY;
  const length = growth * (12 + PIXELS_PER_MOMENTUM * Math.hypot(px, py));
  return [(dx * length) / Math.hypot(dx, dy), (dy * length) / Math.hypot(dx, dy)];
}

export function drawFlight(pen: Pen, flight: Flight, progress: Progress, style: FlightStyle): void {
  const { viewport, projection, theme, color } = style;
  const pixels = viewport.projectPath(flight.arc, projection);
  const head = progress.flight * lastIndex(pixels);
  const start = pointAt(pixels, 0);
  const tip = pointAt(pixels, head);
  const steps = flight.path.length / projection.dimension - 1;
  const verdict = ease(progress.verdict);

  // A halo lifts the path off the draws beneath it.
  tracePath(pen, pixels, 0, head);
  stroke(pen, theme.ground, 5 * weightOf(pixels), 0.45);
  drawTrail(pen, pixels, head, color, flight.accepted ? 1 : 1 - 0.4 * verdict);
  if (steps > 0 && steps <= MOST_BEADS) {
    drawBeads(pen, pixels, head, lastIndex(pixels) / steps, color);
  }
  drawArrow(pen, start, momentumArrow(flight, style, ease(progress.kick)), theme.ink, 0.9);
  drawDot(pen, start, 3, theme.ink);

  if (verdict > 0) {
    const size = flight.accepted ? 6 + 6 * verdict : 4 + 3 * verdict;
    const at = outcomePlace(flight, tip, viewport);
    drawOutcome(pen, at, theme, color, outcomeOf(flight), size, Math.min(1, 3 * verdict));
  }
  // A rejected particle is simply back at its start: it does not travel there.
  drawParticle(pen, verdict > 0 && !flight.accepted ? start : tip, theme, color);
}

/** The faint trace of an earlier flight. */
export function drawEcho(pen: Pen, flight: Flight, opacity: number, style: FlightStyle): void {
  const { viewport, projection, theme, color } = style;
  const pixels = viewport.projectPath(flight.arc, projection);
  tracePath(pen, pixels);
  stroke(pen, color, 1.1 * weightOf(pixels), opacity);
  if (flight.accepted) return;
  const end = outcomePlace(flight, pointAt(pixels, lastIndex(pixels)), viewport);
  drawOutcome(pen, end, theme, color, outcomeOf(flight), 5, Math.min(1, 2 * opacity));
}
