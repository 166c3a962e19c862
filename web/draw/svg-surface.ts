// A Surface that writes SVG, so that any view can be saved as it looks on its canvas.

import { shades } from "./colors.js";
import { pngAddress } from "./png.js";
import {
  box,
  circle,
  clipped,
  type Dots,
  fill,
  type Pen,
  type Raster,
  SHADES,
  type Surface,
  TONES,
} from "./surface.js";
import type { Theme } from "./theme.js";
import { contains, type Point, type Rect } from "./viewport.js";

const DOT_SHADES = 16;
/** A raster is rounded to these, so that its PNG has a palette. */
const [PNG_TONES, PNG_SHADES] = [64, 4];

/** A raster with more cells is halved, to keep a panel to some tens of kilobytes. */
const PNG_CELLS = 300_000;

/** In pixels. The contours of a layer have several times the points that this needs. */
const UNSEEN = 0.12;

const round = (value: number) => Math.round(100 * value) / 100;

/** XML cannot hold control characters even as references, so they are dropped. */
function escapeText(text: unknown): string {
  return `${text}`
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tag(name: string, attributes: Record<string, unknown>, content = ""): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === "" ? "" : ` ${key}="${escapeText(value)}"`,
  );
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}\n`;
}

/** Whether one line from the first of `points` to `end` passes all the others, unseen. */
function isStraight([[x0, y0], ...points]: Point[], [x1, y1]: Point): boolean {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const length = Math.hypot(dx, dy);
  return points.every(([x, y]) => {
    const along = ((x - x0) * dx + (y - y0) * dy) / length;
    const across = ((x - x0) * dy - (y - y0) * dx) / length;
    return along >= 0 && along <= length && Math.abs(across) < UNSEEN;
  });
}

class SvgPen implements Pen {
  fillStyle: Pen["fillStyle"] = "#000";
  strokeStyle: Pen["strokeStyle"] = "#000";
  globalAlpha = 1;
  lineWidth = 1;
  lineCap: CanvasLineCap = "butt";
  lineJoin: CanvasLineJoin = "miter";
  font = "10px sans-serif";
  textAlign: CanvasTextAlign = "left";
  textBaseline: CanvasTextBaseline = "middle";
  /** The public fields are the state that `save` keeps. */
  dashes = "";
  openClips = 0;
  /** Whether lines lose the points that make no visible difference. */
  thins = false;

  /** Measures text, as the view's own canvas would. */
  readonly #context = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  readonly #saved: Pick<SvgPen, "openClips">[] = [];
  #markup = "";
  #path = "";
  /** The points that the path's last line stands for, and the path up to the first of them. */
  #run: Point[] = [];
  #beforeRun = "";
  #clips = 0;

  get markup(): string {
    return this.#markup + "</g>".repeat(this.openClips);
  }

  save(): void {
    this.#saved.push({ ...this });
  }

  restore(): void {
    const open = this.openClips;
    Object.assign(this, this.#saved.pop());
    this.#markup += "</g>".repeat(open - this.openClips);
  }

  beginPath(): void {
    this.#path = "";
    this.#run = [];
  }

  closePath(): void {
    if (this.#path) this.#path += "Z";
    this.#run = [];
  }

  moveTo(x: number, y: number): void {
    this.#add("M", x, y);
    this.#run = [[x, y]];
  }

  lineTo(x: number, y: number): void {
    if (!Number.isFinite(x + y)) return;
    const run = this.#run;
    const merges = this.thins && run.length > 1 && isStraight(run, [x, y]);
    if (merges) this.#path = this.#beforeRun;
    else this.#beforeRun = this.#path;
    this.#add(this.#path ? "L" : "M", x, y);
    this.#run = [...(merges ? run : run.slice(-1)), [x, y]];
  }

  /** Whole and upright, which is all that `circle` asks for. */
  ellipse(x: number, y: number, radiusX: number, radiusY: number): void {
    for (const side of [-1, 1]) this.#add("A", radiusX, radiusY, 0, 0, 1, x + side * radiusX, y);
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.moveTo(x, y);
    this.#add("l", width, 0, 0, height, -width, 0);
    this.closePath();
  }

  clip(): void {
    const id = `mhmc-clip-${++this.#clips}`;
    this.#markup += tag("clipPath", { id }, tag("path", { d: this.#path }));
    this.#markup += `<g clip-path="url(#${id})">`;
    this.openClips++;
  }

  fill(rule?: unknown): void {
    this.#shape({ fill: this.fillStyle, "fill-rule": rule ?? "" });
  }

  stroke(): void {
    this.#shape({
      fill: "none",
      stroke: this.strokeStyle,
      "stroke-width": round(this.lineWidth),
      "stroke-linecap": this.lineCap,
      "stroke-linejoin": this.lineJoin,
      "stroke-dasharray": this.dashes,
    });
  }

  setLineDash(lengths: Iterable<number>): void {
    this.dashes = [...lengths].join(" ");
  }

  measureText(text: string): TextMetrics {
    const { font, textAlign, textBaseline } = this;
    return Object.assign(this.#context, { font, textAlign, textBaseline }).measureText(text);
  }

  fillText(text: string, x: number, y: number): void {
    if (!text) return;
    // Drawing programs ignore dominant-baseline, so the text is placed by its own baseline.
    const baseline = y - this.measureText(text).alphabeticBaseline;
    const anchors: Record<string, string> = { center: "middle", right: "end" };
    const attributes = {
      x: round(x),
      y: round(baseline),
      fill: this.fillStyle,
      opacity: this.globalAlpha,
      "text-anchor": anchors[this.textAlign] ?? "",
      style: `font:${this.#context.font}`,
    };
    this.#markup += tag("text", attributes, escapeText(text));
  }

  image({ x, y, width, height }: Rect, address: string, opacity: number): void {
    const place = { x: round(x), y: round(y), width: round(width), height: round(height) };
    // Drawing programs and LaTeX's converters know only the older name of `href`.
    const source = { "xmlns:xlink": "http://www.w3.org/1999/xlink", "xlink:href": address };
    this.#markup += tag("image", { ...place, preserveAspectRatio: "none", opacity, ...source });
  }

  /** Like a canvas, this skips points that are not finite. */
  #add(command: string, ...numbers: number[]): void {
    if (numbers.every(Number.isFinite)) this.#path += command + numbers.map(round).join(" ");
    this.#run = [];
  }

  #shape(paint: Record<string, unknown>): void {
    const opacity = round(10 * this.globalAlpha) / 10;
    if (this.#path) this.#markup += tag("path", { d: this.#path, ...paint, opacity });
  }
}

/** The mean tone and shade of each two by two cells. */
function halve({ columns, cells, palette }: Raster): Raster {
  const [width, height] = [columns >> 1, (cells.length / columns) >> 1];
  const halved = new Uint16Array(width * height).map((_, k) => {
    const first = 2 * (Math.floor(k / width) * columns + (k % width));
    let [tones, shades] = [0, 0];
    for (const offset of [0, 1, columns, columns + 1]) {
      const tone = cells[first + offset] % TONES;
      tones += tone;
      shades += tone * Math.floor(cells[first + offset] / TONES);
    }
    return Math.round(tones / 4) + TONES * Math.round(shades / (tones || 1));
  });
  return { columns: width, cells: halved, palette };
}

class SvgSurface implements Surface {
  readonly pen = new SvgPen();

  dots(area: Rect, { pixels, radius, opacity, color, shading }: Dots): void {
    const { pen } = this;
    const ramp = shades(shading?.color ?? color, color, DOT_SHADES);
    clipped(pen, area, () => {
      for (let i = 0; 2 * i < pixels.length; i++) {
        const at = [pixels[2 * i], pixels[2 * i + 1]] as const;
        if (!contains(area, at)) continue;
        // One shape each, so that dots darken where they overlap.
        pen.beginPath();
        circle(pen, ...at, radius);
        fill(
          pen,
          `rgb(${ramp[Math.round((shading?.values[i] ?? 1) * (DOT_SHADES - 1))]})`,
          opacity,
        );
      }
    });
  }

  raster(area: Rect, raster: Raster, opacity: number): void {
    let small = raster;
    while (small.cells.length > PNG_CELLS) small = halve(small);
    const { columns, cells, palette } = small;
    const rescale = (level: number, from: number, to: number) =>
      Math.round((level * (to - 1)) / (from - 1));
    const indices = Uint8Array.from(cells, (cell) => {
      const tone = rescale(cell % TONES, TONES, PNG_TONES);
      return tone && tone + PNG_TONES * rescale(Math.floor(cell / TONES), SHADES, PNG_SHADES);
    });
    const colors = Array.from({ length: PNG_TONES * PNG_SHADES }, (_, index) => {
      const shade = rescale(Math.floor(index / PNG_TONES), PNG_SHADES, SHADES);
      return palette[rescale(index % PNG_TONES, PNG_TONES, TONES) + TONES * shade];
    });
    this.pen.image(area, pngAddress(indices, columns, colors), opacity);
  }

  layer(_name: string, _version: string, area: Rect, paint: (surface: Surface) => void): void {
    clipped(this.pen, area, () => {
      this.pen.thins = true;
      paint(this);
    });
  }
}

export interface Paintable {
  paint(surface: Surface, width: number, height: number): void;
  describe(): string;
}

/** A whole SVG document of what `view` shows, on the page colour of the view's `theme`. */
export function toSvg(view: Paintable, width: number, height: number, theme: Theme): string {
  const surface = new SvgSurface();
  box(surface.pen, { x: 0, y: 0, width, height });
  fill(surface.pen, theme.page);
  view.paint(surface, width, height);
  const viewBox = `0 0 ${width} ${height}`;
  return tag(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox, role: "img" },
    tag("title", {}, escapeText(view.describe())) + surface.pen.markup,
  );
}
