// The data in a child <script type="text/csv">, which the parser may reach after the element.

import { isModel } from "../api/open-target.js";
import type { Options } from "./attributes.js";

export class ChildData {
  readonly #host: HTMLElement;
  /** Without the page's indentation. */
  text: string | undefined;
  /** The formula last asked about. It counts as a model until the engine answers. */
  #asked: { formula: string; isModel: boolean } | undefined;
  #onChange = () => {};

  constructor(host: HTMLElement) {
    this.#host = host;
  }

  /** Whether a model must wait, since a file that is still arriving may lack rows. */
  isAwaited({ formula, target, data }: Options): boolean {
    const text = formula ?? Object(target).formula;
    if (!text || (data ?? Object(target).data) || !this.#isParsing) return false;
    if (this.#asked?.formula !== text) void this.#ask(text);
    return this.#asked?.isModel === true;
  }

  async #ask(formula: string): Promise<void> {
    const asked = { formula, isModel: true };
    this.#asked = asked;
    // Opening the target will report the same failure.
    asked.isModel = await isModel(formula).catch(() => false);
    if (!asked.isModel) this.#onChange();
  }

  read(): void {
    const script = this.#host.querySelector(':scope > script[type="text/csv"]');
    const text = (!this.#isParsing && script?.textContent) || "";
    const indent = text.match(/^[ \t]*(?=\S)/gm)?.reduce((a, b) => (b.length < a.length ? b : a));
    this.text = indent === undefined ? indent : text.replace(RegExp(`^${indent}`, "gm"), "");
  }

  /** Calls `onChange` until `signal` aborts. */
  watch(onChange: () => void, signal: AbortSignal): void {
    const host = this.#host;
    this.#onChange = () => signal.aborted || onChange();
    const read = () => {
      this.read();
      onChange();
    };
    const children = new MutationObserver(read);
    children.observe(host, { childList: true, subtree: true, characterData: true });
    signal.addEventListener("abort", () => children.disconnect());
    host.ownerDocument.addEventListener("readystatechange", read, { signal });
    read();
  }

  get #isParsing(): boolean {
    return this.#host.ownerDocument.readyState === "loading";
  }
}
