// The Long run section: starts and cancels the runs, and reports them.

import type { MagneticHmcElement } from "../../api.js";
import { h } from "../../dom.js";
import { formatCount, messageOf } from "../../format.js";
import { scoreTable } from "./comparison-table.js";
import { spreadStarts, watchSettings } from "./figure-access.js";
import { CHAINS, type Problem, type Result, runAll, WARMUP } from "./many-chains.js";

const LENGTHS = [1000, 10_000, 100_000, 1_000_000];
const DEFAULT_LENGTH = 10_000;

function problemOf(figure: MagneticHmcElement): Problem | undefined {
  if (!figure.settings) return undefined;
  const { target, seed } = figure.settings;
  const panels = figure
    .snapshot()
    .map(({ sampler, title, label, options }) => ({ sampler, title, label, options }));
  return { target, seed, panels, init: spreadStarts(figure, CHAINS) };
}

function report(results: Result[]): HTMLElement[] {
  const warnings = results.flatMap(({ look, warnings }) =>
    warnings.map((message) => h("li", {}, h("strong", {}, `${look.label}: `), message)),
  );
  const { thin } = results[0];
  const method =
    "ESS is the least over the coordinates and their squared deviations (²), and R-hat the greatest. " +
    `The chains start spread over the density, and first drop ${WARMUP} draws.` +
    (thin > 1
      ? ` One draw in ${thin} is kept; where that hides a short correlation, ESS is scaled up from the first draws.`
      : "");
  return [
    scoreTable("Long run", results),
    warnings.length > 0
      ? h("ul", { class: "warnings", "aria-label": "Warnings" }, ...warnings)
      : h("p", { class: "note" }, "No warnings."),
    h("p", { class: "note" }, method),
  ];
}

export function mountLongRun(container: HTMLElement, figure: MagneticHmcElement): void {
  let running: AbortController | undefined;
  /** The options of the run that is going on or on show. */
  let ranWith: string | undefined;

  const choices = LENGTHS.map((value) =>
    h("option", { value, selected: value === DEFAULT_LENGTH }, `${formatCount(value)} draws each`),
  );
  const length = h("select", { "aria-label": "Draws for each chain" }, ...choices);
  const startLabel = `Run ${CHAINS} chains`;
  const toggle = () => (running ? running.abort("Cancelled.") : void run());
  const button = h("button", { type: "button", class: "primary", onclick: toggle }, startLabel);
  const progress = h("progress", { "aria-label": "Long run", hidden: true });
  const status = h("p", { class: "note", role: "status" });
  status.textContent = "Runs each of the figure’s samplers, without the animation.";
  const output = h("div", { class: "analysis", hidden: true });
  const controls = h("div", { class: "row" }, button, length, progress);
  container.append(h("div", { class: "analysis" }, controls, status, output));

  function say(message: string, kind: "note" | "error" = "note"): void {
    status.textContent = message;
    status.className = kind;
  }

  function setRunning(controller: AbortController | undefined): void {
    running = controller;
    button.textContent = running ? "Cancel" : startLabel;
    length.disabled = Boolean(running);
    progress.hidden = !running;
    progress.value = 0;
  }

  async function run(): Promise<void> {
    const problem = problemOf(figure);
    if (!problem) return say("The figure has no settings yet. Scroll to it first.", "error");
    const controller = new AbortController();
    const { signal } = controller;
    ranWith = JSON.stringify(problem);
    output.hidden = true;
    setRunning(controller);
    say("Running…");
    try {
      const results = await runAll(problem, Number(length.value), signal, (fraction) => {
        progress.value = fraction;
      });
      const { workers } = results[0];
      output.replaceChildren(...report(results));
      output.hidden = false;
      say(workers ? `Finished, in ${workers} worker${workers > 1 ? "s" : ""}.` : "Finished.");
    } catch (error) {
      if (signal.aborted) say(signal.reason);
      else say(messageOf(error), "error");
    }
    setRunning(undefined);
  }

  watchSettings(figure, () => {
    if (!ranWith || !figure.settings) return;
    if (JSON.stringify(problemOf(figure)) === ranWith) return;
    ranWith = undefined;
    running?.abort("Cancelled, because the settings changed.");
    if (!output.hidden) say("The settings changed, so the last results were cleared.");
    output.hidden = true;
  });
}
