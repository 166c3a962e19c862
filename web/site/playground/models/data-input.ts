// The ways in for data: a picked file, a file dropped or cells pasted anywhere, and a text box.

import { button, h } from "../../dom.js";
import { messageOf } from "../../format.js";
import { columnsOf, textOf } from "./read-file.js";
import type { Columns } from "./table.js";

export interface Loaded {
  name: string;
  text: string;
  columns: Columns;
  /** Whether the reader only changed the text in the box. */
  isEdit: boolean;
}

/** A text box that holds more is slow to lay out. */
const MOST_EDITED = 100_000;
const TYPING_MILLISECONDS = 500;
const PROMPT = "Paste cells from a spreadsheet, with their row of names.";

/** `onArrive` is called as data come from outside the section, and `onLoad` once they are read. */
export function createDataInput(onArrive: () => void, onLoad: (loaded: Loaded) => void) {
  const picker = h("input", { type: "file", accept: ".csv,.tsv,.txt,.json,text/*", hidden: true });
  const box = h("textarea", {
    ...{ id: "data-text", rows: 4, wrap: "off", spellcheck: "false", autocapitalize: "off" },
    ...{ placeholder: PROMPT, "aria-label": "Data as text", "aria-describedby": "data-fault" },
  });
  const fault = h("p", { id: "data-fault", class: "note error", role: "status" });
  let name = "Pasted data";
  /** Rises with each change, so that work on an earlier one stops. */
  let turn = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function say(message = "", isError = false): void {
    fault.textContent = message;
    fault.className = isError || !message ? "note error" : "note";
    box.setAttribute("aria-invalid", `${isError}`);
  }

  function showText(text: string | undefined, isLarge: boolean): void {
    const shown = text !== undefined && text.length <= MOST_EDITED ? text : "";
    if (box.value !== shown.replace(/\r\n?/g, "\n")) box.value = shown;
    box.placeholder = isLarge ? `Too large to edit here. ${PROMPT}` : PROMPT;
  }

  async function load(source: File | string, isEdit = false): Promise<void> {
    const thisTurn = ++turn;
    clearTimeout(timer);
    if (!isEdit) name = typeof source === "string" ? "Pasted data" : source.name;
    if (!isEdit) say(`Reading ${name}…`);
    try {
      const text = typeof source === "string" ? source : await textOf(source);
      if (turn !== thisTurn) return;
      // Faulty text is shown too, to be mended.
      if (!isEdit && !text.includes("\0")) showText(text, text.length > MOST_EDITED);
      const columns = await columnsOf(text);
      if (turn !== thisTurn) return;
      if (Object.keys(columns).length === 0) throw new Error("It has no columns.");
      say();
      onLoad({ name, text, columns, isEdit });
    } catch (error) {
      if (turn !== thisTurn) return;
      const { reason } = Object(error);
      say(`${name} could not be read. ${reason ? `It ${reason}` : messageOf(error)}`, true);
    }
  }

  function arrive(source: File | string): void {
    onArrive();
    void load(source);
  }

  picker.addEventListener("change", () => {
    const [file] = picker.files ?? [];
    if (file) void load(file);
    // The same file, once mended, must count as a change.
    picker.value = "";
  });
  box.addEventListener("input", () => {
    turn++;
    clearTimeout(timer);
    if (box.value.trim() === "") return say();
    timer = setTimeout(() => load(box.value, true), TYPING_MILLISECONDS);
  });
  document.addEventListener("paste", (event) => {
    const { clipboardData: clip, target } = event;
    const isInField = target instanceof Element && target.matches("input, textarea");
    const text = clip?.getData("text/plain") ?? "";
    const lines = text.trim().split(/[\r\n]/, 2);
    // In the box, rows with no names above them are an edit, unless they replace it all.
    const isWhole = box.selectionEnd - box.selectionStart === box.value.length;
    const isNew =
      isWhole || (!/\d/.test(lines[0].replace(/\p{L}[^,;\t]*/gu, "")) && lines.length > 1);
    if (isInField && !(target === box && (isNew || text.length > MOST_EDITED))) return;
    const source = lines.length > 1 ? text : clip?.files[0];
    if (!source) return;
    event.preventDefault();
    arrive(source);
  });
  const root = document.documentElement;
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    root.classList.add("dropping");
  });
  document.addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) root.classList.remove("dropping");
  });
  document.addEventListener("drop", (event) => {
    root.classList.remove("dropping");
    const [file] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    arrive(file);
  });

  const choose = button("Choose a CSV file", () => picker.click());
  const hint = h("span", { class: "note" }, "Or drop it. It stays in your browser.");
  return {
    elements: [h("div", { class: "row" }, choose, picker, hint), box, fault],
    /** Shows data that came from elsewhere, such as a scene or a link. */
    show(text: string | undefined, isLarge: boolean, title = "The data"): void {
      turn++;
      clearTimeout(timer);
      name = title;
      say();
      showText(text, isLarge);
    },
  };
}
