// The words in a plot's corner that say which density it shows.

import type { LiveTarget } from "../../api/live.js";
import { firstFitting, type Pen, write } from "../../draw/surface.js";
import { font, type Theme } from "../../draw/theme.js";
import type { Viewport } from "../../draw/viewport.js";

/** What is read of a framed target. */
interface Plane {
  live: LiveTarget;
  coordinates: readonly [number, number];
  shows: string;
}

/** A model's prior must not be taken for its posterior. Other targets are neither. */
function subjectOf({ option, structure }: LiveTarget): string {
  if (Object(option).prior) return "prior";
  return structure?.observations.length ? "posterior" : "";
}

/**
 * From the fullest to the briefest, with what the plot `shows` if that is not the density itself.
 * An estimate is named as one for as long as there is room, since there may be no legend.
 */
export function notesOn(live: LiveTarget, shows = "", detail = ""): string[] {
  const subject = subjectOf(live);
  const notes = [shows + detail, shows].map((text) => [subject, text].filter(Boolean).join(": "));
  if (shows.startsWith("estimated")) notes.push(`estimated ${subject}`.trim());
  return [...notes, subject].filter(Boolean);
}

export function notesOnPlane({ live, shows }: Plane): string[] {
  const { dimension } = live;
  if (dimension === 2) return notesOn(live);
  if (dimension > 2) return notesOn(live, shows, ` in 2 of ${dimension} dimensions`);
  // Words on phase space must be few, so only a prior is named.
  if (subjectOf(live) === "prior") return notesOn(live, shows);
  return [`${shows}, contours of energy`, shows];
}

export function drawPlaneNote(
  pen: Pen,
  { area, bounds }: Viewport,
  theme: Theme,
  plane: Plane,
  isFlat: boolean,
): void {
  const { live, coordinates } = plane;
  const style = { font: font(theme, 11), color: theme.muted };
  // Paths in phase space leave only the corner free.
  const [room, lowest, lift] =
    live.dimension === 1 ? [area.width / 3, 75, 8] : [area.width - 10, 110, 11];
  // Draws gather along a bound at the plot's foot, where the fullest note would lie over them.
  const isCrowded = live.dimension > 2 && live.support(coordinates[1])[0] >= bounds.y[0];
  const notes = isFlat
    ? ["density nearly flat", "nearly flat"]
    : notesOnPlane(plane).slice(+isCrowded);
  const note = area.height > lowest && firstFitting(pen, notes, room, style.font);
  if (note) write(pen, note, area.x + 7, area.y + area.height - lift, style);
}
