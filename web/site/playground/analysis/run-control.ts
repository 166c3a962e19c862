// Starts and cancels a run of the figure's problem, and clears its report when that changes.

import { type Child, h, statusLine } from "../../dom.js";
import { messageOf } from "../../format.js";
import { keyOf } from "../models/figure-data.js";
import type { Playground } from "../store.js";

export interface RunPlan<Problem> {
  name: string;
  /** The button's label. */
  start: string;
  intro: string;
  menus: HTMLSelectElement[];
  problem(): Problem | undefined;
  run(
    problem: Problem,
    signal: AbortSignal,
    onProgress: (fraction: number) => void,
  ): Promise<HTMLElement[]>;
}

export function warningList(warnings: Child[][]): HTMLElement {
  if (warnings.length === 0) return h("p", { class: "note" }, "No warnings.");
  const items = warnings.map((words) => h("li", {}, ...words));
  return h("ul", { class: "warnings", "aria-label": "Warnings" }, ...items);
}

/** Gives a function that clears the report. */
export function mountRunControl<Problem>(
  container: HTMLElement,
  page: Playground,
  plan: RunPlan<Problem>,
): () => void {
  const { figure } = page;
  let running: AbortController | undefined;
  /** The options of the run that is going on or on show. */
  let ranWith: string | undefined;
  /** Whether the status is an error, which must go when its cause does. */
  let hasFailed = false;

  const toggle = () => (running ? running.abort("Cancelled.") : void run());
  const button = h("button", { type: "button", class: "primary", onclick: toggle }, plan.start);
  const progress = h("progress", { "aria-label": plan.name, hidden: true });
  const { status, say } = statusLine(plan.intro);
  const output = h("div", { class: "analysis", hidden: true });
  const controls = h("div", { class: "row" }, button, ...plan.menus, progress);
  container.append(h("div", { class: "analysis" }, controls, status, output));

  function setRunning(controller: AbortController | undefined): void {
    running = controller;
    button.textContent = running ? "Cancel" : plan.start;
    for (const menu of plan.menus) menu.disabled = Boolean(running);
    progress.hidden = !running;
    progress.value = 0;
  }

  async function run(): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    ranWith = undefined;
    hasFailed = false;
    output.hidden = true;
    setRunning(controller);
    try {
      // A figure that is loading, or has failed, still has the settings of its last picture.
      say("Waiting for the figure…");
      await new Promise((resolve, reject) => {
        signal.addEventListener("abort", reject);
        figure.ready.then(resolve, reject);
      });
      const problem = plan.problem() as Problem;
      ranWith = keyOf(problem);
      say("Running…");
      const report = await plan.run(problem, signal, (fraction) => {
        progress.value = fraction;
      });
      output.replaceChildren(...report);
      output.hidden = false;
      say("Finished.");
    } catch (error) {
      hasFailed = !signal.aborted;
      if (hasFailed) say(messageOf(error), "error");
      else say(signal.reason);
    }
    setRunning(undefined);
  }

  function clear(): void {
    ranWith = undefined;
    running?.abort("Cancelled, because the settings changed.");
    if (hasFailed) say(plan.intro);
    hasFailed = false;
    if (!output.hidden) say("The settings changed, so the last results were cleared.");
    output.hidden = true;
  }

  page.follow(() => {
    if ((ranWith || hasFailed) && figure.settings && keyOf(plan.problem()) !== ranWith) clear();
  });
  // New data that the model cannot take leave the old settings in force.
  figure.addEventListener("error", ({ detail }) => {
    if (ranWith && Object(detail.error).code === "invalid-formula") clear();
  });
  return clear;
}
