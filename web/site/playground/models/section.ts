// The "Data and model" section.

import { h } from "../../dom.js";
import { omit } from "../figure-state.js";
import { listNotation } from "../formula-box.js";
import type { Playground } from "../store.js";
import { mountFullRun } from "./full-run.js";
import type { Subject } from "./subject.js";
import { Workspace } from "./workspace.js";

const NOTATION = {
  Statements: "y ~ normal(mu, s)\nmu = a + b*x\ns ~ exponential(1)",
  Groups: 'a[county] ~ normal(m, t)\nb[1:4] ~ normal(0, 1)\nsex == "f"',
  "Any value": "normal std_normal student_t cauchy double_exponential logistic flat",
  Positive: "half_normal half_cauchy exponential gamma inv_gamma lognormal weibull half_flat",
  Bounded: "beta uniform",
  Counts:
    "bernoulli bernoulli_logit binomial binomial_logit poisson poisson_log neg_binomial_2 neg_binomial_2_log",
};

const RULE =
  "A column on the left of ~ is observed, and any other name is a parameter. " +
  "Distributions take Stan’s arguments.";

export function mountModels(container: HTMLElement, page: Playground): void {
  const section = container.closest("details") as HTMLDetailsElement;
  const prior: HTMLInputElement = h("input", {
    type: "checkbox",
    onchange() {
      // A window on the posterior would show little of the prior.
      const rest = omit(page.attributes, ["prior", "x-range", "y-range"]);
      page.choose(() => page.setAttributes({ ...rest, ...(prior.checked && { prior: "" }) }));
    },
  });
  page.follow(() => (prior.checked = Boolean(page.figure.prior)));
  const priorRow = h("label", { class: "row" }, prior, "Prior only: leave out the observations");
  const controls = h("div");
  const obstacle = h("p", { class: "note" });
  const run = h(
    "div",
    { id: "full-run", class: "analysis" },
    h("h3", {}, "Full run"),
    obstacle,
    controls,
  );
  const clearReport = mountFullRun(controls, page, (): Subject => workspace.subject);
  const workspace = new Workspace(page, {
    onArrive() {
      section.open = true;
    },
    onChange: clearReport,
    onCheck(hasModel, hindrance) {
      run.hidden = priorRow.hidden = !hasModel;
      obstacle.textContent = hindrance ?? "";
      controls.hidden = hindrance !== undefined;
      if (controls.hidden) clearReport();
    },
  });
  const notation = listNotation("Notation", NOTATION, RULE);
  container.append(...workspace.elements, priorRow, notation, run);
}
