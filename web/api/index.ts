// The public interface. Whatever is exported here stays in every later release.
export { type ErrorCode, MhmcError } from "../engine/errors.js";
export type { Fit } from "./fit.js";
export { evaluate } from "./model.js";
export { proposals } from "./proposals.js";
export { sample } from "./sample.js";
export { type ChainDraws, createSampler, type Sampler } from "./sampler.js";
export { type TargetInfo, targets } from "./targets.js";
export { trajectory } from "./trajectory.js";
export type * from "./types.js";
