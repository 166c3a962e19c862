// The path of one particle.
import { type OpenTarget, withTarget } from "./open-target.js";
import { PATH_KEYS, readPath } from "./options/dynamics.js";
import { LIMITS, or, readArguments, readInteger, readVector } from "./options/values.js";
import type { Trajectory, TrajectoryOptions } from "./types.js";

const KEYS = [...PATH_KEYS, "momentum", "subdivisions"];

export function traceTrajectory(
  { handle, dimension }: OpenTarget,
  options: Omit<TrajectoryOptions, "target">,
): Trajectory {
  return handle.trajectory({
    ...readPath(options, dimension),
    steps: readInteger("steps", options.steps, 0, LIMITS.steps),
    subdivisions: readInteger("subdivisions", or(options.subdivisions, 1), 1, LIMITS.subdivisions),
    momentum: readVector("momentum", options.momentum, dimension),
  });
}

/** Follows one particle for `steps` leapfrog steps. */
export async function trajectory(options: TrajectoryOptions): Promise<Trajectory> {
  const given = readArguments("trajectory()", options, KEYS);
  return withTarget(given.target, (target) => traceTrajectory(target, given));
}
