// Runs chains to the end.
import { runJob } from "../engine/job.js";
import { DrawStore } from "./draw-store.js";
import { Fit } from "./fit.js";
import { withModel } from "./model.js";
import { readSampler, SAMPLER_KEYS } from "./options/sampler.js";
import { LIMITS, or, readInteger, readOptions, readSignal } from "./options/values.js";
import type { SampleOptions } from "./types.js";

const KEYS = [...SAMPLER_KEYS, "draws", "thin", "workers"];

export async function sample(options: SampleOptions): Promise<Fit> {
  const given = readOptions("sample()", options, KEYS);
  const draws = readInteger("draws", or(given.draws, 1000), 1, LIMITS.draws);
  const signal = readSignal(given.signal);
  return withModel(given.target, async ({ engine, handle, dimension, names }) => {
    const sampler = readSampler(given, dimension);
    const store = new DrawStore(sampler.chains, draws, dimension);
    const reports = await runJob(
      engine,
      handle,
      { sampler, dimension, draws },
      { onBatch: (batch) => store.add(batch), onSlice: () => signal?.throwIfAborted() },
    );
    const { chains, seed, warmup, thin } = sampler;
    return new Fit(names, { ...options, chains, seed, warmup, thin, draws }, store, reports);
  });
}
