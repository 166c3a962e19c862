// Draws the data's panel: the observations, the earlier draws, and the particle's own curve.

import { drawAxes } from "../../draw/axes.js";
import type { LegendEntry } from "../../draw/legend.js";
import { shorten } from "../../draw/panel.js";
import {
  box,
  circle,
  clipped,
  fill,
  type Pen,
  segment,
  stroke,
  write,
} from "../../draw/surface.js";
import { font, type Theme } from "../../draw/theme.js";
import { clamp, type Point, type Viewport } from "../../draw/viewport.js";
import { BAND_PROBABILITY, type Band } from "./band.js";
import { namesGroups, type Plot } from "./plot.js";

/** The most marks of earlier draws in a plot whose rows have one each. */
const MOST_MARKS = 8000;
const BAND_OPACITY = 0.1;
const FARTHEST_PIXEL = 1e5;

export class DataPicture {
  constructor(
    readonly pen: Pen,
    readonly viewport: Viewport,
    readonly theme: Theme,
    readonly plot: Plot,
  ) {}

  /** The background and the axes. Groups are named where there is room. */
  background(): void {
    const { pen, viewport, theme, plot } = this;
    const { area, scaleX } = viewport;
    const isGroups = plot.kind === "groups";
    box(pen, area);
    fill(pen, theme.ground);
    drawAxes(pen, viewport, theme, [isGroups ? "" : plot.names[0], plot.names[1]]);
    if (!namesGroups(plot)) return;
    const style = { font: font(theme, 11), color: theme.muted, align: "center" } as const;
    pen.font = style.font;
    const widthOf = (text: string) => pen.measureText(text).width;
    const widest = Math.min(80, Math.max(...plot.labels.map(widthOf)));
    const stride = scaleX > 44 ? 1 : Math.ceil((widest + 8) / scaleX);
    for (let k = stride >> 1; k < plot.labels.length - (stride >> 1); k += stride) {
      const text = shorten(plot.labels[k], stride * scaleX - 4, widthOf);
      const [x, y] = [viewport.x(k), area.y + area.height];
      write(pen, text, x, y + 14, style);
      pen.beginPath();
      segment(pen, x, y + 1, x, y + 5);
      stroke(pen, theme.rule, 1);
    }
  }

  /** `values` has a row for each of `count` draws, the oldest first. */
  earlier(values: Float64Array, count: number, color: string): void {
    const width = values.length / count;
    const { kind, labels } = this.plot;
    const most = kind === "fitted" ? Math.min(12, MOST_MARKS / width) : MOST_MARKS / labels.length;
    const shown = Math.min(count, most);
    this.#clipped(() => {
      for (let age = 0; age < shown; age++) {
        this.#trace(values.subarray((count - 1 - age) * width, (count - age) * width));
        stroke(this.pen, color, 1, 0.1 + 0.24 * (1 - age / shown) ** 2);
      }
    });
  }

  band(band: Band, color: string): void {
    const { pen, plot } = this;
    const size = plot.grid.length / plot.labels.length;
    this.#clipped(() => {
      if (band.at === "rows") return this.#bars(band, color);
      for (let first = 0; first < plot.grid.length; first += size) {
        pen.beginPath();
        for (let step = 0; step < 2 * size; step++) {
          const k = first + Math.min(step, 2 * size - 1 - step);
          const y = this.#y((step < size ? band.high : band.low)[k]);
          if (!Number.isNaN(y)) pen.lineTo(this.viewport.x(plot.grid[k]), y);
        }
        // The bands of several curves overlap, and a prior's may fill the plot.
        fill(
          pen,
          color,
          BAND_OPACITY / Math.sqrt(plot.isPrior ? 1 + plot.labels.length : plot.labels.length),
        );
      }
    });
  }

  /** The particle's curve glows as the particle does. */
  present(values: Float64Array, color: string): void {
    const { pen, plot } = this;
    this.#clipped(() => {
      this.#trace(values);
      if (plot.kind === "fitted") return stroke(pen, color, 2.5);
      pen.lineCap = "round";
      for (const width of [11, 7]) stroke(pen, color, width, 0.11);
      stroke(pen, color, 3);
    });
  }

  /** Names each of several curves, on its right end. */
  tags(values: Float64Array): void {
    const { pen, viewport, theme, plot } = this;
    const { x, y, width, height } = viewport.area;
    const style = { font: font(theme, 12, 600), color: theme.ink, align: "right" } as const;
    const widthOf = (text: string) => pen.measureText(text).width;
    pen.font = style.font;
    let below = -Infinity;
    const ends = plot.labels.map((label, k) => {
      const end = viewport.y(values[((k + 1) * values.length) / plot.labels.length - 1]);
      return { label, end: clamp(end, y + 10, y + height - 10) };
    });
    for (const { label, end } of ends.sort((a, b) => a.end - b.end)) {
      below = Math.max(end, below + 15);
      const text = shorten(label, width / 3, widthOf);
      const size = widthOf(text) + 7;
      box(pen, { x: x + width - size - 1, y: below - 7.5, width: size, height: 15 });
      fill(pen, theme.ground, 0.9);
      write(pen, text, x + width - 4, below, style);
    }
  }

  points(): void {
    const { pen, viewport, theme } = this;
    const { ys, errors, series } = this.plot;
    const crowding = clamp(Math.log10(ys.length / 25) / 1.9, 0, 1);
    this.#clipped(() => {
      ys.forEach((y, row) => {
        const at = this.pixelOf(row);
        if (errors)
          drawWhisker(pen, at[0], viewport.y(y - errors[row]), viewport.y(y + errors[row]), theme);
        drawMark(pen, at, theme, 4.2 * 0.3 ** crowding, series?.[row], 1 - 0.6 * crowding);
      });
    });
  }

  /** The rows of a group are spread evenly across it, whatever their order. */
  pixelOf(row: number): Point {
    const { kind, xs, ys, labels } = this.plot;
    const isShared = kind === "groups" && labels.length < xs.length;
    const offset = isShared ? 0.4 * ((row * 0.618) % 1) - 0.2 : 0;
    return [this.viewport.x(xs[row] + offset), this.viewport.y(ys[row])];
  }

  /** A bar behind each observation, or one across a group whose rows all have the same. */
  #bars({ low, high }: Band, color: string): void {
    const { pen, viewport } = this;
    const { kind, xs } = this.plot;
    const firsts = new Map(Array.from(xs, (x, row) => [x, row] as const).reverse());
    const isShared =
      kind === "groups" &&
      xs.every((x, row) => [low, high].every((ends) => ends[row] === ends[firsts.get(x) ?? row]));
    const half = isShared || kind === "fitted" ? this.#halfLevel : clamp(100 / xs.length, 1, 5);
    pen.beginPath();
    for (const row of isShared ? firsts.values() : xs.keys()) {
      const x = isShared ? viewport.x(xs[row]) : this.pixelOf(row)[0];
      if (high[row] >= low[row]) segment(pen, x, this.#y(high[row]), x, this.#y(low[row]));
    }
    stroke(pen, color, 2 * half, isShared ? BAND_OPACITY : 1.5 * BAND_OPACITY);
  }

  get #halfLevel(): number {
    const { kind, grid } = this.plot;
    return kind === "groups"
      ? Math.min(0.34 * this.viewport.scaleX, 70)
      : clamp(300 / grid.length, 1.5, 5);
  }

  /** A vague prior gives heights that a canvas cannot draw. */
  #y(value: number): number {
    return clamp(this.viewport.y(value), -FARTHEST_PIXEL, FARTHEST_PIXEL);
  }

  #clipped(paint: () => void): void {
    clipped(this.pen, this.viewport.area, paint);
  }

  /** Begins a path of curves, or of levels. A value that is undefined leaves a gap. */
  #trace(values: Float64Array): void {
    const { pen, viewport } = this;
    const { kind, grid } = this.plot;
    const half = this.#halfLevel;
    const drawn = new Set<number>();
    let isJoined = false;
    pen.beginPath();
    grid.forEach((at, k) => {
      const [x, y] = [viewport.x(at), this.#y(values[k % values.length])];
      const goesOn = isJoined && at > grid[k - 1];
      isJoined = !Number.isNaN(y);
      if (!isJoined) return;
      if (kind === "curve") pen[goesOn ? "lineTo" : "moveTo"](x, y);
      else if (drawn.size < drawn.add(at).size) segment(pen, x - half, y, x + half, y);
    });
  }
}

function drawWhisker(pen: Pen, x: number, from: number, to: number, theme: Theme): void {
  pen.beginPath();
  segment(pen, x, from, x, to);
  stroke(pen, theme.ink, 1.25, 0.6);
}

/** Series differ in shape: filled and hollow, round and then square. */
function drawMark(pen: Pen, [x, y]: Point, theme: Theme, radius: number, series = 0, opacity = 1) {
  pen.beginPath();
  if (series > 1) pen.rect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
  else circle(pen, x, y, radius);
  if (radius > 3) stroke(pen, theme.ground, 3, 0.8);
  if (series % 2) stroke(pen, theme.ink, 0.4 + radius / 4, opacity);
  else fill(pen, theme.ink, opacity);
}

export function legendOf(
  { meaning, noise, errors, series, labels, isPrior }: Plot,
  color: keyof Theme,
  band: Band | undefined,
  hasParticle: boolean,
): LegendEntry[] {
  const lines =
    (width: number, opacity: number, ...offsets: number[]): LegendEntry[0] =>
    (pen, [x, y], theme) => {
      pen.beginPath();
      for (const offset of offsets) segment(pen, x - 8, y + offset, x + 8, y + offset);
      stroke(pen, theme[color], width, opacity);
    };
  const sd = noise && noise.length < 16 ? `± ${noise.replaceAll("`", "")}` : "± sd";
  const entries: LegendEntry[] = [
    [lines(3, 1, 0), `${meaning} at the ${hasParticle ? "particle" : "current draw"}`],
    [lines(1, 0.45, -3, 0, 3), isPrior ? "at earlier draws from the prior" : "at earlier draws"],
  ];
  const interval =
    band?.of === "probability"
      ? "interval of the probability"
      : `${isPrior ? "prior " : ""}predictive interval`;
  if (band) entries.push([lines(12, 0.16, 0), `${100 * BAND_PROBABILITY}% ${interval}`]);
  const mark =
    (k: number): LegendEntry[0] =>
    (pen, [x, y], theme) => {
      if (errors) drawWhisker(pen, x, y - 8, y + 8, theme);
      drawMark(pen, [x, y], theme, 3, k);
    };
  if (errors) entries.push([mark(0), `observed ${sd}`]);
  for (const k of new Set(series)) entries.push([mark(k), labels[k].slice(0, 30)]);
  return entries;
}
