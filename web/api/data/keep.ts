// Takes the `data` option in any of its forms, and keeps it as a file's text or as plain columns.
import { invalid, isList, isPlain, isRecord, type Options, show } from "../options/values.js";
import { decode } from "./decode.js";
import { requireTableFits } from "./limits.js";
import { refuse } from "./options.js";

/** A file's text, or plain columns that nobody else can change. */
export type KeptData = string | Record<string, unknown>;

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

/** The rows of `{ x: { 0: 1.5, 1: 2.5 } }`, as pandas' to_json writes columns; or nothing. */
function rowsOfIndexed(data: Options): object[] | undefined {
  const columns = Object.entries(data);
  const isIndexed = (column: unknown) =>
    isRecord(column) &&
    isPlain(column) &&
    !("fault" in column) &&
    !Object.values(column).some(isObject);
  if (!columns.every(([, column]) => isIndexed(column))) return undefined;
  const rows = new Map<string, Record<string, unknown>>();
  for (const [name, column] of columns) {
    for (const [index, cell] of Object.entries(column as Options)) {
      const row = rows.get(index) ?? Object.create(null);
      row[name] = cell;
      rows.set(index, row);
    }
  }
  return rows.size > 0 ? [...rows.values()] : undefined;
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
  const rows = rowsOfIndexed(value);
  if (rows) return columnsOfRows(rows);
  let cells = 0;
  for (const column of Object.values(value).filter(isList)) {
    cells += column.length * (isList(column[0]) ? column[0].length : 1);
    requireTableFits(column.length, cells);
  }
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, plain(each, 2)]));
}
