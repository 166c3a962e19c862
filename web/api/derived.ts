// Expressions of a model's parameters, parts and data, evaluated at its draws.
import { refusal } from "../engine/errors.js";
import { Owned } from "../engine/owned.js";
import { yieldToEventLoop } from "../engine/slices.js";
import type { DatumSpec } from "../engine/types.js";
import { keepData } from "./data/keep.js";
import { cellOptions, dataWarnings, readData } from "./data/read.js";
import type { OpenTarget } from "./open-target.js";
import { invalid, LIMITS, overLimit, show } from "./options/values.js";
import type { FormulaTarget } from "./types.js";
import type { Warning } from "./warning-types.js";

export interface OpenDerived {
  /** One for each value of the expression. */
  readonly names: readonly string[];
  readonly warnings: readonly Warning[];
  /** Whether a fitted column stands where new data were meant to. The first warning says why. */
  readonly missesData: boolean;
  /** A row of values for each row of `points`. */
  evaluate(points: Float64Array): Float64Array;
  dispose(): void;
}

/** What `openDerived` needs of a model, which may have been disposed of. */
export type Fitted = Pick<OpenTarget, "engine" | "spec" | "option" | "dimension" | "structure">;

/** The columns of `data` replace the model's of the same names. */
export function openDerived(model: Fitted, expression: unknown, data?: unknown): OpenDerived {
  const { engine, spec, dimension } = model;
  if (!model.structure) {
    throw refusal('derive needs a model: a formula that holds a "~".');
  }
  if (typeof expression !== "string")
    throw invalid("expression", expression, 'a text, such as "a + b"');
  const { formula, data: fitted, parse } = model.option as FormulaTarget & { data?: string };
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
  const owned = new Owned(new engine.Derived(target, { expression, data: fresh.data }));
  return {
    names: owned.handle.names(),
    warnings: [...owned.handle.warnings(), ...doubts],
    missesData: owned.handle.missesData(),
    evaluate: (points) => owned.handle.evaluate({ points, dimension }),
    dispose: () => owned.dispose(),
  };
}

/** For each value of the expression, a column that matches those of `positions`. */
export async function deriveColumns(
  derived: OpenDerived,
  positions: readonly Float64Array[],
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
    derived.evaluate(point).forEach((value, k) => {
      (columns[k] as Float64Array)[draw] = value;
      if (Number.isFinite(value)) return;
      const message = `${show(names[k])} is ${value} at draw ${draw}. Give an expression that is always finite.`;
      throw refusal(message, { option: "expression" });
    });
    await yieldToEventLoop();
  }
  return columns;
}
