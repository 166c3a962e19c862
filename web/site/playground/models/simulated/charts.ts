// The data beside data that the model simulated. R-hat says nothing of whether the model fits.

import type { Fit } from "../../../api.js";
import { Chart, type ChartCanvas, legendEntry } from "../../../chart.js";
import { h } from "../../../dom.js";
import { faultInBox, formatNumber } from "../../../format.js";
import { warningList } from "../../analysis/run-control.js";
import { inPageWords } from "../page-words.js";
import { shorten } from "../table.js";
import { type Comparison, compare, countMisses, isMisfit } from "./comparison.js";
import { replicate } from "./replicate.js";

const HEIGHT = 190;
const DATA = { label: "data", color: "--ink" };
const SIMULATED = { label: "simulated: median and middle 90%", color: "--magnetic" };
/** A smaller share beyond the axis is not worth a sentence. */
const LEAST_NOTED = 0.005;

const MANY_ROWS = 5000;
const GUIDES = {
  prior: "A prior should cover the data, without making absurd values common.",
  many: "With so many rows, even a slight misfit falls outside. Judge by the size of the gaps.",
  misfit:
    "More fall outside than chance explains, so the model does not describe these data well. Look at where they differ, and try another distribution or predictor.",
  usual:
    "Under a true model, about one in ten may fall outside by chance. A match does not rule out other faults, such as a missing predictor.",
};

function guideFor(comparisons: Comparison[], rows: number): string {
  if (rows > MANY_ROWS) return GUIDES.many;
  return comparisons.some(isMisfit) ? GUIDES.misfit : GUIDES.usual;
}

function wordsFor(name: string, { form }: Comparison) {
  return {
    bins: { title: `Histogram of ${name}`, x: name, y: "rows", places: "bins" },
    counts: { title: `How often each value of ${name} occurs`, x: name, y: "rows", places: "bins" },
    rows: { title: `${name}, row by row`, x: "row", y: name, places: "rows" },
    groups: {
      title: `How often ${name} is 1`,
      x: "groups of rows, from least to most likely",
      y: "% of the group",
      places: "groups",
    },
  }[form];
}

function captionOf(comparison: Comparison, places: string): string {
  const { x, sets, beyond } = comparison;
  const cut = ["the data", "the simulated values"].flatMap((what, i) =>
    beyond[i] >= LEAST_NOTED ? [`${formatNumber(100 * beyond[i], 2)}% of ${what}`] : [],
  );
  return (
    `In ${countMisses(comparison)} of ${x.length} ${places}, the data fall outside the middle 90% of ${sets} simulated data sets.` +
    (cut.length > 0 ? ` The axis leaves out ${cut.join(" and ")}.` : "")
  );
}

function paintBars({ form, x: places, width, observed }: Comparison, canvas: ChartCanvas): void {
  const { pen, ratio, x, y, tint } = canvas;
  const whole = x(places[0] + width) - x(places[0]);
  const across = form === "bins" ? whole - ratio : 0.72 * whole;
  pen.fillStyle = tint(DATA.color, 0.26);
  places.forEach((place, at) => {
    pen.fillRect(x(place) - across / 2, y(observed[at]), across, y(0) - y(observed[at]));
  });
}

function paintIntervals(comparison: Comparison, { pen, ratio, x, y, tint }: ChartCanvas): void {
  const { form, x: places, observed, middle, low, high } = comparison;
  const isSingle = form === "rows";
  const thickness = (isSingle ? 7 : 2) * ratio;
  const dot = (place: number, value: number) => {
    pen.beginPath();
    pen.arc(x(place), y(value), 2.8 * ratio, 0, 2 * Math.PI);
    pen.fill();
  };
  places.forEach((place, at) => {
    const left = x(place) - thickness / 2;
    pen.fillStyle = tint(SIMULATED.color, isSingle ? 0.28 : 1);
    pen.fillRect(left, y(high[at]), thickness, y(low[at]) - y(high[at]));
    pen.fillStyle = tint(SIMULATED.color);
    if (isSingle) {
      pen.fillRect(left, y(middle[at]) - ratio, thickness, 2 * ratio);
      pen.fillStyle = tint(DATA.color);
    }
    dot(place, (isSingle ? observed : middle)[at]);
  });
}

function chartOf(name: string, comparison: Comparison): Chart {
  const { form, x, width, observed, middle, low, high } = comparison;
  const words = wordsFor(name, comparison);
  const values = [...observed, ...low, ...high];
  const chart = new Chart({
    ...{ title: words.title, height: HEIGHT, legend: false },
    x: {
      ...{ label: words.x, whole: form !== "bins", space: form === "bins" ? 60 : 30 },
      include: [x[0] - 0.6 * width, x[x.length - 1] + 0.6 * width],
    },
    y: {
      ...{ label: words.y, whole: form !== "rows" },
      include: [form === "rows" ? Math.min(...values) : 0, Math.max(...values)],
    },
  });
  const caption = captionOf(comparison, words.places);
  chart.show({
    x,
    // Where the places are apart, the series only gives the axes their ranges.
    series: [
      { ...SIMULATED, y: middle, ...(form === "bins" ? { band: { low, high } } : { opacity: 0 }) },
    ],
    description: caption,
    paint: (canvas) => form !== "rows" && paintBars(comparison, canvas),
    paintOver: (canvas) => form !== "bins" && paintIntervals(comparison, canvas),
  });
  const keys = [
    legendEntry({ ...DATA, shape: form === "rows" ? "points" : "histogram" }),
    legendEntry({ ...SIMULATED, shape: form === "rows" || form === "bins" ? "line" : "points" }),
  ];
  chart.element.append(
    h("p", { class: "chart-legend" }, ...keys),
    h("p", { class: "note" }, caption),
  );
  return chart;
}

export class SimulatedCharts {
  readonly element = h("div", { class: "analysis simulated" });
  #charts: Chart[] = [];

  /** `rows` is the length of the model's data. */
  async show(fit: Fit, rows: number, signal: AbortSignal): Promise<void> {
    for (const chart of this.#charts.splice(0)) chart.dispose();
    const isPrior = Object(fit.settings.target).prior;
    const title = isPrior ? "Could the prior have made these data?" : "Does the model fit?";
    this.element.replaceChildren(h("h3", {}, title));
    try {
      const { columns, warnings } = await replicate(fit, rows, signal);
      const comparisons = columns.map((each) => compare(each));
      this.#charts = columns.map(({ name }, i) => chartOf(shorten(name), comparisons[i]));
      const guide = isPrior ? GUIDES.prior : guideFor(comparisons, rows);
      if (warnings.length > 0)
        this.element.append(warningList(warnings.map((w) => [inPageWords(w.message)])));
      const figures = this.#charts.map(({ element }) => element);
      this.element.append(...figures, h("p", { class: "note" }, guide));
    } catch (error) {
      signal.throwIfAborted();
      this.element.append(
        h("p", { class: "note" }, `No data could be simulated. ${inPageWords(faultInBox(error))}`),
      );
    }
  }
}
