// What the diagnostics, the race and the map need to know of the figure and of their section.

import type { Figure, FigureSettings } from "../../api.js";
import type { Panel } from "../panels.js";

export interface SamplerLook {
  label: string;
  color: string;
}

/** Each panel's name and colour on the figure. Panels of one name add what tells them apart. */
export function looksOf(panels: readonly Panel[]): SamplerLook[] {
  return panels.map(({ title, label, sampler }) => {
    const isShared = panels.filter((other) => other.title === title).length > 1;
    return { label: isShared && label ? label : title, color: `--${sampler}` };
  });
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
 * Starts spread over the density that the figure found, so that a chain that keeps to one mode is
 * found out. Built-in targets need none, as they start from exact draws.
 */
export function spreadStarts(figure: Figure, chains: number): number[][] | undefined {
  const target = figure.settings?.target;
  if (!target || typeof target === "string" || "name" in target) return undefined;
  const [{ spread }] = figure.snapshot();
  return Array.from({ length: chains }, (_, chain) => spread[chain % spread.length]);
}
