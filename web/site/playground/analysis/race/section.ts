// The Race section: which sampler is better here, as it is on screen and at its best?

import { h } from "../../../dom.js";
import { keyOf } from "../../models/figure-data.js";
import type { Playground } from "../../store.js";
import { mountRunControl } from "../run-control.js";
import { courseOf } from "./course.js";
import { attributesToWatch, type Entry } from "./entries.js";
import { reportOf } from "./report.js";
import { type Outcome, runRace } from "./run.js";

const EFFORTS = new Map([
  ["0.25", "Quick search"],
  ["1", "Usual search"],
  ["4", "Thorough search"],
]);
const USUAL_EFFORT = "1";

export function mountRace(container: HTMLElement, page: Playground): void {
  const { figure } = page;
  let outcome: Outcome | undefined;
  /** The samplers that were on screen when the report was drawn. */
  let drawnFor = "";
  const report = h("div", { class: "analysis race" });
  const chosenEffort = page.value("effort", { accepts: (text) => EFFORTS.has(text) });
  const onchange = () =>
    page.choose(() => chosenEffort.set(effort.value === USUAL_EFFORT ? undefined : effort.value));
  const choices = [...EFFORTS].map(([value, label]) => h("option", { value }, label));
  const effort = h("select", { "aria-label": "Effort of the search", onchange }, ...choices);
  chosenEffort.follow((text = USUAL_EFFORT) => (effort.value = text));

  const watch = ({ options }: Entry) =>
    page.choose(() => page.setAttributes(attributesToWatch(page.attributes, options)));

  /** The best settings hold for as long as the course does. Only the rows "on screen" come and go. */
  function draw(): void {
    if (!outcome || !figure.settings) return;
    const panels = figure.snapshot();
    const key = keyOf(panels.map(({ options }) => options));
    if (key === drawnFor) return;
    drawnFor = key;
    const buttons = () => [...report.querySelectorAll("button")];
    const focused = buttons().indexOf(document.activeElement as HTMLButtonElement);
    report.replaceChildren(...reportOf(outcome, panels, watch));
    buttons()[focused]?.focus({ preventScroll: true });
  }

  mountRunControl(container, page, {
    name: "Race",
    start: "Start the race",
    intro: "Scores each sampler as it is on screen, and at the best settings that a search finds.",
    menus: [effort],
    problem: () => figure.settings && courseOf(figure),
    async run(course, signal, onProgress) {
      outcome = await runRace(course, figure.snapshot(), Number(effort.value), signal, onProgress);
      drawnFor = "";
      draw();
      return [report];
    },
  });
  page.follow(draw);
}
