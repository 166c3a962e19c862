// The "Data and model" section, and what it adds to a link.

import { api } from "../../api.js";
import { h } from "../../dom.js";
import { follow, type Playground } from "../figure-state.js";
import { listNotation } from "../formula-box.js";
import type { Values } from "../link/codec.js";
import { hasData, heldName, restoreHeld } from "./figure-data.js";
import { mountFullRun } from "./full-run.js";
import { shorten } from "./table.js";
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

export function mountModels(container: HTMLElement, page: Playground) {
  const { figure } = page;
  const section = container.closest("details") as HTMLDetailsElement;
  const workspace = new Workspace(page, () => {
    section.open = true;
  });
  const run = h("div", { id: "full-run", class: "analysis" }, h("h3", {}, "Full run"));
  mountFullRun(run, figure);
  container.append(...workspace.elements, listNotation("Notation", NOTATION, RULE), run);
  /** The data that a link left out, while its model waits for them. */
  let awaited: { name: string; formula: unknown } | undefined;
  const awaitedName = () =>
    awaited && awaited.formula === figure.formula && !hasData(figure) ? awaited.name : undefined;
  follow(figure, async () => {
    const { formula = "" } = figure;
    const isModel =
      hasData(figure) ||
      figure.view === "fit" ||
      (formula !== "" && (await api.isModel(formula).catch(() => false)));
    if (formula !== (figure.formula ?? "")) return;
    run.hidden = !isModel || awaitedName() !== undefined;
  });

  return {
    read: () => ({ unlinked: heldName(figure) ?? awaitedName(), model: workspace.typed }),
    write({ unlinked, model }: Values): void {
      const isLacking = unlinked && !hasData(figure) && !restoreHeld(figure, unlinked);
      awaited = isLacking ? { name: unlinked, formula: figure.formula } : undefined;
      void workspace.restore(model);
    },
    /** Why the figure cannot show, if its data did not travel. */
    lack(): string | undefined {
      const name = awaitedName();
      return (
        name &&
        `This model’s data (${shorten(name, 60)}) were too large for the link. ` +
          "Load them under “Data and model”, or drop the file here."
      );
    },
  };
}
