// Maps vectors of the target's space to arrows on screen, and back.

import type { Point, Viewport } from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { Orbit } from "./orbit.js";

function withLength([x, y]: Point, length: number): Point {
  const scale = length / (Math.hypot(x, y) || 1);
  return [x * scale, y * scale];
}

/**
 * Momenta and forces as arrows. Each is as long as its two shown components, and points the way
 * that it moves the particle on screen, whatever the mass and the axes' scales.
 */
export class ArrowMap {
  readonly #coordinates: readonly [number, number];
  /** The shown block of F, column by column. */
  readonly #block: number[];

  constructor({ coordinates }: FramedTarget, orbit: Orbit) {
    this.#coordinates = coordinates;
    this.#block = coordinates.flatMap((column) => {
      const velocity = orbit.velocityAlong(column);
      return coordinates.map((row) => velocity[row]);
    });
  }

  toScreen({ scaleX, scaleY }: Viewport, vector: Float64Array, pixelsPerUnit: number): Point {
    const [a, b, c, d] = this.#block;
    const [x, y] = this.#coordinates.map((i) => vector[i]);
    const way: Point = [scaleX * (a * x + c * y), scaleY * (b * x + d * y)];
    return withLength(way, pixelsPerUnit * Math.hypot(x, y));
  }

  fromScreen({ scaleX, scaleY }: Viewport, offset: Point, pixelsPerUnit: number): Point {
    const [a, b, c, d] = this.#block;
    const [x, y] = [offset[0] / scaleX, offset[1] / scaleY];
    const length = (Math.sign(a * d - b * c) * Math.hypot(...offset)) / pixelsPerUnit;
    return withLength([d * x - c * y, a * y - b * x], length);
  }
}
