// The trace, autocorrelation and energy-error charts.

import { Chart } from "../../../chart.js";
import { formatCount, formatNumber } from "../../../format.js";
import type { SamplerLook } from "../figure-access.js";

export const MAX_LAG = 40;
const TRACE_DRAWS = 300;
const BINS = 41;
/** All three charts and the table fit on a laptop's screen. */
const HEIGHT = 130;

export interface ChainCurves {
  look: SamplerLook;
  draws: number;
  values: Float64Array;
  /** Empty if the draws are too few. */
  correlations: Float64Array;
  energyErrors: Float64Array;
}

const counting = (length: number, first = 0) => Array.from({ length }, (_, i) => first + i);

/** The percentage of `values` in each of the bins, which are centred on -reach to reach. */
function histogram(values: Float64Array, reach: number): Float64Array {
  const shares = new Float64Array(BINS);
  for (const value of values) {
    const bin = Math.round(((value / reach + 1) * (BINS - 1)) / 2);
    if (bin >= 0 && bin < BINS) shares[bin] += 100 / values.length;
  }
  return shares;
}

export class DiagnosticCharts {
  readonly #trace = new Chart({
    title: "Trace",
    height: HEIGHT,
    x: { label: "draw", whole: true },
    y: {},
  });
  readonly #correlation = new Chart({
    title: "Autocorrelation",
    height: HEIGHT,
    x: { label: "lag", whole: true, include: [0, MAX_LAG] },
    y: { include: [0, 1] },
    legend: false,
  });
  readonly #energy = new Chart({
    title: "Energy error",
    height: HEIGHT,
    x: { label: "change in H (far tails cut off)" },
    y: { label: "% of draws", include: [0, 1] },
    legend: false,
  });
  readonly elements = [this.#trace, this.#correlation, this.#energy].map((chart) => chart.element);

  show(name: string, chains: ChainCurves[]): void {
    const describe = (say: (chain: ChainCurves) => string) =>
      chains.map((chain) => `${chain.look.label}: ${say(chain)}.`).join(" ");

    const length = Math.min(TRACE_DRAWS, ...chains.map(({ values }) => values.length));
    this.#trace.show({
      x: counting(length, chains[0].draws - length + 1),
      series: chains.map(({ look, values }) => {
        return { ...look, y: values.slice(values.length - length), width: 1.1, opacity: 0.85 };
      }),
      description: `The latest ${formatCount(length)} draws of ${name}.`,
    });

    const lags = counting(MAX_LAG + 1);
    const at = (chain: ChainCurves, lag: number) => chain.correlations[lag] ?? Number.NaN;
    this.#correlation.show({
      x: lags,
      series: chains.map((chain) => ({ ...chain.look, y: lags.map((lag) => at(chain, lag)) })),
      description: describe((chain) => `${formatNumber(at(chain, 1), 2)} at lag 1`),
    });

    // A few huge errors must not squeeze the rest into one bin.
    const bulk = ({ energyErrors }: ChainCurves) =>
      energyErrors.map(Math.abs).sort()[Math.floor(0.9 * energyErrors.length)] ?? Number.NaN;
    const reach = 1.5 * Math.max(0, ...chains.map(bulk).filter(Number.isFinite)) || 1;
    this.#energy.show({
      x: counting(BINS).map((bin) => reach * ((2 * bin) / (BINS - 1) - 1)),
      series: chains.map(({ look, energyErrors }) => {
        return { ...look, y: histogram(energyErrors, reach), shape: "histogram", width: 1.4 };
      }),
      description: describe((chain) => `90% within ${formatNumber(bulk(chain), 2)}`),
    });
  }
}
