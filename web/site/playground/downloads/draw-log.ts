// Keeps the first draws of each panel, in bounded memory, and writes them as CSV.

import type { ChainDraws } from "../../api.js";

const MOST_DRAWS = 50_000;
/** 16 MB of doubles, over all panels. */
const MOST_VALUES = 2_000_000;

type Statistic = Exclude<keyof ChainDraws, "positions">;

/** Quoted as in RFC 4180, with an apostrophe before what a spreadsheet would run as a formula. */
function asText(name: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(name) ? `'${name}` : name;
  return /[",;#\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export class DrawLog {
  /** Each panel's draws since the last restart. At equal cost, a cheaper sampler makes more. */
  made: number[] = [];
  /** How many of them fit. */
  limit = MOST_DRAWS;

  #statistics: Statistic[] = [];
  #width = 0;
  #tables: Float64Array[] = [];

  get kept(): number[] {
    return this.made.map((count) => Math.min(count, this.limit));
  }

  clear(): void {
    this.made = [];
  }

  add(panels: readonly ChainDraws[]): void {
    const first = panels.find(({ accepted }) => accepted.length > 0);
    if (!first) return;
    const dimension = first.positions.length / first.accepted.length;
    if (this.made.length === 0) this.#prepare(panels, dimension);
    for (const [index, panel] of panels.entries()) {
      const [table, made, count] = [this.#tables[index], this.made[index], panel.accepted.length];
      for (let draw = 0; draw < Math.min(count, this.limit - made); draw++) {
        let at = (made + draw) * this.#width;
        for (let i = 0; i < dimension; i++) table[at++] = panel.positions[draw * dimension + i];
        for (const name of this.#statistics) table[at++] = panel[name][draw];
      }
      this.made[index] += count;
    }
  }

  /** One row for each draw, panel after panel. Both count from 0, as in a fit's `toCsv`. */
  toCsv(names: readonly string[], samplers: readonly string[]): string {
    // A coordinate keeps its name, and a column of ours gives way.
    const free = (name: string): string => (names.includes(name) ? free(`${name}_`) : name);
    const header = [
      ...["panel", "sampler", "draw"].map(free),
      ...names,
      ...this.#statistics.map(free),
    ];
    const lines = [header.map(asText).join(",")];
    for (const [index, table] of this.#tables.entries()) {
      const kept = this.kept[index];
      for (let draw = 0; draw < kept; draw++) {
        const row = table.subarray(draw * this.#width, (draw + 1) * this.#width);
        lines.push(`${index},${samplers[index]},${draw},${row.join(",")}`);
      }
    }
    return `${lines.join("\n")}\n`;
  }

  #prepare(panels: readonly ChainDraws[], dimension: number): void {
    this.made = panels.map(() => 0);
    this.#statistics = Object.keys(panels[0]).filter((name) => name !== "positions") as Statistic[];
    this.#width = dimension + this.#statistics.length;
    this.limit = Math.min(MOST_DRAWS, Math.floor(MOST_VALUES / (this.#width * panels.length)));
    const size = this.limit * this.#width;
    // A slider restarts the chains at every frame, so tables of the right size are used again.
    this.#tables = panels.map((_, index) =>
      this.#tables[index]?.length === size ? this.#tables[index] : new Float64Array(size),
    );
  }
}
