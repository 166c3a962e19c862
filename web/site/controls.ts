// The page's form controls, bound to plain values.

export function element<Type extends HTMLElement>(id: string): Type {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element #${id}.`);
  return found as Type;
}

/** A slider over a list of values, so that any scale ends on round numbers. */
export class Slider {
  private readonly input: HTMLInputElement;
  private readonly readout: HTMLElement;
  private readonly unit: string;
  private values: number[] = [];

  constructor(id: string, onInput: () => void, unit = "") {
    this.input = element(id);
    this.readout = element(`${id}-value`);
    this.unit = unit;
    this.input.addEventListener("input", () => {
      this.show();
      onInput();
    });
  }

  get value(): number {
    return this.values[this.input.valueAsNumber];
  }

  /** Offers `values`, and `chosen` among them. */
  offer(values: readonly number[], chosen: number): void {
    this.values = [...new Set([...values, chosen])].sort((a, b) => a - b);
    this.input.max = `${this.values.length - 1}`;
    this.input.valueAsNumber = this.values.indexOf(chosen);
    this.show();
  }

  private show(): void {
    const text = this.value.toLocaleString("en", { maximumSignificantDigits: 6 }) + this.unit;
    this.readout.textContent = text;
    this.input.setAttribute("aria-valuetext", text);
    const filled = (100 * this.input.valueAsNumber) / (this.values.length - 1);
    this.input.style.setProperty("--filled", `${filled}%`);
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

export function addChoice(group: HTMLElement, value: string, text: string, checked: boolean): void {
  const input = document.createElement("input");
  Object.assign(input, { type: "radio", name: group.id, value, checked });
  const label = document.createElement("label");
  label.append(input, text);
  group.append(label);
}

export function chosenIn(group: HTMLElement): string | undefined {
  return group.querySelector<HTMLInputElement>(":checked")?.value;
}
