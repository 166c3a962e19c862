// The figure's data. Small data are the text of its attribute, and so travel in a link. Large data
// are columns in its property, and a link holds only their name and how they were read.

import type { Figure } from "../../api.js";
import { escapeText } from "../link/codec.js";
import { type Reading, readingOf } from "./reading.js";
import { type Columns, rowsOf, shorten, toText, type Written } from "./table.js";

/** Characters of a link, once escaped. */
const MOST_LINKED = 20_000;

export const fitsInLink = (text: string): boolean =>
  text.length <= MOST_LINKED && escapeText(text).length <= MOST_LINKED;

/** Each of these holds a copy of the columns. */
const MOST_HELD = 3;

/** The latest readings of the last file that was too large, kept so that Back can return to them. */
let held: Reading[] = [];
/** What was last put on the figure as columns, and those columns, which a drag replaces. */
let placed: { reading: Reading; data: unknown } | undefined;
const texts = new WeakMap<object, Written | undefined>();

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

/** The data as they are now, dragged or not, and how to read them, if a link can hold them. */
export function linkedData(figure: Figure): Written | undefined {
  const columns = columnsOn(figure);
  if (!columns) {
    const text = figure.getAttribute("data");
    return text === null ? undefined : { text, parse: figure.parse as Written["parse"] };
  }
  // Written anew, a large file might fit, but would lose the account of its lines.
  if (placed?.reading.text !== undefined) return undefined;
  if (!texts.has(columns)) {
    const mayFit = leastLength(figure) <= MOST_LINKED;
    const written = mayFit ? toText(asColumns(columns)) : undefined;
    texts.set(columns, written && fitsInLink(written.text) ? written : undefined);
  }
  return texts.get(columns);
}

/** A drag gives numbers in plain arrays. */
function asColumns(data: Columns): Columns {
  const typed = (column: unknown) =>
    Array.isArray(column) && typeof column[0] === "number" ? Float64Array.from(column) : column;
  return Object.fromEntries(
    Object.entries(data).map(([name, column]) => [name, typed(column)]),
  ) as Columns;
}

/** What a link says of data that it cannot hold. `parse` is JSON, unless that too is too long. */
export function unlinkedValues({ name, parse }: Reading): { unlinked: string; parse?: string } {
  const json = JSON.stringify(parse);
  return {
    unlinked: shorten(name || "the data", 60),
    ...(json && fitsInLink(json) && { parse: json }),
  };
}

/** The figure's data, if they are too large for a link. */
export function heldReading(figure: Figure): Reading | undefined {
  const columns = columnsOn(figure);
  if (!columns || linkedData(figure) !== undefined) return undefined;
  const last = placed?.reading ?? readingOf("", {});
  const reading =
    placed?.data === columns ? last : { ...last, columns: asColumns(columns), codes: {} };
  const isOtherReading = ({ text, parse }: Reading) =>
    text === reading.text && JSON.stringify(parse) !== JSON.stringify(reading.parse);
  held = [reading, ...held.filter(isOtherReading)].slice(0, MOST_HELD);
  return reading;
}

/** Columns that a model reads as it would read the file: codes keep their spelling, and labels stay. */
export function asTargetColumns({ columns, codes, parse }: Reading) {
  const { separator, skip, ...ofCells } = parse ?? {};
  return {
    data: { ...columns, ...codes },
    parse: Object.keys(ofCells).length > 0 ? ofCells : undefined,
  };
}

export const isLinkable = ({ text }: Reading): boolean => text !== undefined && fitsInLink(text);

/** Call it when the figure's data have come from elsewhere, such as a scene or a link. */
export function forgetPlaced(figure: Figure): void {
  if (!columnsOn(figure)) placed = undefined;
}

export function setData(figure: Figure, reading: Reading): void {
  const isText = isLinkable(reading);
  Object.assign(
    figure,
    isText ? { data: reading.text, parse: reading.parse } : asTargetColumns(reading),
  );
  placed = isText ? undefined : { reading, data: figure.data };
}

/** Whether this page still has those data, read in that way, and so has put them back. */
export function restoreHeld(figure: Figure, name: string, parse: string | undefined): boolean {
  const reading = held.find((each) => {
    const values = unlinkedValues(each);
    return values.unlinked === name && values.parse === parse;
  });
  if (reading) setData(figure, reading);
  return reading !== undefined;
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
