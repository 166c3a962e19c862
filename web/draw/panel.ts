// The heading of a panel.

import { NARROW, type PanelLayout, TINY } from "./layout.js";
import { type Pen, write } from "./surface.js";
import { font, type Theme } from "./theme.js";

export type Wording = [title: string, subtitle: string];

export interface Heading {
  /** From the fullest to the briefest. The first that fits is shown. */
  wordings: Wording[];
  color: string;
  note: string;
  /** Whether a part of the note would mislead, so that it shows whole or not at all. */
  isIndivisible?: boolean;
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
  const gap = tiny ? 6 : 8;
  const fits = ([title, subtitle]: Wording) =>
    left + widthOf(title, bold) + (subtitle ? gap + widthOf(subtitle) : 0) <= right;
  const { wordings } = heading;
  const [title, subtitle] = wordings.find(fits) ?? wordings[wordings.length - 1];
  const lead = shorten(title, right - left, (text) => widthOf(text, bold));
  const titleEnd = left + write(pen, lead, left, y, bold) + gap;
  const subtitleEnd = titleEnd + write(pen, subtitle, titleEnd, y + 1, small);

  // A note that is too long sheds its leading parts, and then a closing remark in parentheses.
  const below = !isBrief && outer.width < NARROW;
  const earliest = below ? outer.x + 2 : subtitleEnd + 10;
  const room = right - earliest;
  const tails = heading.note.split(" · ").map((_, k, parts) => parts.slice(k).join(" · "));
  const last = tails[tails.length - 1].replace(/ \(.*\)$/, "");
  const whole = [...tails, last].find((text) => widthOf(text) <= room);
  const note = whole ?? (isBrief || heading.isIndivisible ? "" : shorten(last, room, widthOf));
  const x = below ? Math.min(left, right - widthOf(note)) : plot.x + plot.width - widthOf(note);
  if (note) write(pen, note, Math.max(earliest, x), y + (below ? (tiny ? 16 : 19) : 1), small);
}
