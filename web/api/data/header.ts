// Finds a file's header. The first plausible line stands: a line is passed over only for what it is
// itself, such as a comment, a sentence, or a title narrower than the table. A gap or a word in the
// rows below never moves the header.
import { show } from "../options/values.js";
import { isNumber, isText } from "./numbers.js";
import { refuse } from "./options.js";
import { type FileRecord, isComment } from "./records.js";
import { commonest } from "./separator.js";

/** The header is among this many records, apart from comments. */
const PREAMBLE = 100;

export interface Header {
  record: FileRecord;
  /** One for each cell of a row. A column without a name has "". */
  names: string[];
  /** Whether each row begins with its own name, for which the header has no cell, as R writes. */
  hasRowNames: boolean;
}

export const isNames = ({ cells }: FileRecord): boolean =>
  cells.every((cell) => !cell.trim() || isText(cell));

/** Whether each separator is followed by a space, as the commas of a sentence are. */
export const isProse = ({ cells, width }: FileRecord): boolean =>
  width > 1 && cells.slice(1, width).every((cell) => cell.startsWith(" "));

const hasNumber = ({ cells }: FileRecord): boolean => cells.some(isNumber);

const isQuoted = ({ text }: FileRecord): boolean => text.trimStart().startsWith('"');

function namesOf({ cells }: FileRecord, separator: string): string[] {
  const names = cells.map((name) => name.trim().replace(/\s+/g, " ").normalize());
  if (separator === " " && names[0] === "#") return names.slice(1);
  return names.with(0, names[0]?.replace(separator === " " ? /^#/ : /^# (?!of )/, "") ?? "");
}

function hasRowNames(header: FileRecord, rows: FileRecord[], separator: string): boolean {
  const width = header.cells.length + 1;
  const wider = rows.filter((row) => row.width === width);
  if (wider.length === 0 || 2 * wider.length < rows.length || isComment(header)) return false;
  if (new Set(wider.map(({ cells }) => cells[0])).size < wider.length) return false;
  // Between commas, the cell too many is more likely half of a number.
  return wider.every(isQuoted) || /\s/.test(separator);
}

/** Whether the records are a header and rows, and not titles or lines such as "Latitude,46.9". */
function isTable([header, ...rows]: FileRecord[], next: FileRecord): boolean {
  if (!header || rows.filter((row) => hasNumber(row) && !isProse(row)).length < 2) return false;
  const isSettings =
    header.width <= 2 &&
    rows.every(({ cells }) => /^\D+$/.test(cells[0] ?? "")) &&
    !header.cells.some((name) => name.trim() && next.cells.includes(name));
  return !isSettings;
}

/** Whether `above` is a title or a note, and `next` could be the header of `rows`. */
function givesWay(above: FileRecord, next: FileRecord, rows: FileRecord[], separator: string) {
  if (rows.length === 0 || !next.cells.some(isText)) return false;
  const width = commonest(rows.map(({ cells }) => cells.length));
  const isApart = next.first > above.last + 1;
  if (next.width > above.width && width > above.width) {
    // A header may be shorter than its rows, as R writes it or by mistake.
    const isByR = isQuoted(above) && isQuoted(next) && next.width === above.width + 1;
    if (isByR && (above.width > 1 || separator === " ") && isNames(above)) return false;
    return isNames(next) || above.width === 1 || !isNames(above) || isProse(above);
  }
  const isShort = isQuoted(next) && next.cells.length === width - 1;
  if (!isNames(next) || (next.cells.length !== width && !isShort)) return false;
  if (above.text.trimStart().startsWith("#") && above.cells.length !== width) return true;
  if (separator === " ") {
    return !isQuoted(above) && (above.width > width || (isQuoted(next) && (isApart || isShort)));
  }
  if (above.width === 1) return isApart && /\S\s+\S/.test(above.text) && rows.some(hasNumber);
  const isSentence = isProse(above) && !isProse(next);
  return isSentence && (isApart || above.width !== width || above.text.startsWith("#"));
}

function guessHeader(records: FileRecord[], separator: string): FileRecord | undefined {
  const plain = records.filter((record) => !isComment(record));
  let at = 0;
  for (let next = 1; next < Math.min(PREAMBLE, plain.length); next++) {
    const [above, record] = [plain[at], plain[next]] as [FileRecord, FileRecord];
    if (isTable(plain.slice(at, next), record)) break;
    if (givesWay(above, record, plain.slice(next + 1, next + 20), separator)) at = next;
  }
  const header = plain[at];
  if (!header) return records[0];
  // NumPy's savetxt writes the header as a comment, above a line that is no line of names.
  const comment = records.findLast(
    (record) =>
      record.first < header.first &&
      isComment(record) &&
      (!header.cells.some(isText) || (!isNames(header) && isProse(record) === isProse(header))) &&
      namesOf(record, separator).length === header.cells.length,
  );
  return comment ?? header;
}

/** `records` are the first that are not blank. If `isGiven`, the header is the very first. */
export function findHeader(records: FileRecord[], separator: string, isGiven: boolean) {
  const record = isGiven ? records[0] : guessHeader(records, separator);
  if (!record) return undefined;
  const names = namesOf(record, separator);
  if (!names.some(isText)) {
    throw refuse(
      `begins with ${show(record.text)}, in line ${record.first}. Put a row of names above it.`,
    );
  }
  const rows = records.filter((row) => row.first > record.first && !isComment(row));
  const header: Header = { record, names, hasRowNames: hasRowNames(record, rows, separator) };
  if (header.hasRowNames) names.unshift("");
  return header;
}
