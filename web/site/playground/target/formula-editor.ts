// The formula's text box. Text that compiles goes to the figure; a fault is marked where it lies.

import { api } from "../../api.js";
import { h } from "../../dom.js";
import { messageOf } from "../../format.js";
import { follow, type Playground, showTarget } from "../figure-state.js";
import { createFormulaBox } from "../formula-box.js";
import { createConstantSliders } from "./constant-sliders.js";

export function createFormulaEditor({ figure, choose }: Playground): HTMLElement {
  const { box, element, underline } = createFormulaBox(
    {
      id: "formula",
      placeholder: "-(x^2 + y^2) / 2 + cos(3x)",
      "aria-describedby": "formula-fault formula-warnings formula-help",
    },
    () => mark(),
    compile,
  );
  const fault = h("p", { id: "formula-fault", class: "note error", role: "status" });
  const doubts = h("ul", { id: "formula-warnings", class: "warnings", "aria-live": "polite" });
  let shown: string | null = null;

  function mark(error?: unknown): void {
    underline(error);
    fault.textContent = error ? messageOf(error).replace(/^formula, l/, "L") : "";
    doubts.hidden = error !== undefined;
  }

  async function compile(): Promise<void> {
    const formula = box.value;
    if (formula.trim() === "" || formula === shown) return;
    try {
      await api.describe({ formula });
    } catch (error) {
      if (formula === box.value) mark(error);
      return;
    }
    if (formula !== box.value) return;
    // Back leaves the formula, not each of its keystrokes.
    if (shown === null) choose(() => showTarget(figure, { formula }));
    else showTarget(figure, { formula });
  }

  follow(figure, () => {
    if (figure.getAttribute("formula") === shown) return;
    shown = figure.getAttribute("formula");
    if (box.value !== shown) box.value = shown ?? "";
    mark();
  });

  follow(figure, () => {
    const messages = figure.warnings.map(({ message }) => message);
    // A screen reader speaks every replacement.
    if (messages.join("") === doubts.textContent) return;
    doubts.replaceChildren(...messages.map((message) => h("li", {}, message)));
  });

  const help = "Write log p in x, y and z, up to a constant. A line such as a = 2; makes a slider.";
  return h(
    "div",
    { class: "formula-editor" },
    h("h3", {}, h("label", { for: "formula" }, "Your log density")),
    element,
    fault,
    doubts,
    createConstantSliders(figure),
    h("p", { id: "formula-help", class: "note" }, help),
  );
}
