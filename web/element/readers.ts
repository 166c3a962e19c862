// Turns an attribute's text, or a property's value, into a checked value. Nothing here needs a DOM.

import { suggest } from "../api/options/suggest.js";
import { readInteger, readPositive } from "../api/options/values.js";
import { EYE_HEIGHTS } from "../draw/camera.js";
import { type ErrorDetails, type MhmcError, refusal } from "../engine/errors.js";
import { excerpt, isList, show } from "../engine/show.js";
import { isDrawable } from "../views/target/ranges.js";

/** `name` is the attribute's, for messages. Shapes that depend on the target are the API's to check. */
export type Reader<Value> = (given: unknown, name: string) => Value;

const QUOTE = "[“”„‘’″′«»]";
const QUOTED = new RegExp(`^${QUOTE}(.*)${QUOTE}$`, "s");
const OPEN_QUOTE = new RegExp(`^${QUOTE}`);
const CURLY_DOUBLE_QUOTES = /[\u201c\u201d\u201e\u2033]/g;
const SINGLE_QUOTES = /['\u2018\u2019]/g;
const DASH_BEFORE_DIGIT = /[\u2212\u2013](?=\d)/g;
const WORD_GAPS = /[\s_\u2013]+/g;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const INFINITY = /^[-+]?(inf|infinity|\u221e)$/i;
const DECIMAL_COMMA = /^[-+]?\d+,\d+[,;]?$/;
const MOST_SLIDER_STEPS = 1000;

/** Word processors turn a hyphen into a minus sign or an en dash. */
const withHyphens = (text: string): string => text.replaceAll("−", "-").replaceAll("–", "-");

export function refuse(
  name: string,
  given: unknown,
  remedy: string,
  details?: ErrorDetails,
): MhmcError {
  return refusal(`${name} is ${show(given)}. ${remedy}`, { option: name, ...details });
}

/** Trims text, and takes off the curly quotes that a blog engine put round it. */
export function tidy(given: unknown, name: string): unknown {
  if (typeof given !== "string") return given;
  const text = given.trim().replace(QUOTED, "$1").trim();
  if (!OPEN_QUOTE.test(text)) return text;
  throw refuse(name, given, 'Curly quotes cut it short: put straight quotes (") round it.');
}

/** `String` would throw on an object that has no `toString` method. */
export const wordOf = (given: unknown): string =>
  typeof given === "object" ? show(given) : String(given).toLowerCase();

type Json = `${"[" | "{"}${string}`;

const isJson = (given: unknown): given is Json => typeof given === "string" && /^[[{]/.test(given);

function parseJson(text: string, name: string): unknown {
  const straight = text.replace(CURLY_DOUBLE_QUOTES, '"').replace(DASH_BEFORE_DIGIT, "-");
  try {
    return JSON.parse(straight.includes('"') ? straight : straight.replace(SINGLE_QUOTES, '"'));
  } catch {
    throw refuse(name, text, 'It is not valid JSON, in which names have quotes: {"name": 1}.');
  }
}

function toNumber(given: unknown, name: string): number {
  if (typeof given === "number" && !Number.isNaN(given)) return given;
  const text = typeof given === "string" ? withHyphens(given) : "";
  if (NUMBER.test(text)) return Number(text);
  if (INFINITY.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const remedy = DECIMAL_COMMA.test(text)
    ? `Write decimals with a point, as in ${excerpt(text.replace(",", "."))}, and lists with spaces.`
    : "Give a number, such as 0.5.";
  throw refuse(name, given, remedy);
}

export const number: Reader<number> = (given, name) => {
  const value = toNumber(given, name);
  if (Number.isFinite(value)) return value;
  throw refuse(name, given, "Give a finite number.");
};

export const positive: Reader<number> = (given, name) => readPositive(name, number(given, name));

export const whole =
  (least: number): Reader<number> =>
  (given, name) => {
    if (typeof given !== "string" || NUMBER.test(given)) {
      return readInteger(name, number(given, name), least, Infinity);
    }
    throw refuse(name, given, `Give a whole number from ${least}, in digits alone.`);
  };

export const text: Reader<string> = (given, name) => {
  if (typeof given === "string") return given;
  throw refuse(name, given, "Give a text.");
};

function truthOf(given: unknown, name: string): boolean | undefined {
  const word = wordOf(given);
  if (["", name, "true", "yes", "on", "1"].includes(word)) return true;
  return ["false", "no", "off", "0"].includes(word) ? false : undefined;
}

export const flagOr =
  <Value>(read: Reader<Value>): Reader<Value | boolean> =>
  (given, name) =>
    truthOf(given, name) ?? read(given, name);

export const flag = flagOr<never>((given, name) => {
  throw refuse(name, given, 'Give "true" or "false", or no value.');
});

export const oneOf =
  <Word extends string>(words: readonly Word[]): Reader<Word> =>
  (given, name) => {
    const word = text(given, name).toLowerCase() as Word;
    if (words.includes(word)) return word;
    const { remedy, ...details } = suggest(word, words);
    throw refuse(name, given, remedy, details);
  };

/** The items of an array, of a JSON array, or of a text with spaces or commas between them. */
function items(given: unknown, name: string): unknown[] {
  const value = isJson(given) ? parseJson(given, name) : given;
  if (isList(value)) return Array.from(value);
  if (typeof value === "number") return [value];
  if (typeof value !== "string") throw refuse(name, given, "Give a list.");
  return value.split(/[\s,;]+/).filter(Boolean);
}

export const listOf =
  <Item>(read: Reader<Item>): Reader<Item[]> =>
  (given, name) =>
    items(given, name).map((item) => read(item, name));

/** "1,2" alone is a pair, as frameworks write arrays. In "0,5 1,5" the commas are decimal. */
function numeric<Item>(read: Reader<Item>): Reader<Item[]> {
  return (given, name) => {
    const words = typeof given === "string" && !isJson(given) ? given.split(/\s+/) : [];
    if (words.length > 1) for (const word of words) if (DECIMAL_COMMA.test(word)) read(word, name);
    return listOf(read)(given, name);
  };
}

export const numbers = numeric(number);

/** One value, or a list with one for each panel. */
export const oneOrMore =
  <Item>(read: Reader<Item>): Reader<Item | Item[]> =>
  (given, name) => {
    const isOne = typeof given === "string" ? DECIMAL_COMMA.test(given) : !isList(given);
    const values = isOne ? [] : numeric(read)(given, name);
    return values.length > 1 ? values : (values[0] ?? read(given, name));
  };

/** JSON has no infinity, so `null` is an open end too. */
export const limits =
  (open: number): Reader<number[]> =>
  (given, name) =>
    numeric((item) => toNumber(item ?? open, name))(given, name);

export const range: Reader<[number, number]> = (given, name) => {
  const [low, high, ...more] = numbers(given, name);
  if (isDrawable([low, high]) && more.length === 0) return [low, high];
  throw refuse(name, given, 'Give two numbers, the lower first and clearly apart, such as "-3 3".');
};

export const camera: Reader<[number, number]> = (given, name) => {
  const [turn, height, ...more] = numbers(given, name);
  const [lowest, highest] = EYE_HEIGHTS;
  const isInRange = Number.isFinite(turn) && height >= lowest && height <= highest;
  if (isInRange && more.length === 0) return [turn, height];
  const remedy = `Give two angles in degrees: the turn, and a height from ${lowest} to ${highest}.`;
  throw refuse(name, given, remedy);
};

/** A list of numbers, or any JSON, which goes to the API as it is. */
const numbersOrJson: Reader<unknown> = (given, name) => {
  if (isJson(given)) return parseJson(given, name);
  return typeof given === "object" ? given : numbers(given, name);
};

/** A diagonal or a matrix. For a word, `number` would ask for one number, which is too few. */
export const scaling: Reader<unknown> = (given, name) => {
  const isWords = typeof given === "string" && !isJson(given);
  if (!isWords || /^[^a-z]*\d/i.test(given)) return numbersOrJson(given, name);
  const remedy =
    'Give one number for each coordinate, such as "1 4", or a matrix: [[2, 1], [1, 2]].';
  throw refuse(name, given, remedy);
};

const strength: Reader<number | "auto"> = (given, name) =>
  /^auto$/i.test(String(given)) ? "auto" : number(given, name);

/** Text with a letter in it is a formula, unless it is a list of strengths. */
const isFormula = (text: string) =>
  withHyphens(text)
    .split(/[\s,;]+/)
    .some((word) => /[a-z]/i.test(word) && !/^(auto|[-+]?[\d.]+e[-+]?\d+)$/i.test(word));

export const field: Reader<unknown> = (given, name) => {
  const isWords = typeof given === "string" && !isJson(given);
  if (isWords && isFormula(given)) return { formula: given };
  if (isWords && DECIMAL_COMMA.test(given)) number(given, name);
  const value = isWords ? numeric(strength)(given, name) : numbersOrJson(given, name);
  if (!isList(value)) return value;
  if (value.length === 0) throw refuse(name, given, "Give at least one strength.");
  return value.length === 1 && typeof value[0] !== "object" ? value[0] : value;
};

export const numberOrJson: Reader<unknown> = (given, name) =>
  isJson(given) || typeof given === "object" ? numbersOrJson(given, name) : number(given, name);

export const target: Reader<unknown> = (given, name) => {
  const value = isJson(given) ? parseJson(given, name) : given;
  if (typeof value === "string") return value.toLowerCase().replace(WORD_GAPS, "-");
  const named = value as { name?: unknown };
  const isBuiltIn = typeof named.name === "string" && !("logDensity" in Object(value));
  return isBuiltIn ? { ...named, name: String(named.name).toLowerCase() } : value;
};

/** A CSV file's text is the API's to read, with its quotes and spaces as they are. */
export const data: Reader<unknown> = (given, name) =>
  typeof given === "string" && /^\s*(\{|\[\s*\{)/.test(given)
    ? parseJson(given.trim(), name)
    : given;

export const json: Reader<unknown> = (given, name) =>
  typeof given === "string" ? parseJson(given, name) : given;

/** The entries of an object, or of a text such as "a=1 b=2". Undefined for anything else. */
function pairsOf(value: unknown, equals: RegExp): [string, unknown][] | undefined {
  let pairs: unknown[][] | undefined;
  if (typeof value === "string") {
    const joined = value.split(equals).map((part) => part.trim());
    const words = joined.join("=").split(/[\s;]+|,(?!\d)/);
    pairs = words.filter(Boolean).map((word) => word.split("="));
  } else if (typeof value === "object" && value && !isList(value)) pairs = Object.entries(value);
  const isWhole = pairs?.every((pair) => pair.length === 2 && pair[0]);
  return isWhole ? (pairs as [string, unknown][]) : undefined;
}

export const constants: Reader<Record<string, number>> = (given, name) => {
  const pairs = pairsOf(isJson(given) ? parseJson(given, name) : given, /[=:]/);
  if (!pairs) throw refuse(name, given, 'Give names and values, such as "a=1 b=2".');
  return Object.fromEntries(
    pairs.map(([key, item]) => [key, number(item, `The constant ${excerpt(key)}`)]),
  );
};

function sliderRange(given: unknown, name: string): number[] {
  const parts = typeof given === "string" ? given.split(":") : given;
  if (!isList(parts) || parts.length < 2 || parts.length > 3) {
    throw refuse(name, given, "Give its two ends, as in 1:9, or those and a step, as in 1:9:0.5.");
  }
  const range = Array.from(parts, (part) => number(part, name));
  const [low, high, step] = range;
  const text = range.join(":");
  if (!isDrawable([low, high])) throw refuse(name, text, "Give the lower end first, and a higher.");
  const count = (high - low) / step;
  if (step === undefined || (count >= 1 && count <= MOST_SLIDER_STEPS)) return range;
  throw refuse(
    name,
    text,
    `The last number is the step. It must fit 1 to ${MOST_SLIDER_STEPS} times.`,
  );
}

export const sliders: Reader<Record<string, number[]>> = (given, name) => {
  const value = isJson(given) ? parseJson(given, name) : given;
  const pairs = pairsOf(typeof value === "string" ? value.replace(/\s*:\s*/g, ":") : value, /=/);
  if (!pairs) throw refuse(name, given, 'Give names and ranges, such as "a=1:9 s=0.1:2".');
  const ranges = Object.fromEntries(pairs);
  if (Object.keys(ranges).length < pairs.length) throw refuse(name, given, "Give each name once.");
  return Object.fromEntries(
    pairs.map(([key, range]) => [key, sliderRange(range, `The slider ${excerpt(key)}`)]),
  );
};

export const steps: Reader<number | "nuts"> = (given, name) =>
  typeof given === "string" && /^[a-z]/i.test(given)
    ? oneOf(["nuts"] as const)(given, name)
    : whole(1)(given, name);

export const sign: Reader<1 | -1 | "both"> = (given, name) => {
  const word = withHyphens(wordOf(given));
  if (word === "both") return word;
  if (/^(\+?1|\+)$/.test(word)) return 1;
  if (/^-1?$/.test(word)) return -1;
  throw refuse(name, given, 'Give 1, -1 or "both".');
};

/** Text that reads back as `value`; null for no attribute, as when there is no such text. */
export function write(value: unknown): string | null {
  if (value === undefined || value === null || value === false) return null;
  if (value === true) return "";
  if (typeof value !== "object" || value instanceof URL) return String(value);
  if ("logDensity" in value || ("formula" in value && Object(value).data)) return null;
  const list = isList(value) ? Array.from(value) : [];
  const isWord = (item: unknown) => typeof item !== "object" && /^[^\s,;[{]+$/.test(String(item));
  if (list.length > 0 && list.every(isWord)) return list.join(" ");
  try {
    // JSON has no infinity, but reads a number that overflows as one.
    return JSON.stringify(value, (_, item) => {
      if (item === Infinity || item === -Infinity) return `\0${Math.sign(item)}`;
      return isList(item) ? Array.from(item) : item;
    }).replace(/"\\u0000(-?1)"/g, "$1e999");
  } catch {
    return null;
  }
}
