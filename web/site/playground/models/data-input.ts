// The ways in for data: a picked file, a file dropped or cells pasted anywhere, and a text box.

import type { ParseOptions } from "../../api.js";
import { button, h } from "../../dom.js";
import { messageOf } from "../../format.js";
import { createParseControls } from "./parse-controls.js";
import { describeText, textOf } from "./read-file.js";
import type { Reading, Source } from "./reading.js";

/** Why data were read: they are new, their text was edited, or a guess was overruled. */
export type Cause = "new" | "edit" | "overrule";

export interface Listeners {
  /** Data have come from outside the section. */
  onArrive(): void;
  onLoad(reading: Reading, cause: Cause): void;
  onRefuse(): void;
  /** The options that a link gave for a file that it could not hold. */
  awaitedParse(name: string): ParseOptions | undefined;
}

/** A text box that holds more is slow to lay out. */
const MOST_EDITED = 100_000;
const TYPING_MILLISECONDS = 500;
const PROMPT = "Paste cells from a spreadsheet, with their row of names.";
const PASTED = "Pasted data";

/** Whether a control might help. None can mend labels that are spelt alike. */
const isInDoubt = ({ warnings, columns }: Reading): boolean =>
  warnings.some(({ code }) => code !== "similar-labels") ||
  Object.values(columns).some((column) => Object(column).fault);

export function createDataInput({ onArrive, onLoad, onRefuse, awaitedParse }: Listeners) {
  const picker = h("input", { type: "file", accept: ".csv,.tsv,.txt,.json,text/*", hidden: true });
  const box = h("textarea", {
    ...{ id: "data-text", rows: 4, wrap: "off", spellcheck: "false", autocapitalize: "off" },
    ...{ placeholder: PROMPT, "aria-label": "Data as text", "aria-describedby": "data-fault" },
  });
  const fault = h("p", { id: "data-fault", class: "note error", role: "status" });
  const controls = createParseControls(overrule);
  /** What the box and the controls show, whether or not it could be read. */
  let source: Source | undefined;
  /** Rises with each change, so that work on an earlier one stops. */
  let turn = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function say(message = "", isError = false): void {
    fault.textContent = message;
    fault.className = isError || !message ? "note error" : "note";
    box.setAttribute("aria-invalid", `${isError}`);
  }

  function showText(): void {
    const text = source?.text;
    const isLarge = source !== undefined && (text === undefined || text.length > MOST_EDITED);
    const shown = text === undefined || isLarge || text.includes("\0") ? "" : text;
    if (box.value !== shown.replace(/\r\n?/g, "\n")) box.value = shown;
    box.placeholder = isLarge ? `Too large to edit here. ${PROMPT}` : PROMPT;
  }

  /** Stops work on any earlier change, and gives a test of whether this one is still the latest. */
  function begin(): () => boolean {
    const thisTurn = ++turn;
    clearTimeout(timer);
    return () => turn === thisTurn;
  }

  function refuse(name: string, error: unknown): void {
    const { reason, option } = Object(error);
    const why = reason && option === "data" ? `It ${reason}` : messageOf(error);
    say(`${name || "The data"} could not be read. ${why}`, true);
    controls.show(source);
    controls.element.open = true;
    onRefuse();
  }

  /** Gives undefined if the text is refused, or if a later change has overtaken it. */
  async function read(given: Source & { text: string }): Promise<Reading | undefined> {
    const isLatest = begin();
    source = given;
    try {
      const reading = { ...given, ...(await describeText(given.text, given.parse)) };
      if (!isLatest()) return undefined;
      if (Object.keys(reading.columns).length === 0) throw new Error("It has no columns.");
      say();
      controls.show(source, reading);
      return reading;
    } catch (error) {
      if (isLatest()) refuse(given.name, error);
      return undefined;
    }
  }

  async function load(given: Source & { text: string }, cause: Cause): Promise<void> {
    const reading = await read(given);
    if (!reading) return;
    if (cause === "new") controls.element.open = isInDoubt(reading);
    onLoad(reading, cause);
  }

  async function loadNew(data: File | string): Promise<void> {
    const isLatest = begin();
    const name = typeof data === "string" ? PASTED : data.name;
    say(`Reading ${name}…`);
    try {
      const text = typeof data === "string" ? data : await textOf(data);
      if (!isLatest()) return;
      source = { name, text, parse: awaitedParse(name) };
      // Faulty text is shown too, to be mended.
      showText();
      await load({ ...source, text }, "new");
    } catch (error) {
      if (!isLatest()) return;
      source = undefined;
      showText();
      refuse(name, error);
    }
  }

  function overrule(parse: ParseOptions | undefined): void {
    if (source?.text !== undefined) void load({ ...source, text: source.text, parse }, "overrule");
  }

  function arrive(data: File | string): void {
    onArrive();
    void loadNew(data);
  }

  picker.addEventListener("change", () => {
    const [file] = picker.files ?? [];
    if (file) void loadNew(file);
    // The same file, once mended, must count as a change.
    picker.value = "";
  });
  box.addEventListener("input", () => {
    begin();
    if (box.value.trim() === "") {
      source = undefined;
      controls.show(source);
      return say();
    }
    // Text that is typed in place of a file too large for the box is other data.
    const isSame = source?.text !== undefined && source.text.length <= MOST_EDITED;
    const edited = { name: PASTED, parse: undefined, ...(isSame && source), text: box.value };
    source = edited;
    timer = setTimeout(() => load(edited, "edit"), TYPING_MILLISECONDS);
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
    const data = lines.length > 1 ? text : clip?.files[0];
    if (!data) return;
    event.preventDefault();
    arrive(data);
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
    controls: controls.element,
    overrule,
    isRefused: () => box.getAttribute("aria-invalid") === "true",
    /** Shows data that came from elsewhere, such as a scene or a link, and that are already read. */
    show(reading: Reading | undefined): void {
      begin();
      source = reading && { name: reading.name, text: reading.text, parse: reading.parse };
      say();
      showText();
      controls.show(source, reading);
    },
    /** The same for text that has yet to be read. */
    open(given: Source & { text: string }): Promise<Reading | undefined> {
      source = given;
      showText();
      return read(given);
    },
  };
}
