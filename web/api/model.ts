// A target that lives in the engine.
import { loadEngine } from "../engine/load.js";
import { Owned, using } from "../engine/owned.js";
import type { Engine, Evaluation, ModelHandle, Moments, TargetSpec } from "../engine/types.js";
import { readField } from "./options/dynamics.js";
import { readTarget } from "./options/target.js";
import { invalid, LIMITS, readInteger, readSeed, readVector } from "./options/values.js";
import type { FieldOption, TargetOption, Vector } from "./types.js";

export class Model {
  readonly engine: Engine;
  readonly spec: TargetSpec;
  readonly dimension: number;
  readonly names: readonly string[];
  readonly #owned: Owned<ModelHandle>;

  constructor(engine: Engine, target: TargetOption) {
    this.engine = engine;
    this.spec = readTarget(target);
    this.#owned = new Owned(engine.openModel(this.spec));
    this.names = this.handle.names();
    this.dimension = this.names.length;
  }

  get handle(): ModelHandle {
    return this.#owned.handle;
  }

  evaluate(position: Vector): Evaluation {
    return this.handle.evaluate(readVector("position", position, this.dimension));
  }

  /** The log density of each row. */
  logDensities(points: Float64Array): Float64Array {
    return this.handle.logDensities(points);
  }

  /** The normalised log density of one or two coordinates at each row, where it is known. */
  marginal(coordinates: number[], points: Float64Array): Float64Array | undefined {
    const [first, second] = coordinates;
    if (first === second || coordinates.length > 2 || points.length % coordinates.length !== 0) {
      throw invalid("coordinates", coordinates, "one coordinate, or two different ones");
    }
    for (const index of coordinates) readInteger("A coordinate", index, 0, this.dimension - 1);
    return this.handle.marginal({ coordinates, points });
  }

  exactDraws(count: number, seed: number): Float64Array | undefined {
    readInteger("count", count, 1, Math.floor((10 * LIMITS.count) / this.dimension));
    return this.handle.exactDraws({ count, seed: readSeed(seed) });
  }

  moments(): Moments | undefined {
    return this.handle.moments();
  }

  /** Where the first chain of this seed starts. */
  start(seed: number): Float64Array {
    return this.handle.start({ seed: readSeed(seed) });
  }

  /** G, row by row. */
  fieldMatrix(field: FieldOption): Float64Array {
    return this.handle.fieldMatrix(readField(field, this.dimension));
  }

  dispose(): void {
    this.#owned.dispose();
  }
}

export async function withModel<Result>(
  target: unknown,
  work: (model: Model) => Result | Promise<Result>,
): Promise<Result> {
  return using(new Model(await loadEngine(), target as TargetOption), work);
}

/** The log density, up to a constant, and its gradient. */
export function evaluate(target: TargetOption, position: Vector): Promise<Evaluation> {
  return withModel(target, (model) => model.evaluate(position));
}
