// Reads the `data` option, in any of its forms, into the engine's columns.
import type { DatumSpec } from "../../engine/types.js";
import { invalid, isList, isPlain, isRecord, show } from "../options/values.js";
import type { Data } from "../types.js";
import { type Mark, readCells } from "./cells.js";
import { requireTableFits } from "./limits.js";
import { decode, readTable, refuse, type Table } from "./table.js";

/** A file's text, or plain columns that nobody else can change. */
export type KeptData = string | Record<string, unknown>;

/**
 * A number, a label, a column of either, a matrix, or why it cannot be read. A missing number is
 * NaN, and a missing label is empty.
 */
export type Column = number | string | Float64Array | string[] | Float64Array[] | { fault: string };

const FORMS = "an object of columns, a list of row objects, or a CSV file's text or bytes";

const isObject = (value: unknown): value is Record<string, unknown> => Object(value) === value;

/** A copy that JSON and a worker can take, whatever the value holds. */
function plain(value: unknown, depth: number): unknown {
  if (!isObject(value)) return /^[bs][iy]/.test(typeof value) ? String(value) : value;
  if (value instanceof Float64Array) return value.slice();
  if (isList(value) && depth > 0) return Array.from(value, (cell) => plain(cell, depth - 1));
  if (value instanceof Date) return value.toJSON();
  const { fault } = value;
  return {
    fault:
      typeof fault === "string" ? fault : `is ${show(value)}. Give a number, a column or a matrix.`,
  };
}

function columnsOfRows(rows: ArrayLike<unknown>): KeptData {
  const columns = new Map<string, unknown[]>();
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (!isRecord(row)) throw invalid(`data[${at}]`, row, "a row, such as { x: 1, y: 2 }");
    for (const name of Object.keys(row)) {
      if (!columns.has(name)) {
        requireTableFits(rows.length, rows.length * (columns.size + 1));
        columns.set(name, Array(rows.length).fill(null));
      }
      (columns.get(name) as unknown[])[at] = plain(row[name], 1);
    }
  }
  return Object.fromEntries(columns);
}

/** The data as they are now, so that what the caller does later changes nothing. */
export function keepData(value: unknown): KeptData {
  if (value instanceof ArrayBuffer) return keepData(new Uint8Array(value));
  if (isList(value) && `${(value as Uint8Array)[Symbol.toStringTag]}` === "Uint8Array")
    return keepData(decode(value as Uint8Array));
  if (typeof value === "string") {
    if (!/^\s*(\{\s*["}]|\[\s*[{[\]])/.test(value)) return value;
    let parsed: unknown;
    try {
      parsed = JSON.parse(value.trim());
    } catch (error) {
      throw refuse(`is not valid JSON: ${(error as Error).message}`);
    }
    return keepData(parsed);
  }
  if (Array.isArray(value) && value.length > 0) return columnsOfRows(value);
  if (!isRecord(value) || !isPlain(value)) throw invalid("data", value, FORMS);
  let cells = 0;
  for (const column of Object.values(value).filter(isList)) {
    cells += column.length * (isList(column[0]) ? column[0].length : 1);
    requireTableFits(column.length, cells);
  }
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, plain(each, 2)]));
}

const NOTHING: Omit<DatumSpec, "name"> = {
  values: new Float64Array(),
  shape: "column",
  width: 1,
  labels: [],
  fault: "",
};

function datumOf(value: unknown, mark: Mark): Partial<DatumSpec> {
  if (isRecord(value)) return { fault: `${value.fault}` };
  if (!isList(value)) return { shape: "number", ...readCells([value], 0, mark) };
  const isMatrix = isList(value[0]);
  const width = isMatrix ? (value[0] as unknown[]).length : 0;
  const cells: unknown[] = [];
  for (let at = 0; at < value.length; at++) {
    const row = value[at];
    if (isMatrix ? !isList(row) || row.length !== width : isObject(row)) {
      const wanted = isMatrix ? `a list of ${width}` : "a number or a label";
      return { fault: `has ${show(row)} in row ${at + 1}, where ${wanted} is needed.` };
    }
    if (isMatrix) for (const cell of row as unknown[]) cells.push(cell);
  }
  return isMatrix
    ? { shape: "matrix", width, ...readCells(cells, width, mark) }
    : readCells(value, 0, mark);
}

/** Of the columns that are not wanted, the engine gets the names alone, to suggest them. */
function readWanted(data: KeptData, isWanted: (name: string) => boolean): DatumSpec[] {
  const { columns, mark }: Table =
    typeof data === "string"
      ? readTable(data, isWanted)
      : { columns: new Map(Object.entries(data)) };
  return Array.from(columns, ([name, value]) => ({
    name,
    ...NOTHING,
    ...(isWanted(name) && datumOf(value, mark)),
  }));
}

/** Only columns whose names occur in `text` are read. */
export function readData(data: KeptData | undefined, text: string): DatumSpec[] {
  return data === undefined ? [] : readWanted(data, (name) => text.includes(name));
}

export function columnsOf(data: DatumSpec[]): Record<string, Column> {
  const columnOf = ({ values, shape, width, labels, fault }: DatumSpec): Column => {
    if (fault) return { fault };
    if (shape === "matrix") {
      const length = values.length / width || 0;
      return Array.from({ length }, (_, row) => values.slice(row * width, (row + 1) * width));
    }
    const cells = labels.length > 0 ? Array.from(values, (at) => labels[at] ?? "") : values;
    return shape === "number" ? (cells[0] as Column) : cells;
  };
  return Object.fromEntries(data.map((datum) => [datum.name, columnOf(datum)]));
}

/** Every column of data in any form, JSON text included. The result is itself valid as `data`. */
export function readColumns(data: unknown): Record<string, Column> {
  return columnsOf(readWanted(keepData(data), () => true));
}

/** The columns that a model would find in `data`. */
export const parseData = async (data: Data): Promise<Record<string, Column>> => readColumns(data);
