// A short, seeded run that learns where a target's mass lies and which settings suit it.

import { type LiveTarget, type Suggestion, toRows, using, type Warning } from "../../api/live.js";
import { column } from "./ranges.js";

const FULL = { chains: 16, warmup: 150, maxDepth: 7, draws: 100 };
const MODEST = { chains: 4, warmup: 150, maxDepth: 6, draws: 150 };
const BRIEF = { chains: 2, warmup: 80, maxDepth: 4, draws: 100 };
const CAREFUL = { chains: 8, warmup: 300, maxDepth: 8, rescale: true, seed: 1 };
/** A chain this far below the best in log density is caught where there is no mass to speak of. */
const NEGLIGIBLE = 14;
/** A chain that only drifts has an ESS of about 3, however long it is. */
const LEAST_ESS = 5;
const UNSETTLED: Warning = {
  code: "failed-warmup",
  message:
    "The pilot run did not settle in the bulk of the density, so the ranges and the suggested " +
    "settings are not to be trusted. Rewrite it in coordinates whose scale varies less, or give " +
    "the start, the step size and the ranges.",
};

export interface Pilot {
  draws: Float64Array;
  suggested: Suggestion;
  /** Only that it did not settle: its warm-up is short on purpose. */
  warnings: Warning[];
}

/**
 * One coordinate's draws, by a run with the safeguards of `sample`. A pilot does not rescale group
 * effects or halve its steps, so it would miss a funnel's neck just as a figure's own chain does.
 */
export function drawCarefully(
  live: LiveTarget,
  coordinate: number,
  starts: Float64Array,
  count: number,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const init = toRows(starts, live.dimension).slice(0, CAREFUL.chains);
  return using(live.openSampler({ ...CAREFUL, init }), async (sampler) => {
    await sampler.runInSlices(count, signal);
    const chains = sampler
      .draws()
      .map(({ positions }) => column(positions, live.dimension, coordinate));
    return Float64Array.from(chains.flatMap((values) => [...values]));
  });
}

/** The chains take turns at the rows of `starts`, if there are any. */
export async function runPilot(
  live: LiveTarget,
  costly: boolean,
  signal: AbortSignal | undefined,
  starts?: Float64Array,
  thorough = false,
  lengthening = 1,
): Promise<Pilot> {
  const { dimension } = live;
  const { draws: usual, ...size } = costly ? BRIEF : dimension > 6 ? MODEST : FULL;
  const count = usual * lengthening;
  const rows = starts && toRows(starts, dimension);
  const init = rows && Array.from({ length: size.chains }, (_, chain) => rows[chain % rows.length]);
  const warmup = thorough ? 1000 : size.warmup;
  // The tuned step is given to figures that take plain steps.
  const tuning = { metric: "diagonal", adaptiveSteps: false } as const;
  const options = { ...size, ...tuning, warmup, init, seed: 1 };
  const pilot = await using(live.openSampler(options), async (sampler) => {
    await sampler.runInSlices(count, signal);
    const chains = sampler.draws().map(({ positions, logDensity }, chain) => ({
      positions,
      logDensity: live.median(logDensity),
      tuning: sampler.tuning(chain),
    }));
    const floor = Math.max(...chains.map(({ logDensity }) => logDensity)) - NEGLIGIBLE - dimension;
    const kept = chains.filter(({ logDensity }) => logDensity >= floor);
    // Draw by draw, so that the first rows hold some of every chain.
    const draws = new Float64Array(kept.length * count * dimension);
    kept.forEach(({ positions }, chain) => {
      for (let n = 0; n < count; n++) {
        const row = positions.subarray(n * dimension, (n + 1) * dimension);
        draws.set(row, (n * kept.length + chain) * dimension);
      }
    });
    const leastEss = ({ positions }: (typeof kept)[number]) =>
      Math.min(...live.names.map((_, i) => live.ess(column(positions, dimension, i))));
    // In more coordinates the pilot is too short to tell drift from slow mixing.
    const drifts = size.chains === FULL.chains && live.median(kept.map(leastEss)) < LEAST_ESS;
    const failed = drifts || sampler.warnings().some(({ code }) => code === UNSETTLED.code);
    const warnings = failed ? [UNSETTLED] : [];
    const tunings = kept.map(({ tuning }) => tuning);
    return { draws, suggested: live.suggestPath(tunings), warnings };
  });
  // Only a full warm-up tells a vast scale from an improper density, which the engine refuses.
  const vast = pilot.suggested.preconditioner?.some((scale) => scale > 1e6);
  // Nor is the reader told of a failure that a full warm-up would have mended.
  const failed = pilot.warnings.length > 0 && !costly;
  return (vast || failed) && !thorough
    ? runPilot(live, costly, signal, starts, true, lengthening)
    : pilot;
}
