// The running moments of a run that keeps no draws.
import type { JobResult } from "../engine/job.js";
import type { Engine } from "../engine/types.js";
import type { DrawStore } from "./draw-store.js";
import { LIMITS, overLimit } from "./options/values.js";

export function requireMomentsFit(chains: number, dimension: number): void {
  if (chains * dimension > LIMITS.runningMoments) {
    const option = "With keepDraws: false, chains × dimension";
    throw overLimit(option, chains * dimension, LIMITS.runningMoments, {
      option: "chains",
      remedy: "Run fewer chains.",
    });
  }
}

/** The result with running moments in place of draws that were held only to judge the mixing. */
export function asMoments(engine: Engine, held: DrawStore, results: JobResult[]): JobResult {
  const columns = held.positions.map((column) => engine.segmentsOfDraws(column, held.chains));
  const width = columns[0]?.length ?? 0;
  const segments = new Float64Array(columns.length * width);
  for (const [i, column] of columns.entries()) segments.set(column, i * width);
  return { reports: results.flatMap((result) => result.reports), segments };
}

/** One coordinate's segments: of one chain, or of all end to end. */
export function segmentsOf(
  results: readonly JobResult[],
  dimension: number,
  coordinate: number,
  chain: number | undefined,
): Float64Array {
  let before = 0;
  const chosen = results.flatMap(({ reports, segments = new Float64Array() }) => {
    const width = segments.length / dimension / reports.length;
    const [from, count] = chain === undefined ? [0, reports.length] : [chain - before, 1];
    before += reports.length;
    if (from < 0 || from >= reports.length) return [];
    const first = coordinate * reports.length + from;
    return [...segments.subarray(first * width, (first + count) * width)];
  });
  return Float64Array.from(chosen);
}
