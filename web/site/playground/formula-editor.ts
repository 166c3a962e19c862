// The formula's text box. Text that compiles goes to the figure; a fault is marked where it lies.

import { api } from "../api.js";
import { h, messageOf } from "../dom.js";
import { createConstantSliders } from "./constant-sliders.js";
import { follow, type Playground, showTarget } from "./figure-state.js";

const TYPING_MILLISECONDS = 200;

export function createFormulaEditor({ figure, choose }: Playground): HTMLElement {
  const box = h("textarea", {
    id: "formula",
    placeholder: "-(x^2 + y^2) / 2 + cos(3x)",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    autocorrect: "off",
    "aria-describedby": "formula-fault formula-help",
  });
  // An unseen copy of the text lies under the box. It carries the mark, and sets the height.
  const copy = h("div", { class: "copy", "aria-hidden": "true" });
  const fault = h("p", { id: "formula-fault", class: "note error", role: "status" });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let shown: string | null = null;

  function mark(error?: unknown): void {
    const text = box.value;
    const place = error instanceof api.MhmcError ? error.place : undefined;
    const { start, end } = place ?? { start: 0, end: 0 };
    const marked = place ? h("mark", {}, text.slice(start, end) || " ") : "";
    copy.replaceChildren(text.slice(0, start), marked, `${text.slice(end)}\n`);
    fault.textContent = error ? messageOf(error).replace(/^formula, l/, "L") : "";
    box.setAttribute("aria-invalid", `${error !== undefined}`);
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

  box.addEventListener("input", () => {
    mark();
    clearTimeout(timer);
    timer = setTimeout(compile, TYPING_MILLISECONDS);
  });
  follow(figure, () => {
    if (figure.getAttribute("formula") === shown) return;
    shown = figure.getAttribute("formula");
    if (box.value !== shown) box.value = shown ?? "";
    mark();
  });

  const help = "Write log p in x, y and z, up to a constant. A line such as a = 2; makes a slider.";
  return h(
    "div",
    { class: "formula-editor" },
    h("h3", {}, h("label", { for: "formula" }, "Your log density")),
    h("div", { class: "formula" }, copy, box),
    fault,
    createConstantSliders(figure),
    h("p", { id: "formula-help", class: "note" }, help),
  );
}
