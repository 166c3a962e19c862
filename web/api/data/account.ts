// The account of a file's lines, and the warnings that it leads to.
import { show } from "../options/values.js";
import type { Warning } from "../warning-types.js";
import type { FileRecord } from "./records.js";
import type { LineRange } from "./types.js";

type Kind = LineRange["kind"];
type Span = Pick<LineRange, "first" | "last">;

/** A message names this many lines or ranges at most. */
const MOST_NAMED = 6;

const NOUNS: Partial<Record<Kind, string>> = {
  note: "notes",
  comment: "comments",
  summary: "summaries of other rows",
};

const isPassedOver = ({ kind }: LineRange): boolean => kind in NOUNS || kind === "skipped";

function extend<Range extends Span>(ranges: Range[], next: Range, isLike = true): void {
  const last = ranges.at(-1);
  if (last && isLike && last.last + 1 >= next.first) last.last = Math.max(last.last, next.last);
  else ranges.push(next);
}

/** Such as "line 5" or "lines 1 to 3, 7". */
function nameLines(spans: Span[]): string {
  const names = spans
    .slice(0, MOST_NAMED)
    .map(({ first, last }) => (first === last ? first : `${first} to ${last}`));
  const isOne = names.length === 1 && typeof names[0] === "number";
  return `line${isOne ? "" : "s"} ${names.join(", ")}${spans.length > MOST_NAMED ? " and more" : ""}`;
}

export class Account {
  readonly lines: LineRange[] = [];
  readonly #reported = new Map<Kind, { text: string; spans: Span[] }>();
  readonly #suspected = new Map<string, { text: string; spans: Span[]; cure: () => string }>();

  add({ first, last }: Span, kind: Kind): void {
    extend(this.lines, { first, last, kind }, this.lines.at(-1)?.kind === kind);
  }

  /** Adds a record that is passed over, though it might have been data. */
  report({ first, last, text }: FileRecord, kind: Kind): void {
    this.add({ first, last }, kind);
    const entry = this.#reported.get(kind) ?? { text, spans: [] };
    extend(entry.spans, { first, last });
    this.#reported.set(kind, entry);
  }

  /** Notes a doubt about a row. `doubt` follows its line's text in a sentence. */
  suspect({ first, last, text }: FileRecord, doubt: string, cure?: () => string): void {
    const spans: Span[] = [];
    const skip = () => `If it is no row of data, remove it, or ${this.skipping(spans)}.`;
    const entry = this.#suspected.get(doubt) ?? { text, spans, cure: cure ?? skip };
    extend(entry.spans, { first, last });
    this.#suspected.set(doubt, entry);
  }

  /** Advice to give the `skip` that passes over `more` lines too, and no longer those of a kind. */
  skipping(more: Span[], except?: Span[]): string {
    const kept = new Set(except?.map(({ first }) => first));
    const spans: Span[] = [];
    const all = [
      ...this.lines.filter((each) => isPassedOver(each) && !kept.has(each.first)),
      ...more,
    ];
    for (const { first, last } of all.sort((a, b) => a.first - b.first))
      extend(spans, { first, last });
    if (spans.length > MOST_NAMED) return "list the lines to pass over in skip";
    const items = spans.map(({ first, last }) => (first === last ? first : `[${first}, ${last}]`));
    return `give skip: [${items.join(", ")}]`;
  }

  warnings(): Warning[] {
    const passed = Array.from(this.#reported, ([kind, { text, spans }]): Warning => {
      const message =
        `The data were read without ${nameLines(spans)} (${show(text)}), since ${NOUNS[kind]} ` +
        `are passed over. If that is wrong, ${this.skipping([], spans)}.`;
      return { code: "skipped-lines", message };
    });
    const suspected = Array.from(this.#suspected, ([doubt, { text, spans, cure }]): Warning => {
      const message = `In ${nameLines(spans)} of the data, ${show(text)} ${doubt}. ${cure()}`;
      return { code: "suspect-row", message };
    });
    return [...passed, ...suspected];
  }
}
