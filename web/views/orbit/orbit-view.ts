// What the trajectory and particle views share: one particle a panel, its time, and its way back.

import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawOutcome } from "../../draw/markers.js";
import { orbitLegend } from "../../draw/orbit-marks.js";
import type { Heading } from "../../draw/panel.js";
import type { Pen } from "../../draw/surface.js";
import { clamp, type Point, pinInside, type Rect } from "../../draw/viewport.js";
import { Pacer } from "../clock.js";
import { formatCount, formatNumber } from "../shared/format.js";
import { describePanel, headingOf, type ShownPanel, showPanel } from "../shared/panel.js";
import { checkSettings, longestOf, type ViewSettings } from "../shared/settings.js";
import { type PanelSnapshot, View } from "../shared/view.js";
import type { FramedTarget } from "../target/framed-target.js";
import { Orbit, type State } from "./orbit.js";

/** The first settings set the pace: their trajectory takes this long, and a longer one takes longer. */
const TRAJECTORY_SECONDS = 10;
const REST_SECONDS = 2.5;
/** The end of the way back is the point of it, so it stays longer. */
const REVERSED_REST_SECONDS = 8;
const INTEGRATION_MILLISECONDS = 8;

export interface OrbitPanel extends ShownPanel {
  outward: Orbit;
  /** The way back, after `reverse`. */
  back?: Orbit | undefined;
}

export interface OrbitSnapshot extends PanelSnapshot {
  /** The leapfrog points computed so far, row by row, and H at each. */
  path: number[];
  energies: number[];
  finished: boolean;
  divergent: boolean;
  /** The steps, whole or not, that the particle has gone on its present leg. */
  time: number;
  /** The way back from step `turn`; `miss` is how far from the start it ends. */
  reversed?: { flipField: boolean; turn: number; path: number[]; miss: number };
  /** The outward curve as drawn: x and y in turn, in CSS pixels. */
  pixels: number[];
  particle: Point;
}

/** By default the momentum has `shown` along the axes, and some motion in every other coordinate. */
function openPanels(target: FramedTarget, settings: ViewSettings, shown: readonly number[]) {
  checkSettings(target, settings);
  const usual = target.start.map((_, i) => shown[target.axes.indexOf(i)] ?? Math.cos(2.4 * i));
  const { position = target.start, momentum = usual } = settings;
  return settings.panels.map((panel): OrbitPanel => {
    const steps = panel.sampler.steps ?? target.suggested.steps;
    const outward = new Orbit(target, { ...panel.sampler, position, momentum, steps });
    return { ...showPanel(target, panel), outward };
  });
}

export abstract class OrbitView extends View {
  protected panels: OrbitPanel[];
  protected reversal: { flipField: boolean; turn: number } | undefined;
  /** While the reader holds a handle, the whole path stays on show. */
  protected held = false;
  /** Rises when any path changes, to put cached layers out of date. */
  protected pathRevision = 0;

  protected settings: ViewSettings;

  readonly #defaultMomentum: readonly number[];
  /** The steps of the present leg, whole or not, that should be on show. */
  #shown = 0;
  #rested = 0;
  /** Simulated time that passes in one second. */
  readonly #pace: number;

  /** `momentum` has the shown components of the default one. */
  constructor(
    canvas: HTMLCanvasElement,
    target: FramedTarget,
    settings: ViewSettings,
    momentum: readonly number[],
  ) {
    const panels = openPanels(target, settings, momentum);
    super(canvas, target);
    this.settings = settings;
    this.#defaultMomentum = momentum;
    this.panels = panels;
    this.#pace = this.#longest.duration / TRAJECTORY_SECONDS;
  }

  override get chosen() {
    return { momentum: [...this.launch.momentum] };
  }

  /** Shows the whole new path. Bad settings throw and change nothing. */
  configure(settings: ViewSettings): void {
    this.panels = openPanels(this.target, settings, this.#defaultMomentum);
    this.settings = settings;
    this.#setReversal(undefined);
    this.#seek(this.steps);
  }

  /**
   * Lemma 2: negates the momentum at the nearest leapfrog point, and the field if asked, and flies
   * as many steps again. From the start it turns at the end; asked twice, at the same point.
   */
  reverse({ flipField }: { flipField: boolean }): void {
    const turn = this.reversal?.turn ?? (Math.round(this.#shown) || this.steps);
    this.#setReversal({ flipField, turn });
    this.#seek(this.playing ? 0 : turn);
  }

  /** A way back that was shown whole while paused is flown again. */
  override play(): void {
    if (this.reversal && !this.playing && this.#shown >= this.#legSteps) this.#seek(0);
    super.play();
  }

  /** Pauses and takes one leapfrog step, starting over after the last. */
  step(): void {
    this.pause();
    if (this.#shown >= this.#lastStep) this.#rewind();
    this.#seek(Math.floor(this.#shown) + 1);
  }

  reset(): void {
    this.#rewind();
  }

  showStill(): void {
    this.pause();
    this.#seek(this.#legSteps);
  }

  describe(): string {
    const from = this.target.describePoint(this.launch.position);
    const panels = this.panels.map((panel) => describePanel(panel, this.#noteOn(panel)));
    const steps = formatCount(this.steps);
    return `One particle flies ${steps} leapfrog steps from ${from}. ${panels.join(" ")}`;
  }

  /** Where every panel's particle starts. */
  protected get launch(): State {
    const { position, momentum } = this.panels[0].outward.options;
    return { position: Float64Array.from(position), momentum: Float64Array.from(momentum) };
  }

  protected get steps(): number {
    return this.#longest.steps;
  }

  /** The leg that a panel's particle is on, and how many steps along it. */
  protected placeIn({ outward, back }: OrbitPanel): { orbit: Orbit; time: number } {
    const orbit = back ?? outward;
    return {
      orbit,
      time: Math.min(this.reversal && !back ? this.#legSteps : this.#shown, orbit.end),
    };
  }

  /** -1 while the particle flies back through the flipped field. */
  protected fieldSign({ back }: OrbitPanel): number {
    return back && this.reversal?.flipField ? -1 : 1;
  }

  protected headingFor(panel: OrbitPanel): Heading {
    return headingOf(panel, this.panels, this.theme, this.#noteOn(panel));
  }

  /** If the particle has reached the step that diverged, marks that in its place. */
  protected markDivergence(pen: Pen, area: Rect, panel: OrbitPanel, particle: Point): boolean {
    const { orbit, time } = this.placeIn(panel);
    const isLost = orbit.divergent && time === orbit.end;
    if (isLost) drawOutcome(pen, pinInside(area, particle, 12), this.theme, "", "divergent", 8);
    return isLost;
  }

  /** The legend's entries for marks that come and go. */
  protected passingLegend(): LegendEntry[] {
    const entries: LegendEntry[] = this.reversal ? [orbitLegend.wayOut] : [];
    if (this.#legs().some((orbit) => orbit.divergent)) entries.push([icons.divergent, "divergent"]);
    return entries;
  }

  protected orbitSnapshot(index: number): Omit<OrbitSnapshot, "pixels" | "particle"> {
    const panel = this.panels[index];
    const { outward, back } = panel;
    const { orbit, time } = this.placeIn(panel);
    return {
      ...this.panelSnapshot(index, outward.options.field),
      path: [...outward.positions],
      energies: [...outward.energies],
      finished: orbit.finished && !(this.reversal && !back),
      divergent: orbit.divergent,
      time,
      ...(back &&
        this.reversal && {
          reversed: { ...this.reversal, path: [...back.positions], miss: this.#missOf(back) },
        }),
    };
  }

  protected advance(seconds: number): void {
    this.#integrate();
    if (seconds === 0 || this.held) return;
    if (this.#shown < this.#lastStep) {
      const trajectorySeconds = clamp(this.#longest.duration / this.#pace, 2, 60);
      const wanted = this.#shown + (seconds * this.speed * this.steps) / trajectorySeconds;
      const computed = Math.max(...this.#legs().map((orbit) => orbit.end));
      this.#seek(Math.max(this.#shown, Math.min(wanted, computed, this.#legSteps)));
    } else if (this.#legs().every((orbit) => orbit.finished)) {
      this.#rested += seconds;
      if (this.#rested > (this.reversal ? REVERSED_REST_SECONDS : REST_SECONDS)) this.#rewind();
    }
  }

  get #longest() {
    return longestOf(this.settings.panels, this.target.suggested.steps);
  }

  get #legSteps(): number {
    return this.reversal?.turn ?? this.steps;
  }

  /** Where the leg ends: early, if every particle diverges. */
  get #lastStep(): number {
    const ends = this.#legs().map((orbit) => (orbit.finished ? orbit.end : this.#legSteps));
    return Math.min(this.#legSteps, Math.max(...ends));
  }

  #legs(): Orbit[] {
    return this.panels.map(({ outward, back }) => back ?? outward);
  }

  #seek(steps: number): void {
    this.#shown = steps;
    this.#rested = 0;
    this.invalidate();
  }

  #rewind(): void {
    this.#setReversal(undefined);
    this.#seek(0);
  }

  #setReversal(reversal: OrbitView["reversal"]): void {
    this.reversal = reversal;
    for (const panel of this.panels) panel.back = undefined;
    this.pathRevision++;
  }

  /** Extends the paths as far as one frame allows. */
  #integrate(): void {
    for (const panel of this.panels) panel.back ??= this.#wayBack(panel.outward);
    const open = this.#legs().filter((orbit) => !orbit.finished);
    if (open.length === 0) return;
    // The paths grow together, and new settings may make a step far costlier than the last.
    const resume = (steps: number) => open.map((orbit) => orbit.extend(steps)).every(Boolean);
    new Pacer().finish([{ resume }], performance.now() + INTEGRATION_MILLISECONDS);
    this.pathRevision++;
    this.invalidate();
  }

  /** Undefined until the outward path has reached the turn. */
  #wayBack(outward: Orbit): Orbit | undefined {
    const { reversal } = this;
    if (!reversal || (outward.steps < reversal.turn && !outward.finished)) return undefined;
    const { options, subdivisions } = outward;
    const steps = Math.min(reversal.turn, outward.steps);
    const { position, momentum } = outward.stateAt(steps);
    const turned = { steps, position, momentum: momentum.map((p) => -p) };
    const sign = reversal.flipField ? -1 : 1;
    return new Orbit(this.target, { ...options, ...turned, sign }, subdivisions);
  }

  #missOf(back: Orbit): number {
    const { position } = back.stateAt(back.steps);
    return Math.hypot(...this.launch.position.map((value, i) => position[i] - value));
  }

  #noteOn(panel: OrbitPanel): string {
    const { orbit, time } = this.placeIn(panel);
    const arrived = orbit.finished && time >= orbit.end;
    if (arrived && orbit.divergent) return `diverged at step ${formatCount(orbit.end)}`;
    if (panel.back) {
      if (arrived) return `ended ${formatNumber(this.#missOf(panel.back))} from the start`;
      if (!panel.color.endsWith("magnetic")) return "flying back";
      return `flying back, field ${this.reversal?.flipField ? "flipped" : "not flipped"}`;
    }
    const step = Math.floor(time);
    const error = orbit.energies[Math.min(step, orbit.steps)] - orbit.energies[0];
    return arrived
      ? `energy error ${formatNumber(error)}`
      : `step ${formatCount(step)} of ${formatCount(orbit.options.steps)}`;
  }
}
