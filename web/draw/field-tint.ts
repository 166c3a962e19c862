// The strength of a field that varies, as a tint: one colour for each sign.

import { traceLevels, traceRings } from "./contours.js";
import { fill, type Pen } from "./surface.js";
import type { Theme } from "./theme.js";
import { type Bounds, type Point, span, type Viewport } from "./viewport.js";

export const MAP_SIZE = 48;
const LEVELS = Array.from({ length: 10 }, (_, level) => (level + 0.5) / 10);

/** Strengths from -1 to 1 at `gridPoints(bounds, MAP_SIZE)`. */
export interface FieldMap {
  bounds: Bounds;
  values: Float64Array;
}

export function strengthAt({ bounds, values }: FieldMap, [x, y]: Point): number {
  const column = Math.floor((MAP_SIZE * (x - bounds.x[0])) / span(bounds.x));
  const row = Math.floor((MAP_SIZE * (y - bounds.y[0])) / span(bounds.y));
  return values[row * MAP_SIZE + column] ?? 0;
}

export function drawTint(pen: Pen, viewport: Viewport, theme: Theme, map: FieldMap): void {
  for (const sign of [1, -1]) {
    const values = map.values.map((value) => sign * value);
    for (const rings of traceLevels(values, LEVELS, map.bounds, MAP_SIZE)) {
      traceRings(pen, viewport, rings);
      fill(pen, sign > 0 ? theme.magnetic : theme.hmc, 0.02);
    }
  }
}
