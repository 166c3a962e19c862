// The data in a child <script type="text/csv">, which the parser may reach after the element.

import type { Options } from "./attributes.js";

export class ChildData {
  readonly #host: HTMLElement;
  /** Without the page's indentation. */
  text: string | undefined;

  constructor(host: HTMLElement) {
    this.#host = host;
  }

  /** Whether a model must wait, since a file that is still arriving may lack rows. */
  isAwaited({ formula, target, data }: Options): boolean {
    const isModel = `${formula ?? Object(target).formula}`.includes("~");
    return isModel && !(data ?? Object(target).data) && this.#isParsing;
  }

  /** Calls `onChange` until `signal` aborts. */
  watch(onChange: () => void, signal: AbortSignal): void {
    const host = this.#host;
    const read = () => {
      const script = host.querySelector(':scope > script[type="text/csv"]');
      const text = (!this.#isParsing && script?.textContent) || "";
      const indent = text.match(/^[ \t]*(?=\S)/gm)?.reduce((a, b) => (b.length < a.length ? b : a));
      this.text = indent === undefined ? indent : text.replace(RegExp(`^${indent}`, "gm"), "");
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
