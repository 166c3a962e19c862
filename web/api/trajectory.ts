// The path of one particle.
import { type Model, withModel } from "./model.js";
import { DYNAMICS_KEYS, readDynamics } from "./options/dynamics.js";
import {
  invalid,
  LIMITS,
  or,
  readArguments,
  readInteger,
  readNumber,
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
  "sign",
  "subdivisions",
  "tempering",
];

function readSign(value: unknown): 1 | -1 {
  if (value === 1 || value === -1) return value;
  throw invalid("sign", value, "1 or -1");
}

export function traceTrajectory(
  { handle, dimension }: Model,
  options: Omit<TrajectoryOptions, "target">,
): Trajectory {
  return handle.trajectory({
    ...readDynamics(options, dimension),
    stepSize: readNumber("stepSize", options.stepSize),
    steps: readInteger("steps", options.steps, 0, LIMITS.steps),
    subdivisions: readInteger("subdivisions", or(options.subdivisions, 1), 1, LIMITS.subdivisions),
    sign: readSign(or(options.sign, 1)),
    tempering: readNumber("tempering", or(options.tempering, 1)),
    position: readVector("position", options.position, dimension),
    momentum: readVector("momentum", options.momentum, dimension),
  });
}

/** Follows one particle for `steps` leapfrog steps. */
export async function trajectory(options: TrajectoryOptions): Promise<Trajectory> {
  const given = readArguments("trajectory()", options, KEYS);
  return withModel(given.target, (model) => traceTrajectory(model, given));
}
