// Who runs in the playground's race, and how each is written down. Nothing here needs a DOM.

import type { KernelOptions, RaceRow, SamplerName } from "../../../api.js";
import type { Panel } from "../../panels.js";
import { type Attributes, withAlgorithm } from "../../sampler/choices.js";

/** One sampler at one setting, and its score. */
export interface Entry extends Omit<RaceRow, "sampler"> {
  word: SamplerName;
  /** Whether the search found the setting. If not, it was on screen. */
  isBest: boolean;
}

export const wordOf = ({ sampler }: Pick<Panel, "sampler">): SamplerName =>
  sampler === "tempered-magnetic" ? "tempered" : sampler;

/** The kinds of sampler on screen. One that is alone meets the usual choices. */
export function wordsFor(
  panels: readonly Pick<Panel, "sampler">[],
  dimension: number,
): SamplerName[] {
  const shown = new Set(panels.map(wordOf));
  const usual: SamplerName[] = dimension > 1 ? ["hmc", "magnetic", "nuts"] : ["hmc", "nuts"];
  return [...new Set(shown.size > 1 ? shown : [...shown, ...usual])];
}

/** The settings that tell one sampler from another under one F, with the defaults written out. */
function settingsOf(options: KernelOptions) {
  const { algorithm = "hmc", stepSize, steps, field = 0, eBlock = 0, jitter = 0 } = options;
  const { tempering = 1, persistence = 0, maxDepth = 10, adaptiveSteps = false } = options;
  const ofLength = steps ? { steps, tempering, persistence } : { maxDepth, adaptiveSteps };
  return { algorithm, stepSize, field, eBlock, jitter, ...ofLength };
}

export const isSameSampler = (a: KernelOptions, b: KernelOptions): boolean =>
  JSON.stringify(settingsOf(a)) === JSON.stringify(settingsOf(b));

/** The figure's attributes for that sampler alone. A rival beside it would borrow its settings. */
export function attributesToWatch(now: Attributes, options: KernelOptions): Attributes {
  const { algorithm = "hmc", stepSize, steps = "nuts", field = 0, jitter, tempering = 1 } = options;
  const { compare, ...kept } = withAlgorithm(now, algorithm);
  return {
    ...kept,
    view: now.view === "fit" ? "fit" : "chain",
    "step-size": `${stepSize}`,
    ...(algorithm === "hmc" && { steps: `${steps}`, field: JSON.stringify(field) }),
    ...(algorithm !== "gibbs" && { jitter: `${jitter ?? 0}` }),
    ...(tempering !== 1 && { tempering: `${tempering}` }),
    ...(options.adaptiveSteps && { "adaptive-steps": "" }),
  };
}

function csvCell(value: unknown): string {
  if (value === undefined || Number.isNaN(value)) return "";
  const text = typeof value === "object" ? JSON.stringify(value) : String(value);
  // A spreadsheet would run a formula that starts with a sign.
  const inert = typeof value === "string" ? text.replace(/^[-+=@]/, " $&") : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A row for each entry. `shared` says what the race was run on, and ends every row. */
export function toCsv(entries: readonly Entry[], shared: Record<string, unknown>): string {
  const rows = entries.map(({ word, isBest, options, ...scores }) => {
    const { efficiency, standardError, biased, divergent } = scores;
    const { stepSize, steps, jitter, field, tempering, eBlock, persistence } = options;
    return {
      ...{ sampler: word, setting: isBest ? "best" : "on screen", efficiency, standardError },
      ...{ stepSize, steps, jitter, field, tempering, eBlock, persistence },
      ...{ maxDepth: options.maxDepth, adaptiveSteps: options.adaptiveSteps },
      ...{ biased, divergent, ...shared },
    };
  });
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
  return lines.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}
