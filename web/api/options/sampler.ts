// Reads the options that `sample` and `createSampler` share.
import type { KernelSpec, SamplerSpec } from "../../engine/types.js";
import { DYNAMICS_KEYS, readDynamics } from "./dynamics.js";
import {
  isList,
  LIMITS,
  type Options,
  or,
  readChoice,
  readInteger,
  readNumber,
  readPositive,
  readRows,
  readSeed,
  readVector,
} from "./values.js";

export const KERNEL_KEYS = [...DYNAMICS_KEYS, "stepSize", "steps", "maxDepth", "jitter"] as const;
export const SAMPLER_KEYS = [
  "target",
  ...KERNEL_KEYS,
  "chains",
  "warmup",
  "metric",
  "targetAcceptance",
  "init",
  "seed",
  "signal",
] as const;

export const DEFAULT_WARMUP = 1000;

/** Up to this dimension a dense metric costs little a step, and undoes any correlation. */
const DENSE_BY_DEFAULT = 16;

export function readKernel(options: Options, dimension: number): KernelSpec {
  const { stepSize, steps } = options;
  const name = steps === undefined ? "no-u-turn" : "fixed-length";
  // A tuned F gives every direction one period, which a fixed length could resonate with.
  const jitter = stepSize === undefined && name === "fixed-length" ? 0.3 : 0;
  return {
    name,
    ...readDynamics(options, dimension),
    stepSize: stepSize === undefined ? undefined : readPositive("stepSize", stepSize),
    steps: steps === undefined ? undefined : readInteger("steps", steps, 1, LIMITS.steps),
    maxDepth: readInteger("maxDepth", or(options.maxDepth, 10), 1, LIMITS.maxDepth),
    jitter: readNumber("jitter", or(options.jitter, jitter)),
  };
}

/** Entries of F that all chains together may hold, if warm-up is to be free to make it dense. */
const MOST_CHOSEN_ENTRIES = 4_000_000;

function readMetric(
  value: unknown,
  kernel: KernelSpec,
  dimension: number,
  chains: number,
): SamplerSpec["metric"] {
  if (value !== undefined) return readChoice("metric", value, ["unit", "diagonal", "dense"]);
  // E is in the units of the coordinates, so a tuned F would change what it means.
  if (kernel.stepSize !== undefined || kernel.scaling || kernel.eBlock) return "unit";
  if (dimension <= DENSE_BY_DEFAULT) return dimension > 1 ? "dense" : "diagonal";
  return chains * dimension ** 2 <= MOST_CHOSEN_ENTRIES ? "auto" : "diagonal";
}

function readInit(value: unknown, chains: number, dimension: number): Float64Array | undefined {
  if (value === undefined) return undefined;
  return isList(value) && isList(value[0])
    ? readRows("init", value, chains, dimension)
    : readVector("init", value, dimension);
}

export function tunes(kernel: KernelSpec, metric: SamplerSpec["metric"]): boolean {
  return kernel.stepSize === undefined || metric !== "unit";
}

export function readSampler(options: Options, dimension: number): SamplerSpec {
  const chains = readInteger("chains", or(options.chains, 4), 1, LIMITS.chains);
  const kernel = readKernel(options, dimension);
  const metric = readMetric(options.metric, kernel, dimension, chains);
  // The midpoint rule loses acceptance mostly by failed solves, which keep a chain from the tails.
  const acceptance = kernel.eBlock ? 0.99 : 0.8;
  return {
    kernel,
    metric,
    targetAcceptance: readNumber("targetAcceptance", or(options.targetAcceptance, acceptance)),
    chains,
    firstChain: 0,
    seed: readSeed(options.seed),
    warmup: readInteger(
      "warmup",
      or(options.warmup, tunes(kernel, metric) ? DEFAULT_WARMUP : 0),
      0,
      LIMITS.warmup,
    ),
    thin: readInteger("thin", or(options.thin, 1), 1, LIMITS.thin),
    init: readInit(options.init, chains, dimension),
  };
}
