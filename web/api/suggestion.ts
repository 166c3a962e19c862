// The settings that a figure opens on, from a pilot run's tuning.

import { search } from "../engine/slices.js";
import type { SuggestionSpec } from "../engine/types.js";
import type { Model } from "./model.js";
import type { Tuning } from "./tuning.js";

export interface Suggestion extends Omit<SuggestionSpec, "preconditioner"> {
  preconditioner?: number[];
}

const read = ({ preconditioner: [...scales], ...path }: SuggestionSpec): Suggestion =>
  scales.length > 0 ? { ...path, preconditioner: scales } : path;

/** Each of the `tunings` has a diagonal F. */
export function suggestPath({ engine }: Model, tunings: Tuning[]): Suggestion {
  const stepSizes = tunings.map(({ stepSize }) => stepSize);
  const diagonals = tunings.flatMap(({ preconditioner }) => preconditioner as number[]);
  return read(engine.suggestPath({ stepSizes, diagonals }));
}

export function avoidResonance(
  { engine, handle, structure }: Model,
  path: Suggestion & { position: Float64Array },
  signal?: AbortSignal,
): Promise<Suggestion> {
  // Stored links replay the field that other targets have.
  const checksField = Number(structure !== undefined);
  return search(engine.openLengthSearch(handle, { ...path, checksField }), signal).then(read);
}
