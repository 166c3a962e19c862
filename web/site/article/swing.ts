// The slow swing along a narrow valley, timed in several fields.

import { api } from "../api.js";
import { Chart, type ChartSeries } from "../chart.js";
import { LiveFigure } from "./live-figure.js";

const SWING = {
  target: "anisotropic",
  position: [2, 0],
  momentum: [0, 0],
  stepSize: 0.02,
  steps: 750,
} as const;
const FIELDS = [
  { field: 0, label: "HMC", color: "--hmc" },
  { field: 1.5, label: "g = 1.5", color: "--magnetic", shape: "dashed" },
  { field: 3, label: "g = 3", color: "--magnetic" },
] as const;

export function mountSwing(container: HTMLElement): void {
  const chart = new Chart({
    title: "Position along the valley",
    x: { label: "time" },
    y: {},
    height: 220,
  });
  const figure = new LiveFigure(container, [chart]);
  figure.run(async () => {
    const times = Array.from({ length: SWING.steps + 1 }, (_, step) => step * SWING.stepSize);
    const series: ChartSeries[] = [];
    const arrivals: string[] = [];
    for (const { field, ...look } of FIELDS) {
      const { positions } = await api.trajectory({ ...SWING, field });
      const y = times.map((_, step) => positions[2 * step]);
      series.push({ ...look, y });
      arrivals.push(`${times[y.findIndex((x) => x < 0)].toFixed(1)} at g\u00a0=\u00a0${field}`);
    }
    const description = `Time to reach the middle: ${arrivals.join(", ")}.`;
    chart.show({ x: times, series, description });
    figure.say(description);
  });
}
