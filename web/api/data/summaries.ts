// Tells a row of totals or means from a row of data with a label such as "Average" or "Max".
import { isNumber, isText, type Mark, numberOf } from "./numbers.js";

type Statistic = (values: number[]) => number;

const sum: Statistic = (values) => values.reduce((total, x) => total + x, 0);
const mean: Statistic = (values) => sum(values) / values.length;
const sd: Statistic = (values) => {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((x) => (x - centre) ** 2)) / (values.length - 1));
};
const quantile =
  (probability: number): Statistic =>
  (values) => {
    const [sorted, at] = [Float64Array.from(values).sort(), probability * (values.length - 1)];
    return ((sorted[Math.floor(at)] ?? NaN) + (sorted[Math.ceil(at)] ?? NaN)) / 2;
  };

/** Labels that hardly mean anything but a summary, and then those that often do. */
const SURE =
  /^((grand |sub[- ]?)?totals?|sum(me)?|gesamt|mean|mittelwert|median|s\.?d|std\.? ?dev)$/;
const STATISTICS: [label: RegExp, statistic: Statistic][] = [
  [/^((grand |sub[- ]?)?total[es]?|sum(me|a)?|(ins)?gesamt)\b|\btotal$|^(all|overall)$/, sum],
  [/^(mean|average|avg|mittelwert|moyenne)\b/, mean],
  [/^median$/, quantile(0.5)],
  [/^(s\.?d|st(d|andard)?\.? ?(dev|deviation)?)$/, sd],
  [/^min(imum)?$/, quantile(0)],
  [/^max(imum)?$/, quantile(1)],
  [/^(count|n)$/, (values) => values.length],
];
const ANY = RegExp(STATISTICS.map(([label]) => label.source).join("|"));
/** A quick test that every such label passes, and few others. */
const HINT = /tot|sum|ges|all|me[ad]|av[eg]|mi[nt]|max|moy|count|^\s*(s[.dt]|n\W*$)/i;

/** Fewer numbers than this too often add up to another by chance. */
const FEWEST_TERMS = 3;

/** A row that may be a summary. Its label is "" if its place and size are all that suggest it. */
export interface Candidate {
  row: number;
  line: number;
  label: string;
  cells: string[];
}

const wordOf = (label: string): string => label.toLowerCase().replace(/\s?[:.]$/, "");

/** The label of a summary, if one of the row's first cells is that. */
export function summaryLabel(cells: string[]): string | undefined {
  for (let at = 0; at < cells.length && at < 3; at++) {
    const cell = cells[at] as string;
    if (cell.length < 40 && HINT.test(cell) && ANY.test(wordOf(cell.trim()))) return cell.trim();
  }
  return undefined;
}

/** A quick test of whether half of a row's numbers or more are large enough to be totals. */
export function isSizeOfTotal(cells: string[], others: string[][]): boolean {
  const isLarge = (place: number, mark: Mark): boolean => {
    const size = Math.abs(numberOf(cells[place], mark) ?? NaN);
    const terms: number[] = [];
    for (const row of others) {
      const term = numberOf(row[place], mark);
      if (!term) continue;
      if (!(Math.abs(term) < size)) return false;
      terms.push(term);
    }
    // A total may be rounded down.
    return terms.length >= FEWEST_TERMS && size >= 0.9 * Math.abs(sum(terms));
  };
  const places = [...cells.keys()].filter((place) => isNumber(cells[place] as string));
  const large = places.filter((place) => isLarge(place, ".") || isLarge(place, ","));
  // In a row of numbers alone, one or two digits too often match by chance.
  const digits = large.map((place) => (cells[place] as string).replace(/\D/g, "")).join("");
  const isTelling = digits.length >= (cells.some(isText) ? 1 : 3);
  return isTelling && 2 * large.length >= places.length;
}

/** Whether the cell is `expected`, rounded to the digits that it shows. */
function shows(cell: string, mark: Mark, expected: number): boolean {
  const value = numberOf(cell, mark);
  const decimals = cell.trim().split(mark)[1]?.length ?? 0;
  return !!value && Math.abs(value - expected) <= 0.5 * 10 ** -decimals + 1e-9 * Math.abs(value);
}

/**
 * The candidates whose numbers follow from the other rows, and those that only may be summaries.
 * `readColumns` gives the cells of some of the table's columns, by their places in a row.
 */
export function judgeSummaries(
  candidates: Candidate[],
  readColumns: () => Map<number, string[]>,
  rowCount: number,
) {
  const isCandidate = new Set(candidates.map(({ row }) => row));
  const known = new Map<string, number>();
  let columns: [place: number, cells: string[]][] | undefined;
  /** Whether some cell sums up the rows from `start` up to `end`. */
  const sumsUp = ({ cells }: Candidate, kind: number, start: number, end: number): boolean => {
    columns ??= [...readColumns()];
    return columns.some(([place, column]) =>
      ([".", ","] as const).some((mark) => {
        const key = `${[place, mark, kind, start, end]}`;
        let expected = known.get(key);
        if (expected === undefined) {
          const values = column
            .slice(start, end)
            .map((cell, at) => (isCandidate.has(start + at) ? NaN : (numberOf(cell, mark) ?? NaN)))
            .filter(Number.isFinite);
          expected = values.length < 2 ? NaN : (STATISTICS[kind]?.[1](values) ?? NaN);
          if (end - start === rowCount) known.set(key, expected);
        }
        return shows(cells[place] ?? "", mark, expected);
      }),
    );
  };
  const counts = new Map<string, number>();
  for (const { label } of candidates) counts.set(label, (counts.get(label) ?? 0) + 1);

  const [summaries, suspects]: [Candidate[], Candidate[]] = [[], []];
  for (const [at, candidate] of candidates.entries()) {
    const { row, label } = candidate;
    const word = wordOf(label);
    const kind = Math.max(
      0,
      STATISTICS.findIndex(([pattern]) => pattern.test(word)),
    );
    const [isSure, isUnique] = [SURE.test(word), counts.get(label) === 1];
    const isTotal = kind === 0 && label !== "";
    if (!isSure && !isUnique) continue;
    const isAtEnd = rowCount - row === candidates.length - at;
    const previous = candidates[at - 1]?.row ?? -1;
    const holds =
      sumsUp(candidate, kind, 0, rowCount) || sumsUp(candidate, kind, previous + 1, row);
    // Max may be a name, and N a direction, unless other summaries stand beside them.
    const isNamelike = /^(min|max|n|count)$/.test(word);
    const isInBlock = isAtEnd && (isCandidate.has(row - 1) || isCandidate.has(row + 1));
    if (isNamelike && !isInBlock) continue;
    if (holds && label && (isSure || isAtEnd)) summaries.push(candidate);
    else if (isSure || (holds && (isTotal || !label || row === 0))) suspects.push(candidate);
    else if (isAtEnd && summaries.at(-1)?.row === row - 1) suspects.push(candidate);
  }
  return { summaries, suspects };
}
