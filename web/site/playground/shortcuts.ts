// Keyboard shortcuts for the whole page, and the list of them.

import { h } from "../dom.js";

export interface Shortcut {
  /** Values of `KeyboardEvent.key`. */
  keys: readonly string[];
  meaning: string;
  /** Takes the index of the key that was pressed. */
  act(index: number): void;
}

const TYPING = "textarea, select, input:not([type=radio], [type=checkbox], [type=range])";
const TAKES_SPACE = "button, summary, a, input:not([type=range])";

export function mountShortcuts(container: HTMLElement, shortcuts: readonly Shortcut[]): void {
  const enabled = h("input", { type: "checkbox", checked: true });
  const rows = shortcuts.flatMap(({ keys, meaning }) => [
    h("dt", {}, ...keys.map((key) => h("kbd", {}, key === " " ? "Space" : key))),
    h("dd", {}, meaning),
  ]);
  container.append(
    h("dl", { class: "shortcuts" }, ...rows),
    h(
      "p",
      { class: "note" },
      "With the plot in focus, the arrows move the start. Drag the plot to pan; pinch, or hold Ctrl and scroll, to zoom.",
    ),
    h("label", { class: "row" }, enabled, "Use these shortcuts"),
  );

  document.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey, defaultPrevented } = event;
    // The figure handles some keys itself, and its controls lie in a shadow tree.
    const [origin] = event.composedPath();
    if (!enabled.checked || defaultPrevented || ctrlKey || metaKey || altKey) return;
    if (
      origin instanceof Element &&
      (origin.matches(TYPING) || (key === " " && origin.matches(TAKES_SPACE)))
    )
      return;
    const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.act(shortcut.keys.indexOf(key));
  });
}
