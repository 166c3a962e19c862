// Random proposals as dots, or in one coordinate as a histogram.

import { openAll } from "../../api/live.js";
import { dotsIcon, icons, type LegendEntry } from "../../draw/legend.js";
import { drawDot } from "../../draw/markers.js";
import { clipped, type Surface } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import { drawComet, lastIndex, pointAt } from "../../draw/trail.js";
import { clamp, type Viewport } from "../../draw/viewport.js";
import { Pacer } from "../clock.js";
import { formatCount, formatPercent } from "../shared/format.js";
import type { FramedTarget } from "../target/framed-target.js";
import { CloudPanel, type CloudState } from "./cloud-panel.js";
import {
  colorsOf,
  isHot,
  isImplicit,
  isJudged,
  type Moment,
  type ProposalMarks,
  type ProposalSettings,
  remarkOn,
} from "./marks.js";

/** The last cloud fades over this share of the next trajectory. */
const FADE_SHARE = 0.25;
/** About how many gradients an implicit step takes. */
const IMPLICIT_GRADIENTS = 20;
/** A costly cloud is shown on its way about this often. */
const STAGE_MILLISECONDS = 250;

export class Clouds implements ProposalMarks<CloudState> {
  readonly ground = 1;
  readonly #target: FramedTarget;
  readonly #settings: ProposalSettings;
  readonly #clouds: CloudPanel[];
  #start: Float64Array;
  /** The steps that the clouds have taken. */
  #taken = 0;
  /** Whether the clouds set out from an earlier start. */
  #outdated = false;
  /** The steps being taken, and the clouds that have yet to take them. */
  #stage: { steps: number; left: CloudPanel[] } | undefined;
  readonly #pacer: Pacer;

  constructor(
    target: FramedTarget,
    settings: ProposalSettings,
    start: Float64Array,
    last?: ProposalMarks,
  ) {
    this.#target = target;
    this.#settings = settings;
    this.#start = start;
    this.#pacer = last instanceof Clouds ? last.#pacer : new Pacer();
    this.#clouds = openAll(
      settings.panels,
      (panel) => new CloudPanel(target, settings, panel, start),
    );
  }

  get panels() {
    return this.#clouds.map(({ panel }) => panel);
  }

  get steps(): number {
    return Math.max(...this.#clouds.map(({ latest }) => latest.steps));
  }

  get subject(): string {
    return `${formatCount(this.#settings.count)} proposals`;
  }

  moveTo(start: Float64Array): void {
    this.#start = start;
    this.#outdated = true;
  }

  rewind(fades: boolean): void {
    this.#restart();
    for (const cloud of this.#clouds) {
      cloud.fading = fades ? cloud.latest : undefined;
      cloud.snapshot();
    }
  }

  isPending({ steps }: Moment): boolean {
    return this.#outdated || this.#taken < Math.ceil(steps);
  }

  work(moment: Moment, deadline: number) {
    const clouds = this.#clouds;
    const settings = this.#settings;
    if (!this.isPending(moment)) return "idle";
    // A stage is finished before a new start is taken up, or a long drag would never show a cloud.
    if (!this.#stage) {
      if (this.#outdated) this.#restart();
      const stepCost = this.#target.cost * (isImplicit(settings) ? IMPLICIT_GRADIENTS : 1);
      const affordable = STAGE_MILLISECONDS / (stepCost * settings.count * clouds.length);
      const steps = Math.min(Math.ceil(moment.steps) - this.#taken, Math.ceil(affordable));
      for (const cloud of clouds) cloud.schedule(steps);
      this.#stage = { steps, left: [...clouds] };
    }
    if (this.#pacer.finish(this.#stage.left, deadline)) {
      this.#taken += this.#stage.steps;
      this.#stage = undefined;
      for (const cloud of clouds) cloud.snapshot();
    }
    return "changed";
  }

  summarize(index: number): string {
    const { panel, latest } = this.#clouds[index];
    const { acceptance, divergent, steps } = latest;
    const total = acceptance.reduce((sum, chance) => sum + chance);
    const diverged = divergent.reduce((sum, lost) => sum + lost);
    const mean = `${formatPercent(total / acceptance.length)} mean acceptance`;
    return (
      remarkOn(panel, steps) ??
      (diverged > 0 ? `${mean} · ${formatCount(diverged)} divergent` : mean)
    );
  }

  snapshot(index: number): CloudState {
    return structuredClone(this.#clouds[index].latest);
  }

  legend(): LegendEntry[] {
    const judged = isJudged(this.panels);
    const entries: LegendEntry[] = [
      [dotsIcon(colorsOf(this.panels)), judged ? "likely accepted" : "next draw"],
    ];
    if (judged) entries.push([dotsIcon(["muted"]), "likely rejected"]);
    if (this.#target.isLine) entries.push([icons.line, this.#target.curveName]);
    else if (this.#clouds.some(({ jumps }) => !jumps)) entries.push([icons.comet, "a few trails"]);
    return entries;
  }

  paint(surface: Surface, viewport: Viewport, theme: Theme, index: number, moment: Moment): void {
    const { pen } = surface;
    const { area } = viewport;
    const cloud = this.#clouds[index];
    const { panel, latest } = cloud;
    const color = theme[panel.color];
    if (this.#target.isLine) {
      const [all, accepted] = cloud.histograms(viewport);
      this.#target.drawCurve(pen, viewport, theme, [
        [all, theme.muted],
        [accepted, color],
      ]);
      return;
    }
    // About the same amount of ink whatever the count and the size of the panel.
    const spacing = Math.sqrt((area.width * area.height) / this.#settings.count);
    const paintDots = (state: CloudState, steps: number, strength: number, hot?: boolean) =>
      surface.dots(area, {
        pixels: cloud.pixels(viewport, steps, state),
        radius: clamp(0.22 * spacing, 0.8, 1.45),
        opacity: strength * clamp(0.085 * spacing, 0.25, 0.6),
        color,
        ...(!hot && { shading: { values: state.acceptance, color: theme.muted } }),
      });
    const fade = 1 - moment.steps / this.#settings.steps / FADE_SHARE;
    if (cloud.fading && moment.playing && fade > 0) paintDots(cloud.fading, Infinity, fade);
    paintDots(latest, moment.steps, 1, isHot(panel.sampler, latest.steps));

    const head = Math.min(moment.steps, latest.steps) * cloud.subdivisions;
    const tail = Math.min(area.width, area.height) / 5;
    clipped(pen, area, () => {
      for (const spoke of latest.spokes) {
        const pixels = viewport.projectPath(spoke, this.#target);
        // A path that is shorter than the steps taken has diverged.
        if (head > lastIndex(pixels)) continue;
        drawComet(pen, pixels, head, tail, theme.ink);
        drawDot(pen, pointAt(pixels, head), 2.2, theme.ink);
      }
    });
  }

  dispose(): void {
    for (const cloud of this.#clouds.splice(0)) cloud.dispose();
  }

  #restart(): void {
    for (const cloud of this.#clouds) cloud.restart(this.#start);
    this.#taken = 0;
    this.#stage = undefined;
    this.#outdated = false;
  }
}
