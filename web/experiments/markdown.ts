// A report's verdict and tables as Markdown.
import { formatCell } from "./format.js";
import type { Report, Table } from "./types.js";

const line = (cells: string[]) => `| ${cells.join(" | ")} |`;

function tableText({ caption, columns, rows }: Table): string {
  const body = rows.map((row) => line(row.map(formatCell)));
  return [caption, "", line(columns), line(columns.map(() => "---")), ...body].join("\n");
}

export function toMarkdown(title: string, { tables, verdict }: Report): string {
  return [`## ${title}`, `**${verdict.headline}** ${verdict.text}`, ...tables.map(tableText)].join(
    "\n\n",
  );
}
