// Effective draws per gradient, averaged over independent runs.

import { api, type Fit, type SampleOptions } from "../api.js";
import type { LiveFigure } from "./live-figure.js";

const RUNS = 8;

export interface Rate {
  mean: number;
  error: number;
}

/** The ESS of x per million gradients. */
export async function measureRate(
  figure: LiveFigure,
  options: SampleOptions,
  onFit?: (fit: Fit) => void,
): Promise<Rate> {
  let [sum, squares] = [0, 0];
  for (let seed = 1; seed <= RUNS; seed++) {
    await figure.nextFrame();
    const fit = await api.sample({ ...options, seed, chains: 4, workers: 0 });
    const rate = (1e6 * fit.summary()[0].essBulk) / fit.gradientEvaluations;
    sum += rate;
    squares += rate ** 2;
    onFit?.(fit);
  }
  const mean = sum / RUNS;
  return { mean, error: Math.sqrt((squares / RUNS - mean ** 2) / (RUNS - 1)) };
}

export function formatGain(plain: Rate, magnetic: Rate): string {
  const gain = magnetic.mean / plain.mean;
  const error = gain * Math.hypot(plain.error / plain.mean, magnetic.error / magnetic.mean);
  return `${gain.toFixed(1)} ± ${error.toFixed(1)}`;
}
