// The buttons and sliders that stand by the plot.

import { controlsOf, type Options, vectorOf } from "./attributes.js";
import { constantsOf } from "./constant-sliders.js";
import { create } from "./dom.js";
import { runsChains } from "./lineup.js";
import { evenValues, ratioValues, Slider, valuesBetween } from "./slider.js";
import type { Defaults } from "./stage.js";
import type { ControlName, FigureSettings, MagneticHmcElement } from "./types.js";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10, 30, 100, 300, 1000, 3000, 10_000];
const TEMPERATURES = [1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000];
const COUNTS = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000];

/** The property that each slider sets, its name in words, and the paper's symbol. */
const SLIDERS = {
  field: ["field", "Field strength", "g"],
  "step-size": ["stepSize", "Step size", "ε"],
  steps: ["steps", "Leapfrog steps", "L"],
  tempering: ["tempering", "Tempering", "T"],
  persistence: ["persistence", "Persistence", ""],
  count: ["count", "Proposals", ""],
  speed: ["speed", "Speed", ""],
} as const;

const SIGNS = [
  [1, "+", "g"],
  [-1, "−", "g"],
  ["both", "Both", ""],
] as const;

/** The least of 1, 2, 4, 10, 20, ... that reaches `value`. */
function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 4].find((lead) => lead * decade >= 0.999 * value) ?? 10);
}

/** A length that the slider set stays as it is. Another, such as √68, is cut to two digits. */
function roundLength(value: number): number {
  const set = Number(value.toPrecision(4));
  return Math.abs(set - value) < 1e-6 * value ? set : Number(value.toPrecision(2));
}

function strengthOf(field: unknown): number {
  return typeof field === "number" ? field : Math.hypot(...Array.from(vectorOf(field) ?? []));
}

/** What the reader does with the controls. */
interface Actions {
  change(changes: Options): void;
  /** A constant's slider has begun to move, or is let go. */
  slide(isSliding: boolean): void;
  reset(): void;
}

export class Controls {
  /** Chromium rebuilds a fieldset when `Frame.fit` restyles it, which ends the drag of a slider. */
  readonly element = create("section", {
    part: "controls",
    role: "group",
    "aria-label": "Controls",
  });
  readonly #host: MagneticHmcElement;
  readonly #actions: Actions;
  #options: Options = {};
  #names = "";
  #isIdle = false;
  #play: HTMLElement | undefined;
  /** Set when the field is a vector, whose length the slider then changes. */
  #direction: number[] | undefined;
  #signs: HTMLInputElement[] = [];
  readonly #sliders = new Map<ControlName, Slider>();
  #constantSliders = new Map<string, Slider>();

  constructor(host: MagneticHmcElement, actions: Actions) {
    this.#host = host;
    this.#actions = actions;
    const ignoreIfIdle = (event: Event) => {
      if (!this.#isIdle) return;
      event.preventDefault();
      event.stopPropagation();
    };
    for (const type of ["click", "input"]) {
      this.element.addEventListener(type, ignoreIfIdle, { capture: true });
    }
  }

  /** Idle controls do nothing, but can take the focus, which brings the figure into sight to load. */
  setIdle(isIdle: boolean): void {
    this.#isIdle = isIdle;
    this.element.setAttribute("aria-disabled", `${isIdle}`);
  }

  /** Needs no engine, so that the controls have their place from the start. */
  arrange(options: Options, paused: boolean): void {
    const [names, constants] = [controlsOf(options), Object.keys(options.sliders ?? {})];
    const key = JSON.stringify([names, constants]);
    this.#options = options;
    this.element.hidden = names.length + constants.length === 0;
    if (this.#names !== key) {
      this.#names = key;
      this.#sliders.clear();
      // A slider that is removed is never let go.
      this.#actions.slide(false);
      this.#constantSliders = new Map(constants.map((name) => [name, this.#constantSlider(name)]));
      const buttons = names.flatMap((name) => this.#buttons(name));
      const sliders = constants.length + names.filter((name) => name in SLIDERS).length;
      this.element.classList.toggle("many", sliders > 2);
      this.element.replaceChildren(
        ...(buttons.length > 0 ? [create("div", { part: "buttons" }, ...buttons)] : []),
        ...Array.from(this.#constantSliders.values(), ({ element }) => element),
        ...names.flatMap((name) => this.#inputs(name)),
      );
    }
    this.showConstants();
    if (this.#play) this.#play.textContent = paused ? "Play" : "Pause";
  }

  /** `found` has the values that the formula itself gives. */
  showConstants(found: Options["constants"] = {}): void {
    const values = new Map(Object.entries({ ...found, ...constantsOf(this.#options) }));
    for (const [name, range] of Object.entries(this.#options.sliders ?? {})) {
      const value = values.get(name);
      if (value !== undefined)
        this.#constantSliders.get(name)?.offer(valuesBetween(...range), value);
    }
  }

  /**
   * An inner control's `input` event would reach listeners that capture outside the shadow tree, before
   * the element's own and with the old value. So it is stopped at the window, and sent again within.
   */
  keepInputs(signal: AbortSignal): void {
    const keep = (event: Event) => {
      const [source] = event.composedPath();
      if (!(source instanceof Node && this.element.contains(source))) return;
      event.stopImmediatePropagation();
      source.dispatchEvent(new Event("input"));
    };
    addEventListener("input", keep, { capture: true, signal });
  }

  show(settings: FigureSettings<unknown>, suggested: Defaults, speed: number): void {
    const { field, stepSize, steps, count, sign = 1, view } = settings;
    const isChain = runsChains(view);
    const offer = (name: ControlName, ...offered: Parameters<Slider["offer"]>) =>
      this.#sliders.get(name)?.offer(...offered);
    // The strongest field on offer turns the momentum by about a radian in each step.
    const strongest = roundUp(Math.max(0.8 / suggested.stepSize, 2 * strengthOf(suggested.field)));
    const mostSteps = Math.max(100, 2 * suggested.steps);
    const lengths = evenValues(1, mostSteps, mostSteps - 1);
    const strength = strengthOf(field);
    const vector = vectorOf(field);
    // A vector of length 0 keeps the direction that it had.
    if (!vector) this.#direction = undefined;
    else if (strength > 0) this.#direction = Array.from(vector, (part) => part / strength);
    else this.#direction ??= [0, 0, 1];
    offer("field", evenValues(0, strongest, 200), vector ? roundLength(strength) : strength);
    // With one coordinate there is no plane for a field to turn in.
    const slider = this.#sliders.get("field")?.element;
    const mayHaveField = settings.position.length > 1 || field;
    if (slider) slider.style.display = mayHaveField ? "" : "none";
    const [flip, keep] = this.element.querySelectorAll<HTMLElement>(".pair button");
    if (flip) {
      flip.textContent = mayHaveField ? "Reverse, flip field" : "Reverse";
      keep.hidden = !mayHaveField;
    }
    offer(
      "step-size",
      ratioValues(suggested.stepSize / 10, suggested.stepSize * 10, 120),
      stepSize,
    );
    const { tempering = 1, persistence = 0, algorithm } = this.#host as Options;
    const isGibbs = algorithm === "gibbs";
    this.#sliders.get("step-size")?.name(isGibbs ? "Slice width" : "Step size", isGibbs ? "" : "ε");
    offer("tempering", TEMPERATURES, tempering);
    offer("persistence", [...evenValues(0, 0.95, 19), 0.99], persistence);
    const mayTurn = isChain && tempering === 1 && persistence === 0;
    offer("steps", mayTurn ? [...lengths, "nuts"] : lengths, steps ?? "nuts");
    if (count) offer("count", COUNTS, count);
    offer("speed", isChain ? SPEEDS : SPEEDS.slice(0, 7), speed);
    for (const input of this.#signs) input.checked = input.value === `${sign}`;
  }

  #buttons(name: ControlName): HTMLElement[] {
    const host = this.#host;
    const button = (text: string, action: () => void) => {
      const made = create("button", { type: "button", part: `button ${name}` }, text);
      made.addEventListener("click", action);
      return made;
    };
    switch (name) {
      case "play":
        this.#play = button("", () => (host.paused ? host.play() : host.pause()));
        return [this.#play];
      case "step":
        return [button("Step", () => host.step())];
      case "leapfrog":
        return [button("One leapfrog", () => host.step("leapfrog"))];
      case "reset":
        return [button("Reset", () => this.#actions.reset())];
      case "reverse": {
        const pair = [true, false].map((flipField) =>
          button(flipField ? "Reverse, flip field" : "Reverse, keep field", () =>
            host.reverse({ flipField }),
          ),
        );
        return [create("div", { class: "pair" }, ...pair)];
      }
      default:
        return [];
    }
  }

  #inputs(name: ControlName): HTMLElement[] {
    if (name === "sign") return [this.#signChoices()];
    if (!(name in SLIDERS)) return [];
    const [key, words, symbol] = SLIDERS[name as keyof typeof SLIDERS];
    const unit = name === "speed" ? "×" : "";
    const slider = new Slider(name, words, symbol, unit, (value) => {
      const along = key === "field" ? this.#direction : undefined;
      const vector = along?.map((part) => Number((part * Number(value)).toPrecision(8)));
      this.#actions.change({ [key]: vector ? { vector } : value });
    });
    this.#sliders.set(name, slider);
    return [slider.element];
  }

  #constantSlider(name: string): Slider {
    const slider = new Slider("constant", "", name, "", (value) => {
      this.#actions.slide(true);
      this.#actions.change({ constants: { ...constantsOf(this.#options), [name]: Number(value) } });
    });
    slider.onRelease(() => this.#actions.slide(false));
    return slider;
  }

  #signChoices(): HTMLElement {
    const about = { part: "choices sign", role: "radiogroup", "aria-label": "Sign of the field" };
    const group = create("div", about);
    this.#signs = SIGNS.map(([sign, text, symbol]) => {
      const input = create("input", { type: "radio", name: "sign", value: `${sign}` });
      input.addEventListener("input", (event) => {
        event.stopPropagation();
        this.#actions.change({ sign });
      });
      group.append(create("label", { part: "choice" }, input, text, create("var", {}, symbol)));
      return input;
    });
    return group;
  }
}
