// field: "auto". The search is over before the run begins, which then sees an ordinary field.
import { search } from "../engine/slices.js";
import type { Model } from "./model.js";
import { readKernelName } from "./options/algorithm.js";
import { DEFAULT_WARMUP, readSampler, tunes } from "./options/sampler.js";
import { type Options, or, readSignal } from "./options/values.js";
import { toRows } from "./tuning.js";
import type { FieldOption } from "./types.js";

/**
 * A user's own target gets a search unasked if warm-up has other things to tune anyway. The No-U-Turn
 * rule leaves a field too little to mend for that to pay.
 */
function wantsSearch(model: Model, options: Options): boolean {
  const name = readKernelName(options);
  if (options.field !== undefined) return options.field === "auto";
  if (model.spec.name !== undefined || options.eBlock !== undefined) return false;
  const { kernel, metric, warmup } = readSampler(options, model.dimension);
  return name === "fixed-length" && warmup > 0 && tunes(kernel, metric);
}

/** The options with the field chosen, and with the seed and the warm-up that chose it. */
export async function withChosenField<Given extends Options>(
  model: Model,
  options: Given,
): Promise<Omit<Given, "field"> & { field?: FieldOption }> {
  if (!wantsSearch(model, options)) return options as Omit<Given, "field">;
  const warmup = or(options.warmup, DEFAULT_WARMUP);
  const spec = readSampler({ ...options, field: 0, warmup }, model.dimension);
  const signal = readSignal(options.signal);
  model.checkGradient(spec);
  const choice = await search(model.engine.openFieldSearch(model.handle, spec), signal);
  const field = typeof choice === "number" ? choice : toRows(choice, model.dimension);
  return { ...options, field, warmup, seed: spec.seed };
}
