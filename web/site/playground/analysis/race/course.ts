// What a race in the playground is run on: the figure's target, its F and its seed.

import type { Figure, FigureSettings } from "../../../api.js";
import { shorten } from "../../models/table.js";
import { spreadStarts } from "../figure-access.js";

const LONGEST_FORMULA = 80;
/** As many as the figure finds. */
const STARTS = 8;

/** As options of `race` and of `sample`. */
export function courseOf(figure: Figure) {
  const { target, mass, preconditioner, seed } = figure.settings as FigureSettings;
  // With no F of its own the figure runs under F = I, and so must the race.
  const scaling = mass
    ? { mass }
    : preconditioner
      ? { preconditioner }
      : { metric: "unit" as const };
  return { target, seed, ...scaling, init: spreadStarts(figure, STARTS) };
}

export type Course = ReturnType<typeof courseOf>;

/** A built-in target's name or the formula, with its options or constants. */
export function targetText({ target }: Course): string {
  if (typeof target === "string") return target;
  const { name, formula, constants, lower, upper, data, prior, ...more } = Object(target);
  const values = Object.entries({ ...(name ? more : constants), lower, upper, prior })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key} = ${[value].flat().join(" ")}`);
  return [name ?? formula.trim().replace(/\s*\n\s*/g, "; "), ...values].join(", ");
}

export function courseText(course: Course): string {
  const data = Object(course.target).data === undefined ? "" : "the data on screen, ";
  const mass = "metric" in course ? "unit mass" : "the figure’s mass";
  return `“${shorten(targetText(course), LONGEST_FORMULA)}”, with ${data}${mass} and seed ${course.seed}`;
}
