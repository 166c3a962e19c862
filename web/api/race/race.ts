// Which sampler is better on a target, each at its best. The search and the score are in core.

import { openAll } from "../../engine/owned.js";
import type { HeatResult } from "../../engine/race-types.js";
import { search } from "../../engine/slices.js";
import type { SamplerSpec } from "../../engine/types.js";
import { CustomKernel } from "../custom-sampler.js";
import type { CustomSampler } from "../custom-types.js";
import { type OpenTarget, withTarget } from "../open-target.js";
import { readSampler } from "../options/sampler.js";
import {
  LIMITS,
  type Options,
  or,
  overLimit,
  readArguments,
  readPositive,
} from "../options/values.js";
import { type RunControl, readRunControl } from "../runners.js";
import { toRows } from "../tuning.js";
import { type Entrant, readEntrants } from "./entrants.js";
import { runHeats } from "./heats.js";
import type { RaceOptions, RaceResult, RaceRow } from "./types.js";
import { describeSearch, verdictOf } from "./verdict.js";

const KEYS = [
  ...["target", "samplers", "effort", "metric", "mass", "preconditioner", "init", "seed"],
  ...["workers", "signal", "onProgress"],
];

function rowOf(entrant: Entrant, heat: HeatResult, dimension: number): RaceRow {
  const { efficiency, standardError, divergent, biased, finalists } = heat;
  const f = entrant.kernel.scaling || entrant.kernel.transition ? undefined : heat.scaling;
  const options = {
    ...entrant.options,
    ...Object.fromEntries(entrant.dials.map((dial) => [dial, finalists[0]?.[dial]])),
    ...(f && { preconditioner: "matrix" in f ? toRows(f.matrix, dimension) : [...f.diagonal] }),
  } as RaceRow["options"];
  const row = { sampler: entrant.name, options, efficiency, standardError, divergent };
  return biased === undefined ? row : { ...row, biased };
}

function describeScaling({ kernel, metric }: SamplerSpec): string {
  if (kernel.scaling) return "the one that was given";
  return metric === "unit" ? "the identity" : "the one that warm-up found";
}

/** `sample` would rescale them, and so may do far better than any row of the race. */
const describeCoordinates = ({ handle }: OpenTarget): string =>
  handle.hasGroupEffects() ? " Group effects are not rescaled." : "";

/** Lets the core refuse what it will, before any work is done. */
function checkSettings(
  { engine, handle }: OpenTarget,
  pilot: SamplerSpec,
  entrants: Entrant[],
): void {
  new engine.Sampler(handle, pilot).delete();
  for (const { kernel } of entrants) {
    new engine.Sampler(handle, { ...pilot, kernel, metric: "unit" }).delete();
  }
}

async function runRace(
  target: OpenTarget,
  entrants: Entrant[],
  pilot: SamplerSpec,
  effort: number,
  control: RunControl,
): Promise<RaceResult> {
  const { engine, handle, dimension } = target;
  const { seed } = pilot;
  target.checkGradient(pilot);
  checkSettings(target, pilot, entrants);
  const course = await search(new engine.RacePilot(handle, pilot), control.signal);
  const shared = { course, seed, effort, finalists: [] };
  const specs = entrants.map(({ kernel, extra }) => ({ ...shared, kernel, extra }));
  const heats = await runHeats(target, specs, control);
  const finishers = entrants.map((entrant, i) => ({ ...entrant, heat: heats[i] as HeatResult }));
  return {
    rows: finishers.map((finisher) => rowOf(finisher, finisher.heat, dimension)),
    ...verdictOf(engine, finishers),
    searched: describeSearch(entrants, describeScaling(pilot)) + describeCoordinates(target),
    warnings: target.warnings(),
    seed,
  };
}

/** Searches for each sampler's best settings under one F, and scores those on fresh seeds. */
export function race(options: RaceOptions): Promise<RaceResult>;
export function race(options: RaceOptions<CustomSampler>): Promise<RaceResult<CustomSampler>>;
export async function race(
  options: RaceOptions<CustomSampler>,
): Promise<RaceResult<CustomSampler>> {
  const given: Options = readArguments("race()", options, KEYS);
  const control = readRunControl(given);
  const effort = readPositive("effort", or(given.effort, 1));
  if (effort > LIMITS.effort)
    throw overLimit("effort", effort, LIMITS.effort, { option: "effort" });
  return withTarget(given.target, async (target) => {
    const { dimension } = target;
    if (dimension > LIMITS.raceDimension) {
      throw overLimit("The dimension of a race", dimension, LIMITS.raceDimension, {
        option: "target",
      });
    }
    const entrants = readEntrants(or(given.samplers, ["hmc", "magnetic"]), dimension);
    const starts = Object(given.init)[0]?.length ? Object(given.init).length : 1;
    const pilot = readSampler({ ...given, chains: starts, rescale: false }, dimension);
    const links = openAll(
      entrants,
      ({ kernel, options }) => new CustomKernel(target, kernel, options.algorithm),
    );
    try {
      return await runRace(target, entrants, pilot, effort, control);
    } finally {
      for (const link of links) link.dispose();
    }
  });
}
