// What the proposals view asks of a way to compute and draw its proposals.

import type { LegendEntry } from "../../draw/legend.js";
import type { Surface } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import { clamp, type Viewport } from "../../draw/viewport.js";
import type { ShownPanel } from "../shared/panel.js";
import type { ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";

export interface ProposalSettings extends ViewSettings {
  /** Of the longest trajectory. */
  steps: number;
  duration: number;
  count: number;
  sign: 1 | -1 | "both";
}

/** What should be on show. */
export interface Moment {
  /** Whole or not. */
  steps: number;
  playing: boolean;
  /** Whether the reader is still moving the start or a slider. */
  changing: boolean;
  /** Any panel's, once the view has been laid out. */
  viewport: Viewport | undefined;
  /** The pixels to a CSS pixel of a picture that is wanted for print. */
  printRatio: number | undefined;
}

export interface ProposalMarks<Numbers = unknown> {
  readonly panels: readonly ShownPanel[];
  /** The steps that are on show. */
  readonly steps: number;
  /** What they are, for screen readers. */
  readonly subject: string;
  /** How strongly the contours under them are filled. */
  readonly ground: number;
  /** What is on show stays until the proposals from `start` are ready. */
  moveTo(start: Float64Array): void;
  /** Goes back to no steps. What was on show may fade away. */
  rewind(fades: boolean): void;
  isPending(moment: Moment): boolean;
  /** Works toward `moment` until `deadline`. */
  work(moment: Moment, deadline: number): "idle" | "busy" | "changed";
  /** For a panel's heading. */
  summarize(index: number): string;
  snapshot(index: number): Numbers;
  legend(): LegendEntry[];
  paint(surface: Surface, viewport: Viewport, theme: Theme, index: number, moment: Moment): void;
  dispose(): void;
}

export const isImplicit = ({ panels }: ViewSettings) =>
  panels.some(({ sampler }) => sampler.eBlock);

/** As many proposals for each panel as keep a drag fluid. */
export function usualCount(target: FramedTarget, settings: ViewSettings): number {
  const share = isImplicit(settings) ? 0.25 : clamp(2 / settings.panels.length, 0.25, 1);
  return Math.round(target.proposalCount * share);
}

/** The share of a jump that is yet to go. It takes as long as a fifth of the trajectories beside it. */
export const jumpLag = (steps: number, settings: ProposalSettings) =>
  Math.max(0, 1 - steps / Math.max(1, settings.steps / 5));

/** The heading of a panel whose acceptance says nothing: Gibbs, or a tempered path on its way. */
export function remarkOn({ algorithm, sampler }: ShownPanel, steps: number): string | undefined {
  if (algorithm === "gibbs") return "one sweep each · never rejected";
  if (!isHot(sampler, steps)) return undefined;
  return 2 * steps < Number(sampler.steps) ? "heating" : "cooling";
}

export const isHot = ({ tempering = 1, steps: all = 0 }: ShownPanel["sampler"], steps: number) =>
  tempering !== 1 && steps > 0 && steps < all;

export const colorsOf = (panels: readonly ShownPanel[]) => [
  ...new Set(panels.map(({ color }) => color)),
];

export const isJudged = (panels: readonly ShownPanel[]) =>
  panels.some(({ algorithm }) => algorithm !== "gibbs");
