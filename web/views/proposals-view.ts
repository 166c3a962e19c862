// The proposal distribution: particles fan out from one point, which the reader can drag.

import { drawField } from "../draw/field-glyphs.js";
import { icons, type LegendEntry } from "../draw/legend.js";
import { drawDot, drawHandle } from "../draw/markers.js";
import { drawHeading, type PanelLayout } from "../draw/panel.js";
import { clipped, type Surface } from "../draw/surface.js";
import { drawComet, lastIndex, pointAt } from "../draw/trail.js";
import { clamp, contains, type Point, pinInside, type Viewport } from "../draw/viewport.js";
import { workFor } from "./clock.js";
import { type Draggable, listenForDrags } from "./drag.js";
import { type ProposalSettings, ProposalSwarm, type Snapshot } from "./proposal-swarm.js";
import type { Scene } from "./scene.js";
import {
  colorOf,
  createAll,
  formatCount,
  formatPercent,
  headingOf,
  subdivisionsFor,
  titleOf,
} from "./settings.js";
import { View } from "./view.js";

/** The first settings set the pace: their flight takes this long, and a longer one takes longer. */
const FLIGHT_SECONDS = 6;
const REST_SECONDS = 4;
const INTEGRATION_MILLISECONDS = 24;
const HANDLE_REACH = 24;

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
  /** Called when the reader moves the start. */
  onMove?: (start: Float64Array) => void;

  private settings: ProposalSettings;
  private swarms: ProposalSwarm[];
  private position: Float64Array;
  /** Simulated time that passes in one second. */
  private readonly pace: number;
  /** The steps, whole or not, that should be on show. */
  private shown = 0;
  /** The steps that the clouds have taken. */
  private taken = 0;
  /** Whether the clouds set out from an earlier start. */
  private outdated = false;
  private rested = 0;
  private viewports: Viewport[] = [];
  private held: Viewport | undefined;
  private readonly listening = new AbortController();

  constructor(canvas: HTMLCanvasElement, scene: Scene, settings: ProposalSettings) {
    const swarms = createAll(
      settings.fields,
      (field) => new ProposalSwarm(scene, field, settings, scene.start),
    );
    super(canvas, scene);
    this.settings = settings;
    this.swarms = swarms;
    this.position = scene.start;
    this.pace = (settings.stepSize * settings.steps) / FLIGHT_SECONDS;
    listenForDrags(canvas, this.draggable(), this.listening.signal);
  }

  get start(): Float64Array {
    return this.position.slice();
  }

  /** Each panel's proposals as last read from the engine. */
  get snapshots(): Snapshot[] {
    return this.swarms.map((swarm) => swarm.latest);
  }

  /** Shows the finished cloud for new settings. Bad settings change nothing. */
  configure(changes: Partial<ProposalSettings>): void {
    this.rebuild({ ...this.settings, ...changes });
    this.settle();
  }

  /** Shows the finished cloud from a new start, unless the density there is zero or undefined. */
  moveStart(position: ArrayLike<number>): boolean {
    const start = Float64Array.from(position);
    if (!Number.isFinite(this.scene.model.logDensities(start)[0])) return false;
    this.position = start;
    this.outdated = true;
    this.settle();
    return true;
  }

  /** Pauses and takes one leapfrog step, starting over after the last. */
  step(): void {
    this.pause();
    if (this.shown >= this.settings.steps) this.rewind();
    this.shown = Math.floor(this.shown) + 1;
  }

  reset(): void {
    this.position = this.scene.start;
    this.rewind();
  }

  showStill(): void {
    this.pause();
    this.settle();
  }

  describe(): string {
    const { coordinates, model } = this.scene;
    const from = coordinates.map((i) => `${model.names[i]} = ${this.position[i]?.toPrecision(3)}`);
    const panels = this.swarms.map(
      ({ look, latest }) => `${titleOf(look)}: ${summarize(latest).replaceAll(" ·", ",")}.`,
    );
    const count = formatCount(this.settings.count);
    const steps = `${this.snapshots[0]?.steps} of ${this.settings.steps} steps`;
    return `${count} proposals from ${from.join(", ")}, after ${steps}. ${panels.join(" ")}`;
  }

  override dispose(): void {
    super.dispose();
    this.listening.abort();
    for (const swarm of this.swarms.splice(0)) swarm.dispose();
  }

  paint(surface: Surface, width: number, height: number): void {
    const area = { x: 0, y: 0, width, height };
    const layouts = this.paintFrame(surface, area, this.swarms.length, 0, this.legend());
    const viewports = layouts.map((layout, index) => this.paintPanel(surface, layout, index));
    if (this.isOnScreen(surface)) this.viewports = viewports;
  }

  protected advance(seconds: number): void {
    const { steps, stepSize } = this.settings;
    if (seconds > 0 && this.shown < steps) {
      const flightSeconds = clamp((steps * stepSize) / this.pace, 1, 12);
      const wanted = this.shown + (seconds * this.speed * steps) / flightSeconds;
      this.shown = Math.min(steps, wanted);
      this.invalidate();
    } else if (!this.held && this.taken === steps) {
      this.rested += seconds;
      if (this.rested > REST_SECONDS) this.rewind();
    }
    this.integrate();
  }

  /** Brings the clouds toward what should be on show, as far as one frame allows. */
  private integrate(): void {
    const goal = Math.ceil(this.shown);
    // A costly cloud is finished before the next begins, or a long drag would never show one.
    if (this.outdated && (this.taken === 0 || this.taken === this.snapshots[0]?.steps)) {
      this.restartClouds();
    }
    if (this.taken >= goal) return;
    this.taken += workFor(INTEGRATION_MILLISECONDS, goal - this.taken, (steps) => {
      for (const swarm of this.swarms) swarm.advance(steps);
    });
    const replacing = this.snapshots[0]?.steps === goal;
    if (this.taken === goal || !replacing) {
      for (const swarm of this.swarms) swarm.snapshot(this.taken);
    }
    this.invalidate();
  }

  private restartClouds(): void {
    for (const swarm of this.swarms) {
      swarm.restart(this.position);
      swarm.traceSpokes(this.position);
    }
    this.taken = 0;
    this.outdated = false;
  }

  private rewind(): void {
    this.restartClouds();
    for (const swarm of this.swarms) swarm.snapshot(0);
    this.shown = 0;
    this.rested = 0;
    this.invalidate();
  }

  private settle(): void {
    this.shown = this.settings.steps;
    this.rested = 0;
    this.invalidate();
  }

  private rebuild(settings: ProposalSettings): void {
    const swarms = createAll(
      settings.fields,
      (field) => new ProposalSwarm(this.scene, field, settings, this.position),
    );
    for (const swarm of this.swarms) swarm.dispose();
    this.swarms = swarms;
    this.settings = settings;
    this.taken = 0;
    this.outdated = false;
  }

  private handleIn(viewport: Viewport): Point {
    return pinInside(viewport.area, viewport.locate(this.position, this.scene), 0);
  }

  private draggable(): Draggable {
    const reaches = (viewport: Viewport, [x, y]: Point) => {
      const [handleX, handleY] = this.handleIn(viewport);
      return Math.hypot(x - handleX, y - handleY) < HANDLE_REACH;
    };
    const under = (at: Point) =>
      this.viewports.find((viewport) => reaches(viewport, at) || contains(viewport.area, at));
    const place = (viewport: Viewport, at: Point) => {
      const [i, j] = this.scene.coordinates;
      const position = this.start;
      [position[i], position[j]] = viewport.invert(pinInside(viewport.area, at, 0));
      if (this.moveStart(position)) this.onMove?.(position);
    };
    return {
      hit: (at) => {
        const viewport = under(at);
        return viewport && (reaches(viewport, at) ? "handle" : "plot");
      },
      grab: (at) => {
        this.held = under(at);
        this.settle();
      },
      move: (to) => this.held && place(this.held, to),
      release: () => {
        this.held = undefined;
        this.invalidate();
      },
      nudge: ([dx, dy]) => {
        const [viewport] = this.viewports;
        if (!viewport) return;
        const [x, y] = this.handleIn(viewport);
        place(viewport, [x + dx, y + dy]);
      },
    };
  }

  private legend(): LegendEntry[] {
    const entries: LegendEntry[] = [
      [icons.handle, "start: drag it"],
      [icons.likely, "sure to be accepted"],
      [icons.unlikely, "sure to be rejected"],
      [icons.comet, "a few, with their trails"],
    ];
    const { sign } = this.settings;
    const shows = (facing: number) =>
      this.swarms.some(({ look }) =>
        sign === "both" ? look.facing !== 0 : look.facing * sign === facing,
      );
    if (shows(1)) entries.push([icons.fieldOut, "field out of the screen"]);
    if (shows(-1)) entries.push([icons.fieldIn, shows(1) ? "into it" : "field into the screen"]);
    return entries;
  }

  private paintPanel(surface: Surface, layout: PanelLayout, index: number): Viewport {
    const { scene, theme } = this;
    const { pen } = surface;
    const { count, sign, steps } = this.settings;
    const swarm = this.swarms[index];
    const { look, latest } = swarm;
    const color = colorOf(look, theme);
    const viewport = scene.viewport(layout.plot);

    this.paintBackdrop(surface, layout, viewport, index);
    drawHeading(pen, layout, theme, headingOf(look, theme, summarize(latest)));
    if (look.facing !== 0) {
      drawField(pen, layout.plot, sign === "both" ? sign : look.facing * sign, color);
    }
    // About the same amount of ink whatever the count and the size of the panel.
    const room = Math.sqrt((layout.plot.width * layout.plot.height) / count);
    surface.dots(layout.plot, {
      pixels: swarm.pixels(viewport, this.shown),
      radius: clamp(0.22 * room, 0.8, 1.45),
      opacity: clamp(0.085 * room, 0.25, 0.6),
      color,
      shading: { values: latest.acceptance, color: theme.muted },
    });

    const head = Math.min(this.shown, latest.steps) * subdivisionsFor(steps);
    const tail = Math.min(layout.plot.width, layout.plot.height) / 5;
    clipped(pen, layout.plot, () => {
      for (const spoke of swarm.spokes) {
        const pixels = viewport.projectPath(spoke, scene);
        // A path that is shorter than the steps taken has diverged.
        if (head > lastIndex(pixels)) continue;
        drawComet(pen, pixels, head, tail, theme.ink);
        drawDot(pen, pointAt(pixels, head), 2.2, theme.ink);
      }
    });
    drawHandle(pen, this.handleIn(viewport), theme, this.held ? 1.1 : 0.9);
    return viewport;
  }
}
