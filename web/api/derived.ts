// What is computed at each of a run's draws: an expression, or a model's new observations.
import { detailsOf, MhmcError, refusal } from "../engine/errors.js";
import { Owned } from "../engine/owned.js";
import { yieldToEventLoop } from "../engine/slices.js";
import type { DatumSpec, SimulationSpec } from "../engine/types.js";
import { keepData } from "./data/keep.js";
import { cellOptions, dataWarnings, readData } from "./data/read.js";
import type { OpenTarget } from "./open-target.js";
import { readTarget, type TargetReading } from "./options/target.js";
import { invalid, LIMITS, overLimit, show } from "./options/values.js";
import type { FormulaTarget } from "./types.js";
import type { Warning } from "./warning-types.js";

export interface OpenDerived {
  /** One for each value of the expression. */
  readonly names: readonly string[];
  readonly warnings: readonly Warning[];
  /** Whether a fitted column stands where new data were meant to. The first warning says why. */
  readonly missesData: boolean;
  /** A row of values for each row of `points`. Simulation numbers these draws from `first`. */
  evaluate(points: Float64Array, first?: number): Float64Array;
  dispose(): void;
}

/** What `openDerived` needs of a target, which may have been disposed of. */
export type Fitted = Pick<
  OpenTarget,
  "engine" | "spec" | "option" | "dimension" | "names" | "constants" | "structure"
>;

/** A name that an expression can hold: b_1 for b[1], and x2 for a second that is no word at all. */
function writable(name: string, place: number): string {
  const joined = name.replace(/\[(\d+)\]$/, "_$1");
  return /^\p{L}[\p{L}\p{N}_]*$/u.test(joined) ? joined : `x${place + 1}`;
}

/** A model with the coordinates and constants of a target that is none. Its density is not used. */
function modelLike({ names, constants, spec }: Fitted): TargetReading {
  // After "a = 1; a += x", a is listed among the constants, but is no longer 1.
  const changed = `${spec.formula}`.match(/(?<![\p{L}\p{N}_])[\p{L}\p{N}_]+(?=\s*[+-]=)/gu);
  const fixed = Object.entries(constants).filter(([name]) => !changed?.includes(name));
  const statements = [
    ...names.map((name, place) => `${writable(name, place)} ~ normal(0, 1)`),
    ...fixed.map(([name, value]) => `${name} = ${value}`),
  ];
  return readTarget({ formula: statements.join(";") });
}

/** The engine's remedy for an unknown name speaks of a model's parts and data. */
function withoutModelWords(error: unknown): unknown {
  if (!(error instanceof MhmcError) || !error.subject || error.suggestion) return error;
  const reason = `${show(error.subject)} is no coordinate or constant. If it is a part of the formula, write out its definition.`;
  return new MhmcError(error.code, `expression: ${reason}`, { ...detailsOf(error), reason });
}

/** The columns of `data` replace a model's of the same names. */
function openOnData(
  { engine, dimension }: Fitted,
  { spec, option }: Pick<Fitted | TargetReading, "spec" | "option">,
  request: { expression: string } | SimulationSpec,
  data: unknown,
): OpenDerived {
  const { formula, data: fitted, parse } = option as FormulaTarget & { data?: string };
  const expression = "expression" in request ? request.expression : "";
  const text = `${formula}\n${expression}`;
  const known = spec.data as DatumSpec[];
  const fresh =
    data === undefined
      ? readData(data, text)
      : readData(keepData(data), text, cellOptions(parse), known);
  const doubts = dataWarnings(fresh, { used: fresh.data.map(({ name }) => name), grouping: [] });
  // The fitted data are read again only for a column that the model itself does not name.
  const isUnread = known.some(({ name }) => expression.includes(name) && !formula.includes(name));
  const target = isUnread ? { ...spec, data: readData(fitted, text, parse).data } : spec;
  const owned = new Owned(new engine.Derived(target, { ...request, data: fresh.data }));
  return {
    names: owned.handle.names(),
    warnings: [...owned.handle.warnings(), ...doubts],
    missesData: owned.handle.missesData(),
    evaluate: (points, first = 0) => owned.handle.evaluate({ points, dimension, first }),
    dispose: () => owned.dispose(),
  };
}

export function openDerived(source: Fitted, expression: unknown, data?: unknown): OpenDerived {
  if (!source.structure && data !== undefined) {
    const message = 'derive takes data only for a model: a formula that holds a "~".';
    throw refusal(message, { option: "data" });
  }
  if (typeof expression !== "string")
    throw invalid("expression", expression, 'a text, such as "a + b"');
  if (source.structure) return openOnData(source, source, { expression }, data);
  try {
    return openOnData(source, modelLike(source), { expression }, data);
  } catch (error) {
    throw withoutModelWords(error);
  }
}

export function openPredicted(source: Fitted, spec: SimulationSpec, data?: unknown): OpenDerived {
  if (source.structure) return openOnData(source, source, spec, data);
  const message =
    'predict needs a model with observations: a formula with data on the left of a "~". For a function of the coordinates, use derive.';
  throw refusal(message, { option: "target" });
}

/**
 * For each value, a column that matches those of `positions`. `fault` gives the error for a value
 * that is not finite, from the words that say which it is.
 */
export async function deriveColumns(
  derived: OpenDerived,
  positions: readonly Float64Array[],
  fault: (which: string) => MhmcError,
): Promise<Float64Array[]> {
  const { names, warnings } = derived;
  if (derived.missesData) throw refusal(`${warnings[0]?.message}`, { option: "data" });
  const count = positions[0]?.length ?? 0;
  if (count * names.length > LIMITS.storedValues) {
    const what = "The number of derived values";
    throw overLimit(what, count * names.length, LIMITS.storedValues, {
      option: "data",
      remedy: "Give fewer rows of data.",
    });
  }
  const columns = names.map(() => new Float64Array(count));
  const point = new Float64Array(positions.length);
  for (let draw = 0; draw < count; draw++) {
    for (let i = 0; i < point.length; i++) point[i] = positions[i]?.[draw] as number;
    derived.evaluate(point, draw).forEach((value, k) => {
      (columns[k] as Float64Array)[draw] = value;
      if (!Number.isFinite(value)) throw fault(`${show(names[k])} is ${value} at draw ${draw}`);
    });
    await yieldToEventLoop();
  }
  return columns;
}

export const notFinite = (which: string): MhmcError =>
  refusal(`${which}. Give an expression that is always finite.`, { option: "expression" });

export const notSimulated = (which: string): MhmcError =>
  refusal(
    `${which}, since an argument of its distribution is undefined there or out of range, as a negative sd or rate would be. Keep it in range with its prior, or with a link such as exp or inv_logit.`,
    { option: "target" },
  );

/** The engine gives the largest number for a simulated value that overflows. */
export function overflowWarnings(names: readonly string[], columns: Float64Array[]): Warning[] {
  const overflows = (value: number) => Math.abs(value) === Number.MAX_VALUE;
  const first = columns.findIndex((column) => column.some(overflows));
  if (first < 0) return [];
  const count = columns.reduce((sum, column) => sum + column.filter(overflows).length, 0);
  const message = `${count} of the simulated values, the first in ${show(names[first])}, are too large for a number and stand at ±1.8e308. Quantiles short of them hold, but means and sds do not. Narrower priors would prevent it.`;
  return [{ code: "overflow", message }];
}
