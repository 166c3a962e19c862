// The chain at work, in one panel for each sampler. The panels keep time with one another.

import type { Transition } from "../../api/live.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawGround } from "../../draw/line-plots.js";
import { drawMarginal, marginalSize, type Profile } from "../../draw/marginals.js";
import { drawDivergences } from "../../draw/markers.js";
import { drawHeading, type PanelLayout } from "../../draw/panel.js";
import { clipped, type Surface } from "../../draw/surface.js";
import { type Progress, settled } from "../../draw/transition.js";
import { clamp, PLANE, type Point, type Viewport } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import { describePanel, headingOf } from "../shared/panel.js";
import { longestOf, type ViewSettings } from "../shared/settings.js";
import { type PanelSnapshot, View } from "../shared/view.js";
import type { FramedTarget } from "../target/framed-target.js";
import { type ChainPanel, summarize, type Tally } from "./chain-panel.js";
import { isBlurred, legendOf } from "./chain-picture.js";
import { ChainRun } from "./chain-run.js";
import { paintLine, stageOf } from "./line-panel.js";

// A transition is animated in three phases. `phase` counts them: 0 to 1 is the kick, and so on.
const TRAJECTORY = 1;
const VERDICT = 2;
const END = 3;
const KICK_SECONDS = 0.35;
const VERDICT_SECONDS = 0.55;
/** The first settings set the pace: their trajectory takes this long, and a longer one takes longer. */
const TRAJECTORY_SECONDS = 3;
const SAMPLING_MILLISECONDS = 7;
/** A setting or a step is answered at once if it takes no longer than this. */
const PROMPT_MILLISECONDS = 25;
const ESS_INTERVAL_MILLISECONDS = 400;
const STILL_DRAWS = 600;

export interface ChainSnapshot extends PanelSnapshot {
  tally: Tally;
  evaluations: number;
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

export class ChainView extends View {
  #settings: ViewSettings;
  #run: ChainRun;
  #phase = 0;
  #restarts = 0;
  /** Simulated time that passes in one second. */
  readonly #pace: number;
  readonly #particles: (Point | undefined)[] = [];
  readonly #truth = new Memo<Record<"x" | "y", Profile | undefined>>();

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, settings: ViewSettings) {
    const run = new ChainRun(target, settings);
    super(canvas, target);
    this.#settings = settings;
    this.#run = run;
    // A No-U-Turn path is about a third as long as the suggested one, and is animated a little slower.
    const { duration } = longestOf(settings.panels, target.suggested.steps / 2);
    this.#pace = duration / TRAJECTORY_SECONDS;
    run.request(() => this.#show(0));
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
    const run = this.#run;
    const move = () => {
      const steps = this.#longest((transition) => transition.steps);
      const taken = Math.floor(this.#progress().flight * steps + 1e-6) + 1;
      this.#show(unit === "leapfrog" && taken < steps ? TRAJECTORY + taken / steps : END);
    };
    // Each step that is asked for is taken, even while an earlier one is being computed.
    if (run.pending && this.#phase === END && unit === "draw") run.owed++;
    if (run.pending || this.#phase > VERDICT) {
      this.#phase = END;
      run.request(() => {
        this.#phase = 0;
        move();
      });
    } else move();
    this.#workNow();
  }

  showStill(): void {
    const run = this.#run;
    this.pause();
    this.#show(END);
    const missing = STILL_DRAWS - run.promised;
    if (missing > 0) run.owed += run.pending ? missing : missing - 1;
    if (missing > 0 || run.pending) run.request(() => this.#show(END));
  }

  describe(): string {
    return this.#chains.map(({ panel, tally }) => describePanel(panel, summarize(tally))).join(" ");
  }

  snapshot(): ChainSnapshot[] {
    return this.#chains.map((chain, index) => {
      chain.assess();
      return {
        ...this.panelSnapshot(index, chain.panel.sampler.field),
        tally: { ...chain.tally },
        evaluations: chain.tally.evaluations,
        draws: chain.draws.slice(),
        divergences: Float64Array.from(chain.divergences),
        flight: structuredClone(chain.transition),
        progress: chain.transition ? this.#progressOf(chain.transition) : this.#progress(),
        particle: this.#particles[index],
        fieldSign: Math.sign(this.#fieldTurn(chain)),
        pending: this.#run.pending,
      };
    });
  }

  override dispose(): void {
    super.dispose();
    this.#run.dispose();
  }

  paint(surface: Surface, width: number, height: number): void {
    const count = this.#chains.length;
    const margin =
      this.target.dimension === 1 ? 0 : marginalSize(Math.sqrt((width * height) / count));
    const layouts = this.layOut(surface, { width, height }, count, this.#legend(), margin);
    for (const [i, layout] of layouts.entries()) this.#paintPanel(surface, layout, i, margin);
  }

  protected advance(seconds: number): void {
    const run = this.#run;
    const deadline = performance.now() + SAMPLING_MILLISECONDS;
    if (run.pending || seconds > 0) this.invalidate();
    run.work(deadline);
    if (seconds > 0 && !run.pending) {
      this.#animate(seconds * this.speed);
      run.work(deadline);
    }
    this.#assessOne();
    this.#report();
  }

  get #chains(): ChainPanel[] {
    return this.#run.chains;
  }

  /** Moves the animation on. Draws that do not fit in the frame are not owed: the chain just lags. */
  #animate(seconds: number): void {
    const spans = this.#phaseSeconds();
    const cycle = spans.reduce((sum, span) => sum + span);
    const time = spans.reduce((sum, span, i) => sum + span * clamp(this.#phase - i, 0, 1), seconds);
    const showAt = (rest: number) => {
      let phase = 0;
      for (const span of this.#phaseSeconds()) {
        phase += clamp(rest / span, 0, 1);
        rest -= span;
      }
      this.#show(phase);
    };
    if (time < cycle) {
      showAt(time);
      return;
    }
    this.#phase = END - 1e-9;
    this.#run.spare = Math.floor(time / cycle) - 1;
    this.#run.request(() => showAt(time % cycle));
  }

  #show(phase: number): void {
    this.#phase = phase;
    if (phase > VERDICT) this.#run.count();
    this.invalidate();
  }

  #restart(settings: ViewSettings, phase: number): void {
    const run = new ChainRun(this.target, settings);
    this.#run.dispose();
    this.#run = run;
    this.#settings = settings;
    this.#phase = 0;
    this.#restarts++;
    run.request(() => this.#show(phase));
    this.onRestart?.();
    this.#workNow();
  }

  #workNow(): void {
    this.invalidate();
    this.guard(() => {
      if (this.visible) this.#run.work(performance.now() + PROMPT_MILLISECONDS);
      this.#report();
    });
  }

  #report(): void {
    const panels = this.#chains.flatMap((chain) => chain.report() ?? []);
    if (panels.length > 0) this.onDraws?.(panels);
  }

  /** Brings one panel's ESS up to date: seldom while draws are coming, and at once when they stop. */
  #assessOne(): void {
    const busy = this.playing || this.#run.pending;
    const due = performance.now() - (busy ? ESS_INTERVAL_MILLISECONDS : 0);
    const chain = this.#chains.find(
      ({ assessed, tally }) => assessed.draws < tally.draws && assessed.at <= due,
    );
    chain?.assess();
    if (chain) this.invalidate();
  }

  #longest(measure: (transition: Transition) => number): number {
    return Math.max(
      ...this.#chains.map(({ transition }) => (transition ? measure(transition) : 0)),
    );
  }

  #phaseSeconds(): number[] {
    const duration = this.#longest((transition) => transition.steps * transition.stepSize);
    return [KICK_SECONDS, clamp(duration / this.#pace, 0.4, 10), VERDICT_SECONDS];
  }

  /** The field's sign, which passes through 0 as a rejection turns it over. */
  #fieldTurn({ transition, noUTurn }: ChainPanel): number {
    if (!transition || transition.accepted || noUTurn) return transition?.fieldSign ?? 1;
    return transition.fieldSign * Math.cos(Math.PI * settled(this.#progress()));
  }

  /** No-U-Turn paths differ in length. They grow at one pace, and the shorter ones wait. */
  #progressOf(transition: Transition): Progress {
    const progress = this.#progress();
    const ratio = this.#longest(({ steps }) => steps) / Math.max(1, transition.steps);
    return { ...progress, flight: Math.min(1, progress.flight * ratio) };
  }

  #progress(): Progress {
    const share = (index: number) => clamp(this.#phase - index, 0, 1);
    return { kick: share(0), flight: share(TRAJECTORY), verdict: share(VERDICT) };
  }

  /** Transitions a second. */
  #rate(): number {
    return this.playing ? this.speed / this.#phaseSeconds().reduce((sum, span) => sum + span) : 0;
  }

  /** The signs that a panel's field takes on screen. Only a rejection turns it over. */
  #signsOf({ noUTurn }: ChainPanel): (number | "both")[] {
    if (noUTurn) return [1];
    return isBlurred(this.#rate()) ? ["both"] : [1, -1];
  }

  #legend(): LegendEntry[] {
    const chains = this.#chains;
    const entries = legendOf(
      chains,
      chains.map(() => this.#rate()),
    );
    if (this.target.knowsMarginals)
      entries.push([icons.line, `true ${this.target.dimension > 1 ? "marginal" : "density"}`]);
    const fields = chains.map((chain) => ({ panel: chain.panel, signs: this.#signsOf(chain) }));
    // On a line, draws are bars and not dots.
    if (this.target.dimension === 1) return entries.filter(([icon]) => icon !== icons.draw);
    return [...entries, ...this.fieldLegend(fields)];
  }

  #paintPanel(surface: Surface, layout: PanelLayout, index: number, margin: number): void {
    const { target, theme } = this;
    const { pen } = surface;
    const chain = this.#chains[index];
    const { panel, tally } = chain;
    const isLine = target.dimension === 1;
    const hasMomentum = panel.algorithm === "hmc";
    const viewport = target.viewport(isLine ? stageOf(layout.plot, hasMomentum) : layout.plot);
    if (this.isOnScreen(surface)) this.viewports[index] = viewport;

    const version = [this.revision, this.#restarts, tally.draws, tally.ess].join();
    surface.layer(`draws ${index}`, version, layout.outer, (layer) => {
      if (isLine && !hasMomentum) drawGround(layer.pen, viewport.area, theme);
      else this.paintBackdrop(layer, layout, viewport, index, panel);
      if (isLine) paintLine(layer.pen, target, theme, chain, viewport, layout.plot);
      else this.#paintDraws(layer, viewport, chain, margin);
      drawHeading(layer.pen, layout, theme, headingOf(panel, theme, summarize(tally)));
    });

    const flickers = this.#signsOf(chain)[0] === "both";
    this.paintField(pen, viewport, panel, flickers ? "both" : this.#fieldTurn(chain));
    const progress = chain.transition ? this.#progressOf(chain.transition) : this.#progress();
    const particle = chain.picture.paint(pen, viewport, theme, { progress, rate: this.#rate() });
    if (this.isOnScreen(surface)) this.#particles[index] = particle;
  }

  #paintDraws(surface: Surface, viewport: Viewport, chain: ChainPanel, margin: number): void {
    const { target, theme } = this;
    const color = theme[chain.panel.color];
    // The more draws, the finer each, so that the pile shows density instead of a blot.
    const crowding = clamp(Math.log10(chain.draws.length / 40) / 2.4, 0, 1);
    surface.dots(viewport.area, {
      pixels: viewport.project(chain.draws, PLANE),
      radius: 2.7 - 1.6 * crowding,
      opacity: 0.3 + 0.55 * (1 - crowding) ** 2,
      color,
    });

    const marks = viewport.project(Float64Array.from(chain.divergences), PLANE);
    clipped(surface.pen, viewport.area, () => drawDivergences(surface.pen, marks, theme));

    const { bounds } = viewport;
    const truth = this.#truth.get([...bounds.x, ...bounds.y], () => ({
      x: target.profile("x", bounds),
      y: target.profile("y", bounds),
    }));
    for (const axis of ["x", "y"] as const) {
      const bars = chain.histograms[axis].profile(
        bounds[axis],
        viewport.area[axis === "x" ? "width" : "height"],
      );
      drawMarginal(surface.pen, viewport, theme, color, {
        axis,
        size: margin,
        bars,
        truth: truth[axis],
      });
    }
  }
}
