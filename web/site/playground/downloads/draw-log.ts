// Keeps the first draws of each panel, in bounded memory, and writes them as CSV.

import type { ChainDraws } from "../../api.js";
import { type Blocks, isMagnetic } from "../panels.js";

const MOST_DRAWS = 50_000;
/** 16 MB of doubles, over all panels. */
const MOST_VALUES = 2_000_000;

type Statistic = Exclude<keyof ChainDraws, "positions">;

/** Quoted as in RFC 4180, with an apostrophe before what a spreadsheet would run as a formula. */
function asText(name: string): string {
  const inert = /^\s*[=+\-@]/.test(name) ? `'${name}` : name;
  return /[",;#\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export class DrawLog {
  /** Draws of each panel since the last restart. */
  made = 0;
  /** How many of them fit. */
  limit = MOST_DRAWS;

  #statistics: Statistic[] = [];
  #width = 0;
  #tables: Float64Array[] = [];

  get kept(): number {
    return Math.min(this.made, this.limit);
  }

  clear(): void {
    this.made = 0;
  }

  add(panels: readonly ChainDraws[]): void {
    const count = panels[0].accepted.length;
    if (count === 0) return;
    const dimension = panels[0].positions.length / count;
    if (this.made === 0) this.#prepare(panels, dimension);
    const kept = Math.min(count, this.limit - this.made);
    for (const [index, panel] of panels.entries()) {
      const table = this.#tables[index];
      for (let draw = 0; draw < kept; draw++) {
        let at = (this.made + draw) * this.#width;
        for (let i = 0; i < dimension; i++) table[at++] = panel.positions[draw * dimension + i];
        for (const name of this.#statistics) table[at++] = panel[name][draw];
      }
    }
    this.made += count;
  }

  /** One row for each draw, panel after panel. */
  toCsv(names: readonly string[], panels: readonly Blocks[]): string {
    // A coordinate keeps its name, and a column of ours gives way.
    const free = (name: string): string => (names.includes(name) ? free(`${name}_`) : name);
    const header = [
      ...["panel", "sampler", "draw"].map(free),
      ...names,
      ...this.#statistics.map(free),
    ];
    const lines = [header.map(asText).join(",")];
    for (const [index, table] of this.#tables.entries()) {
      const sampler = isMagnetic(panels[index]) ? "magnetic" : "hmc";
      for (let draw = 0; draw < this.kept; draw++) {
        const row = table.subarray(draw * this.#width, (draw + 1) * this.#width);
        lines.push(`${index + 1},${sampler},${draw + 1},${row.join(",")}`);
      }
    }
    return `${lines.join("\n")}\n`;
  }

  #prepare(panels: readonly ChainDraws[], dimension: number): void {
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
