// The path of one particle.
import { type Model, withModel } from "./model.js";
import { DYNAMICS_KEYS, readDynamics } from "./options/dynamics.js";
import {
  LIMITS,
  or,
  readInteger,
  readOptions,
  readPositive,
  readVector,
} from "./options/values.js";
import type { Trajectory, TrajectoryOptions } from "./types.js";

const KEYS = [
  "target",
  ...DYNAMICS_KEYS,
  "stepSize",
  "steps",
  "position",
  "momentum",
  "subdivisions",
];

export function traceTrajectory(
  { handle, dimension }: Model,
  options: Omit<TrajectoryOptions, "target">,
): Trajectory {
  return handle.trajectory({
    ...readDynamics(options, dimension),
    stepSize: readPositive("stepSize", options.stepSize),
    steps: readInteger("steps", options.steps, 0, LIMITS.steps),
    subdivisions: readInteger("subdivisions", or(options.subdivisions, 1), 1, LIMITS.subdivisions),
    position: readVector("position", options.position, dimension),
    momentum: readVector("momentum", options.momentum, dimension),
  });
}

/** Follows one particle for `steps` leapfrog steps. */
export async function trajectory(options: TrajectoryOptions): Promise<Trajectory> {
  const { target } = readOptions("trajectory()", options, KEYS);
  return withModel(target, (model) => traceTrajectory(model, options));
}
