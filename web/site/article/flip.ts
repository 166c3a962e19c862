// The running means of x and xy, which are truly 0, with the field's flip on and off.

import { banded, Chart, type ChartSeries } from "../chart.js";
import { h } from "../dom.js";
import { formatCount } from "../format.js";
import { BATCH, type BatchMeans, createFlipChain } from "./flip-chain.js";
import { LiveFigure } from "./live-figure.js";

const BATCHES = 400;
/** With fewer batches, the standard error is itself too uncertain to show. */
const FIRST_SHOWN = 20;
const SLICE_MS = 10;
const BIASED_AT_ERRORS = 4;
const THOUSANDS = Array.from({ length: BATCHES + 1 }, (_, count) => (count * BATCH) / 1000);
const MOMENTS = [
  { name: "x", include: [-0.06, 0.14] },
  { name: "xy", include: [-0.7, 0.3] },
] as const;

/** The mean and its standard error after each number of batches, and NaN where there is none. */
function runningMean(batches: BatchMeans[], name: keyof BatchMeans) {
  const [means, errors] = [THOUSANDS.map(() => Number.NaN), THOUSANDS.map(() => Number.NaN)];
  let [sum, squares] = [0, 0];
  batches.forEach(({ [name]: value }, index) => {
    const count = index + 1;
    sum += value;
    squares += value ** 2;
    if (count < FIRST_SHOWN) return;
    means[count] = sum / count;
    errors[count] = Math.sqrt((squares / count - means[count] ** 2) / (count - 1));
  });
  return { means, errors };
}

function lineOf(batches: BatchMeans[], name: keyof BatchMeans): Pick<ChartSeries, "y" | "band"> {
  const { means, errors } = runningMean(batches, name);
  return banded(means, errors, 2);
}

function findingOf(batches: BatchMeans[], flips: boolean): string {
  const count = batches.length;
  const run = `Flip ${flips ? "on" : "off"}, ${formatCount(count * BATCH)} draws`;
  if (count < FIRST_SHOWN) return `${run}.`;
  const [x, xy] = MOMENTS.map(({ name }) => {
    const { means, errors } = runningMean(batches, name);
    return Math.abs(means[count]) / errors[count];
  });
  const verdict = Math.max(x, xy) > BIASED_AT_ERRORS ? "The chain is biased." : "No sign of bias.";
  return `${run}: the means are ${x.toFixed(1)} and ${xy.toFixed(1)} standard errors from 0. ${verdict}`;
}

export function mountFlip(container: HTMLElement): void {
  const toggle = h("input", { type: "checkbox", role: "switch", checked: true, onchange: start });
  container.append(h("label", { class: "switch" }, toggle, "Flip the field after a rejection"));
  const charts = MOMENTS.map(({ name, include }) => {
    const x = { label: "thousands of draws" };
    return new Chart({ title: `Mean of ${name}`, x, y: { include }, height: 230 });
  });
  const figure = new LiveFigure(container, charts);
  const runs: Record<"on" | "off", BatchMeans[]> = { on: [], off: [] };
  let latest: BatchMeans[] = [];

  function show(finding: string): void {
    figure.say(finding);
    MOMENTS.forEach(({ name }, index) => {
      const series: ChartSeries[] = [
        { label: "truth", color: "--muted", shape: "dashed", width: 1, y: THOUSANDS.map(() => 0) },
        { label: "flip on", color: "--magnetic", ...lineOf(runs.on, name) },
        { label: "flip off", color: "--divergent", ...lineOf(runs.off, name) },
      ];
      charts[index].show({ x: THOUSANDS, series, description: finding });
    });
  }

  /** Starts the chosen chain afresh. The other's line stays, for comparison. */
  function start(): void {
    const flips = toggle.checked;
    const batches: BatchMeans[] = [];
    latest = batches;
    runs[flips ? "on" : "off"] = batches;
    show(findingOf(batches, flips));
    figure.run(async () => {
      const chain = await createFlipChain(flips);
      while (latest === batches && batches.length < BATCHES) {
        const deadline = performance.now() + SLICE_MS;
        do batches.push(chain.nextBatch());
        while (performance.now() < deadline && batches.length < BATCHES);
        show(findingOf(batches, flips));
        await figure.nextFrame();
      }
      chain.dispose();
    });
  }

  start();
}
