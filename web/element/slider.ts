// A slider over a list of values, so that any scale ends on round numbers.

import { formatCount } from "../views/shared/format.js";
import { create } from "./dom.js";

type Value = number | "nuts";

function formatValue(value: number): string {
  if (value !== 0 && Math.abs(Math.log10(Math.abs(value))) > 7) return value.toExponential(1);
  return formatCount(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}

export class Slider {
  readonly element: HTMLElement;
  readonly #unit: string;
  readonly #input = create("input", { type: "range" });
  readonly #readout = create("b", { "aria-hidden": "true" });
  readonly #caption = create("span", {});
  #values: Value[] = [];
  #scale = "";

  constructor(
    name: string,
    words: string,
    symbol: string,
    unit: string,
    onInput: (value: Value) => void,
  ) {
    this.#unit = unit;
    this.name(words, symbol);
    this.element = create(
      "label",
      { part: `slider ${name}` },
      this.#caption,
      this.#readout,
      this.#input,
    );
    this.#input.addEventListener("input", (event) => {
      event.stopPropagation();
      onInput(this.#values[this.#input.valueAsNumber]);
    });
  }

  name(words: string, symbol: string): void {
    this.#caption.replaceChildren(`${words} `, create("var", {}, symbol));
  }

  /** Offers `scale`, and `chosen` among it. An odd value stays on offer, so no drag shifts. */
  offer(scale: readonly Value[], chosen: Value): void {
    if (this.#scale !== scale.join() || !this.#values.includes(chosen)) {
      const rank = (value: Value) => (value === "nuts" ? Infinity : value);
      this.#values = [...new Set([...scale, chosen])].sort((a, b) => rank(a) - rank(b));
      this.#scale = scale.join();
    }
    const index = this.#values.indexOf(chosen);
    const last = this.#values.length - 1;
    const text = chosen === "nuts" ? "NUTS" : formatValue(chosen) + this.#unit;
    this.#input.max = `${last}`;
    this.#input.valueAsNumber = index;
    this.#input.setAttribute("aria-valuetext", text);
    this.#input.style.setProperty("--filled", `${(100 * index) / last}%`);
    this.#readout.textContent = text.replaceAll("-", "−");
  }
}

export function evenValues(low: number, high: number, intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, index) =>
    Number((low + ((high - low) * index) / intervals).toPrecision(6)),
  );
}

/** Values in equal ratios, rounded to two digits. */
export function ratioValues(low: number, high: number, intervals: number): number[] {
  return evenValues(Math.log(low), Math.log(high), intervals).map((logarithm) =>
    Number(Math.exp(logarithm).toPrecision(2)),
  );
}
