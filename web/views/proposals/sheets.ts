// The proposals as a density, with or without its mesh. Whatever changes is first drawn as finely as
// a frame allows, and then refined while it holds still. All panels share one tone scale.

import { type KickLine, openAll } from "../../api/live.js";
import { expose, paletteOf, typicalDensity } from "../../draw/glow.js";
import { glowIcon, icons, type LegendEntry } from "../../draw/legend.js";
import { clipped, type Pen, type Raster, type Surface, stroke, write } from "../../draw/surface.js";
import { font, type Theme } from "../../draw/theme.js";
import { clamp, PLANE, type Rect, type Viewport } from "../../draw/viewport.js";
import { Pacer } from "../clock.js";
import { LIMITS } from "../limits.js";
import { formatCount, formatPercent } from "../shared/format.js";
import type { FramedTarget } from "../target/framed-target.js";
import {
  colorsOf,
  isHot,
  isJudged,
  jumpLag,
  type Moment,
  type ProposalMarks,
  type ProposalSettings,
  remarkOn,
  usualCount,
} from "./marks.js";
import { type Order, RINGS, type Sheet, SheetPanel } from "./sheet-panel.js";

/** A first picture should take this long: within a frame under a drag, and a few while it unfolds. */
const DRAFT_MILLISECONDS = { changing: 7, unfolding: 24 };
/** In multiples of the usual count of dots. */
const PARTICLES = { fewest: 0.1, first: 0.4, most: 12 };
/** Each picture of what holds still has this many times the particles of the one before. */
const REFINEMENT = 8;
const CELLS_PER_PARTICLE = 16;
const FEWEST_CELLS = 20_000;
const MOST_CELLS_A_SIDE = 2048;
/** The last picture fades over this share of the next trajectory. */
const FADE_SHARE = 0.1;
/** The opacity of the density under a mesh. */
const UNDER_MESH = 0.4;

interface Picture {
  /** The same for orders that differ only in how fine they are. */
  key: string;
  order: Order;
  sheets: Sheet[];
  cells: Raster["cells"][];
}

export interface SheetState {
  steps: number;
  /** Undefined before the first step. */
  sheet: Sheet | undefined;
}

function drawMesh(pen: Pen, viewport: Viewport, lines: KickLine[], color: string): void {
  const width = clamp(Math.min(viewport.area.width, viewport.area.height) / 400, 0.6, 1.1);
  for (const { kick, points } of lines) {
    const pixels = viewport.project(points, PLANE);
    pen.beginPath();
    for (let k = 0; k < pixels.length; k += 2) {
      if (Number.isNaN(pixels[k])) continue;
      pen[Number.isFinite(pixels[k - 2]) ? "lineTo" : "moveTo"](pixels[k], pixels[k + 1]);
    }
    // Stronger kicks are rarer, so their rings are fainter.
    if (kick) stroke(pen, color, width, 1 - (0.55 * kick) / Math.max(...RINGS));
    else stroke(pen, color, 0.6 * width, 0.55);
  }
}

export class Sheets implements ProposalMarks<SheetState> {
  /** Or a mode would be taken for proposals in it. */
  readonly ground = 0.6;
  readonly #settings: ProposalSettings;
  readonly #target: FramedTarget;
  readonly #sheets: SheetPanel[];
  readonly #count: number;
  readonly #pacer: Pacer;
  #start: Float64Array;
  #latest: Picture | undefined;
  #fading: Picture | undefined;
  #job:
    | (Omit<Picture, "sheets" | "cells"> & { left: SheetPanel[]; spent: number; isDraft: boolean })
    | undefined;
  /** The particles of a draft that take a millisecond, for a whole trajectory. */
  #rate: number;

  /** It shows the picture of the `last` marks until it has its own, so that a slider does not flicker. */
  constructor(
    target: FramedTarget,
    settings: ProposalSettings,
    start: Float64Array,
    last?: ProposalMarks,
  ) {
    this.#target = target;
    this.#settings = settings;
    this.#start = start;
    this.#count = usualCount(target, settings);
    this.#sheets = openAll(settings.panels, (panel) => new SheetPanel(target, settings, panel));
    const like =
      last instanceof Sheets && last.panels.length === this.panels.length ? last : undefined;
    this.#pacer = like ? like.#pacer : new Pacer();
    this.#rate = like ? like.#rate : (PARTICLES.first * this.#count) / DRAFT_MILLISECONDS.changing;
    const picture = like ? like.#latest : undefined;
    this.#latest = picture && { ...picture, key: "" };
  }

  get panels() {
    return this.#sheets.map(({ panel }) => panel);
  }

  get steps(): number {
    return Math.ceil(this.#latest?.order.steps ?? 0);
  }

  get subject(): string {
    const smoothed = this.#sheets.some(({ smoothed }) => smoothed);
    return `The ${smoothed ? "smoothed " : ""}density${this.#hasMesh ? " and mesh" : ""} of proposals`;
  }

  moveTo(start: Float64Array): void {
    this.#start = start;
  }

  rewind(fades: boolean): void {
    this.#fading = fades ? this.#latest : undefined;
    this.#latest = this.#job = undefined;
  }

  isPending(moment: Moment): boolean {
    if (moment.steps === 0) return false;
    if (this.#latest?.key !== this.#keyOf(moment)) return true;
    const { particles, size } = this.#latest.order;
    return particles < this.#finest || size[0] < this.#sizeOf(moment, 0)[0];
  }

  work(moment: Moment, deadline: number) {
    const began = performance.now();
    // A draft is finished before a change is taken up, or a long drag would never show one.
    if (!this.#job?.isDraft && this.#job?.key !== this.#keyOf(moment))
      this.#job = this.#begin(moment);
    const job = this.#job;
    if (!job) return "idle";
    const isDone = this.#pacer.finish(job.left, deadline);
    if (isDone) {
      const { key, order } = job;
      const sheets = this.#sheets.map((sheet) => sheet.read(order));
      const typical = typicalDensity(sheets);
      const cells = sheets.map((sheet, index) =>
        expose(sheet, typical, !isHot(this.panels[index].sampler, Math.ceil(order.steps))),
      );
      this.#latest = { key, order, sheets, cells };
      this.#job = undefined;
    }
    job.spent += performance.now() - began;
    if (isDone && job.isDraft && job.spent > 0) {
      // It changes slowly, or the picture's sharpness would flicker.
      this.#rate *= clamp(job.order.particles / job.spent / this.#rate, 0.25, 4) ** 0.3;
    }
    return isDone ? "changed" : "busy";
  }

  summarize(index: number): string {
    const { acceptance = 1, divergent = 0 } = this.#latest?.sheets[index] ?? {};
    const mean = `${formatPercent(acceptance)} mean acceptance`;
    const lost = divergent >= 0.005 ? ` · ${formatPercent(divergent)} divergent` : "";
    return remarkOn(this.panels[index], this.steps) ?? mean + lost;
  }

  snapshot(index: number): SheetState {
    const steps = Math.min(this.steps, this.#sheets[index].steps);
    return { steps, sheet: structuredClone(this.#latest?.sheets[index]) };
  }

  legend(): LegendEntry[] {
    const entries: LegendEntry[] = [[glowIcon(colorsOf(this.panels)), "density of proposals"]];
    if (isJudged(this.panels)) entries.push([glowIcon(["muted"], true), "likely rejected"]);
    if (this.#hasMesh) entries.push([icons.mesh, "kicks of equal size or direction"]);
    return entries;
  }

  paint(surface: Surface, viewport: Viewport, theme: Theme, index: number, moment: Moment): void {
    const { pen } = surface;
    const { area } = viewport;
    const { panel, jumps, smoothed } = this.#sheets[index];
    const color = theme[panel.color];
    const palette = paletteOf(color, theme);
    const paintCells = ({ sheets, cells }: Picture, opacity: number, lag = 0) => {
      const { size, lines } = sheets[index];
      const raster = { columns: size[0], cells: cells[index], palette };
      surface.raster(
        this.#placeOf(sheets[index], viewport, lag),
        raster,
        opacity * (lines.length ? UNDER_MESH : 1),
      );
    };
    const fade = 1 - moment.steps / this.#settings.steps / FADE_SHARE;
    const lag = jumps ? jumpLag(moment.steps, this.#settings) : 0;
    clipped(pen, area, () => {
      if (this.#fading && moment.playing && fade > 0) paintCells(this.#fading, fade);
      if (!this.#latest) return;
      paintCells(this.#latest, 1, lag);
      if (lag === 0) drawMesh(pen, viewport, this.#latest.sheets[index].lines, color);
    });
    if (!smoothed) return;
    const count = this.#latest?.order.particles;
    const from = count && area.width >= 300 ? ` from ${formatCount(count)} proposals` : "";
    const note = `smoothed${from}${this.#settings.marks === "mesh" ? ", so no mesh" : ""}`;
    write(pen, note, area.x + 7, area.y + 11, { font: font(theme, 11), color: theme.muted });
  }

  dispose(): void {
    for (const sheet of this.#sheets.splice(0)) sheet.dispose();
  }

  get #hasMesh(): boolean {
    return this.#settings.marks === "mesh" && this.#sheets.some(({ smoothed }) => !smoothed);
  }

  get #finest(): number {
    return Math.min(
      PARTICLES.most * this.#count,
      Math.floor(LIMITS["count × coordinates × panels"] / this.#target.dimension),
    );
  }

  /** A still picture is of whole steps, and so exact. */
  #timeOf({ steps, playing }: Moment): number {
    return playing && this.#sheets.some(({ jumps }) => !jumps) ? steps : Math.ceil(steps);
  }

  #keyOf(moment: Moment): string {
    const { area, bounds } = moment.viewport ?? {};
    const frame = [area?.width, area?.height, bounds?.x, bounds?.y];
    return [this.#start, this.#timeOf(moment), frame].join();
  }

  /** About so many `cells`, if the screen can show them. A picture for print has one for each pixel. */
  #sizeOf({ viewport, printRatio }: Moment, cells: number) {
    const { width = 1, height = 1 } = viewport?.area ?? {};
    const onScreen = Math.min(clamp(devicePixelRatio, 1, 2), Math.sqrt(cells / (width * height)));
    const scale = Math.min(printRatio ?? onScreen, MOST_CELLS_A_SIDE / Math.max(width, height));
    return [Math.ceil(scale * width - 1e-6), Math.ceil(scale * height - 1e-6)] as const;
  }

  /** The next picture to make, if any is wanted yet. */
  #begin(moment: Moment) {
    const { viewport, changing, playing } = moment;
    const key = this.#keyOf(moment);
    const coarser = this.#latest?.key === key ? this.#latest.order.particles : undefined;
    if (!viewport || !this.isPending(moment) || (coarser && changing)) return undefined;
    const unfolds = playing && moment.steps < this.#settings.steps;
    const draft = this.#rate * DRAFT_MILLISECONDS[unfolds ? "unfolding" : "changing"];
    const wanted = coarser ? REFINEMENT * coarser : Math.max(draft, PARTICLES.fewest * this.#count);
    // A picture that is nearly the finest is not worth its time.
    const particles = Math.ceil(
      moment.printRatio || 2 * wanted > this.#finest ? this.#finest : wanted,
    );
    const size = this.#sizeOf(moment, Math.max(FEWEST_CELLS, CELLS_PER_PARTICLE * particles));
    const order = {
      start: this.#start,
      steps: this.#timeOf(moment),
      bounds: viewport.bounds,
      size,
      particles,
    };
    for (const sheet of this.#sheets) sheet.begin(order);
    return {
      key,
      order,
      left: [...this.#sheets],
      spent: 0,
      isDraft: !coarser && !moment.printRatio,
    };
  }

  /** Where a sheet lies in a plot that may have been zoomed since, drawn back to its start by `lag`. */
  #placeOf({ bounds, start }: Sheet, viewport: Viewport, lag: number): Rect {
    const [startX, startY] = viewport.locate(start, this.#target);
    const [left, right] = bounds.x.map((x) => lag * startX + (1 - lag) * viewport.x(x));
    const [bottom, top] = bounds.y.map((y) => lag * startY + (1 - lag) * viewport.y(y));
    return { x: left, y: top, width: right - left, height: bottom - top };
  }
}
