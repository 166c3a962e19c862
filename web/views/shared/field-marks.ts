// A panel's field on its plot, and the legend's entries for it.

import { drawField } from "../../draw/field-glyphs.js";
import { strengthAt } from "../../draw/field-tint.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import type { Parts } from "../../draw/parts.js";
import type { Pen } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import type { Bounds, Point, Viewport } from "../../draw/viewport.js";
import type { ShownPanel } from "./panel.js";

/** From 1, for the field as given, to -1. */
type Sign = number | "both";

/** A panel, and the signs that its field may take. */
export interface SignedPanel {
  panel: ShownPanel;
  signs: Sign[];
}

export function paintGlyphs(
  pen: Pen,
  viewport: Viewport,
  theme: Theme,
  panel: ShownPanel,
  sign: Sign,
): void {
  if (panel.facing === 0) return;
  const map = panel.varying?.mapOver(viewport.bounds);
  const local = map && ((pixel: Point) => strengthAt(map, viewport.invert(pixel)));
  const facing = map || sign === "both" ? sign : panel.facing * sign;
  drawField(pen, viewport.area, facing, theme.magnetic, local);
}

export function legendOfFields(panels: SignedPanel[], bounds: Bounds, parts: Parts): LegendEntry[] {
  const facing = panels.filter(({ panel }) => panel.facing);
  const glyphed = parts.has("glyphs") ? facing : [];
  const shows = (way: number) =>
    glyphed.some(({ panel, signs }) => {
      const taken = panel.varying?.signsOver(bounds) ?? [panel.facing];
      return [...taken].some((sign) => signs.includes(way * sign));
    });
  const entries: LegendEntry[] = [];
  if (shows(1)) entries.push([icons.fieldOut, "field out of the screen"]);
  if (shows(-1)) entries.push([icons.fieldIn, shows(1) ? "into it" : "field into the screen"]);
  if (glyphed.some(({ signs }) => signs[0] === "both"))
    entries.push([icons.fieldEither, "field, in or out"]);
  if (facing.some(({ panel }) => panel.varying)) entries.push([icons.tint, "strength, − to +"]);
  return entries;
}
