// What crosses the WebAssembly boundary. Matrices and lists of points go row by row.

import type { BlockEvaluator } from "./callbacks.js";
import type { DensityWork } from "./density-types.js";
import type { Diagnostics, DiagnosticsEngine } from "./diagnostics-types.js";
import type { Course, HeatResult, HeatSpec } from "./race-types.js";
import type { DynamicsSpec, FieldSpec, KernelSpec, SamplerSpec } from "./settings-types.js";

export type * from "./settings-types.js";

/** An embind enum: one opaque value for each name. */
type Enum<Name extends string> = Readonly<Record<Name, object>>;

/** A built-in target has `name`, a formula has `formula`, and any other has `callback`. */
export type TargetSpec = Readonly<Record<string, unknown>>;

/** The core's Datum. */
export interface DatumSpec {
  name: string;
  /** NaN where one is missing. A matrix goes row by row. */
  values: Float64Array;
  shape: "column" | "number" | "matrix";
  width: number;
  /** If there are any, the values are indices into them, and the first is one that is no number. */
  labels: string[];
  /** Why it cannot be used, to follow its name in a sentence; or empty. */
  fault: string;
  /** For labels: how to cure a missing one, or else how to make numbers of them; or empty. */
  advice: string;
  /** For numbers that are codes, such as 007: the names of their groups, and each row's index. */
  spellings: string[];
  spellingOfRow: Float64Array;
  /** For a file: pairs of a row, from 0, and its line. The rows between follow line by line. */
  rowLines: Float64Array;
}

/** The names of the data that a model uses, and of those that make a parameter's groups. */
export interface DataUse {
  used: string[];
  grouping: string[];
}

/** What a model has beyond a formula. */
export interface ModelStructure {
  lower: Float64Array;
  upper: Float64Array;
  /** Statements with data on the left. `texts` are the left and each argument. */
  observations: { distribution: string; texts: string[]; predictors: string[] }[];
}

/** What a model predicts of an observation. An expression is empty if there is no such thing. */
export interface Prediction {
  centre: string;
  /** What the centre is, such as "mean" or "median". */
  meaning: string;
  sd: string;
  /** If there are trials, the centre is the expected share of them. */
  trials: string;
  isDiscrete: boolean;
}

export interface DerivedHandle extends Handle {
  names(): string[];
  warnings(): { code: "unused-data" | "unseen-label" | "suspect-statement"; message: string }[];
  /** Whether a fitted column stands where new data were meant to. The first warning says why. */
  missesData(): boolean;
  /** A row of values for each row of `points`, which are the draws from number `first` on. */
  evaluate(request: { points: Float64Array; dimension: number; first: number }): Float64Array;
}

/** Asks for new observations. */
export interface SimulationSpec {
  seed: number;
  /** Only this one of the model's observations. */
  observation?: number;
  /** Gives all rows the same random numbers, which makes a band through their quantiles smooth. */
  sharesNoise?: boolean;
}

interface PathSpec extends DynamicsSpec {
  stepSize: number;
  /** A cloud needs it only for tempering. */
  steps: number;
  /** -1 reverses the field, constant or not, and E with it. In a cloud, 0 alternates. */
  sign: number;
  position: Float64Array;
  tempering: number;
}

export interface CloudSpec extends PathSpec {
  count: number;
  seed: number;
  /** Empty for trajectories; or else the kernel whose one transition is the cloud's only step. */
  kernel: string;
}

/** The path of one particle. Each list of points goes row by row. */
export interface Trajectory {
  /** `steps + 1` rows; fewer only if the numbers overflow on the way. */
  positions: Float64Array;
  momenta: Float64Array;
  /** H at each point; Infinity where the density is zero or undefined. */
  energies: Float64Array;
  /** The true curve through `positions`: `subdivisions` rows for each step, and the end. */
  arc: Float64Array;
  /** The energy error at the end is above 1000 or is not finite. */
  divergent: boolean;
}

export interface Proposals {
  /** One row for each trajectory's end. A divergent one is shown at the start. */
  positions: Float64Array;
  /** The probability that each would be accepted. */
  acceptance: Float64Array;
  divergent: Uint8Array;
}

export interface Evaluation {
  /** Up to a constant; -Infinity where the density is zero or undefined. */
  logDensity: number;
  gradient: Float64Array;
}

/** The FitzHugh–Nagumo neuron's voltage V and recovery R at the times t. */
export interface Readings {
  t: Float64Array;
  V: Float64Array;
  R: Float64Array;
}

export interface Moments {
  mean: Float64Array;
  /** Row by row. */
  covariance: Float64Array;
}

/** One value for each draw. Flags are 0 or 1. */
export interface DrawStatistics {
  logDensity: Float64Array;
  /** H of the draw. */
  energy: Float64Array;
  /** H of the proposal less H of the start; Infinity if the proposal has no finite density. */
  energyError: Float64Array;
  /** The probability of accepting. */
  acceptance: Float64Array;
  stepSize: Float64Array;
  /** Leapfrog steps taken; for the random walk and Gibbs, evaluations of the density. */
  steps: Uint32Array;
  /** Doublings under the No-U-Turn rule, and otherwise 0. */
  treeDepth: Uint8Array;
  /** The field's sign along the trajectory: 1 or -1. */
  fieldSign: Int8Array;
  accepted: Uint8Array;
  divergent: Uint8Array;
}

/** Statistics go by chain, then by draw; positions by coordinate, then likewise. */
export interface DrawColumns extends DrawStatistics {
  positions: Float64Array;
}

export interface EngineTransition {
  path: Trajectory;
  /** For each row of the path, how many were reached before it. */
  order: Float64Array;
  /** For each row, into how many leapfrog steps its step was divided. */
  parts: Float64Array;
  /** A value of the engine's `StopReason`. */
  stop: object;
  startIndex: number;
  proposalIndex: number;
  position: Float64Array;
  logDensity: number;
  energy: number;
  energyError: number;
  acceptance: number;
  stepSize: number;
  steps: number;
  treeDepth: number;
  fieldSign: 1 | -1;
  accepted: boolean;
}

export interface ChainReport {
  transitions: number;
  accepted: number;
  divergences: number;
  gradientEvaluations: number;
  densityEvaluations: number;
  depthLimitHits: number;
  failedSolves: number;
  wallHits: number;
  acceptanceSum: number;
  /** An estimate of the work since warm-up. */
  operations: number;
  /** A coordinate along which the gradient never changed. */
  flatCoordinate: number | undefined;
  adaptiveSteps: boolean;
  /** Unlike `dense`, this is of the rescaled coordinates if there are any. */
  denseMetric: boolean;
  /** The chain had not reached the bulk when warm-up ended. */
  failedWarmup: boolean;
  /** Over the second half of warm-up; both 0 if that was too short. */
  meanLogDensity: number;
  sdLogDensity: number;
  /** Whether it moved in rescaled coordinates. */
  rescaled: boolean;
  /** The kernel builds trees, whose acceptance is a mean over each path. */
  tree: boolean;
  stepSize: number;
  /** F if `dense`, and otherwise its diagonal; empty for the identity. */
  preconditioner: Float64Array;
  dense: boolean;
}

/** An object in the engine's memory. */
export interface Handle {
  delete(): void;
}

/** Work that can be done in slices. */
export interface Resumable {
  schedule(count: number): void;
  /** Works for at most `budget` leapfrog steps of a block. True when the work is done. */
  resume(budget: number): boolean;
}

export interface TargetHandle extends Handle {
  names(): string[];
  structure(): ModelStructure | undefined;
  /** Whether it has effects that warm-up could rescale. */
  hasGroupEffects(): boolean;
  /** One for each of a model's observations. */
  predictions(): Prediction[];
  dataUse(): DataUse;
  constants(): { name: string; value: number }[];
  /** Warnings about a formula's text. Empty for any other target. */
  warnings(): {
    code: "unused-part" | "unused-data" | "suspect-comment" | "suspect-statement";
    message: string;
  }[];
  checkGradient(position: Float64Array): void;
  evaluate(position: Float64Array): Evaluation;
  logDensities(positions: Float64Array): Float64Array;
  marginal(request: { coordinates: number[]; points: Float64Array }): Float64Array | undefined;
  exactDraws(request: { count: number; seed: number }): Float64Array | undefined;
  moments(): Moments | undefined;
  start(request: { seed: number; chain: number }): Float64Array;
  fieldMatrix(field: FieldSpec): Float64Array;
}

/** wasm/compiled_bindings.cpp gives the layout of the buffer. */
export interface CompiledHandle extends Handle {
  /** Where the buffer begins in the heap. */
  buffer(): number;
  evaluate(count: number): void;
  setDynamics(spec: DynamicsSpec): void;
  trace(
    stepSize: number,
    steps: number,
    subdivisions: number,
    sign: number,
    tempering: number,
  ): void;
}

export interface CloudHandle extends Handle, Resumable {
  /** Puts every particle at `position` with the momentum that it first drew. */
  restart(position: Float64Array): void;
  read(): Proposals;
}

export interface DensityHandle extends Handle, DensityWork {}

export interface SamplerHandle extends Handle, Resumable {
  set(kernel: KernelSpec): void;
  setThin(thin: number): void;
  /** Views of the engine's memory, valid until the next call. */
  draws(): DrawColumns;
  scheduleStep(subdivisions: number): void;
  outline(
    request: { start: Float64Array } & Record<"stepSize" | "i" | "j" | "share", number>,
  ): Float64Array;
  transitions(): EngineTransition[];
  report(chain: number): ChainReport;
  /** Finished transitions of all chains together, warm-up included. */
  progress(): number;
}

export interface MomentsHandle extends Handle {
  /** Takes in the sampler's last batch of draws. */
  add(sampler: SamplerHandle): void;
  segments(): Float64Array;
}

export interface SearchHandle<Choice> extends Handle, Pick<Resumable, "resume"> {
  choice(): Choice;
}

export interface SuggestionSpec {
  field: number;
  stepSize: number;
  steps: number;
  /** The diagonal of F; empty for the identity. */
  preconditioner: Float64Array;
}

export interface Engine extends DiagnosticsEngine {
  Target: new (spec: TargetSpec) => TargetHandle;
  Derived: new (
    target: TargetSpec,
    request: ({ expression: string } | SimulationSpec) & { data: DatumSpec[] },
  ) => DerivedHandle;
  Compiled: new (target: TargetHandle) => CompiledHandle;
  Cloud: new (target: TargetHandle, spec: CloudSpec) => CloudHandle;
  /** `i` and `j` are the coordinates. The position and the count come with each request. */
  Density: new (
    target: TargetHandle,
    spec: CloudSpec & Record<"i" | "j", number>,
  ) => DensityHandle;
  Sampler: new (target: TargetHandle, spec: SamplerSpec) => SamplerHandle;
  /** It chooses the g of the target's own pattern, or G. */
  FieldSearch: new (
    target: TargetHandle,
    spec: SamplerSpec,
  ) => SearchHandle<number | Float64Array>;
  suggestPath(request: Record<"stepSizes" | "diagonals", number[]>): SuggestionSpec;
  LengthSearch: new (
    target: TargetHandle,
    spec: { position: Float64Array; checksField: boolean },
  ) => SearchHandle<SuggestionSpec>;
  RacePilot: new (target: TargetHandle, spec: SamplerSpec) => SearchHandle<Course>;
  Heat: new (
    target: TargetHandle,
    spec: HeatSpec,
  ) => SearchHandle<HeatResult> & { fractionDone(): number };
  /** Whether `a` leads `b` by more than chance explains. */
  isAhead(a: HeatResult, b: HeatResult): boolean;
  RunningMoments: new (chains: number, dimension: number, draws: number) => MomentsHandle;
  StopReason: Enum<
    "none" | "u-turn" | "subtree-u-turn" | "divergence" | "max-depth" | "irreversible"
  >;
  isModel(formula: string): boolean;
  defaultReadings(): Readings;
  solveFitzHughNagumo(request: { position: Float64Array; t: Float64Array }): Readings;
  acceptances(energyErrors: Float64Array): Float64Array;
  affordableThin(
    cost: Record<"operations" | "chains" | "warmup" | "draws" | "thin", number>,
  ): number;
  MixingVerdict: Enum<"mixed" | "unmixed" | "hopeless">;
  /** `values` holds one coordinate's chains, end to end. Gives a value of `MixingVerdict`. */
  judgeMixing(
    values: Float64Array,
    chains: number,
    thin: number,
    mostThin: number,
    hasAdaptiveSteps: boolean,
  ): object;
  segmentsOfDraws(values: Float64Array, chains: number): Float64Array;
  summariseSegments(
    segments: Float64Array,
  ): Pick<Diagnostics, "mean" | "sd" | "mcseMean" | "essBulk" | "rhat"> & Partial<Diagnostics>;
  readonly divergentEnergyError: number;
  /** Users' densities, by the `callback` of their specs. */
  readonly callbacks: Map<number, BlockEvaluator>;
  /** From the streams of the chain whose custom transition is under way. */
  nextUniform(): number;
  nextNormal(): number;
  /** Makes the call into the engine that is under way throw `error` once C++ has unwound. */
  noteFailure(error: unknown): void;
  /** The engine's memory, valid until the next call. */
  heap(): Float64Array;
  /** The size of the engine's memory in bytes. */
  memorySize(): number;
}
