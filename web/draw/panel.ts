// The heading of a panel.

import { NARROW, type PanelLayout, TINY } from "./layout.js";
import { type Pen, write } from "./surface.js";
import { font, type Theme } from "./theme.js";

export interface Heading {
  title: string;
  color: string;
  subtitle: string;
  /** Parts of the subtitle that are never shed. */
  telling?: string[];
  note: string;
  /** Whether another sampler has the same title. If none has, the subtitle yields to the title. */
  hasNamesake?: boolean;
}

/** Cuts `text` to fit in `width`, and marks the cut with an ellipsis. */
export function shorten(text: string, width: number, widthOf: (text: string) => number): string {
  let shown = text;
  for (let kept = text.length; kept > 1 && widthOf(shown) > width; ) {
    kept = Math.max(1, Math.floor((kept * width) / widthOf(shown)));
    shown = `${text.slice(0, kept).trimEnd()}…`;
  }
  return shown;
}

export function drawHeading(pen: Pen, layout: PanelLayout, theme: Theme, heading: Heading): void {
  const { outer, plot } = layout;
  if (!layout.parts.has("heading")) return;
  const isBrief = !layout.parts.has("readout");
  const tiny = isBrief || outer.width < TINY;
  const y = outer.y + (isBrief ? 8 : tiny ? 10 : 12);
  const left = outer.width < TINY ? outer.x + 12 : plot.x;
  const small = { font: font(theme, tiny ? 11 : 12), color: theme.muted };
  const bold = { font: font(theme, tiny ? 12 : 15, 650), color: heading.color };
  const widthOf = (text: string, style = small) => {
    pen.font = style.font;
    return pen.measureText(text).width;
  };
  const right = outer.x + outer.width;
  const fits = (name: string, label: string) =>
    left + widthOf(name, bold) + 6 + widthOf(label) <= right;
  // Where space is short, the path's length and the step size go first, and then any number that
  // stands beside a remark. The title yields only to what tells panels apart where it does not.
  const brief = heading.title.replace(/ HMC$/, "");
  const labels = heading.subtitle.split(", ");
  const stays = (label: string, shed: string[]) =>
    heading.telling?.includes(label) || !shed.some((part) => label.includes(part));
  const without = (...shed: string[]) => labels.filter((label) => stays(label, shed)).join(", ");
  const essential = without("L = ", "ε = ", "width ");
  const remark = essential.endsWith("not tuned") && !heading.telling?.length ? ["not tuned"] : [];
  const choices = [heading.subtitle, without("L = "), essential, ...remark];
  const isNeeded = heading.hasNamesake !== false || heading.telling?.length || remark.length > 0;
  const subtitle = choices.find((choice) => fits(brief, choice)) ?? (isNeeded ? essential : "");
  const title = fits(heading.title, subtitle) ? heading.title : brief;
  const dropsTitle = subtitle && !fits(title, subtitle);
  const lead = shorten(dropsTitle ? subtitle : title, right - left, (text) => widthOf(text, bold));
  const titleEnd = left + write(pen, lead, left, y, bold) + (tiny ? 6 : 8);
  const subtitleEnd = titleEnd + write(pen, dropsTitle ? "" : subtitle, titleEnd, y + 1, small);

  // A note that is too long sheds its leading parts.
  const below = !isBrief && outer.width < NARROW;
  const earliest = below ? outer.x + 2 : subtitleEnd + 10;
  const parts = heading.note.split(" · ");
  while (parts.length > 1 && earliest + widthOf(parts.join(" · ")) > right) parts.shift();
  if (isBrief && earliest + widthOf(parts[0]) > right) return;
  const note = shorten(parts.join(" · "), below ? right - earliest : Infinity, widthOf);
  const x = below ? Math.min(left, right - widthOf(note)) : plot.x + plot.width - widthOf(note);
  write(pen, note, Math.max(earliest, x), y + (below ? (tiny ? 16 : 19) : 1), small);
}
