// Effective draws per gradient on the mixture against path length, with and without a field.

import { Chart } from "../chart.js";
import { LiveFigure } from "./live-figure.js";
import { formatGain, measureRate, seriesOf } from "./rate.js";

const STEP_COUNTS = [2, 8, 16, 33];
const RUN = { target: "mixture", stepSize: 1.5, draws: 10_000 } as const;
const SAMPLERS = [
  { label: "HMC", color: "--hmc", field: 0 },
  { label: "g = 0.1", color: "--magnetic", field: 0.1 },
];

export function mountEfficiency(container: HTMLElement): void {
  const chart = new Chart({
    title: "ESS of x per million gradients",
    x: { label: "leapfrog steps L", include: [0, 35], whole: true },
    y: { include: [0, 1700] },
    height: 260,
  });
  const figure = new LiveFigure(container, [chart]);
  const unknown = { value: Number.NaN, error: Number.NaN };
  const rates = SAMPLERS.map(() => STEP_COUNTS.map(() => unknown));

  function show(description: string): void {
    const series = SAMPLERS.flatMap((look, i) => seriesOf(look, rates[i]));
    chart.show({ x: STEP_COUNTS, series, description });
    figure.say(description);
  }

  figure.run(async () => {
    for (const [column, steps] of STEP_COUNTS.entries()) {
      for (const [row, { field }] of SAMPLERS.entries()) {
        show(`Running paths of ${steps} steps…`);
        rates[row][column] = await measureRate(figure, { ...RUN, field, steps });
      }
    }
    const gain = (i: number) =>
      `${formatGain(rates[0][i], rates[1][i])} at ${STEP_COUNTS[i]} steps`;
    show(`The field multiplies the yield by ${gain(0)}, and by ${gain(STEP_COUNTS.length - 1)}.`);
  });
}
