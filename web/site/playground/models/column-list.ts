// The table of a file's columns, what each holds, and the reader's doubts about it.

import { h } from "../../dom.js";
import { formatCount } from "../../format.js";
import type { Reading } from "./reading.js";
import { type ColumnFacts, inModel } from "./table.js";

export const MOST_LISTED = 200;

export function columnList(
  facts: ColumnFacts[],
  { columns, warnings, advice }: Reading,
): HTMLElement {
  const count = Object.keys(columns).length;
  const remark = (words: string, isDoubt: boolean) =>
    h("tr", { class: "remark" }, h("td", { colspan: 2, class: isDoubt && "error" }, words));
  const rows = facts.flatMap(({ name, kind, words, missing, isFaulty }) => [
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
    ...warnings.filter(({ column }) => column === name).map(({ message }) => remark(message, true)),
    ...(Object.hasOwn(advice, name) ? [remark(advice[name], false)] : []),
  ]);
  const more = count > facts.length && `And ${formatCount(count - facts.length)} more.`;
  return h(
    "div",
    { class: "column-list", tabindex: 0, role: "group", "aria-label": "Columns" },
    h("table", {}, h("tbody", {}, ...rows)),
    more && h("p", { class: "note" }, more),
  );
}
