// What the cells of a column stand for: numbers, in either decimal style, or labels.
import type { DatumSpec } from "../../engine/types.js";
import { show } from "../options/values.js";

/** The decimal mark of a file, where it is known; "?" if a point may just as well group digits. */
export type Mark = "." | "," | "?" | undefined;

const MISSING = /^(|NA|N\/A|n\/a|#N\/A|NaN|nan|NULL|null)$/;
const WORD = /^(?:(true)|(false)|([-+]?)inf(inity)?)$/i;

const pattern = (mark: string, group: string): RegExp =>
  RegExp(
    `^[-+−]?(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}([${group}\\s'’])\\d{3}(\\2\\d{3})*)` +
      `([${mark}]\\d*)?(e[-+−]?\\d+)?$`,
    "i",
  );
const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };

/** NaN for a missing value, and undefined for a label. */
export function numberOf(cell: unknown, mark: "." | ","): number | undefined {
  if (typeof cell !== "string") return Number(cell ?? NaN);
  const text = cell.trim();
  if (PATTERNS[mark].test(text)) {
    let value = mark === "." ? Number(text) : NaN;
    if (Number.isNaN(value)) {
      const plain = text.replaceAll("−", "-").replaceAll("’", "'");
      const digits = plain.replace(mark === "." ? /[,\s']/g : /[.\s']/g, "");
      value = Number(digits.replace(",", "."));
    }
    // Rounding would merge long identifiers.
    return value > 2 ** 53 - 1 && /^\d+$/.test(text) && `${value}` !== text ? undefined : value;
  }
  if (MISSING.test(text)) return NaN;
  const word = WORD.exec(text);
  return word ? (word[1] ? 1 : word[2] ? 0 : Number(`${word[3]}Infinity`)) : undefined;
}

/** The numbers up to the first label. */
function numbersOf(cells: ArrayLike<unknown>, mark: "." | ","): Float64Array {
  const values = new Float64Array(cells.length);
  for (let at = 0; at < cells.length; at++) {
    const value = numberOf(cells[at], mark);
    if (value === undefined) return values.subarray(0, at);
    values[at] = value;
  }
  return values;
}

/** `width` cells make a row of a matrix, and it is 0 for a column. */
export function readCells(
  cells: ArrayLike<unknown>,
  width: number,
  mark: Mark,
): Pick<DatumSpec, "values"> & Partial<DatumSpec> {
  const [values, commas] = [numbersOf(cells, "."), numbersOf(cells, ",")];
  const read = Math.max(values.length, commas.length);
  const quote = (at: number): string =>
    `has ${show(cells[at])} in row ${Math.floor(at / (width || 1)) + 1}`;
  if (read === cells.length) {
    if (commas.length < read) return { values };
    if (values.length < read) return { values: commas };
    const at = values.findIndex((value, i) => !Object.is(value, commas[i]));
    if (at < 0 || mark === "." || (!mark && `${cells[at]}`.includes("."))) return { values };
    if (mark && `${cells[at]}`.includes(",")) return { values: commas };
    const fault = `${quote(at)}, which may be ${values[at]} or ${commas[at]}. Write it as one of these.`;
    return { values, fault };
  }
  if (width > 0) return { values, fault: `${quote(read)}, where a number is needed.` };
  // The engine quotes the first label if it wanted numbers.
  const labelOf = (cell: unknown): string => `${cell ?? ""}`.trim().normalize();
  const places = new Map([[labelOf(cells[read]), 0]]);
  const indices = new Float64Array(cells.length).map((_, at) => {
    const label = labelOf(cells[at]);
    if (MISSING.test(label)) return NaN;
    if (!places.has(label)) places.set(label, places.size);
    return places.get(label) as number;
  });
  return { values: indices, labels: [...places.keys()] };
}
