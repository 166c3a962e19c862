// An experiment's table: our estimates with their errors, and the paper's figures set apart.

import { type Cell, formatCell, type Table } from "../../experiments/index.js";
import { h } from "../dom.js";

const isQuoted = (cell: Cell | undefined) => typeof cell === "object" && "paper" in cell;

function contentOf(cell: Cell) {
  const text = formatCell(cell);
  if (typeof cell === "string") return [text];
  const [value, error] = text.split(" ± ");
  return [value, error !== undefined && h("span", { class: "error-bar" }, ` ± ${error}`)];
}

/** A name may wrap, but not within "g = 0.1". */
const nameOf = (cell: Cell) =>
  formatCell(cell)
    .split(/(\S+ = \S+)/)
    .map((part, i) => (i % 2 === 1 ? h("span", { class: "unbroken" }, part) : part));

export function drawTable({ caption, columns, rows }: Table): HTMLElement {
  const classes = columns.map((_, column) => rows.some((row) => isQuoted(row[column])) && "quoted");
  const head = columns.map((name, column) =>
    h(name ? "th" : "td", { scope: name !== "" && "col", class: classes[column] }, name),
  );
  const body = rows.map(([name, ...cells]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, ...nameOf(name)),
      ...cells.map((cell, i) => h("td", { class: classes[i + 1] }, ...contentOf(cell))),
    ),
  );
  const table = h("table", {}, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body));
  // The caption stays outside the part that scrolls, so that it wraps to a phone's width.
  return h(
    "figure",
    { class: "experiment-table" },
    h("figcaption", {}, caption),
    h("div", { role: "group", "aria-label": caption, tabindex: 0 }, table),
  );
}
