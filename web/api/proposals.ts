// The proposal distribution from one point.
import { Owned, using } from "../engine/owned.js";
import { runInSlices } from "../engine/slices.js";
import type { CloudHandle } from "../engine/types.js";
import { type Model, withModel } from "./model.js";
import { readKernelName } from "./options/algorithm.js";
import { PATH_KEYS, readPath } from "./options/dynamics.js";
import {
  LIMITS,
  or,
  readArguments,
  readInteger,
  readSeed,
  readSignal,
  readVector,
} from "./options/values.js";
import type { Algorithm, JumpOptions, ProposalOptions, Proposals, Vector } from "./types.js";

const KEYS = [...PATH_KEYS, "count", "seed", "signal", "algorithm"];

/** A cloud needs `steps` only for `tempering`: it goes as far as it is scheduled to. */
export type CloudOptions = Omit<ProposalOptions, "target" | "steps" | "algorithm"> & {
  algorithm?: Algorithm | undefined;
  steps?: number | undefined;
};

/** Particles that leave one point together, each with its own random momentum. */
export class ProposalCloud {
  readonly seed: number;
  readonly #dimension: number;
  readonly #owned: Owned<CloudHandle>;

  constructor(model: Model, options: CloudOptions) {
    const name = readKernelName(options);
    this.#dimension = model.dimension;
    this.seed = readSeed(options.seed);
    this.#owned = new Owned(
      model.engine.openCloud(model.handle, {
        ...readPath(options, model.dimension, true),
        count: readInteger("count", or(options.count, 1000), 1, LIMITS.count),
        seed: this.seed,
        steps: options.steps ?? 0,
        kernel: name === options.algorithm ? name : "",
      }),
    );
  }

  /** For work in slices: `schedule` steps, then `resume` until it is true. */
  get handle(): CloudHandle {
    return this.#owned.handle;
  }

  /** Puts every particle at `position` with the momentum that it first drew. */
  restart(position: Vector): void {
    this.handle.restart(readVector("position", position, this.#dimension));
  }

  read(): Proposals {
    return this.handle.read();
  }

  dispose(): void {
    this.#owned.dispose();
  }
}

/** The ends of `count` trajectories or jumps from one point, and the seed of their momenta. */
export async function proposals(
  options: ProposalOptions | JumpOptions,
): Promise<Proposals & { seed: number }> {
  const given = readArguments("proposals()", options as ProposalOptions, KEYS);
  const isHmc = or(given.algorithm, "hmc") === "hmc";
  const steps = isHmc ? readInteger("steps", given.steps, 0, LIMITS.steps) : 1;
  const signal = readSignal(given.signal);
  return withModel(given.target, (model) =>
    using(new ProposalCloud(model, given), async (cloud) => {
      await runInSlices(cloud.handle, steps, signal);
      return { ...cloud.read(), seed: cloud.seed };
    }),
  );
}
