// The Long run section: many chains of the figure's own samplers, and their report.

import type { Figure } from "../../api.js";
import { h } from "../../dom.js";
import { formatCount } from "../../format.js";
import { scoreTable } from "./comparison-table.js";
import { spreadStarts } from "./figure-access.js";
import { CHAINS, type Problem, type Result, runAll, WARMUP } from "./many-chains.js";
import { mountRunControl, warningList } from "./run-control.js";

const LENGTHS = [1000, 10_000, 100_000, 1_000_000];
const DEFAULT_LENGTH = 10_000;

function problemOf(figure: Figure): Problem | undefined {
  if (!figure.settings) return undefined;
  const { target, seed } = figure.settings;
  const panels = figure
    .snapshot()
    .map(({ sampler, title, label, options }) => ({ sampler, title, label, options }));
  return { target, seed, panels, init: spreadStarts(figure, CHAINS) };
}

function report(results: Result[]): HTMLElement[] {
  const warnings = results.flatMap(({ look, warnings }) =>
    warnings.map((message) => [h("strong", {}, `${look.label}: `), message]),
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
    warningList(warnings),
    h("p", { class: "note" }, method),
  ];
}

export function mountLongRun(container: HTMLElement, figure: Figure): void {
  const choices = LENGTHS.map((value) =>
    h("option", { value, selected: value === DEFAULT_LENGTH }, `${formatCount(value)} draws each`),
  );
  const length = h("select", { "aria-label": "Draws for each chain" }, ...choices);
  mountRunControl(container, figure, {
    name: "Long run",
    start: `Run ${CHAINS} chains`,
    intro: "Runs each of the figure’s samplers, without the animation.",
    menus: [length],
    problem: () => problemOf(figure),
    async run(problem, signal, onProgress) {
      const results = await runAll(problem, Number(length.value), signal, onProgress);
      return { report: report(results), workers: results[0].workers };
    },
  });
}
