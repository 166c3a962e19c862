// The chain at work, in one panel for each sampler. The panels keep time, or cost, with one another.

import { type LiveTarget, openAll, type Transition } from "../../api/live.js";
import type { PanelLayout } from "../../draw/layout.js";
import { barsIcon, icons, type LegendEntry } from "../../draw/legend.js";
import { drawBackground } from "../../draw/line-plots.js";
import { drawMarginal, type Profile } from "../../draw/marginals.js";
import { drawDivergences } from "../../draw/markers.js";
import { drawHeading } from "../../draw/panel.js";
import { clipped, type Surface } from "../../draw/surface.js";
import { type Progress, settled } from "../../draw/transition.js";
import { clamp, PLANE, type Point, type Viewport } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import { paintGlyphs } from "../shared/field-marks.js";
import { counted } from "../shared/format.js";
import { describePanel, headingOf } from "../shared/panel.js";
import { checkSettings, longestOf, type ViewSettings } from "../shared/settings.js";
import { type PanelSnapshot, View } from "../shared/view.js";
import type { FramedTarget } from "../target/framed-target.js";
import { ChainPanel, type Tally } from "./chain-panel.js";
import { isBlurred, legendOf } from "./chain-picture.js";
import { differInCost, EqualCost } from "./equal-cost.js";
import { InStep } from "./in-step.js";
import { paintLine, stageOf } from "./line-panel.js";
import { END, type Playback, VERDICT } from "./playback.js";
import { isUnmixed, summarize } from "./readout.js";

/** The first settings set the pace: their trajectory takes this long, and a longer one takes longer. */
const TRAJECTORY_SECONDS = 3;
const SAMPLING_MILLISECONDS = 7;
/** A setting or a step is answered at once if it takes no longer than this. */
const PROMPT_MILLISECONDS = 25;
const ESS_INTERVAL_MILLISECONDS = 400;

export interface ChainSnapshot extends PanelSnapshot {
  tally: Tally;
  /** Whether the chain has had enough draws for an ESS of 0 to mean that it has not mixed. */
  unmixed: boolean;
  /** Where the target has separate modes. */
  modeSwitches: number | undefined;
  /** Where the true marginals are known. */
  histogramError: number | undefined;
  /** The shown coordinates of up to 5,000 of the latest draws, as x and y in turn. */
  draws: Float64Array;
  /** Where each of up to 10,000 of the latest divergent paths began, likewise. */
  divergences: Float64Array;
  /** The transition on show, and how far it has been animated. */
  flight: Transition | undefined;
  progress: Progress;
  /** The particle's pixel, when it was last drawn. */
  particle: Point | undefined;
  /** The field's sign on show. */
  fieldSign: number;
  /** Whether draws that were asked for are still being made. */
  pending: boolean;
}

function openChains(target: FramedTarget, settings: ViewSettings, live?: LiveTarget) {
  checkSettings({ live: live ?? target.live }, settings);
  return openAll(settings.panels, (panel) => new ChainPanel(target, panel, settings, live));
}

export class ChainView extends View {
  protected readonly particles: (Point | undefined)[] = [];
  protected override extra: View["extra"] = this.target.isLine ? undefined : "marginals";
  #settings: ViewSettings;
  #playback: Playback;
  /** The draws that are made before the first transition on show. */
  readonly #ahead: number;
  #restarts = 0;
  /** Whether the last work threw. It is tried again when asked for, and not for a mere repaint. */
  #hasFailed = false;
  /** Simulated time that passes in one second. */
  #pace = 0;
  readonly #truth = new Memo<Record<"x" | "y", Profile | undefined>>();

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, settings: ViewSettings, ahead = 0) {
    const chains = openChains(target, settings);
    super(canvas, target);
    this.#settings = settings;
    this.#ahead = ahead;
    this.#setPace(settings);
    this.#playback = this.#play(chains, 0, ahead);
  }

  #setPace({ panels }: ViewSettings): void {
    const { steps, stepSize } = this.target.suggested;
    // A No-U-Turn path is about a third as long as the suggested one, and is animated a little slower.
    const { duration } = longestOf(panels, steps / 2);
    const followsTime = panels[0].algorithm === "hmc" && !differInCost(panels);
    this.#pace = (followsTime ? duration : steps * stepSize) / TRAJECTORY_SECONDS;
  }

  /**
   * Starts the chains afresh, so that tallies never mix settings. The first transition keeps its
   * momentum and shows whole, so a slider bends it as it moves.
   */
  configure(settings: ViewSettings): void {
    this.#restart(settings, this.playing ? VERDICT : END);
  }

  reset(): void {
    this.#restart(this.#settings, 0);
  }

  /** Pauses and moves on to the next verdict, or by one leapfrog step. */
  step(unit: "draw" | "leapfrog" = "draw"): void {
    this.pause();
    this.#playback.step(unit);
    this.#workNow();
  }

  showStill(): void {
    this.pause();
    this.#hasFailed = false;
    this.#playback.showStill();
  }

  describe(): string {
    const panels = this.chains.map((chain) => describePanel(chain.panel, summarize(chain)));
    return [...panels, this.footnote()].join(" ").trim();
  }

  snapshot(): ChainSnapshot[] {
    return this.chains.map((chain, index) => {
      // The heading must show what the snapshot does.
      if (chain.assessed.draws < chain.tally.draws) this.invalidate();
      chain.assess();
      return {
        ...this.panelSnapshot(index, chain.panel.sampler.field),
        tally: { ...chain.tally },
        unmixed: isUnmixed(chain.tally),
        modeSwitches: chain.score.modeSwitches,
        histogramError: chain.score.histogramError,
        draws: chain.draws.slice(),
        divergences: Float64Array.from(chain.divergences),
        flight: structuredClone(chain.transition),
        progress: this.#playback.progressOf(chain),
        particle: this.particles[index],
        fieldSign: Math.sign(this.#fieldTurn(chain)),
        pending: this.#playback.pending,
      };
    });
  }

  override dispose(): void {
    super.dispose();
    this.#playback.dispose();
  }

  paint(surface: Surface, width: number, height: number): void {
    const layouts = this.layOut(surface, { width, height }, this.chains.length);
    for (const [index, layout] of layouts.entries()) this.#paintPanel(surface, layout, index);
  }

  protected advance(seconds: number): void {
    if (this.#hasFailed && !this.playing) return;
    const run = this.#playback;
    const deadline = performance.now() + SAMPLING_MILLISECONDS;
    if (run.pending || seconds > 0) this.invalidate();
    this.#work(deadline);
    if (seconds > 0 && !run.pending) {
      run.animate(seconds * this.speed);
      this.#work(deadline);
    }
    this.#assessOne();
    this.#report();
  }

  /** Runs the same random numbers on another posterior, up to the same moment where that is cheap. */
  protected replay(settings: ViewSettings, most: number, live?: LiveTarget): void {
    const [chain] = this.chains;
    const { kick, motion, verdict } = this.progressOf(chain);
    const ahead = clamp(chain.tally.draws - +(verdict > 0), this.#ahead, most);
    if (!live) this.#setPace(settings);
    this.#restart(settings, kick + motion + verdict, ahead, live);
  }

  protected progressOf(chain: ChainPanel): Progress {
    return this.#playback.progressOf(chain);
  }

  /** Whether the chain runs too fast for its particle to be seen. */
  protected isBlurred(chain: ChainPanel): boolean {
    return isBlurred(this.#rate(chain));
  }

  protected get chains(): ChainPanel[] {
    return this.#playback.chains;
  }

  #play(chains: ChainPanel[], phase: number, ahead: number): Playback {
    if (differInCost(this.#settings.panels)) return new EqualCost(chains, phase, ahead);
    return new InStep(chains, phase, this.#pace, ahead);
  }

  #restart(settings: ViewSettings, phase: number, ahead = this.#ahead, live?: LiveTarget): void {
    const chains = openChains(this.target, settings, live);
    this.#playback.dispose();
    this.#settings = settings;
    this.#playback = this.#play(chains, phase, ahead);
    this.#restarts++;
    this.onRestart?.();
    this.#workNow();
  }

  #work(deadline: number): void {
    this.#hasFailed = true;
    this.#playback.work(deadline);
    this.#hasFailed = false;
  }

  #workNow(): void {
    this.#hasFailed = false;
    this.invalidate();
    this.guard(() => {
      if (this.visible) this.#work(performance.now() + PROMPT_MILLISECONDS);
      this.#report();
    });
  }

  /** A panel that made no draw has an empty entry. */
  #report(): void {
    const panels = this.chains.map((chain) => chain.report());
    if (panels.some(({ steps }) => steps.length > 0)) this.onDraws?.(panels);
  }

  /** Brings one panel's ESS up to date: seldom while draws are coming, and at once when they stop. */
  #assessOne(): void {
    const busy = this.playing || this.#playback.pending;
    const due = performance.now() - (busy ? ESS_INTERVAL_MILLISECONDS : 0);
    const chain = this.chains.find(
      ({ assessed, tally }) => assessed.draws < tally.draws && assessed.at <= due,
    );
    chain?.assess();
    if (chain) this.invalidate();
  }

  /** The field's sign, which passes through 0 as a rejection turns it over. */
  #fieldTurn(chain: ChainPanel): number {
    const { transition, noUTurn } = chain;
    if (!transition || transition.accepted || noUTurn) return transition?.fieldSign ?? 1;
    return transition.fieldSign * Math.cos(Math.PI * settled(this.#playback.progressOf(chain)));
  }

  /** Transitions a second. */
  #rate(chain: ChainPanel): number {
    return this.playing ? this.speed / this.#playback.secondsOf(chain) : 0;
  }

  protected override footnote(): string {
    const { spent } = this.#playback;
    if (spent === undefined) return "";
    const isImplicit = this.chains.some(({ panel }) => panel.sampler.eBlock);
    const count = counted(spent, isImplicit ? "step" : "evaluation");
    const each = this.extra || this.parts.has("chain") ? "in each panel" : "each";
    return isImplicit
      ? `${count} ${each}. A step with E costs more.`
      : `Equal cost: ${count} ${each}.`;
  }

  /** The signs that a panel's field takes on screen. Only a rejection turns it over. */
  #signsOf(chain: ChainPanel): (number | "both")[] {
    if (chain.noUTurn) return [1];
    return this.isBlurred(chain) ? ["both"] : [1, -1];
  }

  protected override legend(): LegendEntry[] {
    const chains = this.chains;
    const entries = legendOf(
      chains,
      chains.map((chain) => this.#rate(chain)),
    );
    const { isLine, dimension, knowsMarginals, curveName } = this.target;
    const curve: LegendEntry = [icons.line, curveName];
    // One coordinate of many shows no path.
    if (isLine && dimension > 1) {
      const bars: LegendEntry = [barsIcon(chains.map(({ panel }) => panel.color)), "draws"];
      return [bars, curve, ...entries.filter(([icon]) => icon === icons.divergent)];
    }
    const hasCurve = isLine || (this.extra && this.parts.has("marginals"));
    if (hasCurve && knowsMarginals) entries.push(curve);
    // On a line, draws are bars and not dots.
    if (isLine) return entries.filter(([icon]) => icon !== icons.draw);
    const fields = chains.map((chain) => ({ panel: chain.panel, signs: this.#signsOf(chain) }));
    return [...entries, ...this.fieldLegend(fields)];
  }

  #paintPanel(surface: Surface, layout: PanelLayout, index: number): void {
    const { target, theme } = this;
    const { pen } = surface;
    const chain = this.chains[index];
    const { panel, tally } = chain;
    const { isLine, dimension } = target;
    const hasMomentum = panel.algorithm === "hmc";
    const viewport = target.viewport(
      isLine ? stageOf(layout.plot, target, hasMomentum) : layout.plot,
    );
    if (this.isOnScreen(surface)) this.viewports[index] = viewport;

    const version = [this.revision, this.#restarts, tally.draws, tally.ess].join();
    surface.layer(`draws ${index}`, version, layout.outer, (layer) => {
      if (!isLine || (dimension === 1 && hasMomentum))
        this.paintBackdrop(layer, layout, viewport, index, panel);
      else if (dimension === 1) drawBackground(layer.pen, viewport.area, theme);
      if (isLine) paintLine(layer.pen, target, theme, chain, viewport, layout.plot);
      else this.#paintDraws(layer, viewport, chain, layout.margin);
      drawHeading(
        layer.pen,
        layout,
        theme,
        headingOf(panel, this.#settings.panels, theme, summarize(chain)),
      );
    });

    const flickers = this.#signsOf(chain)[0] === "both";
    if (layout.parts.has("glyphs"))
      paintGlyphs(pen, viewport, theme, panel, flickers ? "both" : this.#fieldTurn(chain));
    const progress = this.#playback.progressOf(chain);
    const particle = chain.picture.paint(pen, viewport, theme, {
      progress,
      rate: this.#rate(chain),
      worded: layout.parts.has("verdict"),
    });
    if (this.isOnScreen(surface)) this.particles[index] = particle;
  }

  #paintDraws(surface: Surface, viewport: Viewport, chain: ChainPanel, margin: number): void {
    const { target, theme } = this;
    const color = theme[chain.panel.color];
    // The more draws, the finer each, so that the pile shows density instead of a blot.
    const crowding = clamp(Math.log10(chain.draws.length / 40) / 2.4, 0, 1);
    surface.dots(viewport.area, {
      pixels: viewport.project(chain.draws, PLANE),
      radius: 2.7 - 1.6 * crowding,
      opacity: 0.95 - 0.65 * crowding,
      color,
    });

    const marks = viewport.project(Float64Array.from(chain.divergences), PLANE);
    clipped(surface.pen, viewport.area, () => drawDivergences(surface.pen, marks, theme));

    if (margin === 0) return;
    const { bounds } = viewport;
    const truth = this.#truth.get([...bounds.x, ...bounds.y], () => ({
      x: target.profile("x", bounds),
      y: target.profile("y", bounds),
    }));
    for (const axis of ["x", "y"] as const) {
      const pixels = viewport.area[axis === "x" ? "width" : "height"];
      const bars = chain.histograms[axis].profile(bounds[axis], pixels);
      drawMarginal(surface.pen, viewport, theme, color, axis, margin, bars, truth[axis]);
    }
  }
}
