// Asks the engine whether a default run should go on. The rule is in mhmc/run_length.hpp.
import type { Job } from "../engine/job.js";
import { yieldToEventLoop } from "../engine/slices.js";
import type { ChainReport, Engine, SamplerSpec } from "../engine/types.js";
import type { DrawStore } from "./draw-store.js";
import type { Options } from "./options/values.js";
import { STATISTICS_WIDTH } from "./statistics.js";
import { total } from "./warnings.js";

/** Numbers that may be held only so that a run can go on. */
const MOST_HELD = 2 ** 24;

/** Whether the run's length is left to the sampler, and there is room to keep its chains alive. */
export function mayGoOn(given: Options, job: Omit<Job, "mayGoOn" | "firstDraw">): boolean {
  const { sampler, dimension, draws, keepDraws } = job;
  if ([given.draws, given.thin, given.stepSize].some((value) => value !== undefined)) return false;
  const held =
    (hasDenseF(sampler) ? dimension ** 2 : 0) +
    (keepDraws ? 0 : draws * (dimension + STATISTICS_WIDTH));
  return sampler.chains * held <= MOST_HELD;
}

const hasDenseF = ({ metric, kernel }: SamplerSpec): boolean =>
  metric.startsWith("dense") || "matrix" in (kernel.scaling ?? {});

/** The greatest thin that the run may reach, if it should now go on; and otherwise nothing. */
export async function thinToAimAt(
  engine: Engine,
  { chains, draws, positions }: DrawStore,
  { warmup, thin }: SamplerSpec,
  reports: readonly ChainReport[],
  signal: AbortSignal | undefined,
): Promise<number | undefined> {
  // Such a run is warned of however long it is.
  if (reports.some((report) => report.failedWarmup)) return undefined;
  const operations = total(reports, (report) => report.operations);
  const mostThin = engine.affordableThin({ operations, chains, warmup, draws, thin });
  if (mostThin <= thin) return undefined;
  const hasAdaptiveSteps = reports.some((report) => report.adaptiveSteps);
  let mixed = true;
  for (const values of positions) {
    const verdict = engine.judgeMixing(values, chains, thin, mostThin, hasAdaptiveSteps);
    if (verdict === engine.MixingVerdict.hopeless) return undefined;
    mixed &&= verdict === engine.MixingVerdict.mixed;
    await yieldToEventLoop();
    signal?.throwIfAborted();
  }
  return mixed ? undefined : mostThin;
}
