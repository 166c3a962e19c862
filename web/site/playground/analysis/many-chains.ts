// Runs many chains of each panel's sampler at full speed, and scores them.

import { api, type SampleOptions } from "../../api.js";
import { type Panel, usesGradient } from "../panels.js";
import type { Scores } from "./comparison-table.js";
import { looksOf } from "./figure-access.js";
import { leastEss } from "./least-ess.js";

export const CHAINS = 16;
export const WARMUP = 200;
/** Ranking more values than this would stall the page, so longer runs are thinned. */
const MOST_KEPT = 500_000;
const FEWEST_KEPT = 100;
/** Thinned draws with this share of ESS are too far apart to show the correlation. */
const SATURATED = 0.25;

export interface Problem extends Pick<SampleOptions, "target" | "seed" | "init"> {
  panels: Panel[];
}

export interface Result extends Scores {
  warnings: string[];
  thin: number;
  workers: number;
}

/** The least thinning that fits, and leaves the number of transitions as it was asked for. */
function thinningFor(draws: number, dimension: number): number {
  const most = Math.max(FEWEST_KEPT, MOST_KEPT / CHAINS / dimension);
  let thin = Math.ceil(draws / most);
  while (draws % thin !== 0) thin++;
  return thin;
}

async function run(options: SampleOptions & { draws: number; thin: number; signal: AbortSignal }) {
  const { draws, thin, signal } = options;
  const began = performance.now();
  const fit = await api.sample(options);
  const seconds = (performance.now() - began) / 1000;
  const worst = fit.summary().reduce((a, b) => (b.rhat > a.rhat || Number.isNaN(b.rhat) ? b : a));
  let least = await leastEss(fit, signal);
  if (thin > 1 && least.ess > SATURATED * CHAINS * draws) {
    const first = await api.sample({ ...options, thin: 1, onProgress: undefined });
    const { ess, of } = await leastEss(first, signal);
    if (ess > 0) least = { ess: thin * ess, of };
  }
  return {
    ...{ seconds, thin, ess: least.ess, essOf: least.of, rhat: worst.rhat, rhatOf: worst.name },
    draws: CHAINS * draws * thin,
    acceptance: fit.acceptanceRate,
    divergences: fit.divergences,
    evaluations: fit.densityEvaluations,
    usesGradient: usesGradient(fit.settings),
    warnings: fit.warnings.map(({ message }) => message),
    workers: fit.settings.workers,
  };
}

export async function runAll(
  { panels, ...shared }: Problem,
  draws: number,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<Result[]> {
  const thin = thinningFor(draws, (await api.describe(shared.target)).dimension);
  // Each worker takes four chains or more.
  const workers = Math.min(CHAINS / 4, navigator.hardwareConcurrency || 1);
  const results: Result[] = [];
  for (const [index, look] of looksOf(panels).entries()) {
    const scores = await run({
      ...{ ...shared, ...panels[index].options, workers, signal },
      ...{ chains: CHAINS, warmup: WARMUP, draws: draws / thin, thin },
      onProgress: ({ fraction }) => onProgress((index + fraction) / panels.length),
    });
    results.push({ look, ...scores });
  }
  return results;
}
