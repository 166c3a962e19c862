// The proposal distribution: particles fan out from one point, which the reader can drag.

import { icons, type LegendEntry } from "../draw/legend.js";
import { drawDot, drawHandle } from "../draw/markers.js";
import { drawHeading, type PanelLayout } from "../draw/panel.js";
import { clipped, type Surface } from "../draw/surface.js";
import { drawComet, lastIndex, pointAt } from "../draw/trail.js";
import { clamp, contains, type Point, pinInside, type Viewport } from "../draw/viewport.js";
import { Pacer } from "./clock.js";
import type { Draggable } from "./drag.js";
import { type ProposalSettings, ProposalSwarm, type Snapshot } from "./proposal-swarm.js";
import type { Scene } from "./scene.js";
import {
  checkLimit,
  checkSettings,
  colorOf,
  createAll,
  formatCount,
  formatPercent,
  headingOf,
  nameOf,
  subdivisionsFor,
  VIEW_LIMITS,
  type ViewSettings,
} from "./settings.js";
import { type PanelSnapshot, View } from "./view.js";

/** The first settings set the pace: their flight takes this long, and a longer one takes longer. */
const FLIGHT_SECONDS = 6;
const REST_SECONDS = 4;
const INTEGRATION_MILLISECONDS = 11;
/** New settings get this long in their first frame, so that a slider shows whole clouds. */
const PROMPT_MILLISECONDS = 30;
/** About how many gradients an implicit step takes. */
const IMPLICIT_GRADIENTS = 20;
/** A costly cloud is shown on its way about this often. */
const STAGE_MILLISECONDS = 250;
const HANDLE_REACH = 24;

export interface ProposalsSnapshot extends PanelSnapshot, Snapshot {
  start: Float64Array;
  /** The pixel of the start's handle. */
  handle: Point | undefined;
  /** Whether the cloud on show lags behind the start, the settings or the clock. */
  pending: boolean;
}

function resolve(scene: Scene, settings: ViewSettings): ProposalSettings {
  const panels = settings.fields.length;
  const {
    steps = scene.suggested.steps,
    count = Math.round(scene.proposalCount * (settings.eBlock ? 0.25 : clamp(2 / panels, 0.25, 1))),
    sign = 1,
  } = settings;
  const resolved = { ...settings, steps, count, sign };
  checkSettings(scene, resolved);
  const values = count * scene.dimension * panels;
  checkLimit("In a view, count × coordinates × panels", values, VIEW_LIMITS.values);
  return resolved;
}

function createSwarms(scene: Scene, settings: ProposalSettings, start: Float64Array) {
  return createAll(settings.fields, (_, panel) => new ProposalSwarm(scene, settings, panel, start));
}

function summarize({ acceptance, divergent }: Snapshot): string {
  let total = 0;
  let diverged = 0;
  for (let i = 0; i < acceptance.length; i++) {
    total += acceptance[i];
    diverged += divergent[i];
  }
  const mean = `${formatPercent(total / acceptance.length)} mean acceptance`;
  return diverged > 0 ? `${mean} · ${formatCount(diverged)} divergent` : mean;
}

export class ProposalsView extends View {
  #settings: ProposalSettings;
  #swarms: ProposalSwarm[];
  #position: Float64Array;
  /** Simulated time that passes in one second. */
  readonly #pace: number;
  /** The steps, whole or not, that should be on show. */
  #shown = 0;
  /** The steps that the clouds have taken. */
  #taken = 0;
  /** Whether the clouds set out from an earlier start. */
  #outdated = false;
  #rested = 0;
  #held: Viewport | undefined;
  /** The steps being taken, and the swarms that have yet to take them. */
  #stage: { steps: number; left: ProposalSwarm[] } | undefined;
  #allowance = INTEGRATION_MILLISECONDS;
  readonly #pacer = new Pacer();

  constructor(canvas: HTMLCanvasElement, scene: Scene, given: ViewSettings) {
    const settings = resolve(scene, given);
    const position = Float64Array.from(settings.position ?? scene.start);
    const swarms = createSwarms(scene, settings, position);
    super(canvas, scene);
    this.#settings = settings;
    this.#swarms = swarms;
    this.#position = position;
    this.#pace = (settings.stepSize * settings.steps) / FLIGHT_SECONDS;
    this.listen(this.#draggable());
  }

  get cloud(): Pick<ProposalSettings, "count" | "sign"> {
    const { count, sign } = this.#settings;
    return { count, sign };
  }

  /** Shows the finished cloud. A start that the reader moved stays until `position` changes. */
  configure(given: ViewSettings): void {
    const settings = resolve(this.scene, given);
    const differs = (part: (settings: ViewSettings) => unknown) =>
      JSON.stringify(part(settings)) !== JSON.stringify(part(this.#settings));
    const position = differs((each) => each.position)
      ? Float64Array.from(settings.position ?? this.scene.start)
      : this.#position;
    if (differs((each) => ({ ...each, position: 0 }))) {
      const swarms = createSwarms(this.scene, settings, position);
      for (const swarm of this.#swarms) swarm.dispose();
      this.#swarms = swarms;
      this.#taken = 0;
      this.#stage = undefined;
      this.#outdated = false;
      this.#allowance = PROMPT_MILLISECONDS;
    } else if (position.some((value, i) => value !== this.#position[i])) this.#outdated = true;
    this.#settings = settings;
    this.#position = position;
    this.#settle();
  }

  snapshot(): ProposalsSnapshot[] {
    return this.#swarms.map(({ latest }, index) => ({
      ...this.panelSnapshot(index, this.#settings.fields[index]),
      ...structuredClone(latest),
      start: this.#position.slice(),
      handle: this.viewports[index] && this.#handleIn(this.viewports[index]),
      pending: this.#pending,
    }));
  }

  /** Shows the finished cloud from a new start, unless the density there is zero or undefined. */
  moveStart(position: ArrayLike<number>): boolean {
    const start = Float64Array.from(position);
    if (!this.scene.supports(start)) return false;
    this.#position = start;
    this.#outdated = true;
    this.#settle();
    return true;
  }

  /** Pauses and takes one leapfrog step, or all that are left. After the last it starts over. */
  step(unit: "draw" | "leapfrog" = "leapfrog"): void {
    const { steps } = this.#settings;
    this.pause();
    if (this.#shown >= steps) this.#rewind();
    this.#shown = unit === "draw" ? steps : Math.floor(this.#shown) + 1;
  }

  reset(): void {
    this.#position = Float64Array.from(this.#settings.position ?? this.scene.start);
    this.#rewind();
  }

  showStill(): void {
    this.pause();
    this.#settle();
  }

  describe(): string {
    const { coordinates, model } = this.scene;
    const from = coordinates.map((i) => `${model.names[i]} = ${this.#position[i]?.toPrecision(3)}`);
    const panels = this.#swarms.map(
      ({ look, latest }) => `${nameOf(look)}: ${summarize(latest).replaceAll(" ·", ",")}.`,
    );
    const count = formatCount(this.#settings.count);
    const steps = `${this.#swarms[0]?.latest.steps} of ${this.#settings.steps} steps`;
    return `${count} proposals from ${from.join(", ")}, after ${steps}. ${panels.join(" ")}`;
  }

  override dispose(): void {
    super.dispose();
    for (const swarm of this.#swarms.splice(0)) swarm.dispose();
  }

  paint(surface: Surface, width: number, height: number): void {
    const area = { x: 0, y: 0, width, height };
    const layouts = this.paintFrame(surface, area, this.#swarms.length, 0, this.#legend());
    for (const [index, layout] of layouts.entries()) this.#paintPanel(surface, layout, index);
  }

  protected advance(seconds: number): void {
    const { steps, stepSize } = this.#settings;
    if (seconds > 0 && this.#shown < steps) {
      const flightSeconds = clamp((steps * stepSize) / this.#pace, 1, 12);
      const wanted = this.#shown + (seconds * this.speed * steps) / flightSeconds;
      this.#shown = Math.min(steps, wanted);
      this.invalidate();
    } else if (!this.#held && this.#taken === steps) {
      this.#rested += seconds;
      if (this.#rested > REST_SECONDS) this.#rewind();
    }
    this.#integrate();
  }

  get #pending(): boolean {
    return this.#outdated || this.#taken < Math.ceil(this.#shown);
  }

  /** Brings the clouds toward what should be on show, as far as one frame allows. */
  #integrate(): void {
    const swarms = this.#swarms;
    const settings = this.#settings;
    const deadline = performance.now() + this.#allowance;
    this.#allowance = INTEGRATION_MILLISECONDS;
    if (!this.#pending) return;
    this.invalidate();
    // A stage is finished before a new start is taken up, or a long drag would never show a cloud.
    if (!this.#stage) {
      if (this.#outdated) this.#restartClouds();
      const stepCost = this.scene.cost * (settings.eBlock ? IMPLICIT_GRADIENTS : 1);
      const affordable = STAGE_MILLISECONDS / (stepCost * settings.count * swarms.length);
      const steps = Math.min(Math.ceil(this.#shown) - this.#taken, Math.ceil(affordable));
      for (const swarm of swarms) swarm.schedule(steps);
      this.#stage = { steps, left: [...swarms] };
    }
    if (!this.#pacer.finish(this.#stage.left, deadline)) return;
    this.#taken += this.#stage.steps;
    this.#stage = undefined;
    for (const swarm of swarms) swarm.snapshot();
  }

  #restartClouds(): void {
    for (const swarm of this.#swarms) swarm.restart(this.#position);
    this.#taken = 0;
    this.#stage = undefined;
    this.#outdated = false;
  }

  #rewind(): void {
    this.#restartClouds();
    for (const swarm of this.#swarms) swarm.snapshot();
    this.#shown = 0;
    this.#rested = 0;
    this.invalidate();
  }

  #settle(): void {
    this.#shown = this.#settings.steps;
    this.#rested = 0;
    this.invalidate();
  }

  #handleIn(viewport: Viewport): Point {
    return pinInside(viewport.area, viewport.locate(this.#position, this.scene), 0);
  }

  #draggable(): Draggable {
    const reaches = (viewport: Viewport, [x, y]: Point) => {
      const [handleX, handleY] = this.#handleIn(viewport);
      return Math.hypot(x - handleX, y - handleY) < HANDLE_REACH;
    };
    const under = (at: Point) =>
      this.viewports.find((viewport) => reaches(viewport, at) || contains(viewport.area, at));
    const place = (viewport: Viewport, at: Point) => {
      const [i, j] = this.scene.coordinates;
      const position = this.#position.slice();
      [position[i], position[j]] = viewport.invert(pinInside(viewport.area, at, 0));
      this.guard(() => this.moveStart(position) && this.onChange?.({ position: [...position] }));
    };
    return {
      hit: (at) => {
        const viewport = under(at);
        return viewport && (reaches(viewport, at) ? "handle" : "plot");
      },
      grab: (at) => {
        this.#held = under(at);
        this.#settle();
      },
      move: (to) => this.#held && place(this.#held, to),
      release: () => {
        this.#held = undefined;
        this.invalidate();
      },
      nudge: ([dx, dy]) => {
        const [viewport] = this.viewports;
        if (!viewport) return;
        const [x, y] = this.#handleIn(viewport);
        place(viewport, [x + dx, y + dy]);
      },
    };
  }

  #legend(): LegendEntry[] {
    const entries: LegendEntry[] = [
      [icons.handle, "drag the start"],
      [icons.likely, "likely accepted"],
      [icons.unlikely, "likely rejected"],
      [icons.comet, "a few trails"],
    ];
    const { sign } = this.#settings;
    const signs = sign === "both" ? [1, -1] : [sign];
    return [...entries, ...this.fieldLegend(this.#swarms.map(({ look }) => ({ look, signs })))];
  }

  #paintPanel(surface: Surface, layout: PanelLayout, index: number): void {
    const { scene, theme } = this;
    const { pen } = surface;
    const { count, sign, steps } = this.#settings;
    const swarm = this.#swarms[index];
    const { look, latest } = swarm;
    const color = colorOf(look, theme);
    const viewport = scene.viewport(layout.plot);

    this.paintBackdrop(surface, layout, viewport, index, look);
    drawHeading(pen, layout, theme, headingOf(look, theme, summarize(latest)));
    this.paintField(pen, viewport, look, sign);
    // About the same amount of ink whatever the count and the size of the panel.
    const room = Math.sqrt((layout.plot.width * layout.plot.height) / count);
    surface.dots(layout.plot, {
      pixels: swarm.pixels(viewport, this.#shown),
      radius: clamp(0.22 * room, 0.8, 1.45),
      opacity: clamp(0.085 * room, 0.25, 0.6),
      color,
      shading: { values: latest.acceptance, color: theme.muted },
    });

    const head = Math.min(this.#shown, latest.steps) * subdivisionsFor(steps);
    const tail = Math.min(layout.plot.width, layout.plot.height) / 5;
    clipped(pen, layout.plot, () => {
      for (const spoke of latest.spokes) {
        const pixels = viewport.projectPath(spoke, scene);
        // A path that is shorter than the steps taken has diverged.
        if (head > lastIndex(pixels)) continue;
        drawComet(pen, pixels, head, tail, theme.ink);
        drawDot(pen, pointAt(pixels, head), 2.2, theme.ink);
      }
    });
    drawHandle(
      pen,
      this.#handleIn(viewport),
      theme,
      (this.#held ? 1.1 : 0.9) * (tail < 36 ? 0.7 : 1),
    );
  }
}
