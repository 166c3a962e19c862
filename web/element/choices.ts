// What the reader has chosen over what the page gave: the element's `value`, and what Reset undoes.

import { cellOptions, columnsOf, readAll } from "../api/data/read.js";
import { suggest } from "../api/options/suggest.js";
import { isRecord } from "../api/options/values.js";
import { isList } from "../engine/show.js";
import { Memo } from "../views/memo.js";
import type { Key, Options } from "./attributes.js";
import { constantsOf } from "./constant-sliders.js";
import { refuse, write } from "./readers.js";
import type { FigureValue } from "./types.js";

/** The reader can change these, and they change what is computed. A zoom or a speed does not. */
export const VALUE_KEYS: readonly Key[] = [
  "constants",
  "data",
  "field",
  "stepSize",
  "steps",
  "tempering",
  "persistence",
  "count",
  "sign",
  "position",
  "momentum",
] satisfies (keyof FigureValue)[];

interface Choice {
  /** What the page gave for the option, and for any that changed with it. */
  from: Options;
  to: unknown;
  isUndoneByReset: boolean;
}

const plain = (value: unknown): unknown =>
  isList(value)
    ? Array.from(value, plain)
    : isRecord(value)
      ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, plain(item)]))
      : value;

const formulaOf = ({ formula, target }: Options): unknown => formula ?? Object(target).formula;

export class Choices {
  readonly #made = new Map<Key, Choice>();
  readonly #columns = new Memo<unknown>();
  /** The values that a formula's own lines, such as "s = 1", give to sliders. */
  #own: { formula: unknown; values: Record<string, number> } | undefined;

  /** `given` has the text of each of the host's attributes, and `read` their values. */
  constructor(
    readonly host: object,
    readonly given: ReadonlyMap<Key, unknown>,
    readonly read: () => Options,
  ) {}

  get value(): FigureValue {
    const options = this.read();
    const all: Record<string, unknown> = {
      ...options,
      constants: this.#constantsOf(options),
      data: this.#columnsOf(options),
    };
    const keys = VALUE_KEYS.filter((key) => all[key] !== undefined);
    return Object.fromEntries(keys.map((key) => [key, plain(all[key])]));
  }

  /** As if the reader had chosen it. What it leaves out goes back to what the page gave. */
  set value(value: unknown) {
    const wanted = value ?? {};
    if (!isRecord(wanted)) {
      throw refuse("value", wanted, "Give an object, such as { constants: { s: 2 } }.");
    }
    for (const name of Object.keys(wanted)) {
      if (VALUE_KEYS.includes(name as Key)) continue;
      const { remedy, ...details } = suggest(name, VALUE_KEYS);
      throw refuse("A key of value", name, remedy, { option: "value", ...details });
    }
    const present: Record<string, unknown> = { ...this.value };
    for (const key of VALUE_KEYS) {
      if (wanted[key] === undefined) this.undo((each) => each === key);
      else if (write(wanted[key]) !== write(present[key])) this.make({ [key]: wanted[key] });
    }
  }

  /** Takes the sliders' values in a target loaded from `options`. Returns whether `value` changed. */
  learn(options: Options, values: Record<string, number>): boolean {
    const before = write(this.#constantsOf(options));
    const given = constantsOf(options);
    const own = Object.entries(values).filter(([name]) => !Object.hasOwn(given, name));
    // Those that the reader has overridden are kept for Reset.
    this.#own = {
      formula: formulaOf(options),
      values: { ...this.#ownOf(options), ...Object.fromEntries(own) },
    };
    return write(this.#constantsOf(options)) !== before;
  }

  /** Sets the host's properties. Gives `changes`, with any that had to go with them. */
  make(changes: Options): Options {
    const options = this.read();
    const made: Options = {};
    for (const key of Object.keys(changes) as Key[]) {
      const group: Options = { [key]: changes[key] };
      // These data are columns, to which a file's separator and lines no longer apply.
      const parse = key === "data" && (options.parse ?? Object(options.target).parse);
      if (parse) group.parse = cellOptions(parse);
      // A single path keeps its dragged launch, so that Reset flies it again.
      const isUndoneByReset =
        ["constants", "data", "camera"].includes(key) ||
        (key === "position" && options.view === "proposals");
      const last = this.#standing(key);
      const before = Object.keys(group).map((each) => [
        each,
        this.given.get(each as Key) ?? undefined,
      ]);
      const from =
        last?.isUndoneByReset === isUndoneByReset ? last.from : Object.fromEntries(before);
      Object.assign(this.host, group);
      Object.assign(made, group);
      this.#made.set(key, { from, to: this.given.get(key), isUndoneByReset });
    }
    return made;
  }

  /** Gives back what the page gave, and returns that. */
  undo(isWanted: (key: Key, isUndoneByReset: boolean) => boolean): Options {
    const changes: Options = {};
    for (const [key, { from, isUndoneByReset }] of this.#made) {
      if (!isWanted(key, isUndoneByReset)) continue;
      if (this.#standing(key)) Object.assign(changes, from);
      this.#made.delete(key);
    }
    Object.assign(this.host, changes);
    return changes;
  }

  /** The reader's choice, unless the page has set the option since. */
  #standing(key: Key): Choice | undefined {
    const choice = this.#made.get(key);
    return choice?.to === this.given.get(key) ? choice : undefined;
  }

  #ownOf(options: Options): Record<string, number> {
    const own = this.#own;
    return own && own.formula === formulaOf(options) ? own.values : {};
  }

  #constantsOf(options: Options): Options["constants"] {
    const { constants = Object(options.target).constants, sliders } = options;
    if (!sliders) return constants;
    const own = Object.entries(this.#ownOf(options));
    return {
      ...Object.fromEntries(own.filter(([name]) => Object.hasOwn(sliders, name))),
      ...constants,
    };
  }

  /** Data have one form in `value`, before and after a drag. */
  #columnsOf(options: Options): unknown {
    const { data, parse } = { ...Object(options.target), ...options };
    return this.#columns.get([data, parse], () => {
      try {
        return data && columnsOf(readAll(data, parse).data);
      } catch {
        // The figure shows what is wrong with them.
        return undefined;
      }
    });
  }
}
