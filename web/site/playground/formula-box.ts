// A text box for a formula, which can mark the place of a fault.

import { api } from "../api.js";
import { h, type Props } from "../dom.js";

const TYPING_MILLISECONDS = 200;

/** `onInput` is called at each keystroke, and `onPause` once the typing rests. */
export function createFormulaBox(props: Props, onInput: () => void, onPause: () => void) {
  const box = h("textarea", {
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    autocorrect: "off",
    ...props,
  });
  // An unseen copy of the text lies under the box. It carries the mark, and sets the height.
  const copy = h("div", { class: "copy", "aria-hidden": "true" });
  let timer: ReturnType<typeof setTimeout> | undefined;

  function underline(error?: unknown): void {
    const text = box.value;
    const place = error instanceof api.MhmcError ? error.place : undefined;
    const { start, end } = place ?? { start: 0, end: 0 };
    const marked = place ? h("mark", {}, text.slice(start, end) || " ") : "";
    copy.replaceChildren(text.slice(0, start), marked, `${text.slice(end)}\n`);
    box.setAttribute("aria-invalid", `${error !== undefined}`);
  }

  box.addEventListener("input", () => {
    onInput();
    clearTimeout(timer);
    timer = setTimeout(onPause, TYPING_MILLISECONDS);
  });
  return { box, underline, element: h("div", { class: "formula" }, copy, box) };
}

/** A fold that lists what a box can hold, by kind. */
export function listNotation(
  title: string,
  kinds: Record<string, string>,
  note?: string,
): HTMLElement {
  const rows = Object.entries(kinds).flatMap(([kind, text]) => [
    h("dt", {}, kind),
    h("dd", {}, h("code", {}, text)),
  ]);
  const parts = [note && h("p", { class: "note" }, note), h("dl", {}, ...rows)];
  return h("details", { class: "functions" }, h("summary", {}, title), ...parts);
}
