// The site's one measure of a run: the least ESS of the coordinates and their squared deviations.

import { pause } from "../../../experiments/pause.js";
import { api, type Fit } from "../../api.js";

export const MOST_COORDINATES = 12;

export interface LeastEss {
  /** 0 if the chains never moved. */
  ess: number;
  /** The coordinate, with ² after it if its squared deviation is the slower. */
  of: string;
}

/** The squares show a resonance that only mirrors the position, where the plain ESS is huge. */
export async function leastEss(fit: Fit, signal: AbortSignal): Promise<LeastEss> {
  const { names, settings } = fit;
  // The last coordinate is often a model's scale, and the slowest.
  const counted = names.filter((_, i) => i < MOST_COORDINATES - 1 || i === names.length - 1);
  let least = { ess: Number.POSITIVE_INFINITY, of: "" };
  const consider = (ess: number, of: string) => {
    if ((ess || 0) < least.ess) least = { ess: ess || 0, of };
  };
  for (const name of counted) {
    const chains = Array.from({ length: settings.chains }, (_, chain) => fit.draws(name, chain));
    const { mean, essRaw } = await api.diagnose(chains);
    const squares = await api.diagnose(chains.map((xs) => xs.map((x) => (x - mean) ** 2)));
    consider(essRaw, name);
    consider(squares.essRaw, `${name}²`);
    await pause(signal);
  }
  return fit.acceptanceRate > 0 ? least : { ...least, ess: 0 };
}
