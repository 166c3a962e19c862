// Finds the table in a CSV file as people save it: its encoding, its separator and its header.
import { dsvFormat } from "d3-dsv";
import { type MhmcError, refusal } from "../../engine/errors.js";
import { show } from "../options/values.js";
import { type Mark, numberOf } from "./cells.js";
import { requireFileFits, requireTableFits } from "./limits.js";

/** The layout is judged by this many characters, and the header is among this many rows. */
const PROBED = 200_000;
const PREAMBLE = 100;

export const refuse = (reason: string): MhmcError =>
  refusal(`data ${reason}`, { option: "data", reason });

export function decode(bytes: Uint8Array): string {
  requireFileFits(bytes.length);
  const [a, b] = bytes;
  const encoding = a === 255 || b === 0 ? "utf-16le" : a === 254 || a === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, some versions of Node read this as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** The cells up to the last that is filled. */
const filled = (row: string[] = []): number => row.findLastIndex((cell) => cell.trim()) + 1;

const isText = (cell: string): boolean =>
  (numberOf(cell, ".") ?? numberOf(cell, ",")) === undefined;

const isNames = (row: string[] = []): boolean =>
  filled(row) > 0 && row.every((cell) => !cell.trim() || isText(cell));

/** The commonest of the widths above 1, and how often it occurs. */
function commonest(widths: number[]): [width: number, count: number] {
  const counts: number[] = [];
  let best: [number, number] = [1, 0];
  for (const width of widths) {
    const count = (counts[width] ?? 0) + 1;
    counts[width] = count;
    if (width > 1 && count >= best[1]) best = [width, count];
  }
  return best;
}

/** d3-dsv would read on past a stray quote and lose rows. It also wants no spaces around quotes. */
function tidyQuotes(text: string, separator: string): string {
  const edge = `[${separator}\r\n]`;
  const quoted = RegExp(`(^|${edge}) *("[^"]*(?:""[^"]*)*)(" *(?=$|${edge}))?`, "g");
  return text.replace(quoted, (_, before, cell, end, at) => {
    if (end) return `${before}${cell}"`;
    const line = text.slice(0, at + before.length).split(/\r\n?|\n/).length;
    throw refuse(`has a stray quote in line ${line}. Close it, or write "" for one within quotes.`);
  });
}

/** The one that parts the most lines. One that parts under half is within a title or a label. */
function findSeparator(text: string): string {
  const lines = text
    .replace(/"[^"]*"/g, "_")
    .split(/[\r\n]/)
    .filter((line) => line.trim());
  // A lone column may have decimal commas.
  const isLone = !lines[0]?.includes(",") && !lines.slice(1).some(isText);
  let [separator, most] = ["\t", 0];
  for (const each of "\t;,|") {
    if (each === "," && isLone) continue;
    const parted = lines.filter((line) => line.includes(each)).length;
    if (parted > most && 2 * parted >= lines.length) [separator, most] = [each, parted];
  }
  return separator;
}

function findHeader(rows: string[][]): number {
  const [width] = commonest(rows.map(filled));
  const isFull = (row?: string[]): boolean => filled(row) >= width;
  const first = rows.findIndex(isFull);
  let header = first;
  // Notes may be as wide as the table. Then they begin with "#", or a gap follows them.
  for (let at = first + 1; at < PREAMBLE && at < rows.length; at++) {
    const [above, row] = [rows[at - 1], rows[at]] as [string[], string[]];
    if (!isFull(row)) continue;
    if (!row.some(isText)) break;
    const isApart = !isFull(above) || /^# /.test(above[0] as string);
    const isNew = row[0] !== rows[header]?.[0];
    if (isApart && isNew && isNames(row) && !rows.slice(at).every((r) => !filled(r) || isNames(r)))
      header = at;
  }
  // A header may be shorter than its rows, as R writes it or by mistake.
  const [above, row = []] = [rows[header - 1], rows[header]];
  const isShort = !isNames(row) && isNames(above) && (filled(above) > 1 || !row.some(isText));
  return isShort ? header - 1 : header;
}

/** The decimal mark that the cells show, or else that the separator suggests. */
function findMark(rows: string[][], separator: string): Mark {
  const cells = rows.flat();
  const only = (mark: "." | ",", other: "." | ","): boolean =>
    cells.some((cell) => numberOf(cell, mark) && numberOf(cell, other) === undefined);
  if (only(",", ".")) return only(".", ",") ? undefined : ",";
  return only(".", ",") ? "." : separator === ";" ? "?" : undefined;
}

export interface Table {
  /** Columns that were not wanted are empty. */
  columns: Map<string, unknown>;
  mark?: Mark;
}

export function readTable(file: string, isWanted: (name: string) => boolean): Table {
  requireFileFits(file.length);
  const text = file.replace(/^\uFEFF/, "");
  const start = text.slice(0, PROBED);
  if (start.includes("\0")) throw refuse("is not text. Save a spreadsheet as CSV.");
  const separator = findSeparator(start);
  const { parseRows } = dsvFormat(separator);
  const tidy = tidyQuotes(text, separator);
  const rows = parseRows(tidy.slice(0, PROBED)).slice(0, 10 * PREAMBLE);
  const header = findHeader(rows);
  const names = (rows[header] ?? []).map((name) => name.trim().replace(/\s+/g, " ").normalize());
  if (header >= 0 && !names.some(isText)) {
    throw refuse(`begins with ${show(names.join(separator))}. Put a row of names above it.`);
  }
  // R's write.table quotes its row names, and gives them no header.
  const next = rows[header + 1] ?? [];
  if (next.length === names.length + 1 && start.includes(`\n"${next[0]}"${separator}`)) {
    if (filled(next) === next.length) names.unshift("");
  }
  // NumPy's savetxt writes the header as a comment.
  if (names[0]) names[0] = names[0].replace(/^# (?!of )/, "");

  const kept = names.map((name): string[] | undefined => (name && isWanted(name) ? [] : undefined));
  let [count, firstTotal] = [0, -1];
  parseRows(names.length > 1 ? tidy : tidy.trimEnd(), (row, at) => {
    const width = filled(row);
    // In a lone column, a blank row is a missing value.
    if (at <= header || (width === 0 && names.length > 1)) return null;
    requireTableFits(++count, count * names.length);
    if (width > names.length) {
      throw refuse(
        `has ${width} cells in row ${count}, and ${names.length} in its header. ` +
          `Name every column, and put quotes around a cell that holds ${show(separator)}.`,
      );
    }
    if (firstTotal < 0 && /^(grand )?totals?:?$/i.test(row[0] as string)) firstTotal = count;
    for (let i = 0; i < kept.length; i++) kept[i]?.push(row[i] ?? "");
    return null;
  });
  if (count === 0) {
    throw refuse(`is ${show(text)}, which has no rows under a header. Give a CSV file's contents.`);
  }
  if (firstTotal === count) throw refuse(`ends with a total, in row ${count}. Remove that row.`);
  const columns: Table["columns"] = new Map();
  for (const [i, name] of names.entries()) {
    const twice = columns.has(name) && { fault: "names two columns. Rename one." };
    if (name) columns.set(name, twice || (kept[i] ?? []));
  }
  return { columns, mark: findMark(rows.slice(header + 1), separator) };
}
