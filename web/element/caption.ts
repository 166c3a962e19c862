// An export has no sliders, so their values are written under its plots.

import { AXIS_MARGIN } from "../draw/axes.js";
import { CanvasSurface } from "../draw/canvas-surface.js";
import { write } from "../draw/surface.js";
import type { Paintable } from "../draw/svg-surface.js";
import { font, type Theme } from "../draw/theme.js";
import { formatValue } from "./slider.js";

const LINE_HEIGHT = 20;

/** What an export paints, and its size in CSS pixels. */
export interface Picture extends Paintable {
  width: number;
  height: number;
}

/** `view` as it is laid out on `screen`, over as many lines as `constants` need. */
export function captioned(
  view: Paintable,
  { clientWidth: width, clientHeight: height }: HTMLCanvasElement,
  constants: Readonly<Record<string, number>>,
  theme: Theme,
): Picture {
  const style = { font: font(theme, 12, 600), color: theme.ink };
  const ruler = Object.assign(new CanvasSurface().pen, { font: style.font });
  const lines: string[] = [];
  for (const [name, value] of Object.entries(constants)) {
    const item = `${name} = ${formatValue(value).replaceAll("-", "−")}`;
    const joined = `${lines.at(-1)} · ${item}`;
    const fits = lines.length > 0 && ruler.measureText(joined).width <= width - AXIS_MARGIN.left;
    if (fits) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return {
    width,
    height: height && height + LINE_HEIGHT * lines.length,
    describe: () => view.describe(),
    paint(surface) {
      view.paint(surface, width, height);
      for (const [row, line] of lines.entries()) {
        write(surface.pen, line, AXIS_MARGIN.left, height + LINE_HEIGHT * (row + 0.5), style);
      }
    },
  };
}
