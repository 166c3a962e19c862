// The site's one measure of a run: the least ESS of the coordinates and their squared deviations.

import { pause } from "../../../experiments/pause.js";
import { api, type Fit } from "../../api.js";

/** The coordinate, with ² after it if its squared deviations are the slower. */
export const nameOfEss = (name: string, squared: boolean): string => (squared ? `${name}²` : name);

/** 0 if the chains have plainly not mixed. The page gets a turn between coordinates. */
export async function leastEss(
  fit: Fit,
  signal: AbortSignal,
  most = Infinity,
): Promise<{ ess: number; of: string }> {
  const { names, settings } = fit;
  // The last coordinate is often a model's scale, and the slowest.
  const counted = names.filter((_, i) => i < most - 1 || i === names.length - 1);
  let least = { ess: Number.POSITIVE_INFINITY, of: "" };
  for (const name of counted) {
    const chains = Array.from({ length: settings.chains }, (_, chain) => fit.draws(name, chain));
    const { ess, squared } = await api.leastEss([chains]);
    if ((ess || 0) < least.ess) least = { ess: ess || 0, of: nameOfEss(name, squared) };
    await pause(signal);
  }
  return least;
}
