// Runs chains to the end.
import { withChosenField } from "./auto-field.js";
import { DrawStore } from "./draw-store.js";
import { Fit } from "./fit.js";
import { withModel } from "./model.js";
import { requireMomentsFit } from "./moment-store.js";
import { readSampler, SAMPLER_KEYS } from "./options/sampler.js";
import {
  LIMITS,
  type Options,
  or,
  readArguments,
  readBoolean,
  readFunction,
  readInteger,
  readSignal,
  snapshot,
} from "./options/values.js";
import { type RunControl, runChains } from "./schedule.js";
import type { SampleOptions } from "./types.js";

const KEYS = [...SAMPLER_KEYS, "draws", "thin", "keepDraws", "workers", "onProgress"];

/** Draws from the target. Whatever of the step size, the steps and the mass is left out is tuned. */
export async function sample(options: SampleOptions): Promise<Fit> {
  const given: Options = readArguments("sample()", options, KEYS);
  const draws = readInteger("draws", or(given.draws, 1000), 1, LIMITS.draws);
  const keepDraws = readBoolean("keepDraws", or(given.keepDraws, true));
  const { workers, onProgress } = given;
  const control: Omit<RunControl, "onBatch"> = {
    signal: readSignal(given.signal),
    workers: workers === undefined ? workers : readInteger("workers", workers, 0, LIMITS.workers),
    onProgress: onProgress === undefined ? onProgress : readFunction("onProgress", onProgress),
  };
  // A formula's data may be large, and its reader makes the copy.
  const asGiven = "formula" in Object(given.target) ? undefined : snapshot(given.target);
  return withModel(given.target, async (model) => {
    const { dimension } = model;
    // What is past a limit is refused before the search for a field.
    const plain = readSampler(given.field === "auto" ? { ...given, field: 0 } : given, dimension);
    if (!keepDraws) requireMomentsFit(plain.chains, dimension);
    const { steps, jitter } = plain.kernel;
    const fixed = steps && jitter === 0 ? { engine: model.engine, steps } : undefined;
    const store = keepDraws ? new DrawStore(plain.chains, draws, dimension, fixed) : undefined;
    const target = model.hasCallbacks ? asGiven : model.option;
    const recorded = await withChosenField(model, { ...given, target });
    const sampler = readSampler(recorded, dimension);
    model.checkGradient(sampler);
    const job = { sampler, dimension, draws, keepDraws };
    const outcome = await runChains(model, job, { ...control, onBatch: (b) => store?.add(b) });
    return new Fit(model, recorded, job, outcome, store);
  });
}
