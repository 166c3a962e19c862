// Reads the `target` option.
import type { Callbacks } from "../../engine/callbacks.js";
import { refusal } from "../../engine/errors.js";
import type { TargetSpec } from "../../engine/types.js";
import { keepData } from "../data/keep.js";
import { readParseOptions } from "../data/options.js";
import { type DataReading, readData } from "../data/read.js";
import { readBuiltIn } from "./built-in-target.js";
import {
  invalid,
  isList,
  isRecord,
  LIMITS,
  type Options,
  or,
  readBoolean,
  readFunction,
  readInteger,
  readOptions,
  requireLength,
  show,
  snapshot,
} from "./values.js";

const FORMULA_KEYS = [
  "formula",
  "variables",
  "constants",
  "data",
  "parse",
  "prior",
  "lower",
  "upper",
];
const CALLBACK_KEYS = [
  "dimension",
  "logDensity",
  "gradient",
  "checkGradient",
  "names",
  "lower",
  "upper",
];

export interface TargetReading {
  /** Plain data, which a worker can be sent. */
  spec: TargetSpec;
  /** The option with its defaults filled in. */
  option: Options;
  callbacks?: Callbacks;
  /** For a formula. */
  data?: DataReading;
}

function readNames(option: string, value: unknown, length?: number): string[] | undefined {
  if (value === undefined) return undefined;
  if (!Array.isArray(value) || value.length === 0 || value.length !== (length ?? value.length)) {
    throw invalid(option, value, `a list of ${length ?? "one or more"} names`);
  }
  requireLength(option, value, LIMITS.dimension);
  const seen = new Set<string>();
  for (const [i, name] of value.entries()) {
    if (typeof name !== "string" || !name || name.length > 200 || seen.has(name)) {
      throw invalid(`${option}[${i}]`, name, "a text of 1 to 200 characters, used only once");
    }
    seen.add(name);
  }
  return [...seen];
}

/** Lengths are checked by the engine, which alone knows a formula's dimension. */
function readBounds({ lower, upper }: Options): Pick<Callbacks, "lower" | "upper"> {
  const read = (option: string, value: unknown, open: number): Float64Array | undefined => {
    if (value === undefined) return undefined;
    if (!isList(value) || value.length > LIMITS.dimension) {
      throw invalid(option, value, "a list with one bound for each coordinate");
    }
    return Float64Array.from(value, (bound, i) => {
      // JSON writes an infinity as null.
      if (bound === null) return open;
      if (typeof bound === "number" && !Number.isNaN(bound)) return bound;
      throw invalid(`${option}[${i}]`, bound, "a number, or ±Infinity for an open end");
    });
  };
  const [low, high] = [read("lower", lower, -Infinity), read("upper", upper, Infinity)];
  return { lower: low ?? high?.map(() => -Infinity), upper: high ?? low?.map(() => Infinity) };
}

function readConstant(subject: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  const message = `The constant ${show(subject)} is ${show(value)}. Give a finite number.`;
  throw refusal(message, { option: "constants", subject });
}

function readFormula(options: Options): TargetReading {
  const { formula, variables, constants, data, parse, prior } = readOptions(
    "A formula target",
    options,
    FORMULA_KEYS,
  );
  if (typeof formula !== "string") throw invalid("formula", formula, 'a text, such as "-x^2 / 2"');
  const values = or(constants, {});
  if (!isRecord(values)) throw invalid("constants", values, "an object, such as { radius: 2 }");
  const constantNames = Object.keys(values);
  const kept = data === undefined ? data : keepData(data);
  const reading = readData(kept, formula, readParseOptions("parse", parse));
  const spec = {
    formula,
    names: readNames("variables", variables),
    data: reading.data,
    prior: readBoolean("prior", or(prior, false)),
    constantNames,
    constantValues: Float64Array.from(constantNames, (name) => readConstant(name, values[name])),
    ...readBounds(options),
  };
  const { data: _, ...rest } = options;
  return { spec, option: { ...snapshot(rest), ...(kept && { data: kept }) }, data: reading };
}

function readCallbacks(options: Options): TargetReading {
  // An instance of a class has fields of its own, which are no misspelt options.
  const plain = [Object.prototype, null].includes(Object.getPrototypeOf(options));
  if (plain) readOptions("A callback target", options, CALLBACK_KEYS);
  const bound = <T>(name: string): T =>
    readFunction<() => unknown>(name, options[name]).bind(options) as T;
  const logDensity = bound<Callbacks["logDensity"]>("logDensity");
  const hasGradient = options.gradient !== undefined;
  const gradient = hasGradient ? bound<Callbacks["gradient"]>("gradient") : undefined;
  const named = isList(options.names) ? options.names.length : undefined;
  const dimension = readInteger("dimension", or(options.dimension, named), 1, LIMITS.dimension);
  const bounds = readBounds(options);
  const spec = {
    dimension,
    hasGradient,
    checkGradient: readBoolean("checkGradient", or(options.checkGradient, true)) && hasGradient,
    names: readNames("names", options.names, dimension),
    ...bounds,
  };
  return { spec, option: options, callbacks: { dimension, ...bounds, logDensity, gradient } };
}

export function readTarget(value: unknown): TargetReading {
  const options = typeof value === "string" ? { name: value } : value;
  if (isRecord(options)) {
    if ("formula" in options) return readFormula(options);
    if ("logDensity" in options) return readCallbacks(options);
    if (typeof options.name === "string") return readBuiltIn(options.name, options);
    readOptions("target", options, ["name", ...FORMULA_KEYS, ...CALLBACK_KEYS]);
  }
  throw refusal(
    `target is ${show(value)}. Give a name such as "banana", { name, ...its options }, ` +
      "{ formula } or { dimension, logDensity }.",
    { option: "target" },
  );
}
