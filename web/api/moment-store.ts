// The running moments of a run that keeps no draws.
import type { JobResult } from "../engine/job.js";
import { LIMITS, overLimit } from "./options/values.js";

export function requireMomentsFit(chains: number, dimension: number): void {
  if (chains * dimension > LIMITS.runningMoments) {
    const option = "With keepDraws: false, chains × dimension";
    throw overLimit(option, chains * dimension, LIMITS.runningMoments, "Run fewer chains.");
  }
}

/** One coordinate's segments: of one chain, or of all end to end. */
export function segmentsOf(
  results: readonly JobResult[],
  dimension: number,
  coordinate: number,
  chain: number | undefined,
): Float64Array {
  const byChain = results.flatMap(({ reports, segments = new Float64Array() }) => {
    const width = segments.length / dimension / reports.length;
    const first = coordinate * reports.length;
    return reports.map((_, k) => segments.subarray((first + k) * width, (first + k + 1) * width));
  });
  const chosen = chain === undefined ? byChain : byChain.slice(chain, chain + 1);
  return Float64Array.from(chosen.flatMap((segments) => [...segments]));
}
