// The figure's data. Small data are the text of its attribute, and so travel in a link. Large data
// are columns in its property, and a link holds only their name.

import type { Figure } from "../../api.js";
import { escapeText } from "../link/codec.js";
import { type Columns, rowsOf, shorten, toText } from "./table.js";

/** Characters of a link, once escaped. */
const MOST_LINKED = 20_000;

export const fitsInLink = (text: string): boolean =>
  text.length <= MOST_LINKED && escapeText(text).length <= MOST_LINKED;

/** The latest data that were too large, kept so that Back can return to them. */
let held: { name: string; columns: Columns } | undefined;
let lastName = "the data";
const texts = new WeakMap<object, string | undefined>();

/** Data that are not in the attribute: large ones, or those whose points have been dragged. */
const columnsOn = (figure: Figure) =>
  figure.hasAttribute("data") ? undefined : (figure.data as Columns | undefined);

export const hasData = (figure: Figure): boolean =>
  figure.hasAttribute("data") || figure.data !== undefined;

/** The fewest characters in which data that are no attribute could be written: two to a cell. */
export function leastLength(figure: Figure): number {
  const columns = columnsOn(figure) ?? {};
  return 2 * rowsOf(columns) * Object.keys(columns).length;
}

/** The data as they are now, dragged or not, if a link can hold them. */
export function linkedData(figure: Figure): string | undefined {
  const columns = columnsOn(figure);
  if (!columns) return figure.getAttribute("data") ?? undefined;
  if (!texts.has(columns)) {
    const mayFit = leastLength(figure) <= MOST_LINKED;
    const text = mayFit ? toText(asColumns(columns)) : undefined;
    texts.set(columns, text !== undefined && fitsInLink(text) ? text : undefined);
  }
  return texts.get(columns);
}

/** A drag gives numbers in plain arrays. */
export function asColumns(data: Columns): Columns {
  const typed = (column: unknown) =>
    Array.isArray(column) && typeof column[0] === "number" ? Float64Array.from(column) : column;
  return Object.fromEntries(
    Object.entries(data).map(([name, column]) => [name, typed(column)]),
  ) as Columns;
}

/** The name of the figure's data, if they are too large for a link. */
export function heldName(figure: Figure): string | undefined {
  const columns = columnsOn(figure);
  if (!columns || linkedData(figure) !== undefined) return undefined;
  held = { name: lastName, columns };
  return lastName;
}

export function setData(figure: Figure, data: string | Columns, name: string): void {
  lastName = shorten(name, 60);
  figure.data = data;
}

/** Whether this page still has the data of that name, and so has put them back. */
export function restoreHeld(figure: Figure, name: string): boolean {
  if (held?.name === name) setData(figure, held.columns, name);
  return held?.name === name;
}

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** Tells settings apart. A model's columns may be long, so they count by identity. */
export const keyOf = (settings: unknown): string =>
  JSON.stringify(settings, function (this: object, key, value) {
    if (key !== "data" || !("formula" in this) || typeof value !== "object") return value;
    if (!serials.has(value)) serials.set(value, ++lastSerial);
    return serials.get(value);
  });
