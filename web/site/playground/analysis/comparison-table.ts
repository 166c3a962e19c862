// The table that compares samplers, one to a column.

import { legendEntry } from "../../chart.js";
import { h } from "../../dom.js";
import { formatCount, formatNumber, formatPercent } from "../../format.js";
import type { SamplerLook } from "./figure-access.js";

/** NaN for what the draws cannot tell. */
export interface Scores {
  look: SamplerLook;
  draws: number;
  acceptance: number;
  divergences: number;
  ess: number;
  /** Those that the draws behind `ess` took. */
  gradients: number;
  rhat: number;
  seconds?: number;
}

const formatRhat = (rhat: number): string => {
  if (Number.isNaN(rhat)) return "–";
  return rhat < 100 ? rhat.toFixed(3) : "over 100";
};

const ROWS: [string, (scores: Scores) => string | undefined][] = [
  ["Draws", (s) => formatCount(s.draws)],
  ["Acceptance", (s) => formatPercent(s.acceptance)],
  ["Divergences", (s) => formatCount(s.divergences)],
  ["ESS", (s) => formatCount(s.ess)],
  ["ESS per 1,000 gradients", (s) => formatNumber((1000 * s.ess) / s.gradients)],
  ["Split R-hat", (s) => formatRhat(s.rhat)],
  ["Time", (s) => (s.seconds === undefined ? undefined : `${formatNumber(s.seconds, 2)} s`)],
];

export function scoreTable(label: string, columns: Scores[]): HTMLTableElement {
  const heads = columns.map(({ look }) => h("th", { scope: "col" }, legendEntry(look)));
  const rows = ROWS.map(([name, format]) => {
    const texts = columns.map(format);
    const cells = texts.map((text) => h("td", {}, text));
    return texts.some(Boolean) && h("tr", {}, h("th", { scope: "row" }, name), ...cells);
  });
  return h(
    "table",
    { class: "scores", "aria-label": label },
    h("thead", {}, h("tr", {}, h("td"), ...heads)),
    h("tbody", {}, ...rows),
  );
}
