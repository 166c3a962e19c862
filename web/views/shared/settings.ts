// What a view is asked to show.

import { invalid, type Vector } from "../../api/live.js";
import { type Bounds, clamp } from "../../draw/viewport.js";
import { checkLimit } from "../limits.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { Panel } from "./panel.js";

export interface ViewSettings {
  /** All have the same start and the same random numbers. */
  panels: readonly Panel[];
  seed: number;
  /** The start, in all coordinates. The target's by default. */
  position?: Vector | undefined;
  momentum?: Vector | undefined;
  /** How many proposals. */
  count?: number | undefined;
  /** The sign of the field; with "both", half the proposals take each. */
  sign?: 1 | -1 | "both" | undefined;
  /** How proposals are drawn. */
  marks?: "points" | "density" | "mesh" | undefined;
  /** The ranges that were given for the data's plot, in a fit view that shows nothing else. */
  dataRanges?: Partial<Bounds> | undefined;
}

/** Refuses what cannot be drawn. The API checks the rest. */
export function checkSettings({ live }: Pick<FramedTarget, "live">, settings: ViewSettings): void {
  const { panels, count, position } = settings;
  checkLimit("the number of panels", panels.length);
  checkLimit("count", count);
  for (const { sampler } of panels) {
    const { steps, maxDepth = 0 } = sampler;
    checkLimit("steps", steps);
    checkLimit("maxDepth", maxDepth);
    // Trees of the default depth are always allowed, whether or not it is written out.
    const longest = steps ?? (maxDepth > 10 ? 2 ** maxDepth : 0);
    checkLimit("steps × coordinates × panels", longest * live.dimension * panels.length);
  }
  if (position && !live.supports(position)) {
    throw invalid("position", position, "a point where the density is above zero");
  }
}

/** The steps and the simulated time of the longest trajectory. `usual` stands in for No-U-Turn. */
export function longestOf(panels: readonly Panel[], usual: number) {
  const steps = panels.map(({ algorithm, sampler }) =>
    algorithm === "hmc" ? (sampler.steps ?? usual) : 1,
  );
  const durations = panels.map(({ sampler }, i) => sampler.stepSize * steps[i]);
  return { steps: Math.max(...steps), duration: Math.max(...durations) };
}

/** Enough points on each drift's arc for a smooth line, and fewer on very long paths. */
export function subdivisionsFor(steps: number): number {
  return clamp(Math.floor(1200 / steps), 1, 8);
}
