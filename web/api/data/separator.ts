// Guesses what separates a file's cells.
import { isNumber, isText } from "./numbers.js";
import { isComment, probe, recordsOf, WHOLE } from "./records.js";
import type { ParseOptions } from "./types.js";

/** A file of one column is read with this, which its cells will not hold. */
const NONE = "\t";

/** Enough of a line to show its separator. */
const SHOWN = 100_000;

const wordsOf = (line: string): string[] => line.trim().split(/[ \t]+/);

/** The commonest value, and of several the largest. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The lines that may be the table's, with "_" for each cell in quotes. */
function linesOf(file: string, skip: ParseOptions["skip"]) {
  const records = probe(recordsOf(file, WHOLE, skip));
  const first = records.findIndex((record) => !isComment(record));
  // NumPy's savetxt writes the header as a comment.
  const hasCommentHeader = first > 0 && /^[^a-z"]*\d/i.test(records[first]?.text ?? "");
  const text = records
    .filter((record, at) => !isComment(record) || (hasCommentHeader && at === first - 1))
    .map(({ text }) => text.replace(/^\s*# /, ""))
    .join("\n")
    .replace(/(?<![^\s,;|])"[^"]*"(?:"[^"]*"){0,99}/g, "_");
  const lines = text.split("\n").map((line) => line.slice(0, SHOWN));
  const isIndented = lines.every((line) => line.startsWith("\t"));
  return { lines: isIndented ? lines.map((line) => line.trimStart()) : lines, hasCommentHeader };
}

/** How many lines it parts; 0 if it is only within a title or a label. */
function votesFor(separator: string, lines: string[]): number {
  const parts = (line: string) => line.includes(separator);
  const parted = lines.filter(parts);
  if (separator === ",") {
    // A lone column may have decimal commas, and so may the rows under a header with semicolons.
    if (!parts(lines[0] ?? "") && parted.every(isNumber)) return 0;
    const title = lines.findIndex((line) => /,(?! )|[\t;|]/.test(line));
    if (title > 0 && !/,(?! )/.test(lines[title] as string)) parted.splice(0, title);
  }
  if (2 * parted.length >= lines.length) return parted.length;
  // A short table may have more titles and notes than rows.
  const isTable =
    parted.length > 1 &&
    lines.every((line) => parts(line) || isText(line)) &&
    parted.slice(1).some((line) => line.split(separator).some(isNumber));
  return isTable ? parted.length : 0;
}

/** Whether words stand in columns, under as many names. Labels and digits may have spaces too. */
function isSpaced(lines: string[], hasCommentHeader: boolean): boolean {
  const rows = lines.map(wordsOf);
  const width = commonest(rows.map((row) => row.length));
  if (width < 2 || !rows.some((row) => row.some(isNumber))) return false;
  const names = rows.find((row) => row.every(isText) && row.length >= Math.max(2, width - 1));
  if (!names) return rows.every((row) => row.every(isNumber));
  // "annual income" above "12 000" is one column, and "x y" above "1 100" is two.
  const isGrouped = lines.slice(1).every((line) => !isText(line));
  if (isGrouped) return hasCommentHeader || `${names}`.length < 3 * width;
  return names.length <= width || rows.some((row) => row.length === width && row.every(isText));
}

export function findSeparator(file: string, skip: ParseOptions["skip"]): string {
  const declared = /^"?sep=([^"\r\n])"?[\r\n]/.exec(file)?.[1];
  if (declared) return declared;
  const { lines, hasCommentHeader } = linesOf(file, skip);
  // R's write.table puts its names in quotes, and the rows' names too.
  const isByR = (line: string, at: number) =>
    /^_ +_[ _]*$/.test(line) || (line === "_" && /^_ +[^\s,;|]/.test(lines[at + 1] ?? ""));
  if (lines.some(isByR)) return " ";
  let [separator, most] = [NONE, 0];
  for (const each of "\t;|,") {
    const votes = votesFor(each, lines);
    if (votes > most) [separator, most] = [each, votes];
  }
  return most === 0 && isSpaced(lines, hasCommentHeader) ? " " : separator;
}
