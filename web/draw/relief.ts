// A height field as a lit block of land, and what of a line upon it the eye can see.

import type { Camera } from "./camera.js";
import { blend } from "./colors.js";
import { interpolate } from "./contours.js";
import { fill, type Pen, stroke } from "./surface.js";
import type { Theme } from "./theme.js";
import { clamp } from "./viewport.js";

/** The points along a side of the grid. They span the cube, and heights run from -1 to 1. */
export const RELIEF_SIZE = 121;
const CELLS = RELIEF_SIZE - 1;
/** A line of sight may graze the land by this much, as its own point lies on it. */
const GRAZE = 0.03;
const SHADOW = [10, 18, 56];

function heightAt(heights: Float64Array, x: number, y: number): number {
  return interpolate(heights, RELIEF_SIZE, ((x + 1) * CELLS) / 2, ((y + 1) * CELLS) / 2);
}

/** Whether a point lies on the block, with no ridge between it and the eye. */
export function isSeen(heights: Float64Array, { eye }: Camera, point: ArrayLike<number>): boolean {
  let [x, y, z] = [point[0], point[1], point[2]];
  const share = 2 / CELLS / Math.hypot(eye[0] - x, eye[1] - y);
  const [dx, dy, dz] = eye.map((end, axis) => (end - point[axis]) * share);
  const isOver = () => Math.abs(x) <= 1 && Math.abs(y) <= 1;
  if (!isOver()) return false;
  for (; z < 1 && isOver(); x += dx, y += dy, z += dz) {
    if (heightAt(heights, x, y) > z + GRAZE) return false;
  }
  return true;
}

/** A line on the land, three numbers to a point, as the camera has it. */
export function sight(heights: Float64Array, camera: Camera, points: Float64Array) {
  const { pixels, sizes } = camera.project(points);
  return { pixels, seen: sizes.map((_, k) => +isSeen(heights, camera, points.subarray(3 * k))) };
}

/** Adds to the current path the stretches of a line that are seen. */
export function traceSeen(
  pen: Pen,
  { pixels, seen }: ReturnType<typeof sight>,
  from = 0,
  to = seen.length - 1,
): void {
  for (let k = from, joined = false; k < to; k++) {
    const drawn: boolean = seen[k] * seen[k + 1] === 1;
    if (drawn && !joined) pen.moveTo(pixels[2 * k], pixels[2 * k + 1]);
    if (drawn) pen.lineTo(pixels[2 * k + 2], pixels[2 * k + 3]);
    joined = drawn;
  }
}

const mix = (from: number[], to: number[], share: number) =>
  from.map((channel, i) => Math.round(channel + (to[i] - channel) * share));

/** Facets `stride` cells wide are laid from back to front, under a lamp at the viewer's left. */
export function drawRelief(
  pen: Pen,
  camera: Camera,
  theme: Theme,
  heights: Float64Array,
  stride: number,
): void {
  const [ground, density] = [blend(theme.ground), blend(theme.ground, theme.density)];
  const dark = ground[1] < 128;
  const sheen = dark ? mix(density, [255, 255, 255], 0.3) : [255, 255, 255];
  const [east, north] = camera.eye.map((along) => along / Math.hypot(camera.eye[0], camera.eye[1]));
  const lamp = [0.62 * north + 0.1 * east, 0.1 * north - 0.62 * east, 0.78];
  const colorOf = (z: number, normal: number[]) => {
    const base = mix(ground, density, (dark ? 0.2 : 0.11) + (dark ? 0.26 : 0.2) * (1 - z));
    const facing = normal.reduce((sum, n, i) => sum + n * lamp[i], 0) / Math.hypot(...normal);
    const light = facing - lamp[2];
    const shade = light > 0 ? (dark ? 1.3 : 3) * light : (dark ? -0.75 : -0.26) * light;
    return `rgb(${mix(base, light > 0 ? sheen : SHADOW, shade)})`;
  };
  // Columns and rows count from the far corner.
  const [farX, farY] = camera.far;
  const corner = (column: number, row: number) => {
    const [x, y] = [column, row].map((t, axis) => camera.far[axis] * (1 - (2 * t) / CELLS));
    return [x, y, heightAt(heights, x, y)];
  };
  const polygon = (corners: number[][], color: string) => {
    pen.beginPath();
    for (const point of corners) {
      const [x, y] = camera.locate(point);
      pen.lineTo(x, y);
    }
    fill(pen, color);
  };
  const run = (4 * stride) / CELLS / camera.height;
  for (let row = 0; row < CELLS; row += stride) {
    for (let column = 0; column < CELLS; column += stride) {
      // Each facet reaches under the next ones, which hides the seams.
      const [right, near] = [column, row].map((t) => Math.min(CELLS, t + stride + 0.7));
      const outline = [
        corner(column, row),
        corner(right, row),
        corner(right, near),
        corner(column, near),
      ];
      const [a, b, c, d] = [0, 1, 2, 3].map(
        (k) => corner(column + stride * (k % 2), row + stride * (k >> 1))[2],
      );
      const normal = [farX * (b + d - a - c), farY * (c + d - a - b), run];
      polygon(outline, colorOf((a + b + c + d) / 4, normal));
    }
  }
  for (const axis of [0, 1]) {
    if (Math.abs(camera.eye[axis]) < 1) continue;
    const rim = Array.from({ length: RELIEF_SIZE }, (_, t) =>
      axis ? corner(t, CELLS) : corner(CELLS, t),
    );
    const feet = [rim[CELLS], rim[0]].map(([x, y]) => [x, y, -1]);
    polygon([...rim, ...feet], colorOf(1, [axis ? 0 : -farX, axis ? -farY : 0, 0.75]));
    pen.closePath();
    stroke(pen, theme.density, 1, 0.4);
  }
}

/** Points of the plane, x and y in turn, with the land's height at each. */
export function drape(heights: Float64Array, plane: ArrayLike<number>): Float64Array {
  const points = new Float64Array(1.5 * plane.length);
  for (let k = 0; 2 * k < plane.length; k++) {
    // A diverging path is cut off.
    const [x, y] = [0, 1].map((axis) => clamp(plane[2 * k + axis], -4, 4));
    points.set([x, y, heightAt(heights, x, y)], 3 * k);
  }
  return points;
}
