// Readers of single values. Each error names the option, the value and the remedy.
import { MhmcError, refusal } from "../../engine/errors.js";
import * as core from "../../engine/generated/constants.js";
import { isList, show } from "../../engine/show.js";
import type { CustomSampler } from "../custom-types.js";
import { suggest } from "./suggest.js";

export { isList, show };

export type Options = Readonly<Record<string, unknown>>;

/** The limits that docs/limits.md states. */
export const LIMITS = {
  dimension: core.maxDimension,
  denseDimension: core.maxDenseDimension,
  steps: core.maxSteps,
  chains: 10_000,
  draws: 1_000_000_000,
  warmup: 10_000_000,
  thin: 1_000_000,
  count: 1_000_000,
  /** Columns or rows of a proposal density. */
  rasterSide: 2048,
  planes: 100_000,
  workers: 64,
  raceDimension: core.maxRaceDimension,
  raceSamplers: 100,
  effort: 100,
  maxDepth: core.maxDepth,
  /** Chains times coordinates, and again with a dense F. The engine's memory is 32-bit. */
  liveValues: 4_000_000,
  /** Chains times coordinates, when running moments are kept: each holds a set of batch sums. */
  runningMoments: 500_000,
  subdivisions: core.maxSubdivisions,
  /** Numbers in the draws and statistics of one result, which come to 1.6 GB. */
  storedValues: 200_000_000,
} as const;

const TARGET_KEYS =
  /^(formula|data|parse|prior|variables|constants|lower|upper|dimension|logDensity|gradient)$/;

export function isRecord(value: unknown): value is Options {
  return typeof value === "object" && value !== null && !isList(value);
}

/** It is code, which may keep state of its own, so it is never copied. */
export function isCustomSampler(value: unknown): value is CustomSampler {
  return isRecord(value) && typeof value.transition === "function";
}

/** Whether an object is a literal, of this realm or another, and no instance of a class. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function invalid(option: string, value: unknown, wanted: string): MhmcError {
  return refusal(`${option} is ${show(value)}. Give ${wanted}.`, { option });
}

/** `what` is the option itself, or a phrase such as "The length of init". */
export function overLimit(
  what: string,
  value: number,
  limit: number,
  { option, remedy = "" }: { option?: string; remedy?: string } = {},
): MhmcError {
  const message = `${what} is ${value}, and the limit is ${limit.toLocaleString("en")}. ${remedy}`;
  return new MhmcError("limit-exceeded", message.trim(), { option });
}

export function requireLength(option: string, { length }: ArrayLike<unknown>, limit: number): void {
  if (length > limit) throw overLimit(`The length of ${option}`, length, limit, { option });
}

/** `value`, or `fallback` if it was left out. Unlike `??`, this lets null through to be refused. */
export function or(value: unknown, fallback: unknown): unknown {
  return value === undefined ? fallback : value;
}

export function readOptions(owner: string, value: unknown, known: readonly string[]): Options {
  if (!isRecord(value)) {
    throw refusal(`The argument of ${owner} is ${show(value)}. Give an object of options.`);
  }
  for (const key of Object.keys(value)) {
    if (!known.includes(key)) {
      const misplaced = known.includes("target") && TARGET_KEYS.test(key);
      const { remedy, ...details } = misplaced
        ? { remedy: "It goes inside target." }
        : suggest(key, known);
      const message = `${owner} has no option ${show(key)}. ${remedy}`;
      throw new MhmcError("unknown-option", message, { option: key, ...details });
    }
  }
  return value;
}

export function readNumber(option: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw invalid(option, value, "a finite number");
}

export function readPositive(option: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw invalid(option, value, "a finite number above 0");
}

export function readInteger(option: string, value: unknown, least: number, limit: number): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < least) {
    throw invalid(option, value, `a whole number from ${least}`);
  }
  if (value > limit) throw overLimit(option, value, limit, { option });
  return value;
}

export function readBoolean(option: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw invalid(option, value, "true or false");
}

export function readChoice<const T extends string>(
  option: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  const { remedy, ...details } = suggest(typeof value === "string" ? value : "", choices);
  throw refusal(`${option} is ${show(value)}. ${remedy}`, { option, ...details });
}

export function copyNumbers(
  option: string,
  from: ArrayLike<unknown>,
  to: Float64Array,
  at: number,
): void {
  for (let i = 0; i < from.length; i++) {
    const entry = from[i];
    to[at + i] = Number.isFinite(entry) ? (entry as number) : readNumber(`${option}[${i}]`, entry);
  }
}

/** A list of `length` finite numbers, or of any length within the limit. */
export function readVector(option: string, value: unknown, length?: number): Float64Array {
  if (!isList(value) || value.length === 0 || value.length !== (length ?? value.length)) {
    const count = length === undefined ? "" : `${length} `;
    throw invalid(option, value, `a list of ${count}number${length === 1 ? "" : "s"}`);
  }
  requireLength(option, value, LIMITS.dimension);
  const vector = new Float64Array(value.length);
  copyNumbers(option, value, vector, 0);
  return vector;
}

/** Copies a point to `to`. Its numbers need not be finite, as a path may have overflowed. */
export function copyPoint(
  option: string,
  value: unknown,
  length: number,
  to: Float64Array,
  at: number,
): void {
  if (!isList(value) || value.length !== length) readVector(option, value, length);
  for (let i = 0; i < length; i++) {
    const entry = (value as ArrayLike<unknown>)[i];
    to[at + i] = typeof entry === "number" ? entry : readNumber(`${option}[${i}]`, entry);
  }
}

/** `count` rows of `width` numbers, end to end. */
export function readRows(
  option: string,
  value: unknown,
  count: number,
  width: number,
): Float64Array {
  if (!isList(value) || value.length !== count) {
    throw invalid(option, value, `${count} rows of ${width} numbers`);
  }
  const rows = new Float64Array(count * width);
  for (let i = 0; i < count; i++)
    rows.set(readVector(`${option}[${i}]`, value[i], width), i * width);
  return rows;
}

export function readSeed(value: unknown): number {
  if (value === undefined) return Math.floor(Math.random() * 2 ** 32);
  return readInteger("seed", value, 0, Number.MAX_SAFE_INTEGER);
}

export function readSignal(value: unknown): AbortSignal | undefined {
  if (value === undefined) return undefined;
  if (!isRecord(value) || typeof value.throwIfAborted !== "function") {
    throw invalid("signal", value, "an AbortSignal, such as controller.signal");
  }
  const signal = value as unknown as AbortSignal;
  signal.throwIfAborted();
  return signal;
}

/** A deep copy of lists and plain objects, so that what the caller does later changes nothing. */
export function snapshot<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== "object" || value === null || isCustomSampler(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  // No option takes a longer list, so its reader will refuse it.
  if (isList(value) ? value.length > LIMITS.count : !isPlain(value)) return value;
  // Until its copy is made, a value that holds itself stands for itself.
  copies.set(value, value);
  const copy = isList(value)
    ? Array.from(value, (item) => snapshot(item, copies))
    : Object.fromEntries(Object.entries(value).map(([k, item]) => [k, snapshot(item, copies)]));
  copies.set(value, copy);
  return copy as T;
}

/** Whether two options hold the same numbers and texts, in the same shape. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (isList(a) && isList(b)) {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!isSameValue(a[i], b[i])) return false;
    return true;
  }
  if (!isRecord(a) || !isRecord(b)) return a === b;
  return isPlain(a) && isSameValue(Object.entries(a), Object.entries(b));
}

/** A public function's options, as they are at the call. `readTarget` copies the target. */
export function readArguments<T>(owner: string, value: T, known: readonly string[]): T & Options {
  const options = readOptions(owner, value, known);
  const entries = known
    .filter((key) => key in options)
    .map((key) => {
      const item = options[key];
      if (key === "target" || key === "signal" || isCustomSampler(item)) return [key, item];
      return [key, snapshot(isRecord(item) && Object.keys(item).length > 0 ? { ...item } : item)];
    });
  return Object.fromEntries(entries);
}

export function readFunction<T>(option: string, value: unknown): T {
  if (typeof value === "function") return value as T;
  throw invalid(option, value, "a function");
}
