// Effective draws per gradient, averaged over independent runs.

import { estimate, ratio } from "../../experiments/estimates.js";
import type { Estimate } from "../../experiments/types.js";
import { api, type Fit, type SampleOptions } from "../api.js";
import { banded, type ChartSeries } from "../chart.js";
import type { LiveFigure } from "./live-figure.js";

const RUNS = 8;

/** The ESS of x per million gradients. */
export async function measureRate(
  figure: LiveFigure,
  options: SampleOptions,
  onFit?: (fit: Fit) => void,
): Promise<Estimate> {
  const rates: number[] = [];
  for (let seed = 1; seed <= RUNS; seed++) {
    await figure.nextFrame();
    const fit = await api.sample({ ...options, seed, chains: 4, workers: 0 });
    rates.push((1e6 * fit.summary()[0].essBulk) / fit.gradientEvaluations);
    onFit?.(fit);
  }
  return estimate(rates);
}

export function formatGain(plain: Estimate, magnetic: Estimate): string {
  const { value, error } = ratio(magnetic, plain);
  return `${value.toFixed(1)} ± ${error.toFixed(1)}`;
}

/** A sampler's rates as points, on a line with a band of two standard errors. */
export function seriesOf(
  { label, color }: Omit<ChartSeries, "y">,
  rates: Estimate[],
): ChartSeries[] {
  const [y, errors] = [rates.map(({ value }) => value), rates.map(({ error }) => error)];
  return [
    { label, color, y, shape: "points" },
    { label, color, ...banded(y, errors, 2) },
  ];
}
