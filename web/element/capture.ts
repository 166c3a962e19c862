// The figure on the page's colour, as a picture or as video. Each is painted afresh, with no handles.

import { CanvasSurface } from "../draw/canvas-surface.js";
import type { Paintable } from "../draw/svg-surface.js";
import type { View } from "../views/shared/view.js";
import type { Picture } from "./caption.js";
import { create } from "./dom.js";

/** Seven inches at 300 dots an inch. */
const PRINT_WIDTH = 2100;
/** Safari refuses a canvas of more pixels, and other browsers one with a much longer side. */
const MOST_PIXELS = 16e6;
const LONGEST_SIDE = 16_000;

type Size = Pick<Picture, "width" | "height">;

const sizeOf = (screen: Element): Size => ({
  width: screen.clientWidth,
  height: screen.clientHeight,
});

/** Paints `view` with `ratio` pixels to each CSS pixel. */
function paint(view: Paintable, { width, height }: Size, surface: CanvasSurface, ratio: number) {
  surface.begin({ x: 0, y: 0, width, height }, ratio);
  if (width > 0 && height > 0) view.paint(surface, width, height);
  return surface.pen.canvas;
}

function flatten(
  source: HTMLCanvasElement | undefined,
  color: string,
  copy: HTMLCanvasElement,
): void {
  const pen = copy.getContext("2d");
  if (!pen) return;
  pen.fillStyle = color;
  pen.fillRect(0, 0, copy.width, copy.height);
  if (!source) return;
  // A video keeps its size, so a figure that changes its shape is centred in it.
  const scale = Math.min(copy.width / source.width, copy.height / source.height);
  const [width, height] = [source.width, source.height].map((side) => Math.round(side * scale));
  pen.drawImage(source, (copy.width - width) >> 1, (copy.height - height) >> 1, width, height);
}

function blankLike(size: Size, ratio: number) {
  const [width, height] = [size.width, size.height].map((side) => `${Math.ceil(side * ratio)}`);
  return create("canvas", { width, height });
}

/** A whole number if that fits, so that thin lines fall on whole pixels. */
export function printRatio({ width, height }: Size): number {
  const wanted = Math.ceil(Math.max(devicePixelRatio, PRINT_WIDTH / (width || PRINT_WIDTH)));
  const most = Math.sqrt(MOST_PIXELS / (width * height));
  return Math.min(wanted, most, LONGEST_SIDE / Math.max(width, height));
}

export function toPng(picture: Picture, color: string): Promise<Blob> {
  const ratio = printRatio(picture);
  const [surface, copy] = [new CanvasSurface(), blankLike(picture, ratio)];
  flatten(paint(picture, picture, surface, ratio), color, copy);
  surface.release();
  return new Promise((resolve, reject) => {
    copy.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The figure has no size."))));
  });
}

/** A canvas gives a frame only when it is painted, and a video of a still must last too. */
const STILL_FRAME_MILLISECONDS = 100;

export class Recordings {
  readonly #screen: HTMLCanvasElement;
  readonly #copies = new Map<MediaStreamTrack, HTMLCanvasElement>();
  /** A surface's cached layers belong to one view. */
  #painted: { view: View; surface: CanvasSurface } | undefined;
  #repeat: ReturnType<typeof setTimeout> | undefined;

  constructor(screen: HTMLCanvasElement) {
    this.#screen = screen;
  }

  /** Before there is a view, the video is blank. */
  start(view: View | undefined, color: string, frameRate?: number): MediaStream {
    const copy = blankLike(sizeOf(this.#screen), devicePixelRatio);
    flatten(undefined, color, copy);
    const stream = copy.captureStream(frameRate);
    this.#copies.set(stream.getTracks()[0], copy);
    this.update(view, color);
    return stream;
  }

  update(view: View | undefined, color: string): void {
    if (this.#copies.size === 0) return;
    if (view !== this.#painted?.view) {
      this.#painted?.surface.release();
      this.#painted = view && { view, surface: new CanvasSurface() };
    }
    const surface = this.#painted?.surface;
    const size = sizeOf(this.#screen);
    this.#send(view && surface && paint(view, size, surface, devicePixelRatio), color);
  }

  #send(picture: HTMLCanvasElement | undefined, color: string): void {
    for (const [track, copy] of this.#copies) {
      if (track.readyState === "ended") this.#copies.delete(track);
      else flatten(picture, color, copy);
    }
    clearTimeout(this.#repeat);
    if (this.#copies.size === 0) this.stop();
    else this.#repeat = setTimeout(() => this.#send(picture, color), STILL_FRAME_MILLISECONDS);
  }

  stop(): void {
    for (const track of this.#copies.keys()) track.stop();
    this.#copies.clear();
    this.#painted?.surface.release();
    this.#painted = undefined;
  }
}
