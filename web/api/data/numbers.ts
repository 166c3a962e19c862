// Reads a cell as a number, with either decimal mark.

export type Mark = "." | ",";
export type Missing = ReadonlySet<string>;

const MISSING: Missing = new Set(["", ..."NA N/A n/a #N/A NaN nan NULL null".split(" ")]);
/** Most cells are of this form, which is quicker to tell than the others. */
const PLAIN = /^-?\d{1,15}(?:\.\d{1,30})?$/;
const WORD = /^(?:(true)|(false)|([-+]?)inf(inity)?)$/i;
/** Longer than any double written out in full. */
const LONGEST_NUMBER = 1100;

const pattern = (mark: string, group: string): RegExp =>
  RegExp(
    `^[-+−]?(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}([${group}\\s'’])\\d{3}(\\2\\d{3})*)` +
      `([${mark}]\\d*)?(e[-+−]?\\d+)?$`,
    "i",
  );
const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };

export const missingOf = (given?: readonly string[]): Missing =>
  given ? new Set(["", ...given.map((each) => each.trim())]) : MISSING;

/** NaN for a missing value, and undefined for a label. */
export function numberOf(cell: unknown, mark: Mark, missing = MISSING): number | undefined {
  if (typeof cell !== "string") {
    return missing !== MISSING && missing.has(`${cell}`) ? NaN : Number(cell ?? NaN);
  }
  if (missing === MISSING && mark === "." && PLAIN.test(cell)) return Number(cell);
  const text = cell.trim();
  if (missing !== MISSING && missing.has(text)) return NaN;
  if (text.length <= LONGEST_NUMBER && PATTERNS[mark].test(text)) {
    let value = mark === "." ? Number(text) : NaN;
    if (Number.isNaN(value)) {
      const plain = text.replaceAll("−", "-").replaceAll("’", "'");
      const digits = plain.replace(mark === "." ? /[,\s']/g : /[.\s']/g, "");
      value = Number(digits.replace(",", "."));
    }
    // Rounding would merge long identifiers.
    if (value > 2 ** 53 - 1 && /^\d+$/.test(text) && `${value}` !== text) return undefined;
    // A missing "-999" may be written as -999.0 in a column of decimals.
    return missing !== MISSING && missing.has(`${value}`) ? NaN : value;
  }
  if (missing.has(text)) return NaN;
  const word = WORD.exec(text);
  return word ? (word[1] ? 1 : word[2] ? 0 : Number(`${word[3]}Infinity`)) : undefined;
}

/** The numbers up to the first label. */
export function numbersOf(cells: ArrayLike<unknown>, mark: Mark, missing: Missing): Float64Array {
  const values = new Float64Array(cells.length);
  for (let at = 0; at < cells.length; at++) {
    const value = numberOf(cells[at], mark, missing);
    if (value === undefined) return values.subarray(0, at);
    values[at] = value;
  }
  return values;
}

const eitherOf = (cell: string): number | undefined => numberOf(cell, ".") ?? numberOf(cell, ",");

/** Neither a number nor a missing value. */
export const isText = (cell: string): boolean => eitherOf(cell) === undefined;

export const isNumber = (cell: string): boolean => !Number.isNaN(eitherOf(cell) ?? NaN);
