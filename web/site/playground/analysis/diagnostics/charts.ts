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
  /** Undefined for a sampler that has no momentum. */
  energyErrors: Float64Array | undefined;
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
    x: { label: "draws before the latest", whole: true },
    y: {},
    legend: false,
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
    x: { label: "change in H (tails cut)" },
    y: { label: "% of draws", include: [0, 1] },
    legend: false,
  });
  readonly elements = [this.#trace, this.#correlation, this.#energy].map((chart) => chart.element);

  show(name: string, chains: ChainCurves[]): void {
    const describe = (say: (chain: ChainCurves) => string) =>
      chains.map((chain) => `${chain.look.label}: ${say(chain)}.`).join(" ");

    const length = Math.min(TRACE_DRAWS, Math.max(...chains.map(({ values }) => values.length)));
    this.#trace.show({
      x: counting(length, 1 - length),
      series: chains.map(({ look, values }) => {
        // At equal cost, one chain may have far fewer draws than another.
        const y = counting(length, values.length - length).map((n) => values[n] ?? Number.NaN);
        return { ...look, y, width: 1.1, opacity: 0.85 };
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

    this.#showEnergies(
      chains.flatMap(({ look, energyErrors: errors }) => (errors ? [{ look, errors }] : [])),
    );
  }

  #showEnergies(chains: { look: SamplerLook; errors: Float64Array }[]): void {
    this.#energy.element.hidden = chains.length === 0;
    if (chains.length === 0) return;
    // A few huge errors must not squeeze the rest into one bin.
    const bulks = chains.map(
      ({ errors }) => errors.map(Math.abs).sort()[Math.floor(0.9 * errors.length)] ?? Number.NaN,
    );
    const reach = 1.5 * Math.max(0, ...bulks.filter(Number.isFinite)) || 1;
    this.#energy.show({
      x: counting(BINS).map((bin) => reach * ((2 * bin) / (BINS - 1) - 1)),
      series: chains.map(({ look, errors }) => {
        return { ...look, y: histogram(errors, reach), shape: "histogram", width: 1.4 };
      }),
      description: chains
        .map(({ look }, i) => `${look.label}: 90% within ${formatNumber(bulks[i], 2)}.`)
        .join(" "),
    });
  }
}
