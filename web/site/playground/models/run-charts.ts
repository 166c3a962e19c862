// A run's traces, histograms and pairs, with the draws of divergent paths marked.

import type { Fit, SummaryRow } from "../../api.js";
import { Chart, type ChartAxis, type ChartCanvas, legendEntry } from "../../chart.js";
import { h } from "../../dom.js";
import { formatCount, formatNumber } from "../../format.js";
import { extent, shorten } from "./table.js";

const HEIGHT = 120;
const PAIR_HEIGHT = 190;
const BINS = 36;
/** More would only be drawn over one another. Every divergence is still marked. */
const MOST_TRACED = 1000;
const MOST_DOTS = 4000;

interface Parameter {
  name: string;
  row: SummaryRow;
  values: Float64Array;
  axis: ChartAxis & { include: [number, number] };
}

const chainLook = (chain: number) => ({ label: `chain ${chain}`, color: `--chain-${chain}` });

function parameterOf(fit: Fit, row: SummaryRow): Parameter {
  const values = fit.draws(row.name);
  const include = extent(values);
  // A funnel's neck shows only on a log scale.
  const log = include[0] > 0 && row.q95 > 8 * row.q5;
  return { name: shorten(row.name), row, values, axis: { include, log } };
}

/** Paints a triangle, as on the figure, at each divergent draw. */
function markDivergences(divergent: number[], place: (at: number) => [number, number]) {
  return ({ pen, ratio, x, y, tint }: ChartCanvas): void => {
    const size = 4 * ratio;
    pen.fillStyle = tint("--divergent");
    pen.strokeStyle = tint("--page");
    pen.lineWidth = ratio;
    for (const [across, up] of divergent.map(place)) {
      pen.beginPath();
      pen.moveTo(x(across), y(up) - size);
      for (const side of [-1, 1]) pen.lineTo(x(across) + side * size, y(up) + 0.75 * size);
      pen.closePath();
      pen.stroke();
      pen.fill();
    }
  };
}

function trace({ name, values, axis }: Parameter, chains: number, divergent: number[]): Chart {
  const draws = values.length / chains;
  const stride = Math.ceil(draws / MOST_TRACED);
  const x = Array.from({ length: Math.floor(draws / stride) }, (_, i) => i * stride);
  const options = { height: HEIGHT, x: { whole: true }, y: axis, legend: false };
  const chart = new Chart({ title: `${name}, by draw`, ...options });
  chart.show({
    x,
    series: Array.from({ length: chains }, (_, chain) => {
      const y = x.map((draw) => values[chain * draws + draw]);
      return { ...chainLook(chain), y, width: 0.7, opacity: 0.6 };
    }),
    description: `${chains} chains of ${formatCount(draws)} draws.`,
    paintOver: markDivergences(divergent, (at) => [at % draws, values[at]]),
  });
  return chart;
}

function histogram({ name, values, row }: Parameter): Chart {
  // A heavy tail must not squeeze the rest into one bin.
  const reach = row.q95 - row.q5;
  const [least, most] = extent(values);
  const [low, high] = [Math.max(least, row.q5 - reach), Math.min(most, row.q95 + reach)];
  const space = 22 + 7 * formatNumber(high, 2).length;
  const width = (high - low) / BINS || 1;
  const shares = new Float64Array(BINS);
  for (const value of values) {
    if (value < low || value > high) continue;
    shares[Math.min(BINS - 1, Math.floor((value - low) / width))] += 100 / values.length;
  }
  const options = {
    height: HEIGHT,
    x: { include: [low, high] as const, space },
    y: { include: [0, 1] as const },
    legend: false,
  };
  const chart = new Chart({ title: `${name}, % of draws`, ...options });
  chart.show({
    x: shares.map((_, bin) => low + (bin + 0.5) * width),
    series: [{ label: name, color: "--ink", y: shares, shape: "histogram", width: 1.2 }],
    description: `90% lie from ${formatNumber(row.q5)} to ${formatNumber(row.q95)}.`,
  });
  return chart;
}

function pair(across: Parameter, up: Parameter, divergent: number[]): Chart {
  const chart = new Chart({
    title: `${up.name} against ${across.name}`,
    ...{ height: PAIR_HEIGHT, x: across.axis, y: up.axis, legend: false },
  });
  const count = across.values.length;
  chart.show({
    x: across.axis.include,
    // It only gives the axes their ranges.
    series: [{ label: "draws", color: "--ink", y: up.axis.include, opacity: 0 }],
    description: `${formatCount(count)} draws, of which ${formatCount(divergent.length)} diverged.`,
    paint({ pen, ratio, x, y, tint }) {
      pen.fillStyle = tint("--muted", 0.3);
      for (let at = 0; at < count; at += Math.ceil(count / MOST_DOTS)) {
        pen.fillRect(x(across.values[at]) - ratio, y(up.values[at]) - ratio, 2 * ratio, 2 * ratio);
      }
    },
    paintOver: markDivergences(divergent, (at) => [across.values[at], up.values[at]]),
  });
  return chart;
}

export class RunCharts {
  readonly element = h("div", { class: "analysis" });
  #charts: Chart[] = [];

  show(fit: Fit, names: readonly string[]): void {
    for (const chart of this.#charts.splice(0)) chart.dispose();
    this.element.replaceChildren();
    if (names.length === 0) return;
    const { chains } = fit.settings;
    const rows = fit.summary().filter(({ name }) => names.includes(name));
    const parameters = rows.map((row) => parameterOf(fit, row));
    const divergent = Array.from(fit.statistics().divergent).flatMap((is, at) => (is ? [at] : []));
    const singles = parameters.flatMap((each) => [trace(each, chains, divergent), histogram(each)]);
    const pairs = parameters.flatMap((up, i) =>
      parameters.slice(0, i).map((across) => pair(across, up, divergent)),
    );
    this.#charts = [...singles, ...pairs];
    const legend = h(
      "p",
      { class: "chart-legend" },
      ...Array.from({ length: chains }, (_, chain) => legendEntry(chainLook(chain))),
      divergent.length > 0 &&
        h("span", { class: "divergent-key" }, `${formatCount(divergent.length)} divergent`),
    );
    const grid = h("div", { class: "run-charts" }, ...this.#charts.map(({ element }) => element));
    this.element.append(legend, grid);
  }
}
