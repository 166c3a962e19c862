// The map of ESS per gradient: keeps it in step with the figure, and runs it while open.

import type { FigureSettings } from "../../../api.js";
import { h } from "../../../dom.js";
import { formatNumber, messageOf } from "../../../format.js";
import { omit } from "../../figure-state.js";
import { keyOf } from "../../models/figure-data.js";
import { isHmc } from "../../panels.js";
import { withFittingRivals } from "../../sampler/choices.js";
import type { Playground } from "../../store.js";
import { sharedOptions, spreadStarts, watchSection } from "../figure-access.js";
import { courseOf } from "../race/course.js";
import { type Cell, CHAINS, EfficiencyMap, MOST_COORDINATES } from "./efficiency-map.js";
import { MapGrid, type Measure } from "./grid.js";
import { MapVerdict } from "./verdict.js";

const REPAINT_MS = 150;
/** A slider that is being dragged should not start a map at every step. */
const SETTLE_MS = 200;

const METHOD =
  `Each runs ${CHAINS} chains in a constant field, at the figure’s step size and mass. ` +
  `ESS is the least over the coordinates (${MOST_COORDINATES} at most) and their squared deviations.`;

function whyNoMap(settings: FigureSettings): string {
  if (!isHmc(settings))
    return "The map varies HMC’s field and steps. Choose HMC in the Sampler section.";
  return settings.position.length < 2
    ? "A field needs two coordinates, and this target has one."
    : "";
}

export function mountMap(container: HTMLElement, page: Playground): void {
  const { figure } = page;
  let current: { key: string; map: EfficiencyMap; grid: MapGrid } | undefined;
  let running: AbortController | undefined;
  let paintedAt = 0;

  const chosenMeasure = page.value("map", { accepts: (text) => text === "ratio" });
  const measure = (): Measure => (chosenMeasure.get() ? "ratio" : "absolute");
  const choice = (value: Measure, label: string) => {
    const onchange = () =>
      page.choose(() => chosenMeasure.set(value === "ratio" ? value : undefined));
    const radio = h("input", { type: "radio", name: "map-measure", onchange });
    chosenMeasure.follow(() => (radio.checked = value === measure()));
    return h("label", {}, radio, label);
  };
  const choices = h(
    "div",
    { class: "map-choices", role: "radiogroup", "aria-label": "Map values" },
    choice("absolute", "ESS per gradient"),
    choice("ratio", "Ratio to g = 0"),
  );
  const plot = h("div");
  const verdict = new MapVerdict();
  const status = h("p", { class: "note", role: "status" });
  const progress = h("progress", { "aria-label": "Map", hidden: true });
  const carryOn = () => {
    current?.map.allowMoreTime();
    sync();
  };
  const more = h("button", { type: "button", hidden: true, onclick: carryOn }, "Refine further");
  const notes = h(
    "div",
    { class: "analysis" },
    h("div", { class: "row" }, status, progress, more),
    verdict.element,
    h("p", { class: "note" }, `Choose a cell to watch that setting. ${METHOD}`),
  );
  const body = h("div", { class: "map" }, h("div", { class: "analysis" }, choices, plot), notes);
  const absence = h("p", { class: "note" });
  container.append(body, absence);
  const isOpen = watchSection(container, sync);

  function watch({ field, steps }: Cell): void {
    const kept = omit(page.attributes, ["e-block", "adaptive-steps", "persistence", "tempering"]);
    const view = kept.view === "density" && { view: "chain" };
    // Left to a warm-up, these two would change with the length, and the figure would leave the map.
    const { stepSize, jitter } = figure.settings as FigureSettings;
    const held = { "step-size": `${stepSize}`, ...(jitter && { jitter: `${jitter}` }) };
    const cell = { ...kept, ...view, ...held, field: `${field}`, steps: `${steps}` };
    page.choose(() => page.setAttributes(withFittingRivals(cell)));
  }

  function paint(): void {
    const { settings } = figure;
    if (!current || !settings) return;
    const { map, grid } = current;
    paintedAt = performance.now();
    grid.show(measure(), settings);
    progress.value = map.progress;
  }

  function say(message: string, kind: "note" | "error" = "note"): void {
    status.textContent = message;
    status.className = kind;
    progress.hidden = !running;
    more.hidden = current?.map.state !== "out of time";
  }

  async function fill(map: EfficiencyMap, stepSize: number): Promise<void> {
    running = new AbortController();
    const { signal } = running;
    say("Measuring…");
    try {
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      await map.run(signal, () => performance.now() - paintedAt > REPAINT_MS && paint());
      signal.throwIfAborted();
      running = undefined;
      const ending = map.state === "finished" ? "Finished" : "Resting after a minute’s work";
      say(`${ending}, at step size ${formatNumber(stepSize)}.`);
      paint();
    } catch (error) {
      if (signal.aborted) return;
      running = undefined;
      say(messageOf(error), "error");
    }
  }

  function stop(): void {
    running?.abort();
    running = undefined;
  }

  function sync(): void {
    const settings = isOpen() ? figure.settings : undefined;
    absence.textContent = settings ? whyNoMap(settings) : "";
    body.hidden = absence.textContent !== "";
    if (!settings || body.hidden) {
      stop();
      verdict.stop();
      return;
    }
    void verdict.show(courseOf(figure));
    const options = sharedOptions(settings);
    const key = keyOf(options);
    if (key !== current?.key) {
      stop();
      const map = new EfficiencyMap(options, spreadStarts(figure, CHAINS));
      current = { key, map, grid: new MapGrid(map, watch) };
      plot.replaceChildren(current.grid.element);
    }
    paint();
    if (!running && current.map.state === "working") void fill(current.map, options.stepSize);
  }

  chosenMeasure.follow(paint);
  page.follow(sync);
}
