// A step size that does a sampler justice, so that a comparison is not won by bad settings.

import { type KernelOptions, using } from "../../api/live.js";
import type { FramedTarget } from "../target/framed-target.js";

const CHAINS = 4;

/** What a short warm-up tunes with F held fixed. Its own seed keeps it the same for every figure. */
export function fairStepSize(
  { model, start }: FramedTarget,
  sampler: KernelOptions,
  signal: AbortSignal,
): Promise<number> {
  const isCheap = sampler.algorithm === "random-walk" || sampler.algorithm === "mala";
  const size = { chains: CHAINS, warmup: isCheap ? 1500 : 150, metric: "unit", seed: 1 } as const;
  return using(model.openSampler({ ...sampler, ...size, init: start }), async (pilot) => {
    await pilot.warmUp(signal);
    const stepSizes = Array.from({ length: CHAINS }, (_, chain) => pilot.tuning(chain).stepSize);
    return Number(model.median(stepSizes).toPrecision(2));
  });
}
