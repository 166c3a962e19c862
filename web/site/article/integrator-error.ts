// The integrator's error against its step size, over a fixed time, and the slope on log axes.

import { mean } from "../../experiments/estimates.js";
import { api } from "../api.js";
import { Chart, type ChartSeries } from "../chart.js";
import { LiveFigure } from "./live-figure.js";

const DURATION = 4;
const STEP_COUNTS = [400, 256, 160, 100, 64, 40, 25, 16, 10];
const STEP_SIZES = STEP_COUNTS.map((steps) => DURATION / steps);
/** Its own error is about 1/1600 of the least that is plotted. */
const REFERENCE_STEPS = 16_000;
const SAMPLERS = [
  { label: "HMC", color: "--hmc", field: 0 },
  { label: "g = 1", color: "--magnetic", field: 1 },
];
const MEASURES = [
  { key: "position", title: "Error in the end point" },
  { key: "energy", title: "Largest error in energy" },
] as const;

async function measureErrors(field: number) {
  const integrate = (steps: number) =>
    api.trajectory({
      target: { name: "banana", variance: 1, curvature: 0.5 },
      position: [1, 0.5],
      momentum: [0.5, 1],
      field,
      steps,
      stepSize: DURATION / steps,
    });
  const [x, y] = (await integrate(REFERENCE_STEPS)).positions.slice(-2);
  const paths = await Promise.all(STEP_COUNTS.map(integrate));
  return {
    position: paths.map(({ positions }) => {
      const [endX, endY] = positions.slice(-2);
      return Math.hypot(endX - x, endY - y);
    }),
    energy: paths.map(({ energies }) =>
      Math.max(...energies.map((energy) => Math.abs(energy - energies[0]))),
    ),
  };
}

/** The least-squares line through log error against log step size. */
function fitPowerLaw(errors: number[]) {
  const [xs, ys] = [STEP_SIZES.map(Math.log), errors.map(Math.log)];
  const offsets = xs.map((x) => x - mean(xs));
  const slope = mean(offsets.map((dx, i) => dx * ys[i])) / mean(offsets.map((dx) => dx ** 2));
  return { slope, line: offsets.map((dx) => Math.exp(mean(ys) + slope * dx)) };
}

export function mountIntegratorError(container: HTMLElement): void {
  const x = { label: "step size ε", log: true };
  const charts = MEASURES.map(
    ({ title }) => new Chart({ title, x, y: { log: true }, height: 260, legend: false }),
  );
  const figure = new LiveFigure(container, charts);
  figure.run(async () => {
    const errors = await Promise.all(SAMPLERS.map(({ field }) => measureErrors(field)));
    const findings = MEASURES.map(({ key }, index) => {
      const fits = errors.map((measured) => fitPowerLaw(measured[key]));
      const series = SAMPLERS.flatMap(({ label, color }, i): ChartSeries[] => [
        { label: `${label}, fitted`, color, y: fits[i].line, width: 1.25 },
        { label, color, y: errors[i][key], shape: "points" },
      ]);
      const [plain, magnetic] = fits.map(({ slope }) => slope.toFixed(2));
      const description = `Fitted slope in ${key}: ${plain} without the field, ${magnetic} with it.`;
      charts[index].show({ x: STEP_SIZES, series, description });
      return description;
    });
    figure.say(findings.join(" "));
  });
}
