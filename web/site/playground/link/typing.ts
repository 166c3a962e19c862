// Text in the formula box that has not reached the figure, such as half a formula, as a page value.

import type { Figure } from "../../api.js";
import { hasData } from "../models/figure-data.js";
import type { Values } from "./codec.js";

const formulaBox = () => document.querySelector<HTMLTextAreaElement>("textarea#formula");

/** A text box turns every line ending into "\n". A model with data has a box of its own. */
const formulaOf = (figure: Figure) =>
  hasData(figure) ? "" : (figure.getAttribute("formula") ?? "").replace(/\r\n?/g, "\n");

export function readTyping(figure: Figure): Values {
  const typed = formulaBox()?.value;
  return typed && typed !== formulaOf(figure) ? { typed } : {};
}

export const isTypingFaulty = (): boolean => formulaBox()?.getAttribute("aria-invalid") === "true";

export function writeTyping(figure: Figure, { typed = formulaOf(figure) }: Values): void {
  const box = formulaBox();
  if (!box || box.value === typed) return;
  box.value = typed;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}
