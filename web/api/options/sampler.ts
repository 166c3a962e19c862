// Reads the options that `sample` and `createSampler` share.
import type { KernelSpec, SamplerSpec } from "../../engine/types.js";
import { DYNAMICS_KEYS, readDynamics } from "./dynamics.js";
import {
  isList,
  LIMITS,
  type Options,
  or,
  readInteger,
  readNumber,
  readPositive,
  readRows,
  readSeed,
  readVector,
} from "./values.js";

export const KERNEL_KEYS = [...DYNAMICS_KEYS, "stepSize", "steps", "jitter"] as const;
export const SAMPLER_KEYS = [
  "target",
  ...KERNEL_KEYS,
  "chains",
  "warmup",
  "init",
  "seed",
  "signal",
] as const;

export function readKernel(options: Options, dimension: number): KernelSpec {
  return {
    ...readDynamics(options, dimension),
    stepSize: readPositive("stepSize", options.stepSize),
    steps: readInteger("steps", options.steps, 1, LIMITS.steps),
    jitter: readNumber("jitter", or(options.jitter, 0)),
  };
}

function readInit(value: unknown, chains: number, dimension: number): Float64Array | undefined {
  if (value === undefined) return undefined;
  return isList(value) && isList(value[0])
    ? readRows("init", value, chains, dimension)
    : readVector("init", value, dimension);
}

export function readSampler(options: Options, dimension: number): SamplerSpec {
  const chains = readInteger("chains", or(options.chains, 4), 1, LIMITS.chains);
  return {
    kernel: readKernel(options, dimension),
    chains,
    firstChain: 0,
    seed: readSeed(options.seed),
    warmup: readInteger("warmup", or(options.warmup, 0), 0, LIMITS.warmup),
    thin: readInteger("thin", or(options.thin, 1), 1, LIMITS.thin),
    init: readInit(options.init, chains, dimension),
  };
}
