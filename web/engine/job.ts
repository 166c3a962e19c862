// Runs some of a run's chains to the end, handing over their draws in batches.
import { Slicer } from "./slices.js";
import type { ChainReport, DrawColumns, Engine, ModelHandle, SamplerSpec } from "./types.js";

/** Numbers in one batch: few enough to stay in the processor's cache. */
const BATCH_VALUES = 2 ** 16;

export interface Job {
  sampler: SamplerSpec;
  dimension: number;
  draws: number;
}

export interface Batch {
  firstChain: number;
  chains: number;
  firstDraw: number;
  count: number;
  /** Valid only during the call that hands them over. */
  columns: DrawColumns;
}

export interface JobListener {
  onBatch(batch: Batch): void;
  /** Gets the job's finished transitions every few milliseconds, and stops it by throwing. */
  onSlice(transitions: number): void;
}

export async function runJob(
  engine: Engine,
  model: ModelHandle,
  { sampler: spec, dimension, draws }: Job,
  listener: JobListener,
): Promise<ChainReport[]> {
  const { chains, firstChain } = spec;
  const sampler = engine.openSampler(model, spec);
  try {
    const slicer = new Slicer(() => listener.onSlice(sampler.progress()));
    const batchSize = Math.max(16, Math.floor(BATCH_VALUES / chains / (dimension + 6)));
    for (let firstDraw = 0; firstDraw < draws; firstDraw += batchSize) {
      const count = Math.min(batchSize, draws - firstDraw);
      await slicer.run(sampler, count);
      listener.onBatch({ firstChain, chains, firstDraw, count, columns: sampler.draws() });
    }
    return Array.from({ length: chains }, (_, chain) => sampler.report(chain));
  } finally {
    sampler.delete();
  }
}
