// The options of the public functions.

export type { DrawStatistics, Evaluation, Proposals, Trajectory } from "../engine/types.js";

/** An array or a typed array of numbers. */
export type Vector = ArrayLike<number>;
/** A square matrix, as a list of its rows. */
export type Matrix = readonly Vector[];

export type BuiltInTarget =
  | { name: "gaussian"; dimension?: number }
  | { name: "anisotropic"; variances?: Vector }
  | { name: "multiscale-2d" | "multiscale-10d" | "funnel" }
  | { name: "mixture"; mean?: Vector }
  | { name: "banana"; variance?: number; curvature?: number }
  | {
      name: "fitzhugh-nagumo";
      data?: { t: Vector; V?: Vector; R?: Vector };
      /** The standard deviation of the readings' noise. */
      noise?: number;
      observe?: "both" | "V" | "R";
    };

export type TargetName = BuiltInTarget["name"];
export type TargetOption = TargetName | BuiltInTarget;

/** G: a strength for the target's own pattern, a matrix, planes `[i, j, g]`, or a vector in 3-D. */
export type FieldOption = number | Matrix | { planes: readonly Vector[] } | { vector: Vector };

export interface DynamicsOptions {
  /** The magnetic field G. 0, the default, is plain HMC. */
  field?: FieldOption | undefined;
  /** The mass matrix M, or its diagonal. */
  mass?: Matrix | Vector | undefined;
  /** The F block itself, or its diagonal, in place of `mass`. */
  preconditioner?: Matrix | Vector | undefined;
}

export interface TrajectoryOptions extends DynamicsOptions {
  target: TargetOption;
  stepSize: number;
  steps: number;
  position: Vector;
  momentum: Vector;
  /** Points of `arc` to a step. 1 by default. */
  subdivisions?: number | undefined;
}

export interface ProposalOptions extends DynamicsOptions {
  target: TargetOption;
  stepSize: number;
  steps: number;
  position: Vector;
  /** How many trajectories. 1,000 by default. */
  count?: number | undefined;
  seed?: number | undefined;
  /** The field's sign. With "both", even rows have G and odd rows -G. 1 by default. */
  sign?: 1 | -1 | "both" | undefined;
  signal?: AbortSignal | undefined;
}

/** The settings that can change while a sampler runs. */
export interface KernelOptions extends DynamicsOptions {
  stepSize?: number | undefined;
  /** Leapfrog steps to a trajectory. */
  steps?: number | undefined;
  /** Each trajectory scales the step size by a uniform factor within 1 ± jitter. */
  jitter?: number | undefined;
}

export interface SamplerOptions extends KernelOptions {
  target: TargetOption;
  /** 4 by default. */
  chains?: number | undefined;
  /** Transitions to drop at the start. */
  warmup?: number | undefined;
  /** One point, or one for each chain. */
  init?: Vector | readonly Vector[] | undefined;
  /** A whole number from 0. Random if left out, and always reported. */
  seed?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface Progress {
  /** Finished transitions of all chains, warm-up included. */
  done: number;
  total: number;
  /** `done / total` */
  fraction: number;
}

export interface SampleOptions extends SamplerOptions {
  /** Draws to keep from each chain. 1,000 by default. */
  draws?: number | undefined;
  /** One transition in this many is kept. */
  thin?: number | undefined;
  /** How many workers may share the chains. 0 for none. */
  workers?: number | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** One transition of one chain. Lists of points go row by row. */
export interface Transition {
  start: Float64Array;
  /** The momentum that was drawn. */
  momentum: Float64Array;
  /** The leapfrog points in time order, up to the last finite one. */
  path: Float64Array;
  momenta: Float64Array;
  energies: Float64Array;
  /** The true curve through `path`: `subdivisions` rows for each step, and the end. */
  arc: Float64Array;
  /** The rows of `path` that hold `start` and `proposal`. */
  startIndex: number;
  proposalIndex: number;
  proposal: Float64Array;
  /** Where the chain is now. */
  position: Float64Array;
  accepted: boolean;
  divergent: boolean;
  /** The probability of accepting. */
  acceptance: number;
  energyError: number;
  /** The field's sign during the flight. A rejection flips it for the next one. */
  fieldSign: 1 | -1;
  steps: number;
  stepSize: number;
}
