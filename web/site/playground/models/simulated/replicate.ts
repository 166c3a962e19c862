// Simulates whole data sets from a few of a run's draws.

import { pause } from "../../../../experiments/pause.js";
import { api, type Fit } from "../../../api.js";
import { formatCount } from "../../../format.js";
import type { Replicated } from "./comparison.js";

/** Multiples of 40, so that 90% of half of them is a whole number. */
const [FEWEST_SETS, MOST_SETS] = [40, 200];
/** Above this many simulated values there are fewer sets, and above the second there are none. */
const [USUAL_VALUES, MOST_VALUES] = [2_000_000, 12_000_000];
const ROWS_BETWEEN_PAUSES = 5000;

/**
 * `predict` simulates at every draw, which for a large file would take gigabytes. So it is given a
 * run whose chains each start at one draw, and take one step that is too small to matter.
 */
function thinned(fit: Fit, count: number, signal: AbortSignal): Promise<Fit> {
  const { target, seed } = fit.settings;
  const init = Array.from({ length: count }, () => new Float64Array(fit.names.length));
  fit.names.forEach((name, i) => {
    const draws = fit.draws(name);
    for (let n = 0; n < count; n++) init[n][i] = draws[Math.floor((n * draws.length) / count)];
  });
  const step = { algorithm: "random-walk", stepSize: 1e-12, warmup: 0, draws: 1 } as const;
  return api.sample({ target, seed, init, signal, chains: count, workers: 0, ...step });
}

/** One result for each of the model's observations. Rejects with the reason if there can be none. */
export async function replicate(fit: Fit, rows: number, signal: AbortSignal) {
  const { observations = [] } = await api.describe(fit.settings.target);
  const size = Math.max(rows * observations.length, fit.names.length);
  if (size * FEWEST_SETS > MOST_VALUES) {
    const most = formatCount(MOST_VALUES / FEWEST_SETS);
    throw new Error(`The page simulates at most ${most} values. The API’s predict can do more.`);
  }
  const affordable = FEWEST_SETS * Math.floor(USUAL_VALUES / (FEWEST_SETS * size));
  const count = Math.max(FEWEST_SETS, Math.min(MOST_SETS, affordable));
  const few = await thinned(fit, count, signal);
  const predicted = await few.predict(undefined, { seed: fit.settings.seed });
  // A left side holds only data, so one draw gives it.
  const one = await thinned(fit, 1, signal);
  const columns: Replicated[] = [];
  let next = 0;
  for (const { texts } of observations) {
    const left = await one.derive(texts[0]);
    const observed = new Float64Array(left.names.length);
    const sets = Array.from({ length: count }, () => new Float64Array(observed.length));
    for (const [row, name] of left.names.entries()) {
      [observed[row]] = left.draws(name);
      const simulated = predicted.draws(predicted.names[next++]);
      for (let n = 0; n < count; n++) sets[n][row] = simulated[n];
      if (row % ROWS_BETWEEN_PAUSES === 0) await pause(signal);
    }
    columns.push({ name: texts[0], observed, sets });
  }
  if (next !== predicted.names.length) {
    throw new Error("The left of a “~” has fewer rows than its distribution.");
  }
  return { columns, warnings: predicted.warnings };
}
