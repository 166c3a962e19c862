// The settings that a figure opens on, from a pilot run's tuning.

import { search } from "../engine/slices.js";
import type { SuggestionSpec } from "../engine/types.js";
import type { OpenTarget } from "./open-target.js";
import type { Tuning } from "./tuning.js";

export interface Suggestion extends Omit<SuggestionSpec, "preconditioner"> {
  preconditioner?: number[];
}

const read = ({ preconditioner: [...scales], ...path }: SuggestionSpec): Suggestion =>
  scales.length > 0 ? { ...path, preconditioner: scales } : path;

/** Each of the `tunings` has a diagonal F. */
export function suggestPath({ engine }: OpenTarget, tunings: Tuning[]): Suggestion {
  const stepSizes = tunings.map(({ stepSize }) => stepSize);
  const diagonals = tunings.flatMap(({ preconditioner }) => preconditioner as number[]);
  return read(engine.suggestPath({ stepSizes, diagonals }));
}

export function avoidResonance(
  { engine, handle, structure }: OpenTarget,
  path: Suggestion & { position: Float64Array },
  signal?: AbortSignal,
): Promise<Suggestion> {
  // Only a model's field is checked for resonance. Links to other targets must replay as they were.
  const checksField = structure !== undefined;
  return search(new engine.LengthSearch(handle, { ...path, checksField }), signal).then(read);
}
