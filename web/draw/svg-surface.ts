// A Surface that writes SVG, so that any view can be saved as it looks on its canvas.

import { shades } from "./colors.js";
import { box, circle, clipped, type Dots, fill, type Pen, type Surface } from "./surface.js";
import type { Theme } from "./theme.js";
import { contains, type Rect } from "./viewport.js";

const SHADES = 16;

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

  /** Measures text, as the view's own canvas would. */
  readonly #context = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  readonly #saved: Pick<SvgPen, "openClips">[] = [];
  #markup = "";
  #path = "";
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
  }

  closePath(): void {
    if (this.#path) this.#path += "Z";
  }

  moveTo(x: number, y: number): void {
    this.#add("M", x, y);
  }

  lineTo(x: number, y: number): void {
    this.#add(this.#path ? "L" : "M", x, y);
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

  /** Like a canvas, this skips points that are not finite. */
  #add(command: string, ...numbers: number[]): void {
    if (numbers.every(Number.isFinite)) this.#path += command + numbers.map(round).join(" ");
  }

  #shape(paint: Record<string, unknown>): void {
    const opacity = round(10 * this.globalAlpha) / 10;
    if (this.#path) this.#markup += tag("path", { d: this.#path, ...paint, opacity });
  }
}

class SvgSurface implements Surface {
  readonly pen = new SvgPen();

  dots(area: Rect, { pixels, radius, opacity, color, shading }: Dots): void {
    const { pen } = this;
    const ramp = shades(shading?.color ?? color, color, SHADES);
    clipped(pen, area, () => {
      for (let i = 0; 2 * i < pixels.length; i++) {
        const at = [pixels[2 * i], pixels[2 * i + 1]] as const;
        if (!contains(area, at)) continue;
        // One shape each, so that dots darken where they overlap.
        pen.beginPath();
        circle(pen, ...at, radius);
        fill(pen, `rgb(${ramp[Math.round((shading?.values[i] ?? 1) * (SHADES - 1))]})`, opacity);
      }
    });
  }

  layer(_name: string, _version: string, area: Rect, paint: (surface: Surface) => void): void {
    clipped(this.pen, area, () => paint(this));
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
