// Reads the table in a CSV file, and accounts for every line of it.
import { show } from "../options/values.js";
import type { Warning } from "../warning-types.js";
import { Account } from "./account.js";
import { findHeader, type Header, isNames, isProse } from "./header.js";
import { requireFileFits, requireTableFits } from "./limits.js";
import { isNumber, isText } from "./numbers.js";
import { refuse, skippedRanges } from "./options.js";
import { type FileRecord, isComment, probe, recordsOf } from "./records.js";
import { findSeparator } from "./separator.js";
import { type Candidate, isSizeOfTotal, judgeSummaries, summaryLabel } from "./summaries.js";
import type { LineRange, ParseOptions } from "./types.js";

export interface Table {
  /** Columns that were not wanted are empty. */
  columns: Map<string, unknown>;
  /** The first cells of every named column. */
  samples: Map<string, string[]>;
  separator: string;
  lines: LineRange[];
  /** Pairs of a row, from 0, and its line. The rows between them follow line by line. */
  rowLines: number[];
  warnings: Warning[];
}

interface Layout extends Header {
  file: string;
  separator: string;
  skip: ParseOptions["skip"];
  /** Whether "#" begins every row, as it does ranks and colours. */
  isHashData: boolean;
  /** The fewest cells that a full row has, with any empty ones at its end. */
  cellCount: number;
}

/** What is found of a row only once the whole file is read, by its first line. */
type Verdicts = Map<number, "note" | "summary" | "suspect" | "blank">;

const SAMPLED = { rows: 1000, cells: 200_000 };
/** A summary is checked against this many columns at most. */
const MOST_CHECKED = 16;

/** A source, a footnote, or the end of a Markdown block that was pasted with the table. */
const NOTE = /^```|^(sources?|notes?|quelle)\s?:|^[*\u2020]+ ?\w+ \w/i;
/** A spreadsheet's errors, and colours. */
const HASH_VALUE = /^#([A-Z/0]+[!?]|N\/A|[\da-fA-F]{6})$/;

/** The kind of a line under the header that is no row, whatever else the file holds. */
function asideOf(record: FileRecord, layout: Layout): "comment" | "note" | undefined {
  const start = record.cells[0]?.trim() ?? "";
  if (start.startsWith("#") && record.text.trimStart().startsWith("#")) {
    if (layout.isHashData || HASH_VALUE.test(start)) return undefined;
    return isComment(record) || record.cells.length < layout.names.length ? "comment" : undefined;
  }
  const isSentence = record.width === 1 || isProse(record);
  return isSentence && NOTE.test(start) ? "note" : undefined;
}

/** Whether a row reads as the header of another table. */
function isSecondHeader(record: FileRecord, above: FileRecord | undefined, names: string[]) {
  const isApart = above !== undefined && record.first > above.last + 1;
  const repeats = record.cells.some((cell, at) => cell === names[at] && isText(cell));
  if (repeats) return isApart || isNames(record) || `${record.cells}` === `${names}`;
  const isFull = record.width >= Math.max(2, names.length);
  return isApart && isFull && record.cells.every(isText) && !isNames(above);
}

function requireRow(record: FileRecord, row: number, layout: Layout, isHeader: () => boolean) {
  const { names, separator } = layout;
  if (record.hasStrayQuote) {
    throw refuse(
      `has a stray quote in line ${record.first}. Close it, or write "" for one within quotes.`,
    );
  }
  if (record.width <= names.length) return;
  const cure = isHeader()
    ? `If the table begins there, give skip: ${record.first - 1}. Keep one table to a file.`
    : `Name every column, and put quotes around a cell that holds ${show(separator)}.`;
  throw refuse(
    `has ${record.width} cells in row ${row + 1}, and ${names.length} in its header. ` +
      `That row is line ${record.first}, and the header is line ${layout.record.first}. ${cure}`,
  );
}

/** Notes what is odd about a row that is read as it stands. */
function checkRow(
  record: FileRecord,
  above: FileRecord | undefined,
  layout: Layout,
  account: Account,
) {
  const { cells, text, first, last } = record;
  const { names, separator } = layout;
  if (isSecondHeader(record, above, names)) {
    const rest = () => [{ first, last: account.lines.at(-1)?.last ?? last }];
    const cure = () =>
      `To read the table above it, ${account.skipping(rest())}. ` +
      `To read the one below, give skip: ${first - 1}.`;
    account.suspect(record, "is read as a row, but looks like a second header", cure);
  }
  if (text.startsWith("#") && !layout.isHashData && !HASH_VALUE.test(cells[0] ?? "")) {
    account.suspect(record, "is read as a row, but looks like a comment");
  }
  if (separator === "," && cells.length > layout.cellCount && /(^|,)[^,"]?\d+,\d/.test(text)) {
    const cure = () => "If a number holds a comma, put quotes around it.";
    account.suspect(record, "has more cells than other rows", cure);
  }
  if (separator === " " && cells.length < names.length) {
    const cure = () => "Write NA for each gap, so that the cells stay in their columns.";
    account.suspect(record, "has fewer cells than the header", cure);
  }
  const isRow = (line: string) => line.split(separator).length === names.length;
  if (last > first && names.length > 1 && text.split(/\r\n?|\n/).every(isRow)) {
    const cure = () => "If these are several rows, remove the quotes that join them.";
    account.suspect(record, "is read as one row", cure);
  }
}

/** One pass over the file, which keeps the cells of the columns at `places`. */
function readRows(layout: Layout, places: number[], verdicts: Verdicts) {
  const { names, record: header, skip } = layout;
  const account = new Account();
  const kept = places.map((): string[] => []);
  const [samples, candidates, rowLines]: [string[][], Candidate[], number[]] = [[], [], []];
  /** The rows at the end so far that would be no rows if nothing followed them. */
  const footer: Verdicts = new Map();
  const guesses = !Array.isArray(skip);
  let above: FileRecord | undefined;
  /** The last row so far that is not in the footer. */
  let last: FileRecord | undefined;
  let count = 0;
  for (const record of recordsOf(layout.file, layout.separator, skip)) {
    const { cells, width, first, text } = record;
    const verdict = verdicts.get(first);
    // In a lone column, a blank row is a missing value.
    const isBlank = width === 0 && (names.length > 1 || first < header.first);
    if (record.isSkipped) account.add(record, "skipped");
    else if (isBlank || verdict === "blank") account.add(record, "blank");
    else if (first === header.first) account.add(record, "header");
    else if (first < header.first) {
      // A title is plainly no data, but a line of several cells may be.
      const isTitle = width === 1 || isProse(record) || layout.separator === " ";
      if (isComment(record)) account.add(record, "comment");
      else if (isTitle || text.startsWith("sep=")) account.add(record, "note");
      else account.report(record, "note");
    } else {
      const aside = verdict === "suspect" ? undefined : (verdict ?? asideOf(record, layout));
      if (aside && guesses) {
        account.report(record, aside);
        continue;
      }
      const isApart = first > (above ?? header).last + 1;
      requireRow(record, count, layout, () => isApart && isNames(record));
      account.add(record, "rows");
      checkRow(record, above, layout, account);
      if (verdict === "suspect" || verdict === "summary") {
        account.suspect(record, "is read as a row, but looks like a summary of other rows");
      }
      const isSentence = names.length > 1 && width === 1 && /\S\s+\S/.test(text) && !isNumber(text);
      const isNote = isSentence && (cells.length === 1 || isApart || footer.size > 0);
      if (isNote && guesses) footer.set(first, "note");
      else if (width === 0 && !text.includes('"')) footer.set(first, "blank");
      else if (footer.size > 0) footer.clear();

      const label = summaryLabel(cells);
      if (label) candidates.push({ row: count, line: first, label, cells });
      if (!above || first > above.first + 1) rowLines.push(count, first);
      if (count < SAMPLED.rows && (count < 10 || count * names.length < SAMPLED.cells))
        samples.push(cells);
      for (let at = 0; at < places.length; at++) kept[at]?.push(cells[places[at] as number] ?? "");
      above = record;
      if (footer.size === 0) last = record;
      count++;
      requireTableFits(count - footer.size, count * names.length);
    }
  }
  return { account, kept, samples, candidates, rowLines, footer, count, last };
}

type Rows = ReturnType<typeof readRows>;

/** The last row or the first, if it may be a total under no label, or under one such as "World". */
function unnamedTotal({ samples, rowLines, last }: Rows, named: Candidate[], count: number) {
  if (!last || count <= 3 || named.at(-1)?.row === count - 1) return undefined;
  const bottom: Candidate = { row: count - 1, line: last.first, label: "", cells: last.cells };
  if (!last.cells[0]?.trim()) return bottom;
  // Named summaries are checked without the other candidates, so a large row must not become one.
  if (named.length > 0) return undefined;
  const top = { row: 0, line: rowLines[1] as number, label: "", cells: samples[0] as string[] };
  return [bottom, top].find(({ row, cells }) => isSizeOfTotal(cells, samples.toSpliced(row, 1)));
}

/** Which rows are notes at the end, and which are summaries. */
function verdictsOn(layout: Layout, rows: Rows): Verdicts {
  const { footer, account } = rows;
  const verdicts = new Map(footer);
  const candidates = rows.candidates.filter(({ line }) => !footer.has(line));
  const count = rows.count - footer.size;
  const unnamed = unnamedTotal(rows, candidates, count);
  if (unnamed) candidates.push(unnamed);
  const cells = candidates.at(-1)?.cells;
  if (!cells) return verdicts;
  const places = [...cells.keys()].filter((at) =>
    rows.samples.some((row) => isNumber(row[at] ?? "")),
  );
  const checked = places.slice(0, MOST_CHECKED);
  const columns = () => {
    const { kept } = readRows(layout, checked, footer);
    return new Map(checked.map((place, at) => [place, kept[at] as string[]]));
  };
  const { summaries, suspects } = judgeSummaries(candidates, columns, count);
  for (const { line } of summaries) verdicts.set(line, "summary");
  for (const { line, row, cells } of suspects) {
    verdicts.set(line, "suspect");
    const isLastTotal = row === count - 1 && /^(grand )?totals?:?$/i.test(cells[0] ?? "");
    if (isLastTotal && !Array.isArray(layout.skip)) {
      const cure = account.skipping([{ first: line, last: line }]);
      throw refuse(
        `ends with a total, in row ${count}, that is not the sum of the rows above it. ` +
          `Remove line ${line}, or ${cure}.`,
      );
    }
  }
  return verdicts;
}

function findLayout(file: string, { skip, ...options }: ParseOptions): Layout | undefined {
  const separator = options.separator ?? findSeparator(file, skip);
  const records = probe(recordsOf(file, separator, skip));
  const header = findHeader(records, separator, skip !== undefined);
  if (!header) return undefined;
  const { record, names } = header;
  const rows = records.filter(
    ({ first, cells }) => first > record.first && cells.length >= names.length,
  );
  const isHashData = rows.length > 0 && rows.every(({ text }) => text.trimStart().startsWith("#"));
  const cellCount = Math.min(...rows.map(({ cells }) => cells.length));
  const layout = { ...header, file, separator, skip, isHashData, cellCount };
  requireRow({ ...record, width: 0 }, 0, layout, () => false);
  return layout;
}

export function readTable(
  text: string,
  options: ParseOptions,
  isWanted: (name: string) => boolean,
): Table {
  requireFileFits(text.length);
  const file = text.replace(/^\uFEFF/, "");
  if (file.slice(0, SAMPLED.cells).includes("\0"))
    throw refuse("is not text. Save a spreadsheet as CSV.");
  const noRows = () => {
    const cure = options.skip ? "Pass over fewer lines with skip." : "Give a CSV file's contents.";
    return refuse(`is ${show(file)}, which has no rows under a header. ${cure}`);
  };
  const layout = findLayout(file, options);
  if (!layout) throw noRows();
  const { names, separator } = layout;
  const places = [...names.keys()].filter((at) => names[at] && isWanted(names[at]));
  let rows = readRows(layout, places, new Map());
  const verdicts = verdictsOn(layout, rows);
  if (verdicts.size > 0) rows = readRows(layout, places, verdicts);
  if (rows.count === 0) throw noRows();

  const { account, rowLines } = rows;
  if (layout.hasRowNames && !layout.record.text.includes('"')) {
    const doubt = "has one name too few, so the first cell of each row is taken for the row's name";
    account.suspect(layout.record, doubt, () => "To be sure, give every column a name.");
  }
  const warnings = account.warnings();
  const end = account.lines.at(-1)?.last ?? 0;
  const beyond = skippedRanges(options.skip).find(([first]) => first > end);
  if (beyond) {
    const message = `skip names line ${beyond[0]}, but the data end at line ${end}. Remove it.`;
    warnings.push({ code: "unused-option", message });
  }
  const cellsAt = new Map(places.map((place, at) => [place, rows.kept[at]]));
  const [columns, samples]: [Table["columns"], Table["samples"]] = [new Map(), new Map()];
  for (const [at, name] of names.entries()) {
    if (!name) continue;
    const twice = columns.has(name) && { fault: "names two columns. Rename one." };
    columns.set(name, twice || (cellsAt.get(at) ?? []));
    samples.set(
      name,
      rows.samples.map((row) => row[at] ?? ""),
    );
  }
  return { columns, samples, separator, lines: account.lines, rowLines, warnings };
}
