// What the cells of one column stand for: numbers, in either decimal style, or labels.
import type { DatumSpec } from "../../engine/types.js";
import { isList, isRecord, show } from "../options/values.js";
import type { Warning } from "../warning-types.js";
import { adviceOn, labelOf, readLabels, readSpellings, similarLabels } from "./labels.js";
import { type Evidence, settleMark } from "./marks.js";
import { type Mark, type Missing, numbersOf } from "./numbers.js";

/** A column for the engine, with what the reader made of it. */
export interface ReadDatum extends DatumSpec {
  /** The decimal mark, if its cells have one. */
  mark?: Mark;
  /** What is in doubt if the model uses it, and what more if it makes groups. */
  doubts?: Warning[];
  groupDoubts?: Warning[];
}

export interface Context {
  name: string;
  decimal: Mark | undefined;
  missing: Missing;
  evidence(): Evidence;
  /** A sentence that names the row's line, if the column came from a file. */
  lineOf(row: number): string;
  /** An earlier reading of a column of this name, which this one must agree with. */
  like: ReadDatum | undefined;
}

type Cells = ArrayLike<unknown>;
/** Says what a cell holds and where it is, and goes on with `words`. */
type Quote = (at: number, words: string) => string;
type Reading = Partial<ReadDatum> & Pick<ReadDatum, "values">;

/** Numbers that, with either sign, often stand for a missing value. */
const SENTINELS = [99, 999, 9999, 99999];

const doubt = (code: Warning["code"], column: string, words: string): Warning[] => [
  { code, message: `${show(column)} ${words}`, column },
];

function findCell(cells: Cells, test: (cell: unknown, at: number) => boolean): number {
  return Array.prototype.findIndex.call(cells, test);
}

/** The numbers up to the first label, with the mark that reads the most of them. */
function readNumbers(cells: Cells, context: Context, quote: Quote): Reading {
  const { name, decimal, missing, like } = context;
  const holds = (sign: Mark) =>
    findCell(cells, (cell) => typeof cell === "string" && cell.includes(sign));
  const comma = holds(",");
  const at = comma < 0 ? holds(".") : comma;
  if (at < 0) return { values: numbersOf(cells, ".", missing) };
  if (decimal) return { values: numbersOf(cells, decimal, missing), mark: decimal };
  const readings = { ".": numbersOf(cells, ".", missing), ",": numbersOf(cells, ",", missing) };
  const { ".": points, ",": commas } = readings;
  if (commas.length > points.length) return { values: commas, mark: "," };
  if (
    commas.length < cells.length ||
    (Object.is(points[at], commas[at]) && points.every((x, i) => Object.is(x, commas[i])))
  ) {
    return { values: points, mark: "." };
  }
  if (like?.mark) return { values: readings[like.mark], mark: like.mark };
  const written = comma < 0 ? "." : ",";
  const evidence = context.evidence();
  let { mark, reason } = settleMark(written, evidence);
  const cure = 'give decimal: "." or decimal: ","';
  if (!mark) {
    const words = `which may be ${points[at]} or ${commas[at]}. Write it as one of these, or ${cure}.`;
    return { values: points, fault: quote(at, words) };
  }
  const values = readings[mark];
  if (mark === written && !evidence[mark]) {
    // Whole hundreds among numbers that all have three decimals suggest that those are thousands.
    const whole = points.findIndex((x, i) => x === commas[i] && Math.abs(x) >= 100 && x % 1 === 0);
    const thousands = readings[mark === "." ? "," : "."][at];
    if (whole >= 0) reason ??= `beside ${show(cells[whole])} may mean ${thousands}`;
  }
  if (!reason) return { values, mark };
  const words = quote(at, `which is read as ${values[at]}, and ${reason}. To settle it, ${cure}.`);
  return { values, mark, doubts: doubt("suspect-column", name, words) };
}

function asLabels(cells: Cells, first: number, { name, missing }: Context): Reading {
  // The engine quotes the first label if it wanted numbers.
  const { values, labels } = readLabels(cells, first, missing);
  const gap = labelOf(cells[values.findIndex(Number.isNaN)]);
  const advice = gap
    ? `If ${show(gap)} is a label there, give missing: [] among the options of parse.`
    : values.includes(NaN)
      ? ""
      : adviceOn(name, labels);
  const [a, b] = similarLabels(labels) ?? [];
  const words = `has both ${show(a)} and ${show(b)}, which are kept apart. If they are one, spell them alike.`;
  return { values, labels, advice, ...(b && { doubts: doubt("similar-labels", name, words) }) };
}

/** The first row of a number that looks like a code for a missing value, and what sets it apart. */
function findSentinel(values: Float64Array): [row: number, words: string] | undefined {
  const row = values.findIndex((x) => x < 0);
  const code = values[row] as number;
  if (row >= 0) {
    const isAlone = !values.some((x) => x < 0 && x !== code) && values.some((x) => x > 0);
    const isCode = code === -9 || SENTINELS.includes(-code);
    if (isCode && isAlone) return [row, "and no other negative number"];
  }
  const top = values.reduce((most, x) => Math.max(most, x || 0), 0);
  if (!SENTINELS.includes(top)) return undefined;
  // Surveys give the numbers just below it to "refused" and "don't know".
  const rest = values.filter((x) => x < top - 3);
  const isApart = rest.length >= 4 && rest.every((x) => Math.abs(x) < top / 4);
  return isApart ? [values.indexOf(top), "far above its ordinary values"] : undefined;
}

/** Adds how the numbers are spelt, and what is odd about them. */
function asNumbers(cells: Cells, reading: Reading, context: Context, quote: Quote): Reading {
  const { name, like } = context;
  const { values, doubts = [] } = reading;
  const sentinel = findSentinel(values);
  if (sentinel) {
    const [row, oddity] = sentinel;
    const words = quote(row, `${oddity}. If it stands for a missing value, remove that row.`);
    doubts.push(...doubt("suspect-column", name, words));
  }
  const { twins, areApart, ...spelt } = readSpellings(cells, values, !!like?.spellings.length);
  const words =
    `has both ${show(twins?.[0])} and ${show(twins?.[1])}, which make ` +
    (areApart
      ? "two groups. If they are one, spell them alike."
      : "one group. If they are two, add a letter to each.");
  return {
    ...reading,
    ...spelt,
    doubts,
    ...(twins && { groupDoubts: doubt("similar-labels", name, words) }),
  };
}

/** `width` cells make a row of a matrix, and it is 0 for a column. */
function readCells(cells: Cells, width: number, context: Context): Reading {
  if (width === 0 && context.like?.labels.length) return asLabels(cells, 0, context);
  const quote: Quote = (at, words) => {
    const row = Math.floor(at / (width || 1));
    return `has ${show(cells[at])} in row ${row + 1}, ${words}${context.lineOf(row)}`;
  };
  const reading = readNumbers(cells, context, quote);
  const read = reading.values.length;
  if (read === cells.length)
    return width > 0 || reading.fault ? reading : asNumbers(cells, reading, context, quote);
  if (width > 0) return { values: reading.values, fault: quote(read, "where a number is needed.") };
  return asLabels(cells, read, context);
}

export function readColumn(value: unknown, context: Context): Partial<ReadDatum> {
  if (isRecord(value)) return { fault: `${value.fault}` };
  if (!isList(value)) return { shape: "number", ...readCells([value], 0, context) };
  const isMatrix = isList(value[0]);
  const width = isMatrix ? (value[0] as unknown[]).length : 0;
  const cells: unknown[] = [];
  for (let at = 0; at < value.length; at++) {
    const row = value[at];
    if (isMatrix ? !isList(row) || row.length !== width : typeof row === "object" && row) {
      const wanted = isMatrix ? `a list of ${width}` : "a number or a label";
      return { fault: `has ${show(row)} in row ${at + 1}, where ${wanted} is needed.` };
    }
    if (isMatrix) for (const cell of row as unknown[]) cells.push(cell);
  }
  return isMatrix
    ? { shape: "matrix", width, ...readCells(cells, width, context) }
    : readCells(value, 0, context);
}
