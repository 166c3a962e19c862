// Pictures of the neuron model: its data under posterior curves, and a slice of its posterior.
import type { Runner } from "./runner.js";
import type { ChartPlot, ContourPlot, Estimate, Series } from "./types.js";

const target = "fitzhugh-nagumo";
const GRID = 31;
const SLICE_C = 3;
const HALF_WIDTH_IN_SDS = 4;
/** Where a Gaussian has fallen at 3, 2.5, ... 0.5 standard deviations. */
const LEVELS = [3, 2.5, 2, 1.5, 1, 0.5].map((radius) => Math.exp(-(radius ** 2) / 2));

/** One plot for V and one for R. `draws` holds values of (a, b, c). */
export async function dataPlots(runner: Runner, draws: number[][]): Promise<ChartPlot[]> {
  const { data } = await runner.api.describe(target);
  if (!data) throw new Error("The FitzHugh–Nagumo target has no data to plot.");
  const curves = await Promise.all(
    draws.map((draw) => runner.api.solveFitzHughNagumo(draw, data.t)),
  );
  const x = Array.from(data.t);
  return (["V", "R"] as const).map((name) => ({
    kind: "chart",
    title: `${name}: the data, and the curves of ${draws.length} posterior draws`,
    alt: `${x.length} noisy readings of ${name} over time, with the model's curves through them.`,
    x: { label: "t" },
    y: { label: name },
    series: [
      { label: "data", role: "data", mark: "points", x, y: Array.from(data[name]) },
      ...curves.map(
        (curve): Series => ({
          label: "posterior draws",
          role: "magnetic",
          mark: "line",
          x,
          y: Array.from(curve[name]),
        }),
      ),
    ],
  }));
}

/** The density over a and b at c = 3, relative to its peak, about their posterior means. */
export async function slicePlot(
  runner: Runner,
  means: Estimate[],
  sds: Estimate[],
): Promise<ContourPlot> {
  const [a, b] = [0, 1].map((i): [number, number] => {
    const reach = HALF_WIDTH_IN_SDS * sds[i].value;
    return [means[i].value - reach, means[i].value + reach];
  });
  const at = ([low, high]: number[], i: number) => low + ((high - low) * i) / (GRID - 1);
  const logs: number[] = [];
  for (let row = 0; row < GRID; row++) {
    for (let column = 0; column < GRID; column++) {
      await runner.pause();
      const position = [at(a, column), at(b, row), SLICE_C];
      logs.push((await runner.api.evaluate(target, position)).logDensity);
    }
  }
  const peak = Math.max(...logs);
  return {
    kind: "contour",
    title: `The posterior over a and b at c = ${SLICE_C}`,
    alt: `Contours of the posterior density over a and b, with c held at ${SLICE_C}.`,
    x: { label: "a", range: a },
    y: { label: "b", range: b },
    columns: GRID,
    rows: GRID,
    values: logs.map((log) => Math.exp(log - peak)),
    levels: LEVELS,
  };
}
