// Runs some of a run's chains to the end, handing over their draws in batches.
import { using } from "./owned.js";
import { Slicer } from "./slices.js";
import type {
  ChainReport,
  DrawColumns,
  Engine,
  MomentsHandle,
  SamplerSpec,
  TargetHandle,
} from "./types.js";

/** Numbers in one batch: few enough to stay in the processor's cache. */
const BATCH_VALUES = 2 ** 16;

export interface Job {
  sampler: SamplerSpec;
  dimension: number;
  draws: number;
  /** If false, running moments are kept in place of batches. */
  keepDraws: boolean;
}

export interface Batch {
  firstChain: number;
  chains: number;
  firstDraw: number;
  count: number;
  /** Valid only during the call that hands them over. */
  columns: DrawColumns;
}

export interface JobResult {
  reports: ChainReport[];
  /** The running moments: by coordinate, then by chain. */
  segments: Float64Array | undefined;
}

export interface JobListener {
  onBatch(batch: Batch): void;
  /** Gets the job's finished transitions every few milliseconds, and stops it by throwing. */
  onSlice(transitions: number): void;
}

export function runJob(
  engine: Engine,
  target: TargetHandle,
  { sampler: spec, dimension, draws, keepDraws }: Job,
  listener: JobListener,
): Promise<JobResult> {
  const { chains, firstChain } = spec;
  const sampler = new engine.Sampler(target, spec);
  let moments: MomentsHandle | undefined;
  const dispose = (): void => {
    sampler.delete();
    moments?.delete();
  };
  return using({ dispose }, async () => {
    const slicer = new Slicer(() => listener.onSlice(sampler.progress()));
    // At a power of two, every chain's column would fall on the same lines of the cache.
    // Chains of unequal trees wait for each other at the end of a batch, so theirs are longer.
    const values = BATCH_VALUES * (spec.kernel.name === "no-u-turn" ? 8 : 1);
    const batchSize = 16 * Math.floor(values / chains / (dimension + 6) / 16) + 9;
    for (let firstDraw = 0; firstDraw < draws; firstDraw += batchSize) {
      const count = Math.min(batchSize, draws - firstDraw);
      await slicer.run(sampler, count);
      if (keepDraws) {
        listener.onBatch({ firstChain, chains, firstDraw, count, columns: sampler.draws() });
      } else {
        moments ??= new engine.RunningMoments(chains, dimension, draws);
        moments.add(sampler);
      }
    }
    return {
      segments: moments?.segments(),
      reports: Array.from({ length: chains }, (_, chain) => sampler.report(chain)),
    };
  });
}
