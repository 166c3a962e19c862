// What drawing code may ask of its medium. An SVG writer needs to implement no more than this.

import type { Rect } from "./viewport.js";

/** The part of the Canvas 2D API in use. Coordinates are CSS pixels; styles are CSS colours. */
export type Pen = Pick<
  CanvasRenderingContext2D,
  | "save"
  | "restore"
  | "beginPath"
  | "closePath"
  | "moveTo"
  | "lineTo"
  | "ellipse"
  | "rect"
  | "clip"
  | "fill"
  | "stroke"
  | "fillText"
  | "setLineDash"
  | "fillStyle"
  | "strokeStyle"
  | "globalAlpha"
  | "lineWidth"
  | "lineCap"
  | "lineJoin"
  | "font"
  | "textAlign"
  | "textBaseline"
> & { measureText(text: string): { width: number } };

export interface Dots {
  /** x and y of each dot, in pixels. */
  pixels: Float32Array;
  radius: number;
  opacity: number;
  color: string;
  /** Blends each dot from `color` here, at value 0, to the batch's own colour, at 1. */
  shading?: { values: Float64Array; color: string };
}

export const TONES = 256;
export const SHADES = 16;

/** A picture of cells. */
export interface Raster {
  columns: number;
  /** Row by row from the top: a tone, plus `TONES` times a shade. */
  cells: Uint16Array;
  /** The colour and opacity of each such number, with red in the lowest byte. */
  palette: Uint32Array;
}

export interface Surface {
  readonly pen: Pen;
  /** Draws many small dots, clipped to `area`. */
  dots(area: Rect, dots: Dots): void;
  /** Stretches a raster smoothly over `area`. */
  raster(area: Rect, raster: Raster, opacity: number): void;
  /** Calls `paint`, or repeats what it drew the last time `name` had this `version`. */
  layer(name: string, version: string, area: Rect, paint: (surface: Surface) => void): void;
}

export function fill(pen: Pen, color: string, opacity = 1): void {
  pen.fillStyle = color;
  pen.globalAlpha = opacity;
  pen.fill("evenodd");
}

export function stroke(pen: Pen, color: string, width: number, opacity = 1): void {
  pen.strokeStyle = color;
  pen.lineWidth = width;
  pen.lineJoin = "round";
  pen.globalAlpha = opacity;
  pen.stroke();
}

export function segment(pen: Pen, x0: number, y0: number, x1: number, y1: number): void {
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
}

/** Adds a circle to the current path, narrowed to `squash` of its width. */
export function circle(pen: Pen, x: number, y: number, radius: number, squash = 1): void {
  pen.moveTo(x + radius * squash, y);
  pen.ellipse(x, y, radius * squash, radius, 0, 0, 2 * Math.PI);
}

export function box(pen: Pen, area: Rect): void {
  pen.beginPath();
  pen.rect(area.x, area.y, area.width, area.height);
}

export function clipped(pen: Pen, area: Rect, paint: () => void): void {
  pen.save();
  box(pen, area);
  pen.clip();
  paint();
  pen.restore();
}

export interface TextStyle {
  font: string;
  color: string;
  align?: CanvasTextAlign;
}

/** The first of `texts` that is no wider than `room`. */
export function firstFitting(pen: Pen, texts: string[], room: number, font: string) {
  pen.font = font;
  return texts.find((text) => pen.measureText(text).width <= room);
}

/** Writes one line, centred vertically on `y`, and returns its width. */
export function write(pen: Pen, text: string, x: number, y: number, style: TextStyle): number {
  pen.font = style.font;
  pen.fillStyle = style.color;
  pen.textAlign = style.align ?? "left";
  pen.textBaseline = "middle";
  pen.globalAlpha = 1;
  pen.fillText(text, x, y);
  return pen.measureText(text).width;
}
