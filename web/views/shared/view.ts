// What views have in common: a canvas kept sharp at its CSS size, a clock, panels and a legend.

import {
  type ChainDraws,
  type FieldOption,
  type Warning,
  yieldToEventLoop,
} from "../../api/live.js";
import { AXIS_MARGIN } from "../../draw/axes.js";
import { CanvasSurface } from "../../draw/canvas-surface.js";
import { layOutFigure, type PanelLayout } from "../../draw/layout.js";
import { drawLegend, type LegendEntry, legendHeight } from "../../draw/legend.js";
import { ALL_PARTS, type Part, without } from "../../draw/parts.js";
import { type Surface, write } from "../../draw/surface.js";
import { font, lightTheme, type Theme } from "../../draw/theme.js";
import type { Bounds, Rect, Viewport } from "../../draw/viewport.js";
import { Clock } from "../clock.js";
import type { FramedTarget } from "../target/framed-target.js";
import { isDrawable } from "../target/ranges.js";
import { type Draggable, listenForDrags } from "./drag.js";
import { legendOfFields, type SignedPanel } from "./field-marks.js";
import { Navigation } from "./navigation.js";
import type { ShownPanel } from "./panel.js";
import type { ViewSettings } from "./settings.js";

const CATCH_UP_MILLISECONDS = 2000;
/** A picture for print is worked on in slices of this length, and for no more than this many. */
const SHARPENING = { milliseconds: 50, slices: 200 };
const FOOTNOTE_HEIGHT = 20;
const USUAL_LEGEND_HEIGHT = 82;

type Size = Pick<Rect, "width" | "height">;

/** What the reader changed by dragging or zooming. */
export interface ViewChanges {
  position?: number[];
  momentum?: number[];
  bounds?: Bounds;
  camera?: [number, number];
  data?: object;
}

/** What one panel shows, as plain data. Each view adds its own numbers. */
export interface PanelSnapshot {
  field: FieldOption;
  /** In CSS pixels from the canvas's corner; empty until the view is first painted. */
  plot: Rect;
  bounds: Bounds;
  spread: number[][];
}

export abstract class View {
  /** A multiple of the natural pace. */
  speed = 1;
  /** Whether the reader can pan and zoom. */
  zoomable = false;
  onChange?: (changes: ViewChanges) => void;
  /** The chain view hands over every draw once, in order, with one entry for each panel. */
  onDraws?: (panels: ChainDraws[]) => void;
  /** Called when the chain view drops its draws. */
  onRestart?: () => void;
  /** Called after each frame that changed the picture. */
  onFrame?: () => void;
  /** Called if the engine fails during a frame, after which the view is paused. */
  onError: (error: unknown) => void = (error) => reportError(error);

  protected readonly canvas: HTMLCanvasElement;
  protected target: FramedTarget;
  protected readonly smallestSide: number = 120;
  protected theme = lightTheme;
  /** The parts that are not hidden. A layout's own are fewer in an export, or in a small figure. */
  protected parts = ALL_PARTS;
  /** What stands by each plot in this view. */
  protected extra: "marginals" | "energy" | undefined;
  /** Whether the panels are plots of one plane, so that a row can do without its horizontal axis. */
  protected readonly mayShareAxis: boolean = true;
  /** While a picture is made ready for print, its pixels to a CSS pixel. Time then stands still. */
  protected printRatio: number | undefined;
  /** The panels as `layOut` last laid them out on screen. */
  protected viewports: Viewport[] = [];

  readonly #surface: CanvasSurface;
  readonly #clock = new Clock((seconds) => this.#tick(seconds));
  readonly #observers: (ResizeObserver | IntersectionObserver)[];
  /** Aborts when the view is disposed of. */
  protected readonly lifetime = new AbortController();
  readonly #navigation: Navigation;
  #themes = 0;
  #leastPlotHeight = 0;
  #running = false;
  #seen = false;
  #stale = true;
  #busy = false;
  #paintedRatio = 0;

  /** The canvas must get its size from CSS. A view starts paused. */
  constructor(canvas: HTMLCanvasElement, target: FramedTarget) {
    this.canvas = canvas;
    this.target = target;
    this.#surface = new CanvasSurface(canvas);
    const resizes = new ResizeObserver(() => this.invalidate());
    const visibility = new IntersectionObserver((entries) => {
      this.#seen = entries.at(-1)?.isIntersecting ?? false;
      this.invalidate();
    });
    this.#observers = [resizes, visibility];
    for (const observer of this.#observers) observer.observe(canvas);

    const { signal } = this.lifetime;
    target.onChange = () => this.invalidate();
    // The last two may change a slide's scale, which no observer reports.
    for (const type of ["visibilitychange", "resize", "transitionend"]) {
      addEventListener(type, () => this.visible && this.#clock.wake(), { signal });
    }
    this.#navigation = new Navigation(
      () => (this.zoomable ? this.viewports : []),
      () => this.parts.has("handles"),
      (bounds) => {
        if (bounds && !(isDrawable(bounds.x) && isDrawable(bounds.y))) return;
        this.target.setBounds(bounds);
        this.onChange?.({ bounds: this.target.bounds });
      },
    );
    this.#navigation.listen(canvas, signal);
    listenForDrags(canvas, this.#navigation, signal);
  }

  get playing(): boolean {
    return this.#running;
  }

  /** The settings that only this view has, given or not. */
  get chosen(): { momentum?: number[]; count?: number; sign?: 1 | -1 | "both" } {
    return {};
  }

  /** The bounds of the plot that `x-range` and `y-range` govern. */
  get bounds(): Bounds {
    return this.target.bounds;
  }

  get warnings(): Warning[] {
    return [];
  }

  /** Lets a new view paint in the next frame. Its own observer would report one frame later. */
  assumeSeen(): void {
    this.#seen = true;
    this.invalidate();
  }

  play(): void {
    this.#running = true;
    this.invalidate();
  }

  pause(): void {
    this.#running = false;
    this.invalidate();
  }

  setTheme(theme: Theme): void {
    this.theme = theme;
    this.#themes++;
    this.invalidate();
  }

  /** Leaves out the `hidden` parts, and any lesser ones that would keep the plots lower than this. */
  setParts(hidden: readonly Part[], leastPlotHeight: number): void {
    const parts = without(ALL_PARTS, ...hidden);
    const isSame = [...parts].join() === [...this.parts].join();
    if (isSame && leastPlotHeight === this.#leastPlotHeight) return;
    this.parts = parts;
    this.#leastPlotHeight = leastPlotHeight;
    this.#themes++;
    this.invalidate();
  }

  /** Does the work of the coming frames at once, even out of sight, and paints finely. */
  catchUp(milliseconds = CATCH_UP_MILLISECONDS): void {
    const deadline = performance.now() + milliseconds;
    this.guard(() => {
      // Painting asks for contours and places the particle, so it takes two rounds.
      for (const ratio of [1, 2]) {
        this.#workUntil(deadline);
        this.#repaint(Math.max(ratio, this.#ratio));
      }
    });
    this.invalidate();
  }

  /** Finishes the present picture, finely enough for `ratio`. False if the view is disposed of first. */
  async sharpen(ratio: number): Promise<boolean> {
    const { signal } = this.lifetime;
    let isBusy = true;
    for (let slice = 0; isBusy && slice < SHARPENING.slices; slice++) {
      this.printRatio = ratio;
      // Out of sight, nothing else would lay the plots out.
      if (slice === 0) this.catchUp(SHARPENING.milliseconds);
      else await yieldToEventLoop();
      if (signal.aborted) break;
      isBusy = false;
      this.guard(() => {
        isBusy = this.#workUntil(performance.now() + SHARPENING.milliseconds);
        if (!isBusy) this.#repaint();
      });
    }
    this.printRatio = undefined;
    this.invalidate();
    return !signal.aborted;
  }

  dispose(): void {
    this.#seen = false;
    this.#running = false;
    this.#clock.stop();
    this.lifetime.abort();
    this.#surface.release();
    for (const observer of this.#observers) observer.disconnect();
  }

  /** Takes the whole settings. Bad ones throw and change nothing. */
  abstract configure(settings: ViewSettings): void;
  abstract snapshot(): PanelSnapshot[];
  /** Pauses, and moves on by one unit. */
  abstract step(unit?: "draw" | "leapfrog"): void;
  /** Goes back to the beginning; the same seed then gives the same animation. */
  abstract reset(): void;
  /** Pauses on a finished picture, for readers who want no motion. */
  abstract showStill(): void;
  /** The present state in words, for screen readers. */
  abstract describe(): string;
  /** Draws the present state on any surface. */
  abstract paint(surface: Surface, width: number, height: number): void;

  /** Moves on by `seconds` of real time (0 while paused), calling `invalidate` if anything moved. */
  protected abstract advance(seconds: number): void;

  /** Asks for a new frame. A view that is out of sight does no work until it is seen. */
  protected invalidate(): void {
    this.#stale = true;
    if (this.visible) this.#clock.wake();
  }

  /** From `advance`: asks to be called again in the next frame, with nothing new to paint. */
  protected keepWorking(): void {
    this.#busy = true;
  }

  /** Shows another target from now on. */
  protected adopt(target: FramedTarget): void {
    this.#themes = this.revision + 1;
    this.target = target;
    target.onChange = () => this.invalidate();
  }

  /** Gives the view's handles the pointer and the arrow keys, ahead of panning. */
  protected listen(handles: Partial<Draggable>): void {
    this.#navigation.handles = handles;
  }

  /** The part of a snapshot that all views share. */
  protected panelSnapshot(index: number, field: FieldOption): PanelSnapshot {
    const viewport = this.viewports[index];
    const plot = viewport ? { ...viewport.area } : { x: 0, y: 0, width: 0, height: 0 };
    return {
      field,
      plot,
      bounds: viewport?.bounds ?? this.target.bounds,
      spread: structuredClone(this.target.spread()),
    };
  }

  /** The legend's entries, in a picture that has handles or has none. */
  protected legend(_hasHandles: boolean): LegendEntry[] {
    return [];
  }

  /** A line under the legend, which comes and goes with it. */
  protected footnote(): string {
    return "";
  }

  /** Draws the legend along the bottom of the figure and shares the rest among `count` panels. */
  protected layOut(surface: Surface, size: Size, count: number): PanelLayout[] {
    const { theme } = this;
    const { pen } = surface;
    const footnote = this.footnote();
    const width = size.width - AXIS_MARGIN.left;
    // An export keeps the screen's layout, though its legend is shorter for having no hints.
    const entries = this.legend(this.parts.has("handles"));
    const height = legendHeight(pen, theme, entries, width) + (footnote ? FOOTNOTE_HEIGHT : 0);
    const layouts = this.#arrange(size, count, height, this.isOnScreen(surface) ? [] : ["handles"]);
    const [{ parts, outer }] = layouts;
    if (parts.has("legend")) {
      const key = { x: AXIS_MARGIN.left - 4, y: size.height - height, width, height };
      drawLegend(pen, key, theme, this.legend(parts.has("handles")), outer.x);
      const style = { font: font(theme, 12, 600), color: theme.ink };
      if (footnote) write(pen, footnote, key.x + 1, size.height - FOOTNOTE_HEIGHT / 2, style);
    }
    if (this.isOnScreen(surface)) {
      this.viewports = layouts.map(({ plot }) => this.target.viewport(plot));
    }
    return layouts;
  }

  #arrange(size: Size, count: number, legendHeight: number, omitted: Part[]): PanelLayout[] {
    const lacked = (["marginals", "energy"] as const).filter((part) => part !== this.extra);
    return layOutFigure({
      ...size,
      count,
      aspect: this.target.aspect,
      parts: without(this.parts, ...lacked, ...omitted),
      mayShareAxis: this.mayShareAxis && !this.target.isLine,
      legendHeight,
      leastPlotHeight: this.#leastPlotHeight,
    });
  }

  protected paintBackdrop(
    surface: Surface,
    layout: PanelLayout,
    viewport: Viewport,
    index: number,
    { varying, facing }: ShownPanel,
    strength = 1,
  ) {
    const version = [this.revision, strength, Object.values(viewport.area), varying?.texts].join();
    surface.layer(`backdrop ${index}`, version, layout.outer, ({ pen }) => {
      const map = facing ? varying?.mapOver(viewport.bounds) : undefined;
      this.target.drawBackdrop(pen, viewport, this.theme, map, strength);
    });
  }

  protected fieldLegend(panels: SignedPanel[]): LegendEntry[] {
    // The plots over a legend of the usual height, since its own must not feed back into it.
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const [{ plot }] = this.#arrange({ width, height }, panels.length, USUAL_LEGEND_HEIGHT, [
      "marginals",
      "energy",
    ]);
    return legendOfFields(panels, this.target.viewport(plot).bounds, this.parts);
  }

  /** Whether `surface` is the view's own canvas, and not one that it is being exported to. */
  protected isOnScreen(surface: Surface): boolean {
    return surface === this.#surface;
  }

  /** Rises with each new theme, parts, bounds or contours, to put cached layers out of date. */
  protected get revision(): number {
    return this.#themes + this.target.revision;
  }

  protected get visible(): boolean {
    return this.#seen && !document.hidden;
  }

  /** Runs work that calls the user's density. If that fails, the view stops and reports it. */
  protected guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#running = false;
      this.#clock.stop();
      this.onError(error);
    }
  }

  /** Returns whether work is left. */
  #workUntil(deadline: number): boolean {
    let isBusy: boolean;
    do {
      this.#stale = this.#busy = false;
      this.advance(0);
      isBusy = this.target.refine() || this.#stale || this.#busy;
    } while (isBusy && performance.now() < deadline);
    return isBusy;
  }

  #tick(seconds: number): boolean {
    if (!this.visible) return false;
    let refining = false;
    this.#busy = false;
    this.guard(() => {
      this.advance(this.#running && !this.printRatio ? seconds : 0);
      // A listener may dispose of the view at any point.
      if (this.#seen && (this.#stale || this.#paintedRatio !== this.#ratio)) this.#repaint();
      refining = this.#seen && this.target.refine();
    });
    return this.#running || refining || this.#busy;
  }

  /** Device pixels to a CSS pixel, where a slide show or a page may have enlarged the canvas. */
  get #ratio(): number {
    const scale = this.canvas.getBoundingClientRect().width / this.canvas.clientWidth;
    return devicePixelRatio * (scale > 1.02 ? Math.round(20 * scale) / 20 : 1);
  }

  #repaint(ratio = this.#ratio): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (Math.min(width, height) < this.smallestSide) return;
    this.#stale = false;
    this.#paintedRatio = ratio;
    this.#surface.begin({ x: 0, y: 0, width, height }, ratio);
    this.paint(this.#surface, width, height);
    this.onFrame?.();
  }
}
