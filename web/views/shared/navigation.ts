// Panning and zooming. A plain wheel or a single thumb is left to scroll the page.

import { type Bounds, clamp, contains, type Point, type Viewport } from "../../draw/viewport.js";
import { type Draggable, locateOn } from "./drag.js";

const KEY_ZOOMS: Record<string, number> = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };
/** A press that moves fewer pixels than this is a click. */
const SLACK = 4;

function centreOf({ area }: Viewport): Point {
  return [area.x + area.width / 2, area.y + area.height / 2];
}

/** The bounds after the point under `from` moves to `to`, with all around it `zoom` times as large. */
function moved(viewport: Viewport, from: Point, to: Point, zoom = 1): Bounds {
  const { x, y, width, height } = viewport.area;
  const source = (u: number, v: number) =>
    viewport.invert([from[0] + (u - to[0]) / zoom, from[1] + (v - to[1]) / zoom]);
  const [left, top] = source(x, y);
  const [right, bottom] = source(x + width, y + height);
  return { x: [left, right], y: [bottom, top] };
}

export class Navigation implements Draggable {
  #handles: Partial<Draggable> = {};
  #pan: { viewport: Viewport; from: Point; moved: boolean } | undefined;
  /** The panels that can be navigated now. */
  readonly #viewports: () => Viewport[];
  readonly #hasHandles: () => boolean;
  readonly #show: (bounds: Bounds | undefined) => void;

  constructor(
    viewports: () => Viewport[],
    hasHandles: () => boolean,
    show: (bounds: Bounds | undefined) => void,
  ) {
    this.#viewports = viewports;
    this.#hasHandles = hasHandles;
    this.#show = show;
  }

  /** The view's own handles, which come first unless they are hidden. */
  get handles(): Partial<Draggable> {
    return this.#hasHandles() ? this.#handles : {};
  }

  set handles(handles: Partial<Draggable>) {
    this.#handles = handles;
  }

  hit(at: Point, isTouch?: boolean) {
    const hit = this.handles.hit?.(at, isTouch);
    return hit !== "handle" && this.#under(at) ? "background" : hit;
  }

  grab(at: Point, isTouch?: boolean): void {
    const viewport = this.hit(at, isTouch) === "background" && this.#under(at);
    if (viewport) this.#pan = { viewport, from: at, moved: false };
    else this.handles.grab?.(at);
  }

  move(to: Point): void {
    const pan = this.#pan;
    if (!pan) this.handles.move?.(to);
    else if (pan.moved || Math.hypot(to[0] - pan.from[0], to[1] - pan.from[1]) > SLACK) {
      pan.moved = true;
      this.#show(moved(pan.viewport, pan.from, to));
    }
  }

  release(): void {
    // A drag ends even if its handle was hidden meanwhile.
    const handles = this.#handles;
    const pan = this.#pan;
    this.#pan = undefined;
    if (pan) {
      // A click still makes the handle jump.
      if (pan.moved || this.handles.hit?.(pan.from) !== "plot") return;
      handles.grab?.(pan.from);
      handles.move?.(pan.from);
    }
    handles.release?.();
  }

  nudge(by: Point): unknown {
    if (this.handles.nudge) return this.handles.nudge(by);
    const [viewport] = this.#viewports();
    return !!viewport && this.#show(moved(viewport, [4 * by[0], 4 * by[1]], [0, 0]));
  }

  /** Listens for zooming until `signal` aborts. */
  listen(canvas: HTMLCanvasElement, signal: AbortSignal): void {
    const options = { signal, passive: false };
    let pinch: { viewport: Viewport; from: Point; gap: number } | undefined;
    const wheel = (event: WheelEvent) => {
      const at = locateOn(canvas, event);
      const viewport = this.#under(at);
      if (!viewport || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 16 : 1);
      this.#show(moved(viewport, at, at, Math.exp(-clamp(pixels, -25, 25) / 100)));
    };
    const key = (event: KeyboardEvent) => {
      const [viewport] = this.#viewports();
      const zoom = KEY_ZOOMS[event.key];
      if (!viewport || event.ctrlKey || event.metaKey || !(zoom || event.key === "0")) return;
      event.preventDefault();
      const centre = centreOf(viewport);
      this.#show(zoom ? moved(viewport, centre, centre, zoom) : undefined);
    };
    const touch = (event: TouchEvent) => {
      if (event.type === "touchstart") pinch = undefined;
      if (event.touches.length !== 2) return;
      const [[x0, y0], [x1, y1]] = Array.from(event.touches, (each) => locateOn(canvas, each));
      const at: Point = [(x0 + x1) / 2, (y0 + y1) / 2];
      const gap = Math.hypot(x1 - x0, y1 - y0) + 1;
      const viewport = pinch?.viewport ?? this.#under(at);
      if (!viewport) return;
      if (event.cancelable) event.preventDefault();
      if (pinch) this.#show(moved(viewport, pinch.from, at, gap / pinch.gap));
      else pinch = { viewport, from: at, gap };
    };
    canvas.addEventListener("wheel", wheel, options);
    canvas.addEventListener("keydown", key, options);
    canvas.addEventListener("touchstart", touch, options);
    canvas.addEventListener("touchmove", touch, options);
  }

  #under(at: Point): Viewport | undefined {
    return this.#viewports().find(({ area }) => contains(area, at));
  }
}
