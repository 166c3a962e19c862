// Effective draws per gradient on the mixture against path length, with and without a field.

import { api } from "../api.js";
import { Chart, type ChartSeries } from "../chart.js";
import { LiveFigure } from "./live-figure.js";

const STEP_COUNTS = [2, 8, 16, 33];
const RUNS = 8;
const SAMPLERS = [
  { label: "HMC", color: "--hmc", field: 0 },
  { label: "g = 0.1", color: "--magnetic", field: 0.1 },
];

interface Rate {
  mean: number;
  error: number;
}

/** The ESS of x per million gradients, over independent runs. */
async function measureRate(figure: LiveFigure, field: number, steps: number): Promise<Rate> {
  const settings = { field, steps, stepSize: 1.5, chains: 4, draws: 10_000, workers: 0 };
  let [sum, squares] = [0, 0];
  for (let seed = 1; seed <= RUNS; seed++) {
    await figure.nextFrame();
    const fit = await api.sample({ target: "mixture", seed, ...settings });
    const rate = (1e6 * fit.summary()[0].essBulk) / fit.gradientEvaluations;
    sum += rate;
    squares += rate ** 2;
  }
  const mean = sum / RUNS;
  return { mean, error: Math.sqrt((squares / RUNS - mean ** 2) / (RUNS - 1)) };
}

function formatGain(plain: Rate, magnetic: Rate): string {
  const gain = magnetic.mean / plain.mean;
  const error = gain * Math.hypot(plain.error / plain.mean, magnetic.error / magnetic.mean);
  return `${gain.toFixed(1)} ± ${error.toFixed(1)}`;
}

export function mountEfficiency(container: HTMLElement): void {
  const chart = new Chart({
    title: "ESS of x per million gradients",
    x: { label: "leapfrog steps L", include: [0, 35], whole: true },
    y: { include: [0, 1700] },
    height: 260,
    legend: false,
  });
  const figure = new LiveFigure(container, [chart]);
  const unknown: Rate = { mean: Number.NaN, error: Number.NaN };
  const rates = SAMPLERS.map(() => STEP_COUNTS.map(() => unknown));

  function show(description: string): void {
    const series = SAMPLERS.flatMap(({ label, color }, i): ChartSeries[] => {
      const shifted = (by: number) => rates[i].map(({ mean, error }) => mean + by * error);
      return [
        { label, color, y: shifted(0), band: { low: shifted(-2), high: shifted(2) } },
        { label, color, y: shifted(0), shape: "points" },
      ];
    });
    chart.show({ x: STEP_COUNTS, series, description });
    figure.say(description);
  }

  figure.run(async () => {
    for (const [column, steps] of STEP_COUNTS.entries()) {
      for (const [row, { field }] of SAMPLERS.entries()) {
        show(`Running paths of ${steps} steps…`);
        rates[row][column] = await measureRate(figure, field, steps);
      }
    }
    const gain = (i: number) =>
      `${formatGain(rates[0][i], rates[1][i])} at ${STEP_COUNTS[i]} steps`;
    show(`The field multiplies the yield by ${gain(0)}, and by ${gain(STEP_COUNTS.length - 1)}.`);
  });
}
