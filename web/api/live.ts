// All that the views may use of the API. Unlike the public functions, it keeps a target open and
// works synchronously or in slices, so that it can serve an animation.
import { loadEngine } from "../engine/load.js";
import { Owned } from "../engine/owned.js";
import type { DatumSpec, Engine, Prediction, Readings } from "../engine/types.js";
import { withChosenField } from "./auto-field.js";
import type { CustomSampler } from "./custom-types.js";
import { cellOptions, columnsOf, readAll } from "./data/read.js";
import type { Column } from "./data/types.js";
import { type OpenDerived, openDerived, openPredicted } from "./derived.js";
import { OpenTarget } from "./open-target.js";
import { readTarget, type TargetReading } from "./options/target.js";
import { readVector } from "./options/values.js";
import { type DensityOptions, LiveDensity } from "./proposal-density.js";
import { type CloudOptions, openCloud, type ProposalCloud } from "./proposals.js";
import { ChainSampler } from "./sampler.js";
import { avoidResonance, type Suggestion, suggestPath } from "./suggestion.js";
import { traceTrajectory } from "./trajectory.js";
import type { Tuning } from "./tuning.js";
import type * as Api from "./types.js";

export type { DensityPicture, KickLine } from "../engine/density-types.js";
export { refusal } from "../engine/errors.js";
export { openAll, using } from "../engine/owned.js";
export { yieldToEventLoop } from "../engine/slices.js";
export type { ModelStructure } from "../engine/types.js";
export type { Column } from "./data/types.js";
export { formulasOf } from "./options/dynamics.js";
export { invalid, overLimit } from "./options/values.js";
export { presets } from "./presets.js";
export type { DensityRequest } from "./proposal-density.js";
export type { ChainDraws } from "./sampler.js";
export { emptyStatistics, STATISTICS } from "./statistics.js";
export { toRows } from "./tuning.js";
export type * from "./types.js";
export type { Warning } from "./warning-types.js";
export type {
  ChainSampler,
  CustomSampler,
  DensityOptions,
  LiveDensity,
  OpenDerived,
  ProposalCloud,
  Suggestion,
};

/** The effective sample size of a growing chain, as `leastEss` measures it. */
export type RunningEss = Owned<InstanceType<Engine["RunningEss"]>>;

/** An open target, without access to the engine. Whoever opens anything disposes of it. */
export interface LiveTarget extends Omit<OpenTarget, "engine" | "spec" | "handle"> {
  readonly builtIn: Api.TargetName | undefined;
  /** Whether it is a built-in target with its default options. */
  readonly isDefault: boolean;
  readonly isBounded: boolean;
  /** The energy error beyond which a trajectory has diverged. */
  readonly divergentError: number;
  support(coordinate: number): readonly [lower: number, upper: number];
  /** Whether a particle can start there. */
  supports(position: Api.Vector): boolean;
  trajectory(options: Omit<Api.TrajectoryOptions, "target">): Api.Trajectory;
  chooseField(options: Omit<Api.SamplerOptions, "target">): Promise<Api.FieldOption>;
  openSampler(
    options: Omit<Api.SamplerOptions<Api.Algorithm | CustomSampler>, "target">,
  ): ChainSampler;
  openCloud(options: CloudOptions): ProposalCloud;
  openDensity(options: DensityOptions): LiveDensity;
  /** Another formula of the same coordinates, whose value is its log density. */
  openFormula(formula: string): Pick<LiveTarget, "logDensities" | "dispose">;
  /** The same model on other data. */
  withData(data: Api.Data): LiveTarget;
  /** The data that a model names, or the neuron's readings. Other columns are empty. */
  columns(): Record<string, Column | undefined>;
  /** All of a model's data, in a form that gives the same groups when it is read again. */
  allColumns(): Record<string, Column>;
  /** One for each of a model's observations. */
  predictions(): Prediction[];
  /** The neuron's curves. */
  solve(position: Float64Array, t: Float64Array): Readings;
  /** An expression of a model's parameters and parts, on its data or on new columns. */
  openDerived(expression: string, data?: Api.Data): OpenDerived;
  /** Simulates one of a model's observations, with the same random numbers in every row. */
  openPredicted(observation: number, data?: Api.Data): OpenDerived;
  /** Of each column of `values`, which are rows of `width`: a row for each probability. */
  quantiles(values: Float64Array, width: number, probabilities: number[]): Float64Array;
  openRunningEss(dimension: number): RunningEss;
  median(values: ArrayLike<number>): number;
  /** The bulk ESS of one chain, and 0 if it never moved. */
  ess(values: Float64Array): number;
  suggestPath(tunings: Tuning[]): Suggestion;
  /** Shortens a path to where plain HMC's proposals from `position` are well spread. */
  avoidResonance(
    path: Suggestion,
    position: Float64Array,
    signal?: AbortSignal,
  ): Promise<Suggestion>;
}

export async function openTarget(option: Api.TargetOption): Promise<LiveTarget> {
  const reading = readTarget(option);
  return liveTarget(await loadEngine(), reading);
}

function liveTarget(engine: Engine, reading: TargetReading): LiveTarget {
  const target = new OpenTarget(engine, reading);
  const { spec, names: variables } = target;
  const builtIn = spec.name as Api.TargetName | undefined;
  const { lower, upper } = (target.structure ?? spec) as {
    lower?: Float64Array;
    upper?: Float64Array;
  };
  const support = (i: number) => [lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity] as const;
  const { data: given, parse } = target.option as Api.FormulaTarget;
  const grouping = () => target.handle.dataUse().grouping;
  const more: Omit<LiveTarget, keyof OpenTarget> = {
    builtIn,
    isDefault: !!builtIn && JSON.stringify(readTarget(builtIn).spec) === JSON.stringify(spec),
    isBounded: target.structure
      ? [lower, upper].some((ends) => ends?.some(Number.isFinite))
      : !!lower,
    divergentError: engine.divergentEnergyError,
    support,
    predictions: () => target.handle.predictions(),
    supports(position) {
      const point = readVector("position", position, target.dimension);
      if (!point.every((x, i) => x > support(i)[0] && x < support(i)[1])) return false;
      const { logDensity, gradient } = target.evaluate(point);
      return Number.isFinite(logDensity) && gradient.every(Number.isFinite);
    },
    trajectory: (options) => traceTrajectory(target, options),
    chooseField: async (options) =>
      (await withChosenField(target, { ...options, field: "auto" })).field ?? 0,
    // A figure shows a model's own geometry, and takes its pilot's step size as a given one.
    openSampler: (options) => new ChainSampler(target, { rescale: false, ...options }),
    openCloud: (options) => openCloud(target, options),
    openDensity: (options) => new LiveDensity(target, options),
    openFormula: (formula) => new OpenTarget(engine, readTarget({ formula, variables })),
    withData: (data) =>
      liveTarget(engine, readTarget({ ...reading.option, data, parse: cellOptions(parse) })),
    columns: () =>
      builtIn
        ? ((spec.t ? spec : engine.defaultReadings()) as Record<string, Column>)
        : columnsOf(spec.data as DatumSpec[], grouping()),
    allColumns: () => (given ? columnsOf(readAll(given, parse).data, grouping()) : {}),
    solve: (position, t) => engine.solveFitzHughNagumo({ position, t }),
    openDerived: (expression, data) => openDerived(target, expression, data),
    openPredicted: (observation, data) =>
      openPredicted(target, { observation, seed: 1, sharesNoise: true }, data),
    quantiles: (values, width, probabilities) => engine.quantiles({ values, width, probabilities }),
    openRunningEss: (dimension) => new Owned(new engine.RunningEss(dimension)),
    median: (values) => engine.diagnose({ values: Float64Array.from(values), chains: 1 }).q50,
    ess: (values) => engine.diagnose({ values, chains: 1 }).essBulk || 0,
    suggestPath: (tunings) => suggestPath(target, tunings),
    avoidResonance: (path, position, signal) =>
      avoidResonance(target, { ...path, position }, signal),
  };
  return Object.assign(target, more);
}
