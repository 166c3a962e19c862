// A table of data as columns: what each holds, and its text. Nothing here needs a DOM.

import { extent as ends } from "d3-array";
import type { Column, ParseOptions } from "../../api.js";
import { formatCount, formatNumber } from "../../format.js";

export type Columns = Record<string, Column>;
type Cells = Float64Array | string[];

export interface ColumnFacts {
  name: string;
  kind: "numbers" | "labels" | "other";
  missing: number;
  /** What it holds, in a few words. */
  words: string;
  /** Whether the reader refused it. */
  isFaulty: boolean;
  /** Whether a model of it can be drafted: it has numbers, or just two labels. */
  isResponse: boolean;
}

export interface Written {
  text: string;
  parse: ParseOptions | undefined;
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

/** Every word of a model that could name a column. */
export function namesIn(model: string): Set<string> {
  const code = model.replace(/(`[^`]*`)|#.*/g, "$1");
  const words = code.match(/`[^`]*`|[\p{L}_][\p{L}\d_.]*/gu) ?? [];
  return new Set(words.map((word) => word.replaceAll("`", "")));
}

/** Some of the `values` must be numbers. */
export const extent = (values: Float64Array) => ends(values) as [low: number, high: number];

export const labelsOf = (cells: string[]): string[] => [...new Set(cells)].filter(Boolean);

function describeLabels(cells: string[]): Pick<ColumnFacts, "words" | "isResponse"> {
  const labels = labelsOf(cells);
  const shown = labels.slice(0, LABELS_SHOWN).map((label) => shorten(label));
  if (labels.length > LABELS_SHOWN) shown.push("…");
  return {
    words: `${counted(labels.length, "label")}: ${shown.join(", ")}`,
    // A model has no way to write a label that holds a quote.
    isResponse: labels.length === 2 && !/["\n]/.test(labels.join()),
  };
}

export function factsOf(name: string, column: Column): ColumnFacts {
  const other = { name, kind: "other", missing: 0, isFaulty: false, isResponse: false } as const;
  if (typeof column !== "object") return { ...other, words: shorten(`${column}`) };
  if ("fault" in column) return { ...other, words: `It ${column.fault}`, isFaulty: true };
  if (!isCells(column)) {
    return { ...other, words: `A matrix of ${column.length} by ${column[0].length}` };
  }
  let missing = 0;
  for (const cell of column) if (isMissing(cell)) missing++;
  if (missing === column.length) return { ...other, words: "Empty" };
  if (Array.isArray(column))
    return { ...other, kind: "labels", missing, ...describeLabels(column) };
  // Years have no comma.
  const asText = (end: number) => formatNumber(end, 6).replace(/^(\d),(\d{3})$/, "$1$2");
  const limits = new Set(extent(column).map(asText));
  return { ...other, kind: "numbers", missing, words: [...limits].join(" to "), isResponse: true };
}

/** The rows, from 0, in which one of `names` is missing. */
export function incompleteRows(columns: Columns, names: readonly string[]): number[] {
  const length = rowsOf(columns);
  const needed = names
    .map((name) => columns[name])
    .filter(isCells)
    .filter((cells) => cells.length === length);
  return [...Array(length).keys()].filter((row) => needed.some((cells) => isMissing(cells[row])));
}

export function withoutRows(columns: Columns, rows: readonly number[]): Columns {
  const [length, dropped] = [rowsOf(columns), new Set(rows)];
  const kept = (column: Column) =>
    typeof column === "object" && Object(column).length === length
      ? (column as Cells).filter((_: unknown, row: number) => !dropped.has(row))
      : column;
  return Object.fromEntries(Object.entries(columns).map(([name, each]) => [name, kept(each)]));
}

/** Leaves the reader nothing to guess, so that no label passes for a summary, a number or a gap. */
const AS_WRITTEN: ParseOptions = { separator: ",", decimal: ".", skip: [], missing: [] };

/** Text that reads back as the same columns: CSV, or JSON for what a CSV file cannot hold. */
export function toText(columns: Columns): Written {
  const all = Object.values(columns);
  const rows = rowsOf(columns);
  const hasLabels = all.some((column) => Array.isArray(column) && isCells(column));
  const isPlain = (column: Column) => isCells(column) && column.length === rows;
  // A row of nothing but gaps would be a blank line.
  const isBlank = (row: number) => all.every((cells) => isMissing((cells as Cells)[row]));
  if (!all.every(isPlain) || [...Array(rows).keys()].some(isBlank)) {
    const text = JSON.stringify(columns, (_, value) => {
      if (value instanceof Float64Array) return Array.from(value);
      return value === Infinity || value === -Infinity ? `${value}` : value;
    });
    return { text, parse: hasLabels ? { missing: [] } : undefined };
  }
  const quoted = (cell: unknown) => {
    const text = isMissing(cell) ? "" : `${cell}`;
    return /[,;|"\t\r\n#{[]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const cells = Array.from({ length: rows }, (_, row) => all.map((each) => (each as Cells)[row]));
  const lines = [Object.keys(columns), ...cells].map((line) => line.map(quoted).join(","));
  return { text: lines.join("\n"), parse: hasLabels ? AS_WRITTEN : undefined };
}
