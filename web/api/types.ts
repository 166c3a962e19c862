// The options of the public functions.
import type { ParseOptions } from "./data/types.js";

export type {
  DrawStatistics,
  Evaluation,
  Moments,
  Proposals,
  Readings,
  Trajectory,
} from "../engine/types.js";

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

/** One bound for each coordinate, with an infinity or null for an open end. */
export interface Bounds {
  lower?: ArrayLike<number | null> | undefined;
  upper?: ArrayLike<number | null> | undefined;
}

/**
 * An object of numbers, columns and matrices; a list of row objects; or a CSV file's text or bytes.
 * Columns that the model does not use may hold anything.
 */
export type Data = string | Uint8Array | ArrayBuffer | readonly object[] | object;

export interface FormulaTarget extends Bounds {
  /** The log density, such as `"r = sqrt(x^2 + y^2); -(r - 2.6)^2 / 0.07"`. */
  formula: string;
  /** The coordinates, if they are not x, y, z or x1, x2, ... */
  variables?: readonly string[] | undefined;
  constants?: Readonly<Record<string, number>> | undefined;
  /** For a model, which is a formula that holds a "~". */
  data?: Data | undefined;
  /** Overrules what is guessed in reading `data`. */
  parse?: ParseOptions | undefined;
  /** Leaves a model's observations out, so that the draws are from its prior. */
  prior?: boolean | undefined;
}

/**
 * The functions get one array that is used again: copy it to keep it. With one coordinate, the
 * array also acts as its number in arithmetic.
 */
export interface CallbackTarget extends Bounds {
  dimension: number;
  /** Up to a constant. -Infinity or NaN where the density is zero. */
  logDensity(x: Float64Array): number;
  /** The gradient of the log density: return it, or write it to `out`, which arrives zeroed. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that fills `out` returns void.
  gradient?(x: Float64Array, out: Float64Array): Vector | number | void;
  /** False for a gradient that is only approximate, which the check at the start would refuse. */
  checkGradient?: boolean | undefined;
  names?: readonly string[] | undefined;
}

export type TargetOption = TargetName | BuiltInTarget | FormulaTarget | CallbackTarget;

/** "hmc" is magnetic with a field, and follows the No-U-Turn rule without `steps`. */
export type Algorithm = "hmc" | "random-walk" | "mala" | "gibbs";

/** Why a No-U-Turn tree stopped. Unless by "u-turn" or "max-depth", its last doubling is dropped. */
export type StopReason = "u-turn" | "subtree-u-turn" | "divergence" | "max-depth" | "irreversible";

/** What warm-up estimates for F. */
export type Metric = "unit" | "diagonal" | "dense";

/** A strength for the target's own pattern, a matrix, planes `[i, j, g]`, or a vector in 3-D. */
export type ConstantField = number | Matrix | { planes: readonly Vector[] } | { vector: Vector };

/** G: constant, or a formula of position for the strength g, or three for the vector in 3-D. */
export type FieldOption = ConstantField | { formula: string | readonly string[] };

export interface DynamicsOptions {
  /** The magnetic field G. 0, the default, is plain HMC. */
  field?: FieldOption | undefined;
  /** The E block, which moves the position across the gradient. It needs a constant field. */
  eBlock?: ConstantField | undefined;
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
  /** -1 negates G and E, as a rejection does. 1 by default. */
  sign?: 1 | -1 | undefined;
  /** Points of `arc` to a step. 1 by default. */
  subdivisions?: number | undefined;
  tempering?: number | undefined;
}

export interface ProposalOptions extends DynamicsOptions {
  target: TargetOption;
  stepSize: number;
  steps: number;
  algorithm?: "hmc" | undefined;
  tempering?: number | undefined;
  position: Vector;
  /** How many trajectories. 1,000 by default. */
  count?: number | undefined;
  seed?: number | undefined;
  /** The field's sign. With "both", even rows have G and odd rows -G. 1 by default. */
  sign?: 1 | -1 | "both" | undefined;
  signal?: AbortSignal | undefined;
}

/** One transition from `position` of an algorithm that has no trajectory. */
export interface JumpOptions
  extends Omit<ProposalOptions, "algorithm" | "steps" | "tempering" | "field" | "eBlock" | "sign"> {
  algorithm: Exclude<Algorithm, "hmc">;
}

/** The settings that can change while a sampler runs. */
export interface KernelOptions extends DynamicsOptions {
  /** "hmc" by default. An option that the algorithm has no use for is an error. */
  algorithm?: Algorithm | undefined;
  /** Left out, warm-up tunes it and the metric. */
  stepSize?: number | undefined;
  /** Leapfrog steps to a trajectory. Left out, the No-U-Turn rule sets each length. */
  steps?: number | undefined;
  /** The most times that a No-U-Turn trajectory may double. 10 by default. */
  maxDepth?: number | undefined;
  /**
   * Under the No-U-Turn rule, halves each step until its energy error is small. Left out, it is off
   * with a `stepSize`, and otherwise warm-up turns it on in the chains that need it.
   */
  adaptiveSteps?: boolean | undefined;
  /** Each trajectory scales the step size by a uniform factor within 1 ± jitter. */
  jitter?: number | undefined;
  /** With `steps`: the share of the last momentum that is kept, from 0 (the default) to below 1. */
  persistence?: number | undefined;
  /** With `steps`: the factor by which the momentum is heated half way. 1, the default, is none. */
  tempering?: number | undefined;
}

export interface SamplerOptions<Sampler = Algorithm>
  extends Omit<KernelOptions, "field" | "algorithm"> {
  target: TargetOption;
  /** "hmc" by default, or a `CustomSampler`. An option that it has no use for is an error. */
  algorithm?: Sampler | undefined;
  /** "auto" lets warm-up choose G. It is the default for your own target if anything is tuned. */
  field?: FieldOption | "auto" | undefined;
  /** 4 by default. */
  chains?: number | undefined;
  /** Transitions to tune on and drop: 1,000 if anything is to be tuned, and otherwise 0. */
  warmup?: number | undefined;
  /** By default, "unit" if `stepSize` or F is given, else "dense" up to 16 coordinates. */
  metric?: Metric | undefined;
  /** The mean acceptance that the step size is tuned to: 0.8, or 0.99 with `eBlock`. */
  targetAcceptance?: number | undefined;
  /**
   * Whether a model's group effects move in rescaled coordinates. Draws, names and `init` stay the
   * model's own. On by default where warm-up tunes both the step size and F.
   */
  rescale?: boolean | undefined;
  /** One point, or one for each chain. */
  init?: Vector | readonly Vector[] | undefined;
  /** A whole number from 0. Random if left out, and always reported. */
  seed?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface Progress {
  /** Finished transitions of all chains, warm-up included. */
  done: number;
  /** It grows if the run goes on. */
  total: number;
  /** `done / total`, which never falls. */
  fraction: number;
}

export interface SampleOptions<Sampler = Algorithm> extends SamplerOptions<Sampler> {
  /** Draws to keep from each chain. 1,000 by default. */
  draws?: number | undefined;
  /**
   * One transition in this many is kept. With no `thin`, `draws` or `stepSize`, a run that has not
   * mixed goes on and thins, within a bounded amount of work.
   */
  thin?: number | undefined;
  /** False keeps running moments and no draws, in constant memory. */
  keepDraws?: boolean | undefined;
  /** How many workers share the chains; 0 for none. Left out, only a long run gets workers. */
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
  /** These two are the draw's, as in its statistics. */
  logDensity: number;
  energy: number;
  accepted: boolean;
  divergent: boolean;
  /** The probability of accepting; under the No-U-Turn rule, its mean over the path. */
  acceptance: number;
  energyError: number;
  /** The field's sign along the trajectory. With fixed steps, a rejection flips it for the next one. */
  fieldSign: 1 | -1;
  steps: number;
  /** Doublings under the No-U-Turn rule, and otherwise 0. */
  treeDepth: number;
  /** Under the No-U-Turn rule only: the doubling that reached each row of `path`; 0 at the start. */
  doublings?: Uint8Array;
  /** Only if some step was halved: for each row of `path`, the halvings of the step that reached it. */
  halvings?: Uint8Array;
  stopReason?: StopReason;
  stepSize: number;
}
