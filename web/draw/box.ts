// The box that a 3-D density stands in: its floor and far walls, its axes, and a cloud of points.

import { tickStep, ticks } from "d3-array";
import { formatName, formatTick } from "./axes.js";
import type { Camera } from "./camera.js";
import type { Contours } from "./contours.js";
import { drawArrow, drawDot } from "./markers.js";
import { fill, type Pen, stroke, write } from "./surface.js";
import { font, SYMBOL_FONT, type Theme } from "./theme.js";
import { pointAt, tracePath } from "./trail.js";
import { clamp, type Range, span } from "./viewport.js";

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

/** Lengths are in the cube's units, except for `ranges`, which it spans. */
export interface Box {
  ranges: Range[];
  names: string[];
  /** Typical points, three numbers each. */
  cloud: Float64Array;
  /** For each axis, the marginal on the wall across it, where that is known. */
  shadows: (Contours | undefined)[];
}

export function toCube(value: number, range: Range): number {
  return (2 * (value - range[0])) / span(range) - 1;
}

/** The two axes that lie in the wall across `axis`. */
export function axesOfWall(axis: number): [number, number] {
  return [axis === 0 ? 1 : 0, axis === 2 ? 1 : 2];
}

/** From 0 at the back of the cube to 1 at its front, for a size that the camera gave. */
function nearness(size: number): number {
  return clamp(0.5 + 4.5 * (size - 1), 0, 1);
}

/** Begins a path of closed rings on the wall across `axis`: by default, its edge. */
function traceOnWall(pen: Pen, camera: Camera, axis: number, rings: number[][][] = [SQUARE]): void {
  pen.beginPath();
  for (const ring of rings) {
    ring.forEach((point, index) => {
      const [x, y] = camera.locate([
        ...point.slice(0, axis),
        camera.far[axis],
        ...point.slice(axis),
      ]);
      pen[index ? "lineTo" : "moveTo"](x, y);
    });
    pen.closePath();
  }
}

function drawWall(pen: Pen, camera: Camera, theme: Theme, box: Box, axis: number): void {
  traceOnWall(pen, camera, axis);
  fill(pen, theme.ground);
  // Each wall catches the light differently.
  fill(pen, theme.density, [0.045, 0.01, 0.08][axis]);
  stroke(pen, theme.rule, 1);
  const shadow = box.shadows[axis];
  for (const rings of shadow ?? []) {
    traceOnWall(pen, camera, axis, rings);
    fill(pen, theme.density, 0.04);
    stroke(pen, theme.density, 0.6, 0.12);
  }
  if (shadow) return;
  const { pixels } = camera.project(box.cloud, axis);
  for (let k = 0; k < pixels.length; k += 2) {
    drawDot(pen, [pixels[k], pixels[k + 1]], camera.scale / 22, theme.density, 0.035);
  }
}

/** Numbers run along the floor's near edges and up the leftmost edge of the walls. */
export function drawAxis(
  pen: Pen,
  camera: Camera,
  theme: Theme,
  axis: number,
  name: string,
  range: Range,
  place = (value: number) => toCube(value, range),
): void {
  const [farX, farY] = camera.far;
  const leftmost = camera.locate([farX, -farY, 0])[0] < camera.locate([-farX, farY, 0])[0] ? 1 : -1;
  const along = (t: number) =>
    camera.locate(
      axis === 2
        ? [leftmost * farX, -leftmost * farY, t]
        : axis === 0
          ? [t, -farY, -1]
          : [-farX, t, -1],
    );
  const [from, to, centre] = [along(-1), along(1), camera.locate([0, 0, 0])];
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
  const side = Math.sign(normal[0] * (from[0] - centre[0]) + normal[1] * (from[1] - centre[1]));
  const beside = (t: number, gap: number) => {
    const [x, y] = along(t);
    return [x + side * normal[0] * gap, y + side * normal[1] * gap] as const;
  };
  const lean = side * normal[0];
  const align = Math.abs(lean) < 0.4 ? "center" : lean < 0 ? "right" : "left";
  const gap = align === "center" ? 12 : 8;
  const style = { font: font(theme, 11), color: theme.muted, align } as const;
  // The name takes the middle of the edge, where it displaces any number that would touch it.
  write(pen, formatName(name), ...beside(0, gap), {
    ...style,
    font: SYMBOL_FONT,
    color: theme.ink,
  });
  tracePath(pen, Float32Array.of(...beside(-1, 0), ...beside(1, 0)));
  stroke(pen, theme.rule, 1);
  let written = -Infinity;
  const count = clamp(length / 50, 4, 5);
  for (const value of ticks(...range, count)) {
    const t = place(value);
    tracePath(pen, Float32Array.of(...beside(t, 0), ...beside(t, 4)));
    stroke(pen, theme.muted, 1, 0.6);
    const clear =
      (t === -1 && axis === 2 && length > 30) ||
      (Math.min(Math.abs(t), 1.2 - Math.abs(t)) * length) / 2 > 15;
    if (!clear || ((t - written) * length) / 2 < 13) continue;
    written = t;
    write(pen, formatTick(value, tickStep(...range, count)), ...beside(t, gap), style);
  }
}

export function drawBox(pen: Pen, camera: Camera, theme: Theme, box: Box): void {
  for (const axis of [0, 1, 2]) drawWall(pen, camera, theme, box, axis);
  for (const axis of [0, 1, 2])
    drawAxis(pen, camera, theme, axis, box.names[axis], box.ranges[axis]);
  const { pixels, sizes } = camera.project(box.cloud);
  sizes.forEach((size, i) => {
    const near = nearness(size);
    const radius = (0.7 + 1.5 * near) * clamp(camera.scale / 120, 0.7, 1.1);
    drawDot(pen, [pixels[2 * i], pixels[2 * i + 1]], radius, theme.density, 0.2 + 0.4 * near);
  });
}

/** Nearer lines are bolder. An arrow on each points along it or, if `sign` is -1, against it. */
export function drawFieldLines(
  pen: Pen,
  camera: Camera,
  theme: Theme,
  lines: Float64Array[],
  sign: number,
): void {
  for (const line of lines) {
    const { pixels, sizes } = camera.project(line);
    const middle = sizes.length >> 1;
    if (middle < 2) continue;
    const near = nearness(sizes[middle]);
    tracePath(pen, pixels);
    stroke(pen, theme.muted, 0.7 + 0.7 * near, 0.3 + 0.45 * near);
    const [[x0, y0], [x, y]] = [pointAt(pixels, middle - sign), pointAt(pixels, middle)];
    const angle = Math.atan2(y - y0, x - x0);
    const barb = (side: number) => [x - 6 * Math.cos(angle + side), y - 6 * Math.sin(angle + side)];
    tracePath(pen, Float32Array.of(...barb(0.45), x, y, ...barb(-0.45)));
    stroke(pen, theme.muted, 1.2, 0.4 + 0.5 * near);
  }
}

export interface Spiral {
  /** In the cube's units, three numbers each. */
  points: Float64Array;
  head: number;
  /** The field's direction, of length 1, or nothing but zeros. */
  field: number[];
  color: string;
  weight: number;
}

/** The path's shadow on each wall, and a plumb line from the particle to the floor. */
export function drawShadows(pen: Pen, camera: Camera, theme: Theme, spiral: Spiral): void {
  const { points, head, weight } = spiral;
  const shadows = [0, 1, 2].map((axis) => camera.project(points, axis).pixels);
  shadows.forEach((pixels, axis) => {
    const strength = axis === 2 ? 0.5 : 0.22;
    pen.save();
    traceOnWall(pen, camera, axis);
    pen.clip();
    tracePath(pen, pixels, 0, head);
    stroke(pen, theme.muted, 1.1 * weight, strength);
    drawDot(pen, pointAt(pixels, head), 3, theme.muted, 1.6 * strength);
    pen.restore();
  });
  const particle = pointAt(camera.project(points).pixels, head);
  tracePath(pen, Float32Array.of(...particle, ...pointAt(shadows[2], head)));
  stroke(pen, theme.muted, 1, 0.45);
}

/**
 * The path up to `head`, and the field as an arrow through the centre. They are drawn from back
 * to front, so that nearer turns are bolder and pass over the arrow.
 */
export function drawSpiral(pen: Pen, camera: Camera, theme: Theme, spiral: Spiral): void {
  const { points, head, field, color, weight } = spiral;
  const { pixels, sizes } = camera.project(points);
  const onArrow = (t: number) => camera.locate(field.map((b) => t * b));
  const stride = Math.ceil(sizes.length / 240);
  const pieces = Array.from({ length: Math.ceil(head / stride) }, (_, piece) => {
    const from = piece * stride;
    const along = field.reduce((sum, b, axis) => sum + b * points[3 * from + axis], 0);
    return { from, lead: sizes[from] - onArrow(along)[2] };
  }).sort((a, b) => a.lead - b.lead);
  const drawPiece = ({ from }: { from: number }) => {
    const to = Math.min(head, from + stride);
    const near = nearness(sizes[from]);
    const freshness = 0.75 + 0.25 * (1 - (head - to) / sizes.length) ** 2;
    const width = weight * (1.5 + 2.6 * near) * freshness;
    tracePath(pen, pixels, from, to);
    stroke(pen, theme.ground, width + 2.5 * weight, 0.5);
    // A little overlap hides the seams between pieces.
    tracePath(pen, pixels, Math.max(0, from - 0.2), Math.min(head, to + 0.2));
    stroke(pen, color, width, Math.min(1, (0.7 + 0.7 * near) * freshness));
  };

  pieces.filter(({ lead }) => lead < 0).forEach(drawPiece);
  if (field.some(Boolean)) {
    const [[x0, y0], [x1, y1]] = [onArrow(-1.05), onArrow(1.15)];
    drawArrow(pen, [x0, y0], [x1 - x0, y1 - y0], theme.ink);
    write(pen, "B", x1 + 8, y1 + 3, { font: SYMBOL_FONT, color: theme.ink });
  }
  pieces.filter(({ lead }) => lead >= 0).forEach(drawPiece);
}
