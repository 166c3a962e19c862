// The table of a file's columns, and what each holds.

import { h } from "../../dom.js";
import { formatCount } from "../../format.js";
import { type ColumnFacts, inModel } from "./table.js";

export const MOST_LISTED = 200;

export function columnList(facts: ColumnFacts[], count: number): HTMLElement {
  const rows = facts.map(({ name, kind, words, missing, isFaulty }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, h("code", {}, inModel(name))),
      h(
        "td",
        { class: isFaulty && "error" },
        words,
        missing > 0 &&
          h("span", { class: kind === "numbers" && "error" }, ` (${formatCount(missing)} missing)`),
      ),
    ),
  );
  const more = count > facts.length && `And ${formatCount(count - facts.length)} more.`;
  return h(
    "div",
    { class: "column-list", tabindex: 0, role: "group", "aria-label": "Columns" },
    h("table", {}, h("tbody", {}, ...rows)),
    more && h("p", { class: "note" }, more),
  );
}
