// Many chains of both samplers at full speed, with the figure's settings.

import { api, type FigureSettings, type Fit, type MagneticHmcElement } from "../../api.js";
import { h } from "../../dom.js";
import { formatCount, messageOf } from "../../format.js";
import { isMagnetic } from "../panels.js";
import { type Scores, scoreTable } from "./comparison-table.js";
import {
  HMC,
  MAGNETIC,
  type SamplerLook,
  sharedOptions,
  spreadStarts,
  watchSettings,
} from "./figure-access.js";

const CHAINS = 16;
const WARMUP = 200;
const LENGTHS = [1000, 10_000, 100_000, 1_000_000];
const DEFAULT_LENGTH = 10_000;
/** Ranking more values than this would stall the page, so longer runs keep only moments. */
const MOST_KEPT = 400_000;

interface Result {
  look: SamplerLook;
  fit: Fit;
  seconds: number;
}

function optionsOf(settings: FigureSettings) {
  const { field, eBlock, steps, maxDepth } = settings;
  return {
    ...sharedOptions(settings),
    field,
    eBlock,
    ...(steps === undefined ? { maxDepth } : { steps }),
  };
}

async function runBoth(
  options: ReturnType<typeof optionsOf>,
  draws: number,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<Result[]> {
  const init = await spreadStarts(options, CHAINS, signal);
  const { dimension } = await api.describe(options.target);
  const keepDraws = CHAINS * draws * dimension <= MOST_KEPT;
  const looks = isMagnetic(options) ? [HMC, MAGNETIC] : [HMC];
  // Each worker takes four chains or more.
  const workers = Math.min(CHAINS / 4, navigator.hardwareConcurrency || 1);
  const results: Result[] = [];
  for (const look of looks) {
    const began = performance.now();
    const fit = await api.sample({
      ...{ ...options, init, draws, workers, signal },
      ...{ chains: CHAINS, warmup: WARMUP, keepDraws },
      ...(look === HMC && { field: 0, eBlock: undefined }),
      onProgress: ({ fraction }) => onProgress((results.length + fraction) / looks.length),
    });
    results.push({ look, fit, seconds: (performance.now() - began) / 1000 });
  }
  return results;
}

function scoresOf({ look, fit, seconds }: Result): Scores {
  const rows = fit.summary();
  return {
    ...{ look, seconds },
    draws: fit.settings.chains * fit.settings.draws,
    acceptance: fit.acceptanceRate,
    divergences: fit.divergences,
    ess: Math.min(...rows.map((row) => row.essBulk)),
    gradients: fit.gradientEvaluations,
    rhat: Math.max(...rows.map((row) => row.rhat)),
  };
}

function report(results: Result[]): HTMLElement[] {
  const warnings = results.flatMap(({ look, fit }) =>
    fit.warnings.map(({ message }) => h("li", {}, h("strong", {}, `${look.label}: `), message)),
  );
  const ess = results[0].fit.settings.keepDraws
    ? "Bulk ESS"
    : "ESS (by batch means, which run high if the chains disagree)";
  const method = `${ess} is the least over the coordinates, and R-hat the greatest. Each chain first drops ${WARMUP} draws.`;
  const alone = results.length === 1 ? " The figure has no field, so only HMC ran." : "";
  return [
    scoreTable("Long run", results.map(scoresOf)),
    warnings.length > 0
      ? h("ul", { class: "warnings", "aria-label": "Warnings" }, ...warnings)
      : h("p", { class: "note" }, "No warnings."),
    h("p", { class: "note" }, method + alone),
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
  status.textContent = "Runs both samplers with the figure’s settings, without the animation.";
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
    if (!figure.settings)
      return say("The figure has no settings yet. Scroll to it first.", "error");
    const options = optionsOf(figure.settings);
    const controller = new AbortController();
    const { signal } = controller;
    ranWith = JSON.stringify(options);
    output.hidden = true;
    setRunning(controller);
    say("Running…");
    try {
      const results = await runBoth(options, Number(length.value), signal, (fraction) => {
        progress.value = fraction;
      });
      const { workers } = results[0].fit.settings;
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
    if (JSON.stringify(optionsOf(figure.settings)) === ranWith) return;
    ranWith = undefined;
    running?.abort("Cancelled, because the settings changed.");
    if (!output.hidden) say("The settings changed, so the last results were cleared.");
    output.hidden = true;
  });
}
