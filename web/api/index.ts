// The public interface. Whatever is exported here stays in every later release.
export type { LeastEss } from "../engine/diagnostics-types.js";
export { type ErrorCode, MhmcError } from "../engine/errors.js";
export { compile } from "./compile.js";
export type * from "./custom-types.js";
export { describeData, parseData } from "./data/read.js";
export type { Column, DataDescription, LineRange, ParseOptions } from "./data/types.js";
export {
  autocorrelation,
  type Diagnostics,
  type DrawLists,
  diagnose,
  leastEss,
  mmd,
} from "./diagnose.js";
export type { Derived, Fit, FitJson, Predicted } from "./fit.js";
export { solveFitzHughNagumo } from "./fitzhugh-nagumo.js";
export { describe, evaluate, isModel, type TargetDescription } from "./open-target.js";
export {
  type ProposalDensity,
  type ProposalDensityOptions,
  proposalDensity,
} from "./proposal-density.js";
export { proposals } from "./proposals.js";
export { race } from "./race/race.js";
export type * from "./race/types.js";
export type { Settings, SummaryRow } from "./results.js";
export { sample } from "./sample.js";
export { type ChainDraws, createSampler, type Sampler, type StepOptions } from "./sampler.js";
export { type TargetInfo, targets } from "./targets.js";
export { trajectory } from "./trajectory.js";
export type { Tuning } from "./tuning.js";
export type * from "./types.js";
export type { Warning, WarningCode } from "./warning-types.js";
