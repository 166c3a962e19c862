// A table of data as columns: what each holds, and its text. Nothing here needs a DOM.

import { extent as ends } from "d3-array";
import type { Column } from "../../api.js";
import { formatCount, formatNumber } from "../../format.js";

export type Columns = Record<string, Column>;
type Cells = Float64Array | string[];

export interface ColumnFacts {
  name: string;
  kind: "numbers" | "labels" | "other";
  missing: number;
  /** What it holds, in a few words. */
  words: string;
  /** Whether a model cannot use it as it was probably meant. */
  isFaulty: boolean;
}

const LABELS_SHOWN = 3;

const isCells = (column: Column): column is Cells =>
  column instanceof Float64Array || (Array.isArray(column) && typeof column[0] !== "object");

const isMissing = (cell: unknown) => cell === "" || Number.isNaN(cell);

export const rowsOf = (columns: Columns): number =>
  Object.values(columns).reduce<number>(
    (most, column) => Math.max(most, typeof column === "object" ? (Object(column).length ?? 0) : 1),
    0,
  );

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export const shorten = (text: string, most = 24): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

/** A column's name as a model writes it. */
export const inModel = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `\`${name}\``);

/** Some of the `values` must be numbers. */
export const extent = (values: Float64Array) => ends(values) as [low: number, high: number];

function describeLabels(cells: string[]): Pick<ColumnFacts, "words" | "isFaulty"> {
  const isText = (cell: string) => cell !== "" && !/^[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)?$/i.test(cell);
  const [texts, first] = [cells.filter(isText).length, cells.findIndex(isText)];
  if (texts > 0 && 2 * texts < cells.filter(Boolean).length) {
    const more = texts > 1 ? `, and ${formatCount(texts - 1)} more` : "";
    const words = `Numbers, but “${shorten(cells[first])}” in row ${first + 1}${more}`;
    return { words, isFaulty: true };
  }
  const labels = [...new Set(cells)].filter(Boolean);
  const shown = labels.slice(0, LABELS_SHOWN).map((label) => shorten(label));
  if (labels.length > LABELS_SHOWN) shown.push("…");
  return { words: `${counted(labels.length, "label")}: ${shown.join(", ")}`, isFaulty: false };
}

export function factsOf(name: string, column: Column): ColumnFacts {
  const other = { name, kind: "other", missing: 0, isFaulty: false } as const;
  if (typeof column !== "object") return { ...other, words: shorten(`${column}`) };
  if ("fault" in column) return { ...other, words: `It ${column.fault}`, isFaulty: true };
  if (!isCells(column)) {
    return { ...other, words: `A matrix of ${column.length} by ${column[0].length}` };
  }
  let missing = 0;
  for (const cell of column) if (isMissing(cell)) missing++;
  if (missing === column.length) return { ...other, words: "Empty" };
  if (Array.isArray(column)) return { name, kind: "labels", missing, ...describeLabels(column) };
  // Years have no comma.
  const asText = (end: number) => formatNumber(end, 6).replace(/^(\d),(\d{3})$/, "$1$2");
  const limits = new Set(extent(column).map(asText));
  return { name, kind: "numbers", missing, words: [...limits].join(" to "), isFaulty: false };
}

/** The table without the rows in which one of `names` is missing. */
export function completeRows(columns: Columns, names: readonly string[]): Columns {
  const rows = rowsOf(columns);
  const isFull = (column: Column): column is Cells => isCells(column) && column.length === rows;
  const needed = names.map((name) => columns[name]).filter(isFull);
  const isKept = (_: unknown, row: number) => !needed.some((cells) => isMissing(cells[row]));
  const kept = (column: Column) =>
    isFull(column) || Object(column).length === rows ? (column as Cells).filter(isKept) : column;
  return Object.fromEntries(Object.entries(columns).map(([name, each]) => [name, kept(each)]));
}

/** Text that reads back as the same columns: CSV, or JSON for what a CSV file cannot hold. */
export function toText(columns: Columns): string {
  const all = Object.values(columns);
  const rows = rowsOf(columns);
  // A reader would take such labels for a sign of decimal commas, or for a row of totals.
  const misleads = (cell: unknown) => typeof cell === "string" && /\d,\d|total/i.test(cell);
  const isPlain = (column: Column) =>
    isCells(column) && column.length === rows && !(Array.isArray(column) && column.some(misleads));
  if (!all.every(isPlain)) {
    return JSON.stringify(columns, (_, value) => {
      if (value instanceof Float64Array) return Array.from(value);
      return value === Infinity || value === -Infinity ? `${value}` : value;
    });
  }
  const quoted = (cell: unknown) => {
    const text = isMissing(cell) ? "NA" : `${cell}`;
    return /[,;|"\t\r\n#{[]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = Array.from({ length: rows }, (_, row) => all.map((cells) => (cells as Cells)[row]));
  return [Object.keys(columns), ...lines].map((line) => line.map(quoted).join(",")).join("\n");
}
