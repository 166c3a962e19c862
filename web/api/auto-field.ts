// field: "auto". The search is over before the run begins, which then sees an ordinary field.
import { search } from "../engine/slices.js";
import type { OpenTarget } from "./open-target.js";
import { readKernelName } from "./options/algorithm.js";
import { DEFAULT_WARMUP, readSampler, tunes } from "./options/sampler.js";
import { type Options, or, readSignal } from "./options/values.js";
import { toRows } from "./tuning.js";
import type { FieldOption } from "./types.js";

/**
 * With no field given, a user's own target gets a search if warm-up is tuning fixed-length steps
 * anyway. Under the No-U-Turn rule a field gains too little to repay the search.
 */
function wantsSearch(target: OpenTarget, options: Options): boolean {
  const name = readKernelName(options);
  if (options.field !== undefined) return options.field === "auto";
  if (target.spec.name !== undefined || options.eBlock !== undefined) return false;
  const { kernel, metric, warmup } = readSampler(options, target.dimension);
  return name === "fixed-length" && warmup > 0 && tunes(kernel, metric);
}

/** The options with the field chosen, and with the seed and the warm-up that chose it. */
export async function withChosenField<Given extends Options>(
  target: OpenTarget,
  options: Given,
): Promise<Omit<Given, "field"> & { field?: FieldOption }> {
  if (!wantsSearch(target, options)) return options as Omit<Given, "field">;
  const warmup = or(options.warmup, DEFAULT_WARMUP);
  const spec = readSampler({ ...options, field: 0, warmup }, target.dimension);
  const signal = readSignal(options.signal);
  target.checkGradient(spec);
  const choice = await search(new target.engine.FieldSearch(target.handle, spec), signal);
  const field = typeof choice === "number" ? choice : toRows(choice, target.dimension);
  return { ...options, field, warmup, seed: spec.seed };
}
