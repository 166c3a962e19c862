// How the chain view moves its panels through time.

import type { Progress } from "../../draw/transition.js";
import { clamp } from "../../draw/viewport.js";
import type { ChainPanel } from "./chain-panel.js";

// A transition is animated in three phases. A `phase` counts them: 0 to 1 is the kick, and so on.
export const TRAJECTORY = 1;
export const VERDICT = 2;
export const END = 3;
export const KICK_SECONDS = 0.35;
export const VERDICT_SECONDS = 0.55;
export const STILL_DRAWS = 600;
export const LARGEST_BATCH = 2048;

export interface Playback {
  readonly chains: ChainPanel[];
  /** Whether draws that were asked for are still being made. */
  readonly pending: boolean;
  /** The evaluations that each panel has had, if they are paced by that. */
  readonly spent?: number;
  work(deadline: number): void;
  /** Draws that do not fit in a frame are not owed: the chains just lag. */
  animate(seconds: number): void;
  step(unit: "draw" | "leapfrog"): void;
  showStill(): void;
  progressOf(chain: ChainPanel): Progress;
  /** How long one of the chain's transitions takes at speed 1. */
  secondsOf(chain: ChainPanel): number;
  dispose(): void;
}

/** The phase after `seconds`, where each phase takes its span. */
export function phaseAt(seconds: number, spans: number[]): number {
  let [phase, rest] = [0, seconds];
  for (const span of spans) {
    phase += clamp(rest / span, 0, 1);
    rest -= span;
  }
  return phase;
}

export function progressAt(phase: number): Progress {
  const share = (index: number) => clamp(phase - index, 0, 1);
  return { kick: share(0), motion: share(TRAJECTORY), verdict: share(VERDICT) };
}
