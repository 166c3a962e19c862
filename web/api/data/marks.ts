// Settles the decimal mark of a column whose own cells, such as 1,234, can be read with either.
// Only columns of numbers alone have a say in it.
import { show } from "../options/values.js";
import { type Mark, type Missing, numbersOf } from "./numbers.js";

/** What a file shows of its decimal mark. */
export interface Evidence {
  separator?: string;
  /** For each mark, a column that can be read with that one only. */
  "."?: string;
  ","?: string;
  /** Whether all that shows a comma could be lists of choices, such as 1,3. */
  isWeak?: boolean;
}

function isChoices(cell: string): boolean {
  const [, first, second] = /^([1-9]\d?)(?:,([1-9]\d?))?$/.exec(cell.trim()) ?? [];
  return first ? !second || +second > +first : !/\d/.test(cell);
}

export function evidenceOf(samples: Map<string, string[]>, separator: string, missing: Missing) {
  const evidence: Evidence = { separator, isWeak: true };
  for (const [name, cells] of samples) {
    const fits = (mark: Mark) => numbersOf(cells, mark, missing).length === cells.length;
    const isPoint = fits(".");
    if (isPoint === fits(",")) continue;
    evidence[isPoint ? "." : ","] ??= name;
    if (!isPoint && !cells.every(isChoices)) evidence.isWeak = false;
  }
  return evidence;
}

/**
 * The decimal mark of a column whose cells hold the sign `written`, or nothing if it cannot be told.
 * There is a `reason` if another column led to a reading that the separator does not bear out.
 */
export function settleMark(written: Mark, evidence: Evidence): { mark?: Mark; reason?: string } {
  const { separator, ".": point, ",": comma, isWeak } = evidence;
  const reason = `${show(comma ?? point)} seems to have decimal ${comma ? "commas" : "points"}`;
  if (separator === ";") {
    if (comma && !point) return { mark: "," };
    if (point && !comma) return written === "." ? { mark: "." } : { mark: ".", reason };
    return written === "," && !comma ? { mark: "," } : {};
  }
  if (!comma) return point || written === "." ? { mark: "." } : {};
  if (written === ".") {
    if (point && isWeak) return { mark: "." };
    return { mark: point || isWeak ? "." : ",", reason };
  }
  if (point || (isWeak && separator === ",")) return {};
  return isWeak ? { mark: ",", reason } : { mark: "," };
}
