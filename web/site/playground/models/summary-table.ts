// A run's summary, one parameter to a row, with a tick for those that the charts show.

import type { SummaryRow } from "../../api.js";
import { h, rowOf, tableOf } from "../../dom.js";
import { formatCount, formatNumber } from "../../format.js";
import { formatRhat } from "../analysis/comparison-table.js";

export const MOST_CHARTED = 4;
const HEADS = ["", "mean", "sd", "5%", "95%", "ESS", "R-hat"];

/** To the second digit of the sd, beyond which the draws tell nothing. */
function formatBeside(value: number, sd: number): string {
  const places = 1 - Math.floor(Math.log10(sd));
  if (!(places <= 6) || Math.abs(value) >= 1e9) {
    const digits = Math.floor(Math.log10(Math.abs(value))) + 1 + places;
    return formatNumber(value, Math.min(12, Math.max(2, digits)) || 3);
  }
  const digits = Math.max(0, places);
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return (Number(value.toFixed(digits)) + 0).toLocaleString("en", options).replace("-", "−");
}

export function summaryTable(
  summary: SummaryRow[],
  first: readonly string[],
  onChoose: (names: string[]) => void,
): HTMLElement {
  let chosen = [...first];
  const ticks = summary.map(({ name }) => {
    const onchange = () => {
      const others = chosen.filter((each) => each !== name);
      chosen = others.length < chosen.length ? others : [...chosen, name].slice(-MOST_CHARTED);
      for (const [i, tick] of ticks.entries()) tick.checked = chosen.includes(summary[i].name);
      onChoose(chosen);
    };
    return h("input", { type: "checkbox", checked: chosen.includes(name), onchange });
  }) as HTMLInputElement[];
  const rows = summary.map(({ name, mean, sd, q5, q95, essBulk, essTail, rhat }, i) => {
    const cells = [mean, sd, q5, q95].map((value) => formatBeside(value, sd));
    cells.push(formatCount(Math.floor(Math.min(essBulk, essTail))), formatRhat(rhat));
    return rowOf(h("label", {}, ticks[i], name), cells);
  });
  return h("div", { class: "summary-table" }, tableOf(HEADS, rows, { "aria-label": "Summary" }));
}
