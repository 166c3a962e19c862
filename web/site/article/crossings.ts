// Counts crossings of the mixture's pass in a field of the reader's choosing, against their limit.

import {
  CROSSING_LIMIT,
  createCrossingCounter,
  RATE_PER,
  type Traffic,
} from "../../experiments/crossings.js";
import type { Estimate } from "../../experiments/types.js";
import { api } from "../api.js";
import { Chart, type ChartCanvas, type ChartSeries } from "../chart.js";
import { h } from "../dom.js";
import { formatCount, formatPercent } from "../format.js";
import { LiveFigure } from "./live-figure.js";

const SLIDER = { min: 0, max: 2, step: 0.05, value: 0.1 };
/** Counted while the slider rests, so that the comparison fills in by itself. */
const LANDMARKS = [0, 0.5, 1, 2];
/** A count is this many readings, of this many glides of each chain. */
const [READINGS, GLIDES] = [500, 2];
/** Before this many readings, there are too few crossings for their error to be told. */
const FIRST_RATED = 50;
const SLICE_MS = 12;
const KINDS = [
  { key: "crossings", label: "crossings", color: "--ink" },
  { key: "switches", label: "mode switches", color: "--magnetic" },
] as const;
const LIMIT = { label: "limit", color: "--muted", shape: "dashed", width: 1.25 } as const;

const countOf = ({ value }: Estimate, time: number) => (value * time) / RATE_PER;

function findingOf(field: number, readings: Traffic[]): string {
  if (readings.length < FIRST_RATED) return `Counting at g = ${field}…`;
  const { time, crossings, switches } = readings[readings.length - 1];
  return (
    `${readings.length < READINGS ? "So far at" : "At"} g = ${field}: ` +
    `${formatCount(countOf(crossings, time))} crossings, or ${crossings.value.toFixed(2)}\u00a0±\u00a0` +
    `${crossings.error.toFixed(2)} in ${formatCount(RATE_PER)} units of time, against a limit of ` +
    `${CROSSING_LIMIT.toFixed(2)}. Of these, ${formatPercent(switches.value / crossings.value)} ` +
    "became mode switches."
  );
}

/** A dot with a bar of two standard errors to either side. */
function paintEstimate(
  canvas: ChartCanvas,
  at: number,
  { value, error }: Estimate,
  color: string,
): void {
  const { pen, ratio, x, y, tint } = canvas;
  pen.strokeStyle = tint(color);
  pen.fillStyle = tint(color);
  pen.lineWidth = 1.5 * ratio;
  pen.beginPath();
  pen.moveTo(x(at), y(value - 2 * error));
  pen.lineTo(x(at), y(value + 2 * error));
  pen.stroke();
  pen.beginPath();
  pen.arc(x(at), y(value), 3.5 * ratio, 0, 2 * Math.PI);
  pen.fill();
}

export function mountCrossings(container: HTMLElement): void {
  const slider = h("input", { type: "range", ...SLIDER, oninput: choose });
  const shown = h("span", { class: "value", "aria-hidden": "true" });
  container.append(h("label", { class: "dial" }, "Field", h("var", {}, "g"), slider, shown));
  const running = new Chart({
    title: "The count",
    x: { label: "millions of units of time", include: [0, 3.2] },
    y: { include: [0, 2200] },
    height: 250,
  });
  const across = [SLIDER.min - 0.08, SLIDER.max + 0.08];
  const compared = new Chart({
    title: `Per ${formatCount(RATE_PER)} units of time`,
    x: { label: "field g" },
    y: { include: [0, 8] },
    height: 250,
  });
  const figure = new LiveFigure(container, [running, compared]);
  const counts = new Map<number, Traffic[]>();
  /** Work that is no longer the latest stops. */
  let latest = {};

  function show(): void {
    const field = slider.valueAsNumber;
    const readings = counts.get(field) ?? [];
    const description = findingOf(field, readings);
    figure.say(description);
    const series: ChartSeries[] = KINDS.map(({ key, ...look }) => ({
      ...look,
      y: readings.map((reading) => countOf(reading[key], reading.time)),
    }));
    series.push({ ...LIMIT, y: readings.map(({ time }) => (CROSSING_LIMIT * time) / RATE_PER) });
    running.show({ x: readings.map(({ time }) => time / 1e6), series, description });
    compared.show({
      x: across,
      series: [
        ...KINDS.map(({ label, color }): ChartSeries => ({ label, color, shape: "points", y: [] })),
        { ...LIMIT, y: across.map(() => CROSSING_LIMIT) },
      ],
      description: "The rates of crossings and of mode switches in each field counted so far.",
      paint(canvas) {
        for (const [at, all] of counts) {
          if (all.length < FIRST_RATED) continue;
          const last = all[all.length - 1];
          for (const { key, color } of KINDS) paintEstimate(canvas, at, last[key], color);
        }
      },
    });
  }

  async function count(field: number, work: object): Promise<void> {
    if (latest !== work || counts.get(field)?.length === READINGS) return;
    const readings: Traffic[] = [];
    counts.set(field, readings);
    // Each field has its own seed, so that the points' errors are independent.
    const counter = await createCrossingCounter(api, field, 1 + Math.round(field / SLIDER.step));
    try {
      while (latest === work && readings.length < READINGS) {
        const deadline = performance.now() + SLICE_MS;
        do {
          for (let glide = 0; glide < GLIDES; glide++) counter.advance();
          readings.push(counter.read());
        } while (performance.now() < deadline && readings.length < READINGS);
        show();
        await figure.nextFrame();
      }
    } finally {
      counter.dispose();
    }
  }

  function choose(): void {
    const work = {};
    latest = work;
    shown.textContent = slider.valueAsNumber.toFixed(2);
    show();
    figure.run(async () => {
      for (const field of [slider.valueAsNumber, ...LANDMARKS]) await count(field, work);
    });
  }

  choose();
}
