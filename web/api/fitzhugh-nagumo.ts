// The neuron model's curves, to draw beside its data or to simulate new data.
import { loadEngine } from "../engine/load.js";
import type { Readings } from "../engine/types.js";
import { readVector } from "./options/values.js";
import type { Vector } from "./types.js";

/** V and R at each of `times` for the parameters `[a, b, c]`, by the target's own solver. */
export async function solveFitzHughNagumo(position: Vector, times: Vector): Promise<Readings> {
  const request = { position: readVector("position", position, 3), t: readVector("times", times) };
  return (await loadEngine()).solveFitzHughNagumo(request);
}
