// The map between two coordinates of the target and pixels.

export type Point = readonly [x: number, y: number];
export type Range = readonly [low: number, high: number];

export interface Bounds {
  x: Range;
  y: Range;
}

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Which two of a row's `dimension` numbers are shown. */
export interface Projection {
  dimension: number;
  coordinates: readonly [horizontal: number, vertical: number];
}

export const PLANE: Projection = { dimension: 2, coordinates: [0, 1] };

/** Points of the plane, x and y in turn. Without `ys` they lie on the axis. */
export function pair(xs: Float64Array, ys?: Float64Array): Float64Array {
  return new Float64Array(2 * xs.length).map((_, k) => (k % 2 ? ys : xs)?.[k >> 1] ?? 0);
}

/** A diverging path reaches numbers that rasterisers mishandle. */
const FARTHEST_PIXEL = 1e5;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function span([low, high]: Range): number {
  return high - low;
}

export function scaleRange(range: Range, factor: number): Range {
  const margin = (span(range) * (factor - 1)) / 2;
  return [range[0] - margin, range[1] + margin];
}

/** The value that lies in `to` as `value` lies in `from`. */
export function remap(value: number, from: Range, to: Range): number {
  return to[0] + ((value - from[0]) * span(to)) / span(from);
}

export function mapBounds(edge: (axis: "x" | "y", end: 0 | 1) => number): Bounds {
  return { x: [edge("x", 0), edge("x", 1)], y: [edge("y", 0), edge("y", 1)] };
}

export function contains(area: Rect, [x, y]: Point): boolean {
  return x >= area.x && x <= area.x + area.width && y >= area.y && y <= area.y + area.height;
}

export function pinInside(area: Rect, [x, y]: Point, margin: number): Point {
  return [
    clamp(x, area.x + margin, area.x + area.width - margin),
    clamp(y, area.y + margin, area.y + area.height - margin),
  ];
}

/** Widens one side of `bounds` until a unit is as long on both axes of `area`. */
export function equalizeScales(bounds: Bounds, area: Rect): Bounds {
  const excess = span(bounds.x) / area.width / (span(bounds.y) / area.height);
  return {
    x: scaleRange(bounds.x, Math.max(1, 1 / excess)),
    y: scaleRange(bounds.y, Math.max(1, excess)),
  };
}

export class Viewport {
  readonly area: Rect;
  readonly bounds: Bounds;
  /** Pixels to one unit; the vertical one is negative, as the axis points up. */
  readonly scaleX: number;
  readonly scaleY: number;

  constructor(area: Rect, bounds: Bounds) {
    this.area = area;
    this.bounds = bounds;
    this.scaleX = area.width / span(bounds.x);
    this.scaleY = -area.height / span(bounds.y);
  }

  x(value: number): number {
    const pixel = this.area.x + (value - this.bounds.x[0]) * this.scaleX;
    return clamp(pixel, -FARTHEST_PIXEL, FARTHEST_PIXEL);
  }

  y(value: number): number {
    const pixel = this.area.y + (value - this.bounds.y[1]) * this.scaleY;
    return clamp(pixel, -FARTHEST_PIXEL, FARTHEST_PIXEL);
  }

  invert([x, y]: Point): Point {
    return [
      this.bounds.x[0] + (x - this.area.x) / this.scaleX,
      this.bounds.y[1] + (y - this.area.y) / this.scaleY,
    ];
  }

  locate(position: ArrayLike<number>, { coordinates: [i, j] }: Projection): Point {
    return [this.x(position[i]), this.y(position[j])];
  }

  /** The pixels of row-major positions, as x and y in turn. */
  project(rows: Float64Array, { dimension, coordinates: [i, j] }: Projection): Float32Array {
    const pixels = new Float32Array((2 * rows.length) / dimension);
    for (let row = 0, k = 0; row < rows.length; row += dimension, k += 2) {
      pixels[k] = this.x(rows[row + i]);
      pixels[k + 1] = this.y(rows[row + j]);
    }
    return pixels;
  }

  /** As `project`, but a path ends where it is too far out to be placed truly. */
  projectPath(rows: Float64Array, projection: Projection): Float32Array {
    const pixels = this.project(rows, projection);
    const lost = pixels.findIndex((pixel) => Math.abs(pixel) === FARTHEST_PIXEL);
    if (lost < 0) return pixels;
    for (let k = 2 * (lost >> 1) + 2; k < pixels.length; k++) pixels[k] = pixels[k - 2];
    return pixels;
  }
}
