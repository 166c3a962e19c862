// Splits a file into records of cells, and knows the lines that each one came from.
import { maxDataCells } from "../../engine/generated/constants.js";
import { requireLinesFit, requireTableFits } from "./limits.js";
import { skippedRanges } from "./options.js";
import type { ParseOptions } from "./types.js";

/** One line, or several if a cell in quotes holds a line break. */
export interface FileRecord {
  first: number;
  last: number;
  text: string;
  cells: string[];
  /** The number of cells up to the last that is filled, so 0 for a blank line. */
  width: number;
  isSkipped: boolean;
  /** Its quotes do not pair up, so it was split as if it had none. */
  hasStrayQuote: boolean;
}

/** Stands for the separator to leave each record as one cell. */
export const WHOLE = "\n";

/**
 * The cells from `start` to the end of the record, with quotes as in RFC 4180, and spaces allowed
 * around them. After a stray quote there are no cells, and `end` is where it was noticed.
 */
function splitQuoted(text: string, start: number, separator: string) {
  const isSpace = (at: number) => text[at] === " " || (text[at] === "\t" && separator !== "\t");
  const isEnd = (at: number) => at >= text.length || text[at] === "\n" || text[at] === "\r";
  const parts = (at: number) => (separator === " " ? isSpace(at) : text[at] === separator);
  const cells: string[] = [];
  for (let at = start; ; at++) {
    const from = at;
    while (isSpace(at)) at++;
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return { end: text.length };
      cells.push(text.slice(at + 1, close).replaceAll('""', '"'));
      for (at = close + 1; isSpace(at) && !parts(at); ) at++;
      if (!isEnd(at) && !parts(at)) return { end: at };
    } else {
      while (!isEnd(at) && !parts(at)) at++;
      if (separator !== " " || !isSpace(at - 1)) cells.push(text.slice(from, at));
    }
    if (isEnd(at) || cells.length > maxDataCells) return { cells, end: at };
  }
}

function splitPlain(line: string, separator: string): string[] {
  if (separator === " ") return line.trim().split(/[ \t]+/, maxDataCells + 1);
  // For short lines this is quicker than `split`.
  const cells: string[] = [];
  for (let start = 0; cells.length <= maxDataCells; ) {
    const end = line.indexOf(separator, start);
    cells.push(line.slice(start, end < 0 ? line.length : end));
    if (end < 0) break;
    start = end + 1;
  }
  return cells;
}

function widthOf(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && !cells[width - 1]?.trim()) width--;
  return width;
}

export function* recordsOf(
  file: string,
  separator: string,
  skip: ParseOptions["skip"],
): Generator<FileRecord, void> {
  const skipped = skippedRanges(skip).reverse();
  const lineBreak = /[\r\n]/g;
  // Text that a stray quote ran over is not searched for a closing quote again.
  let searched = 0;
  for (let [start, first] = [0, 1]; start < file.length; ) {
    requireLinesFit(first);
    while ((skipped.at(-1)?.[1] ?? first) < first) skipped.pop();
    const isSkipped = (skipped.at(-1)?.[0] ?? Infinity) <= first;
    lineBreak.lastIndex = start;
    let text = file.slice(start, lineBreak.test(file) ? lineBreak.lastIndex - 1 : file.length);
    let last = first;
    let cells: string[] | undefined;
    const hasQuote = !isSkipped && separator !== WHOLE && text.includes('"');
    if (hasQuote) {
      // R's write.table escapes a quote with a backslash.
      const unescaped = () => splitQuoted(text.replaceAll('\\"', '""'), 0, separator).cells;
      cells = (separator === " " && unescaped()) || splitQuoted(text, 0, separator).cells;
      cells ??= unescaped();
    }
    if (hasQuote && !cells && start >= searched && !text.startsWith("# ")) {
      const found = splitQuoted(file, start, separator);
      [cells, searched] = [found.cells, found.end];
      if (cells) text = file.slice(start, found.end);
      last += text.match(/\r\n?|\n/g)?.length ?? 0;
    }
    const hasStrayQuote = hasQuote && !cells;
    cells ??= isSkipped ? [] : splitPlain(text, separator);
    requireTableFits(0, cells.length);
    yield { first, last, text, cells, width: widthOf(cells), isSkipped, hasStrayQuote };
    start += text.length;
    start += file[start] === "\r" && file[start + 1] === "\n" ? 2 : 1;
    first = last + 1;
  }
}

/** Begins with "#" and a space. A header may begin with "#id" or "# of cases". */
export const isComment = ({ text }: FileRecord): boolean =>
  /^#(#|$|\s(?!of\b))/.test(text.trimStart());

/** The first records that are not blank, by which a file's layout is judged. */
export function probe(records: Iterable<FileRecord>): FileRecord[] {
  const found: FileRecord[] = [];
  let [count, characters] = [0, 0];
  for (const record of records) {
    if (record.width === 0) continue;
    // Of a long run of comments, only the last few can be the header.
    if (isComment(record) && found.length >= 2000) found.pop();
    found.push(record);
    if (isComment(record)) continue;
    characters += record.text.length;
    if (++count === 1000 || (count >= 10 && characters > 200_000)) break;
  }
  return found;
}
