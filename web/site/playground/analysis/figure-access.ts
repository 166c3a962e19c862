// What the diagnostics, the long run and the map need to know of the figure and of their section.

import { api, type FigureSettings, type MagneticHmcElement } from "../../api.js";

export interface SamplerLook {
  label: string;
  color: string;
}

export const HMC: SamplerLook = { label: "HMC", color: "--hmc" };
export const MAGNETIC: SamplerLook = { label: "Magnetic HMC", color: "--magnetic" };

/** Calls `listener` whenever the settings in force may have changed. */
export function watchSettings(figure: MagneticHmcElement, listener: () => void): void {
  // The figure shows its own errors, and keeps its last good settings.
  const whenApplied = () => void figure.ready.then(listener, () => {});
  new MutationObserver(whenApplied).observe(figure, { attributes: true });
  // Later, because `settings` may be in the middle of a change.
  figure.addEventListener("restart", () => queueMicrotask(listener));
  figure.addEventListener("ready", listener);
}

/** Calls `listener` when the section around `container` opens or closes. Gives a test for open. */
export function watchSection(container: HTMLElement, listener: () => void): () => boolean {
  const section = container.closest("details");
  section?.addEventListener("toggle", listener);
  return () => section?.open ?? true;
}

/** The API's options for the figure's sampler, but for its G, E and trajectory length. */
export function sharedOptions(settings: FigureSettings) {
  const { target, stepSize, jitter, mass, preconditioner, seed } = settings;
  return { target, stepSize, jitter, mass, preconditioner, seed };
}

/**
 * Starts spread over the target, so that a chain that keeps to one mode is found out. Built-in
 * targets need none, as they start from exact draws; others take the ends of a short tuned run.
 */
export async function spreadStarts(
  { target, seed }: Pick<FigureSettings, "target" | "seed">,
  chains: number,
  signal: AbortSignal,
): Promise<number[][] | undefined> {
  if (typeof target === "string" || "name" in target) return undefined;
  const fit = await api.sample({
    target,
    seed,
    field: 0,
    chains,
    signal,
    warmup: 200,
    draws: 1,
    maxDepth: 7,
  });
  const columns = fit.names.map((name) => fit.draws(name));
  return Array.from({ length: chains }, (_, chain) => columns.map((column) => column[chain]));
}
