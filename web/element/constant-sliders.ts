// The rules of `sliders`, and how a picture keeps up with one. Nothing here needs a DOM.

import { suggest } from "../api/options/suggest.js";
import { refusal } from "../engine/errors.js";
import { show } from "../engine/show.js";
import { type Options, targetOf } from "./attributes.js";
import { write } from "./readers.js";

type Constants = Readonly<Record<string, number>>;

/** `isSliding` is true until the reader lets go of a constant's slider. */
export type Asked = Options & { isSliding?: boolean };

export const constantsOf = ({ constants, target }: Options): Constants =>
  constants ?? Object(target).constants ?? {};

/** The engine calls a constant that has no value undefined, and offers remedies that do not suit a slider. */
export function explainSliders(error: unknown, options: Options): unknown {
  const { sliders = {} } = options;
  const { option, subject } = Object(error);
  const lacksValue =
    Object.hasOwn(sliders, subject) && !Object.hasOwn(constantsOf(options), subject);
  if (option !== "formula" || !lacksValue) return error;
  const message = `${show(subject)} has a slider but no value to start from. Add one to constants, as in "${subject}=${sliders[subject][0]}".`;
  return refusal(message, { option: "sliders", subject });
}

/** `constants` are those in force, which include the formula's own, such as "s = 2". */
export function checkSliders({ sliders = {} }: Options, constants: Constants): void {
  for (const [name, [low, high]] of Object.entries(sliders)) {
    if (!Object.hasOwn(constants, name)) {
      const { remedy, ...details } = suggest(name, Object.keys(constants));
      const message = `sliders names ${show(name)}, which is not a constant of the formula. ${remedy}`;
      throw refusal(message, { option: "sliders", ...details });
    }
    if (constants[name] < low || constants[name] > high) {
      const message = `The constant ${show(name)} is ${constants[name]}, but its slider runs from ${low} to ${high}. Change one of them.`;
      throw refusal(message, { option: "sliders", subject: name });
    }
  }
}

/** Whether two figures differ in their targets by no more than the constants that have sliders. */
export function isSlide(from: Options | undefined, to: Options): boolean {
  const { sliders } = to;
  if (!from || !sliders) return false;
  const [before, after] = [from, to].map((options) => {
    const { data, constants = {}, ...model } = Object(targetOf(options));
    const fixed = Object.entries(constants).filter(([name]) => !Object.hasOwn(sliders, name));
    return [data, write([model, fixed, options.coordinates, options.view])];
  });
  return before.every((part, index) => part === after[index]);
}

/** A slider moves faster than targets are framed. If each move cancelled the last, none would show. */
export class SlidePacer {
  #coming: Asked | undefined;
  #isBehind = false;

  /** The options to load: `asked`, but with any earlier constants that are still on their way. */
  pace(asked: Asked): Asked {
    const coming = this.#coming;
    // The reader who takes hold of a slider need not wait for a full picture.
    const waits = coming && (coming.isSliding || !asked.isSliding) && isSlide(coming, asked);
    const stateOf = (options: Asked) => ({
      constants: constantsOf(options),
      isSliding: !!options.isSliding,
    });
    this.#isBehind = !!waits && write(stateOf(coming)) !== write(stateOf(asked));
    this.#coming = coming && this.#isBehind ? { ...asked, ...stateOf(coming) } : asked;
    return this.#coming;
  }

  /** Notes that what was on its way has been shown or refused. Returns whether more is to come. */
  arrive(): boolean {
    const wasBehind = this.#isBehind;
    this.clear();
    return wasBehind;
  }

  clear(): void {
    this.#coming = undefined;
    this.#isBehind = false;
  }
}
