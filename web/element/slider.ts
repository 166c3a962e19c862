// A slider over a list of values, so that any scale ends on round numbers.

import { range, tickStep } from "d3-array";
import { clamp } from "../draw/viewport.js";
import { formatCount } from "../views/shared/format.js";
import { create } from "./dom.js";

type Value = number | "nuts";

export function formatValue(value: number): string {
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

  /** Keys send `change` at every step, so under a key the slider is let go when the key is. */
  onRelease(listener: () => void): void {
    let isKeyDown = false;
    for (const type of ["keydown", "keyup", "blur", "change", "pointerup"]) {
      this.#input.addEventListener(type, () => {
        if (type !== "change") isKeyDown = type === "keydown";
        if (!isKeyDown) listener();
      });
    }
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

/** Both ends, and round values between: in equal ratios if they span two powers of ten. */
export function valuesBetween(low: number, high: number, step?: number): number[] {
  const unit = step ?? tickStep(low, high, 100);
  const first = step ? low : Math.ceil(low / unit) * unit;
  const values =
    !step && low > 0 && high >= 100 * low
      ? ratioValues(low, high, 120)
      : // Rounding at the scale of the ends takes off the error of the sum, even at 0.
        range(first, high, unit).map((value) => +value.toFixed(decimalsOf(low, high)));
  return [low, ...values.filter((value) => value > low && value < high), high];
}

const decimalsOf = (...ends: number[]): number =>
  clamp(13 - Math.ceil(Math.log10(Math.max(...ends.map(Math.abs)))), 0, 100);
