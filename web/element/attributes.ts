// The table of attributes, and what a set of them asks for. Nothing here needs a DOM.

import { ALGORITHMS, checkCustomSampler } from "../api/options/algorithm.js";
import { suggest } from "../api/options/suggest.js";
import { isRecord } from "../api/options/values.js";
import type { TargetOption, Vector } from "../api/types.js";
import { PARTS } from "../draw/parts.js";
import { MhmcError, refusal } from "../engine/errors.js";
import { isList, show } from "../engine/show.js";
import { customOf, fieldsOf, isHmc, lineupOf } from "./lineup.js";
import * as read from "./readers.js";
import type { ControlName, FigureOptions, ViewName } from "./types.js";

export type Key = keyof FigureOptions;
export type Options = Partial<FigureOptions>;

/** What an attribute is a setting of. The rest are the element's own. */
type Use = "target" | "view";
type Row = readonly [read: read.Reader<unknown>, use?: Use];

const CHAIN_CONTROLS: [string, string] = [
  "play step reset field tempering persistence speed",
  "leapfrog step-size steps",
];

const PLAYBACK_CONTROLS = ["play", "step", "reset", "speed"];

/** For each view, the controls that it shows by default, and the others that it can show. */
const VIEW_CONTROLS: Record<ViewName, [usual: string, others: string]> = {
  chain: CHAIN_CONTROLS,
  fit: CHAIN_CONTROLS,
  trajectory: ["play reset reverse field", "step step-size steps speed"],
  proposals: ["play reset field tempering sign", "step step-size steps count speed"],
  particle: ["play reset field", "step reverse step-size steps speed"],
  landscape: ["play reset field", "step reverse step-size steps speed"],
  density: ["reset", ""],
};

const CONTROLS =
  "play step leapfrog reset reverse field step-size steps tempering persistence count speed sign".split(
    " ",
  ) as ControlName[];

const readAlgorithm: read.Reader<unknown> = (given, name) => {
  if (isRecord(given)) {
    checkCustomSampler(name, given);
    return given;
  }
  // A bare function, or a sampler that a framework has turned into text.
  if (typeof given === "function" || /^[[{]/.test(read.wordOf(given))) {
    const remedy =
      "Set a sampler of your own as a property: figure.algorithm = { name, transition }.";
    throw read.refuse(name, given, remedy);
  }
  if (typeof given === "string" && /^nuts$/i.test(given))
    throw read.refuse(name, given, 'Write steps="nuts" instead.');
  return read.oneOf(ALGORITHMS)(given, name);
};
const SAMPLERS = [...ALGORITHMS, "nuts", "magnetic", "tempered"];

const ROWS: Record<Key, Row> = {
  target: [read.target],
  formula: [read.text, "target"],
  variables: [read.listOf(read.text), "target"],
  constants: [read.constants, "target"],
  data: [read.data, "target"],
  src: [read.text],
  parse: [read.json, "target"],
  prior: [read.flag, "target"],
  lower: [read.limits(-Infinity), "target"],
  upper: [read.limits(Infinity), "target"],
  algorithm: [readAlgorithm],
  field: [read.field],
  eBlock: [read.numberOrJson],
  stepSize: [read.oneOrMore(read.positive)],
  steps: [read.oneOrMore(read.steps)],
  maxDepth: [read.whole(1)],
  adaptiveSteps: [read.flag],
  jitter: [read.number],
  persistence: [read.number],
  tempering: [read.number],
  mass: [read.scaling],
  preconditioner: [read.scaling],
  seed: [read.whole(0), "view"],
  position: [read.numbers, "view"],
  momentum: [read.numbers, "view"],
  count: [read.whole(1), "view"],
  sign: [read.sign, "view"],
  marks: [read.oneOf(["points", "density", "mesh"]), "view"],
  coordinates: [read.listOf(read.text)],
  xRange: [read.range],
  yRange: [read.range],
  camera: [read.camera],
  zoomable: [read.flag],
  view: [read.oneOf(Object.keys(VIEW_CONTROLS))],
  compare: [read.flagOr(read.listOf(read.oneOf(SAMPLERS)))],
  controls: [read.listOf(read.oneOf([...CONTROLS, "all", "none"]))],
  hide: [read.listOf(read.oneOf(PARTS))],
  sliders: [read.sliders],
  paused: [read.flag],
  speed: [read.positive],
  theme: [read.oneOf(["auto", "light", "dark"])],
  alt: [read.text],
};

export const KEYS = Object.keys(ROWS) as Key[];

export const attributeOf = (key: Key): string =>
  key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

export const ATTRIBUTES = KEYS.map(attributeOf);

export const isFlag = (key: Key): boolean => ROWS[key][0] === read.flag || key === "compare";

/** Undefined for an option that is left out or, unless it is a flag, empty. */
export function readOption(key: Key, given: unknown): unknown {
  if (given === undefined || given === null) return undefined;
  const name = attributeOf(key);
  const value = key === "alt" || key === "data" ? given : read.tidy(given, name);
  if (key === "controls" && /^(true|false)$/.test(read.wordOf(value))) {
    return read.wordOf(value) === "true" ? undefined : ["none"];
  }
  return value === "" && !isFlag(key) ? undefined : ROWS[key][0](value, name);
}

/**
 * Reads all that can be read, so that one bad attribute does not change the figure's size.
 * What is `known` from the last reading keeps its identity, by which data are compared.
 */
export function readOptions(
  given: ReadonlyMap<Key, unknown>,
  known = new Map<Key, [raw: unknown, value: unknown]>(),
): {
  options: Options;
  error?: unknown;
} {
  const options: Record<string, unknown> = {};
  let error: unknown;
  for (const [key, raw] of given) {
    try {
      const last = known.get(key);
      const value = last && last[0] === raw ? last[1] : readOption(key, raw);
      known.set(key, [raw, value]);
      if (value !== undefined) options[key] = value;
    } catch (thrown) {
      error ??= thrown;
    }
  }
  return { options, error };
}

/** What the paper and the API call things that have another name here. */
const OTHER_NAMES = new Map([
  ["g", "field"],
  ["e", "e-block"],
  ["l", "steps"],
  ["epsilon", "step-size"],
  ["sampler", "algorithm"],
  ["temperature", "tempering"],
  ["init", "position"],
  ["start", "position"],
  ["dimension", "target"],
]);

/** Pages and frameworks add attributes of their own, so only a near miss of ours is an error. */
export function misspelling(name: string): MhmcError | undefined {
  if (ATTRIBUTES.includes(name) || /^(data-|aria-|on|[_:@])/.test(name)) return undefined;
  // Too many of theirs lie near these, such as "x-data", "date", "part", "sr" and "hidden".
  const ours = ATTRIBUTES.filter((each) => !["data", "parse", "src", "hide"].includes(each));
  const { remedy, suggestion } = suggest(OTHER_NAMES.get(name) ?? name, ours);
  if (!suggestion) return undefined;
  return new MhmcError("unknown-option", `There is no attribute ${show(name)}. ${remedy}`, {
    option: name,
    subject: name,
    suggestion,
  });
}

/** In the table's order, whatever order the attributes were set in. */
export function optionsFor(use: Use, options: Options): Options {
  // A flag that is off asks for nothing.
  const keys = KEYS.filter((key) => (options[key] ?? false) !== false && ROWS[key][1] === use);
  return Object.fromEntries(keys.map((key) => [key, options[key]]));
}

export function targetOf(options: Options): TargetOption {
  const { target, view } = options;
  const parts = optionsFor("target", options);
  const part = (["src", "sliders"] as const).find((key) => key in options) ?? Object.keys(parts)[0];
  if (part === undefined) {
    const chosen = target ?? "gaussian";
    return view === "particle" && chosen === "gaussian" ? { name: chosen, dimension: 3 } : chosen;
  }
  if (parts.formula !== undefined) {
    if (target === undefined) return parts as TargetOption;
    throw refusal("target and formula both set the density. Give only one.", { option: "target" });
  }
  if (typeof target === "object" && "formula" in target) return { ...target, ...parts };
  throw refusal(`${part} belongs to a formula, and none is given.`, { option: part });
}

export const vectorOf = (field: unknown): Vector | undefined => Object(field).vector;

/** The formula that an error's `place` is in. Of several fields' formulas, it cannot be told. */
export function formulaAtFault(error: Error, options: Options): string | undefined {
  const { option } = Object(error);
  if (option === "formula") return options.formula ?? Object(options.target).formula;
  const [formula, ...others] = fieldsOf(options, 0)
    .map((field) => Object(field).formula)
    .filter(Boolean);
  if (others.length > 0) return undefined;
  return [formula]
    .flat()
    .find((_, i) => option === "field.formula" || option === `field.formula[${i}]`);
}

export const showsOnlyData = ({ view, hide = [] }: Options): boolean =>
  view === "fit" && hide.includes("chain");

/** The controls to show, in their fixed order, without those that mean nothing to the figure. */
export function controlsOf(options: Options): ControlName[] {
  const { view = "chain", controls, field } = options;
  const [usual, others] = VIEW_CONTROLS[view].map((names) => names.split(" "));
  const hasField = isHmc(options);
  const tunable = hasField ? usual : [...usual, "step-size"];
  const asked: readonly string[] =
    controls ?? (showsOnlyData(options) ? PLAYBACK_CONTROLS : tunable);
  const applies: Partial<Record<ControlName, boolean>> = {
    field: hasField && (field === undefined || typeof field === "number" || !!vectorOf(field)),
    reset: view !== "density" || options.sliders !== undefined,
    sign: hasField,
    count: (options.marks ?? "points") === "points",
    "step-size": !isList(options.stepSize) && !customOf(options),
    steps: hasField && !options.adaptiveSteps && !isList(options.steps),
    leapfrog: lineupOf(options, 1).some(isHmc),
    tempering: options.tempering !== undefined,
    persistence: options.persistence !== undefined,
  };
  return CONTROLS.filter(
    (name) =>
      (asked.includes(name) || asked.includes("all")) &&
      (usual.includes(name) || others.includes(name)) &&
      applies[name] !== false,
  );
}
