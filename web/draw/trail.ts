// Paths, given as pixels (x and y in turn). A fractional index lies between two points.

import { circle, type Pen, stroke } from "./surface.js";
import { clamp, type Point } from "./viewport.js";

/** A trail fades in this many stretches, each stroked once. */
const STRETCHES = 28;
/** Passes that lie closer than this, in pixels, are drawn finer, or they would fill in solid. */
const LEAST_SPACING = 5;

export function lastIndex(pixels: Float32Array): number {
  return pixels.length / 2 - 1;
}

export function pointAt(pixels: Float32Array, index: number): Point {
  const inside = clamp(index, 0, lastIndex(pixels));
  const before = 2 * Math.floor(inside);
  const after = 2 * Math.ceil(inside);
  const blend = (axis: number) => {
    const from = pixels[before + axis];
    return from + (pixels[after + axis] - from) * (inside % 1);
  };
  return [blend(0), blend(1)];
}

/** Begins a path along the points between two indices. */
export function tracePath(pen: Pen, pixels: Float32Array, from = 0, to = lastIndex(pixels)): void {
  pen.beginPath();
  pen.moveTo(...pointAt(pixels, from));
  for (let i = Math.floor(from) + 1; i < Math.min(to, lastIndex(pixels)); i++) {
    pen.lineTo(pixels[2 * i], pixels[2 * i + 1]);
  }
  pen.lineTo(...pointAt(pixels, to));
}

/** The share of the usual line width that suits a path. */
export function weightOf(pixels: Float32Array): number {
  let [left, top] = pixels;
  let [right, bottom] = pixels;
  let length = 0;
  for (let k = 2; k < pixels.length; k += 2) {
    const x = pixels[k];
    const y = pixels[k + 1];
    length += Math.hypot(x - pixels[k - 2], y - pixels[k - 1]);
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  const spacing = ((right - left + 20) * (bottom - top + 20)) / length;
  return clamp(spacing / LEAST_SPACING, 0.12, 1);
}

/** The path up to `head`, bold there and thinning with age. */
export function drawTrail(
  pen: Pen,
  pixels: Float32Array,
  head: number,
  color: string,
  opacity = 1,
): void {
  const weight = weightOf(pixels);
  const stretch = lastIndex(pixels) / STRETCHES;
  for (let age = 0; age < STRETCHES && age * stretch < head; age++) {
    const freshness = (1 - age / STRETCHES) ** 2;
    tracePath(pen, pixels, Math.max(0, head - (age + 1) * stretch), head - age * stretch);
    stroke(pen, color, weight * (1.4 + 1.5 * freshness), opacity * (0.62 + 0.38 * freshness));
  }
}

/** A bead on every `stride`-th point up to `head`: the leapfrog points of a subdivided path. */
export function drawBeads(
  pen: Pen,
  pixels: Float32Array,
  head: number,
  stride: number,
  color: string,
): void {
  pen.beginPath();
  for (let i = stride; i <= Math.min(head, lastIndex(pixels)); i += stride) {
    circle(pen, ...pointAt(pixels, i), 1.9);
  }
  pen.fillStyle = color;
  pen.globalAlpha = 0.85;
  pen.fill();
}

/** The last `length` pixels of the path before `head`, tapering to nothing. */
export function drawComet(
  pen: Pen,
  pixels: Float32Array,
  head: number,
  length: number,
  color: string,
): void {
  let reach = 0;
  for (let left = length; left > 0 && reach < head; ) {
    const [x0, y0] = pointAt(pixels, head - reach);
    const [x1, y1] = pointAt(pixels, head - reach - 1);
    const distance = Math.hypot(x1 - x0, y1 - y0);
    reach += Math.min(1, left / distance);
    left -= distance;
  }
  const pieces = 8;
  for (let age = 0; age < pieces; age++) {
    const to = head - (age * reach) / pieces;
    tracePath(pen, pixels, Math.max(0, to - reach / pieces), Math.max(0, to));
    stroke(pen, color, 1.5 - age / pieces, 0.85 * (1 - age / pieces));
  }
}
