// Four chains on two far modes, started apart and started together, with the R-hat of each run.

import { api } from "../api.js";
import { Chart } from "../chart.js";
import { LiveFigure } from "./live-figure.js";

const MEAN = [4, -4];
const RUN = {
  target: { name: "mixture", mean: MEAN },
  stepSize: 0.4,
  steps: 4,
  draws: 300,
} as const;
/** The mode that each chain starts in. */
const STARTS = [
  { title: "Started apart", sides: [1, -1, 1, -1] },
  { title: "Started together", sides: [1, 1, 1, 1] },
];

export function mountRhat(container: HTMLElement): void {
  const axes = { x: { label: "draw" }, y: { label: "x", include: [-8, 8] } } as const;
  const charts = STARTS.map(
    ({ title }) => new Chart({ title, ...axes, height: 200, legend: false }),
  );
  const figure = new LiveFigure(container, charts);
  figure.run(async () => {
    const findings = [];
    for (const [i, { title, sides }] of STARTS.entries()) {
      const init = sides.map((side) => MEAN.map((centre) => side * centre));
      const fit = await api.sample({ ...RUN, init, chains: init.length, seed: 1 });
      const [{ rhat, mean }] = fit.summary();
      const average = mean.toFixed(1).replace(/^-(0\.0)?/, (_, zero) => zero ?? "−");
      const description = `${title}: R-hat is ${rhat.toFixed(2)}, and the mean of x is ${average}.`;
      charts[i].show({
        x: Array.from({ length: RUN.draws }, (_, draw) => draw),
        series: sides.map((_, chain) => ({
          label: `chain ${chain + 1}`,
          color: "--hmc",
          y: fit.draws("x", chain),
          width: 1,
          opacity: 0.55,
        })),
        description,
      });
      findings.push(description);
    }
    figure.say(`${findings.join(" ")} The true mean is 0.`);
  });
}
