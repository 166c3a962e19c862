// A tuned run of the figure's model, reported as for real work.

import { api, type Fit } from "../../api.js";
import { button, h } from "../../dom.js";
import { formatCount } from "../../format.js";
import { mountRunControl, warningList } from "../analysis/run-control.js";
import { saveFile } from "../downloads/buttons.js";
import type { Playground } from "../store.js";
import { inPageWords } from "./page-words.js";
import { RunCharts } from "./run-charts.js";
import { SimulatedCharts } from "./simulated/charts.js";
import type { Subject } from "./subject.js";
import { MOST_CHARTED, summaryTable } from "./summary-table.js";

const CHAINS = 4;
const LENGTHS = [1000, 4000, 10_000];
const ACCEPTANCES = [0.8, 0.95, 0.999];

/** The first statement of a distribution, which is most often the likelihood. */
const firstStatement = (model: string) =>
  model
    .replace(/^\s*#.*/gm, "")
    .match(/[^;\n]*~[^;\n]*/)?.[0]
    .trim() ?? model;

/** Gives a function that clears the report, for when its subject is no longer the one on show. */
export function mountFullRun(
  container: HTMLElement,
  page: Playground,
  subject: () => Subject,
): () => void {
  const { figure } = page;
  const menu = (label: string, values: number[], words: (value: number) => string) =>
    h("select", { "aria-label": label }, ...values.map((v) => h("option", { value: v }, words(v))));
  const length = menu("Length of the run", LENGTHS, (n) => `${formatCount(n)} draws`);
  const acceptance = menu("Target acceptance", ACCEPTANCES, (a) => `acceptance ${a}`);
  const charts = new RunCharts();
  const simulated = new SimulatedCharts();

  function report(fit: Fit, { model, data, warningsOf }: Subject): HTMLElement[] {
    const { names, settings } = fit;
    const shown = figure.settings?.coordinates ?? [];
    const first = names.length <= MOST_CHARTED ? names : shown;
    charts.show(fit, first);
    const download = () => saveFile("magnetic-hmc-draws.csv", "text/csv", fit.toCsv());
    const method =
      `No-U-Turn with no field, tuned over ${formatCount(settings.warmup)} draws of warm-up, with ` +
      `seed ${settings.seed}. ${settings.rescale ? "The group effects were rescaled. " : ""}ESS is the lesser of the bulk’s and the tails’.`;
    const lead = Object(settings.target).prior ? "The prior alone, of " : data && `${data}, under `;
    const all = formatCount(settings.chains * settings.draws);
    return [
      h(
        "details",
        { class: "subject" },
        h("summary", {}, lead, h("code", {}, firstStatement(model))),
        h("pre", {}, model),
      ),
      warningList(warningsOf(fit).map((message) => [inPageWords(message)])),
      summaryTable(fit.summary(), first, (chosen) => charts.show(fit, chosen)),
      h("p", { class: "note" }, method),
      simulated.element,
      h("h3", {}, "The chains"),
      h("p", { class: "note" }, `Tick up to ${MOST_CHARTED} rows of the table to chart them.`),
      charts.element,
      h("p", {}, button(`Download ${all} draws as CSV`, download)),
    ];
  }

  return mountRunControl(container, page, {
    name: "Full run",
    start: `Run ${CHAINS} chains`,
    intro: "Tunes a sampler to the figure’s model, summarises its draws, and checks the fit.",
    menus: [length, acceptance],
    problem: () =>
      figure.settings && { target: figure.settings.target, seed: figure.settings.seed },
    async run(problem, signal, onProgress) {
      const ofRun = subject();
      const fit = await api.sample({
        ...{ ...problem, signal, chains: CHAINS, workers: 1, field: 0 },
        ...{ draws: Number(length.value), targetAcceptance: Number(acceptance.value) },
        onProgress: ({ fraction }) => onProgress(fraction),
      });
      simulated.element.hidden = ofRun.rows === 0;
      if (ofRun.rows > 0) await simulated.show(fit, ofRun.rows, signal);
      return report(fit, ofRun);
    },
  });
}
