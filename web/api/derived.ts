// Expressions of a model's parameters, parts and data, evaluated at its draws.
import { MhmcError } from "../engine/errors.js";
import { Owned } from "../engine/owned.js";
import { keepData, readData } from "./data/read.js";
import { refuse } from "./data/table.js";
import type { Model } from "./model.js";
import { invalid } from "./options/values.js";
import type { FormulaTarget } from "./types.js";

export interface OpenDerived {
  /** One for each value of the expression. */
  readonly names: readonly string[];
  /** A row of values for each row of `points`. */
  evaluate(points: Float64Array): Float64Array;
  dispose(): void;
}

/** What `openDerived` needs of a model, which may have been disposed of. */
export type Fitted = Pick<Model, "engine" | "spec" | "option" | "dimension" | "structure">;

/** The columns of `data` replace the model's of the same names. */
export function openDerived(model: Fitted, expression: unknown, data?: unknown): OpenDerived {
  const { engine, spec, dimension } = model;
  if (!model.structure) {
    throw new MhmcError("invalid-option", 'derive needs a model: a formula that holds a "~".');
  }
  if (typeof expression !== "string")
    throw invalid("expression", expression, 'a text, such as "a + b"');
  const { formula, data: fitted } = model.option as FormulaTarget & { data?: string };
  const text = `${formula}\n${expression}`;
  const fresh = data === undefined ? [] : readData(keepData(data), text);
  if (fresh.length > 0 && !fresh.some(({ name }) => text.includes(name))) {
    throw refuse("has no column that the model or the expression names.");
  }
  // The fitted data are read again only for a column that the model itself does not name.
  const known = spec.data as typeof fresh;
  const isUnread = known.some(({ name }) => expression.includes(name) && !formula.includes(name));
  const target = isUnread ? { ...spec, data: readData(fitted, text) } : spec;
  const owned = new Owned(engine.openDerived(target, { expression, data: fresh }));
  return {
    names: owned.handle.names(),
    evaluate: (points) => owned.handle.evaluate({ points, dimension }),
    dispose: () => owned.dispose(),
  };
}
