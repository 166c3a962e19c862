// The sampler's settings as exact numbers. The figure judges each one.

import type { FigureSettings } from "../../api.js";
import { h } from "../../dom.js";
import { round } from "../../format.js";
import { attempt, type Figure, follow } from "../figure-state.js";
import { formulasOf } from "../panels.js";
import { createFieldEditor } from "./field-editor.js";
import { createMatrixEditor } from "./matrix-editor.js";
import { createTuner } from "./tuner.js";

interface Setting {
  attribute: string;
  words: string;
  symbol?: string;
  /** The value in force, which shows while the attribute is left out. */
  inForce(settings: FigureSettings): unknown;
}

/** M = 1 / F² for the diagonal F that a pilot run suggests. */
function massOf({ preconditioner, position }: FigureSettings): string {
  const scales = Array.from<unknown>(preconditioner ?? position.map(() => 1));
  return scales.every((scale) => typeof scale === "number")
    ? scales.map((scale) => round(scale ** -2)).join(" ")
    : "";
}

const SETTINGS: readonly Setting[] = [
  {
    attribute: "field",
    words: "Field strength",
    symbol: "g",
    inForce: ({ field }) => field,
  },
  { attribute: "step-size", words: "Step size", symbol: "ε", inForce: ({ stepSize }) => stepSize },
  { attribute: "steps", words: "Steps", symbol: "L", inForce: ({ steps }) => steps },
  { attribute: "mass", words: "Mass", symbol: "M", inForce: massOf },
  { attribute: "seed", words: "Seed", inForce: ({ seed }) => seed },
  { attribute: "speed", words: "Speed", inForce: () => 1 },
  { attribute: "e-block", words: "Contour drift", symbol: "E", inForce: () => 0 },
];

export function mountSamplerPanel(container: HTMLElement, figure: Figure): void {
  const fault = h("p", { class: "note error", role: "status" });

  async function submit(attribute: string, input: HTMLInputElement): Promise<void> {
    const text = input.value.trim();
    fault.textContent = await attempt(figure, () => {
      if (text === "") figure.removeAttribute(attribute);
      else figure.setAttribute(attribute, text);
      if (attribute === "mass") figure.removeAttribute("preconditioner");
    });
  }

  const rows = SETTINGS.map(({ attribute, words, symbol, inForce }) => {
    const input = h("input", { type: "text", autocomplete: "off", spellcheck: "false" });
    let isTyping = false;
    const show = () => {
      const { settings } = figure;
      if (isTyping || !settings) return;
      const text = figure.getAttribute(attribute) ?? `${inForce(settings) ?? ""}`;
      const isElsewhere =
        attribute === "field" && typeof settings.field !== "number" && text !== "auto";
      const hint = formulasOf(settings.field).length > 0 ? "a formula" : "see G below";
      input.placeholder = isElsewhere ? hint : "";
      input.value = isElsewhere ? "" : text;
    };
    input.addEventListener("input", () => {
      isTyping = true;
    });
    input.addEventListener("blur", () => {
      isTyping = false;
    });
    input.addEventListener("change", () => {
      isTyping = false;
      submit(attribute, input).then(show);
    });
    follow(figure, show);
    return h(
      "label",
      { class: "setting" },
      h("span", {}, `${words} `, symbol && h("var", {}, symbol)),
      input,
    );
  });

  let fixedSteps: Figure["steps"];
  const nuts = h("input", { type: "checkbox" });
  nuts.addEventListener("change", () => {
    if (nuts.checked) fixedSteps = figure.steps;
    figure.steps = nuts.checked ? "nuts" : fixedSteps;
  });
  const chainOnly = h("span", { class: "note" }, "(acts in the chain view)");
  follow(figure, () => {
    nuts.checked = figure.steps === "nuts";
    chainOnly.hidden = (figure.view ?? "chain") === "chain";
  });
  figure.addEventListener("ready", () => fault.replaceChildren());

  container.append(
    createFieldEditor(figure),
    h("div", { class: "settings" }, ...rows),
    fault,
    h(
      "p",
      { class: "note" },
      "E slides the particle along the contours, at many gradients a step. The mass takes one number for each coordinate. Empty a box to get its suggested value.",
    ),
    h("label", { class: "row" }, nuts, "No-U-Turn sets each length", chainOnly),
    createTuner(figure),
    createMatrixEditor(figure),
  );
}
