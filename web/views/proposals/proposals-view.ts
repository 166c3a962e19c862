// The proposal distribution: particles fan out from one point, which the reader can drag.

import type { PanelLayout } from "../../draw/layout.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawHandle, drawStart } from "../../draw/markers.js";
import { drawHeading } from "../../draw/panel.js";
import type { Surface } from "../../draw/surface.js";
import { clamp, type Point } from "../../draw/viewport.js";
import { checkLimit } from "../limits.js";
import { paintGlyphs } from "../shared/field-marks.js";
import { describePanel, headingOf } from "../shared/panel.js";
import { checkSettings, longestOf, type ViewSettings } from "../shared/settings.js";
import { type PanelSnapshot, View } from "../shared/view.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { CloudState } from "./cloud-panel.js";
import { Clouds } from "./clouds.js";
import { type Moment, type ProposalMarks, type ProposalSettings, usualCount } from "./marks.js";
import { type SheetState, Sheets } from "./sheets.js";
import { StartHandle } from "./start-handle.js";

/** The first settings set the pace: their trajectory takes this long, and a longer one takes longer. */
const TRAJECTORY_SECONDS = 6;
const REST_SECONDS = 4;
const INTEGRATION_MILLISECONDS = 11;
/** New settings get this long in their first frame, so that a slider shows whole clouds. */
const PROMPT_MILLISECONDS = 30;
/** For this long after a drag or a slider has moved, more moves are expected. */
const CHANGING_MILLISECONDS = 150;

export interface ProposalsSnapshot extends PanelSnapshot, Partial<CloudState & SheetState> {
  start: Float64Array;
  /** The pixel of the start's handle. */
  handle: Point | undefined;
  /** Whether what is on show lags behind the start, the settings or the clock, or is yet to be refined. */
  pending: boolean;
}

type Marks = ProposalMarks<CloudState | SheetState>;

function resolve(target: FramedTarget, settings: ViewSettings): ProposalSettings {
  const { panels, sign = 1, count = usualCount(target, settings) } = settings;
  checkSettings(target, settings);
  checkLimit("count × coordinates × panels", count * target.dimension * panels.length);
  return { ...settings, ...longestOf(panels, target.suggested.steps), count, sign };
}

/** In one coordinate, the dots' histogram is their density already. */
function openMarks(
  target: FramedTarget,
  settings: ProposalSettings,
  start: Float64Array,
  last?: Marks,
): Marks {
  const { marks = "points" } = settings;
  const Kind = marks === "points" || target.isLine ? Clouds : Sheets;
  return new Kind(target, settings, start, last);
}

export class ProposalsView extends View {
  #settings: ProposalSettings;
  #marks: Marks;
  #position: Float64Array;
  /** Simulated time that passes in one second. */
  readonly #pace: number;
  /** The steps, whole or not, that should be on show. */
  #shown = 0;
  #rested = 0;
  readonly #handle: StartHandle;
  #allowance = INTEGRATION_MILLISECONDS;
  /** The timer that runs while the reader is changing something. */
  #changing: ReturnType<typeof setTimeout> | undefined;

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, given: ViewSettings) {
    const settings = resolve(target, given);
    const position = Float64Array.from(settings.position ?? target.start);
    const marks = openMarks(target, settings, position);
    super(canvas, target);
    this.#settings = settings;
    this.#marks = marks;
    this.#position = position;
    this.#pace = settings.duration / TRAJECTORY_SECONDS;
    this.#handle = new StartHandle(target, {
      viewports: () => this.viewports,
      position: () => this.#position,
      onGrab: () => this.#settle(),
      onMove: (to) => this.#moveStart(to),
      onRelease: () => this.invalidate(),
    });
    this.listen(this.#handle.draggable);
  }

  override get chosen() {
    const { count, sign } = this.#settings;
    return { count, sign };
  }

  /** Shows the finished cloud. A start that the reader moved stays until `position` changes. */
  configure(given: ViewSettings): void {
    const settings = resolve(this.target, given);
    const differs = (part: (settings: ViewSettings) => unknown) =>
      JSON.stringify(part(settings)) !== JSON.stringify(part(this.#settings));
    const position = differs((each) => each.position)
      ? Float64Array.from(settings.position ?? this.target.start)
      : this.#position;
    if (differs((each) => ({ ...each, position: 0 }))) {
      const marks = openMarks(this.target, settings, position, this.#marks);
      this.#marks.dispose();
      this.#marks = marks;
      if (marks instanceof Clouds) this.#allowance = PROMPT_MILLISECONDS;
    } else if (position.some((value, i) => value !== this.#position[i]))
      this.#marks.moveTo(position);
    this.#settings = settings;
    this.#position = position;
    this.#noteChange();
  }

  snapshot(): ProposalsSnapshot[] {
    return this.#marks.panels.map(({ sampler }, index) => ({
      ...this.panelSnapshot(index, sampler.field),
      ...this.#marks.snapshot(index),
      start: this.#position.slice(),
      handle: this.viewports[index] && this.#handle.pixelIn(this.viewports[index]),
      pending: this.#marks.isPending(this.#moment),
    }));
  }

  /** Pauses and takes one leapfrog step, or all that are left. After the last it starts over. */
  step(unit: "draw" | "leapfrog" = "leapfrog"): void {
    const { steps } = this.#settings;
    this.pause();
    if (this.#shown >= steps) this.#rewind();
    this.#shown = unit === "draw" ? steps : Math.floor(this.#shown) + 1;
  }

  reset(): void {
    this.#rewind();
  }

  showStill(): void {
    this.pause();
    this.#endChange();
    this.#settle();
  }

  describe(): string {
    const marks = this.#marks;
    const from = this.target.describePoint(this.#position);
    const panels = marks.panels.map((panel, index) => describePanel(panel, marks.summarize(index)));
    const steps = `${marks.steps} of ${this.#settings.steps} steps`;
    return `${marks.subject} from ${from}, after ${steps}. ${panels.join(" ")}`;
  }

  override dispose(): void {
    super.dispose();
    this.#endChange();
    this.#marks.dispose();
  }

  paint(surface: Surface, width: number, height: number): void {
    const before = JSON.stringify(this.viewports[0]);
    const layouts = this.layOut(surface, { width, height }, this.#marks.panels.length);
    for (const [index, layout] of layouts.entries()) this.#paintPanel(surface, layout, index);
    // A density is made to fit its plot.
    if (before !== JSON.stringify(this.viewports[0]) && this.#marks.isPending(this.#moment))
      this.invalidate();
  }

  protected advance(seconds: number): void {
    const { steps, duration, panels } = this.#settings;
    if (seconds > 0 && this.#shown < steps) {
      const jumps = panels.every(({ algorithm }) => algorithm !== "hmc");
      const trajectorySeconds = jumps ? 1 : clamp(duration / this.#pace, 1, 12);
      const wanted = this.#shown + (seconds * this.speed * steps) / trajectorySeconds;
      this.#shown = Math.min(steps, wanted);
      this.invalidate();
    } else if (
      !this.#handle.isHeld &&
      this.#shown === steps &&
      !this.#marks.isPending(this.#moment)
    ) {
      this.#rested += seconds;
      if (this.#rested > REST_SECONDS) this.#rewind(true);
    }
    const state = this.#marks.work(this.#moment, performance.now() + this.#allowance);
    if (state === "changed") this.invalidate();
    else if (state === "busy") this.keepWorking();
    this.#allowance = INTEGRATION_MILLISECONDS;
  }

  get #moment(): Moment {
    const [last] = this.viewports;
    const viewport = last && this.target.viewport(last.area);
    const { playing, printRatio } = this;
    const changing = !!this.#changing && !printRatio;
    return { steps: this.#shown, playing, changing, viewport, printRatio };
  }

  #rewind(fades = false): void {
    this.#marks.rewind(fades);
    this.#shown = 0;
    this.#rested = 0;
    this.invalidate();
  }

  #settle(): void {
    this.#shown = this.#settings.steps;
    this.#rested = 0;
    this.invalidate();
  }

  #noteChange(): void {
    this.#endChange();
    this.#changing = setTimeout(() => this.#endChange(), CHANGING_MILLISECONDS);
    this.#settle();
  }

  #endChange(): void {
    clearTimeout(this.#changing);
    this.#changing = undefined;
    if (this.#marks.isPending(this.#moment)) this.invalidate();
  }

  #moveStart(position: Float64Array): void {
    this.guard(() => {
      if (!this.target.live.supports(position)) return;
      this.#position = position;
      this.#marks.moveTo(position);
      this.#noteChange();
      this.onChange?.({ position: [...position] });
    });
  }

  protected override legend(hasHandles: boolean): LegendEntry[] {
    const signs = [this.#settings.sign];
    const fields = !this.target.isLine
      ? this.fieldLegend(this.#marks.panels.map((panel) => ({ panel, signs })))
      : [];
    const start: LegendEntry = hasHandles
      ? [icons.handle, "drag the start"]
      : [icons.start, "start"];
    return [start, ...this.#marks.legend(), ...fields];
  }

  #paintPanel(surface: Surface, layout: PanelLayout, index: number): void {
    const { target, theme } = this;
    const { pen } = surface;
    const panel = this.#marks.panels[index];
    const viewport = target.viewport(layout.plot);
    const isPlane = !target.isLine;

    drawHeading(
      pen,
      layout,
      theme,
      headingOf(panel, this.#marks.panels, theme, this.#marks.summarize(index)),
    );
    if (isPlane) {
      this.paintBackdrop(surface, layout, viewport, index, panel, this.#marks.ground);
      if (layout.parts.has("glyphs")) paintGlyphs(pen, viewport, theme, panel, this.#settings.sign);
    }
    this.#marks.paint(surface, viewport, theme, index, this.#moment);
    const isSmall = Math.min(layout.plot.width, layout.plot.height) < 180;
    const size = isPlane ? (this.#handle.isHeld ? 1.1 : 0.9) * (isSmall ? 0.7 : 1) : 0.9;
    const drawMark = layout.parts.has("handles") ? drawHandle : drawStart;
    drawMark(pen, this.#handle.pixelIn(viewport), theme, size);
  }
}
