// Reads the options that overrule the reader's guesses.
import { type MhmcError, refusal } from "../../engine/errors.js";
import { invalid, isRecord, readOptions, show, snapshot } from "../options/values.js";
import type { ParseOptions } from "./types.js";

const KEYS = ["separator", "decimal", "skip", "missing"];

export const refuse = (reason: string): MhmcError =>
  refusal(`data ${reason}`, { option: "data", reason });

const isLine = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 1;

const isRange = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(isLine) && value[0] <= value[1];

/** `owner` names the function or the option that was given them. */
export function readParseOptions(owner: string, value: unknown = {}): ParseOptions {
  if (!isRecord(value)) throw invalid(owner, value, 'options, such as { separator: ";" }');
  const options = snapshot({ ...readOptions(owner, value, KEYS) });
  const { separator = ",", decimal = ".", skip = 0, missing = [] } = options;
  if (typeof separator !== "string" || !/^[^"\r\n]$/.test(separator)) {
    throw invalid("separator", separator, `one character, such as ";" or ${show("\t")}`);
  }
  if (decimal !== "." && decimal !== ",") throw invalid("decimal", decimal, '"." or ","');
  const isLines = Array.isArray(skip) && skip.every((each) => isLine(each) || isRange(each));
  if (skip !== 0 && !isLine(skip) && !isLines) {
    const wanted = "the number of lines above the header, or lines from 1, such as [1, [40, 60]]";
    throw invalid("skip", skip, wanted);
  }
  if (!Array.isArray(missing) || missing.some((each) => typeof each !== "string")) {
    throw invalid("missing", missing, 'a list of texts, such as ["NA", "-999"]');
  }
  return options;
}

/** The lines that `skip` names, as ranges in order. */
export function skippedRanges(skip: ParseOptions["skip"] = 0): (readonly [number, number])[] {
  if (typeof skip === "number") return skip > 0 ? [[1, skip]] : [];
  return skip
    .map((each) => (typeof each === "number" ? ([each, each] as const) : each))
    .sort((a, b) => a[0] - b[0]);
}
