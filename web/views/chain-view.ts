// The sampler at work, in one panel for each field. The panels keep time with one another.

import type { Transition } from "../api/types.js";
import { drawField } from "../draw/field-glyphs.js";
import { drawEcho, drawFlight, ease, type Progress } from "../draw/flight.js";
import { icons, type LegendEntry } from "../draw/legend.js";
import { drawMarginal, MARGINAL_ROOM, type Profile } from "../draw/marginals.js";
import { drawHeading, type PanelLayout } from "../draw/panel.js";
import { clipped, type Surface } from "../draw/surface.js";
import { clamp, type Projection, type Viewport } from "../draw/viewport.js";
import { ChainTrack, type Tally } from "./chain-track.js";
import { workFor } from "./clock.js";
import type { Scene } from "./scene.js";
import {
  colorOf,
  createAll,
  formatCount,
  formatPercent,
  headingOf,
  titleOf,
  type ViewSettings,
} from "./settings.js";
import { View } from "./view.js";

// A transition is told in three acts. `phase` counts them: 0 to 1 is the kick, and so on.
const FLIGHT = 1;
const VERDICT = 2;
const END = 3;
const KICK_SECONDS = 0.35;
const VERDICT_SECONDS = 0.55;
/** The first settings set the pace: their flight takes this long, and a longer one takes longer. */
const FLIGHT_SECONDS = 3;
const SAMPLING_MILLISECONDS = 7;
/** Beyond this many transitions a second, flights and flips would only flicker. */
const FASTEST_TOLD = 6;
const STILL_DRAWS = 600;
const PLANE: Projection = { dimension: 2, coordinates: [0, 1] };

function summarize({ draws, accepted, divergent }: Tally): string {
  const parts = [`${formatCount(draws)} ${draws === 1 ? "draw" : "draws"}`];
  if (draws > 0) parts.push(`${formatPercent(accepted / draws)} accepted`);
  if (divergent > 0) parts.push(`${formatCount(divergent)} divergent`);
  return parts.join(" · ");
}

export class ChainView extends View {
  /** Called with each panel's transition as it is decided. Skipped draws have none. */
  onDraw?: (transitions: Transition[]) => void;

  private settings: ViewSettings;
  private tracks: ChainTrack[];
  private phase = 0;
  private restarts = 0;
  /** Draws asked for and not yet made. */
  private backlog = 0;
  /** Simulated time that passes in one second. */
  private readonly pace: number;
  private truth?: { key: string; x: Profile | undefined; y: Profile | undefined };

  constructor(canvas: HTMLCanvasElement, scene: Scene, settings: ViewSettings) {
    const tracks = createAll(settings.fields, (field) => new ChainTrack(scene, field, settings));
    super(canvas, scene);
    this.settings = settings;
    this.tracks = tracks;
    this.pace = (settings.stepSize * settings.steps) / FLIGHT_SECONDS;
  }

  get tallies(): readonly Readonly<Tally>[] {
    return this.tracks.map((track) => track.tally);
  }

  /** Each panel's transition on show. */
  get transitions(): Transition[] {
    return this.tracks.map((track) => track.flight);
  }

  /**
   * Starts the chains afresh, so that tallies never mix settings. The first flight keeps its
   * momentum and shows whole, so a slider bends it as it moves. Bad settings change nothing.
   */
  configure(changes: Partial<ViewSettings>): void {
    this.restart({ ...this.settings, ...changes });
    this.phase = VERDICT;
    if (!this.playing) this.finishFlight();
  }

  reset(): void {
    this.restart(this.settings);
    this.phase = 0;
  }

  /** Pauses and moves on to the next verdict, or by one leapfrog step. */
  step(unit: "draw" | "leapfrog" = "draw"): void {
    this.pause();
    if (this.phase > VERDICT) this.launch();
    const steps = this.longest((flight) => flight.steps);
    const taken = Math.floor(this.progress().flight * steps + 1e-6) + 1;
    if (unit === "leapfrog" && taken < steps) this.phase = FLIGHT + taken / steps;
    else this.finishFlight();
  }

  /** Adds `count` draws to each chain as fast as frames allow. */
  skip(count: number): void {
    this.backlog += count;
    this.invalidate();
  }

  showStill(): void {
    this.pause();
    this.finishFlight();
    this.skip(Math.max(0, STILL_DRAWS - this.backlog - (this.tallies[0]?.draws ?? 0)));
  }

  describe(): string {
    return this.tracks
      .map(({ look, tally }) => `${titleOf(look)}: ${summarize(tally).replaceAll(" ·", ",")}.`)
      .join(" ");
  }

  override dispose(): void {
    super.dispose();
    for (const track of this.tracks.splice(0)) track.dispose();
  }

  paint(surface: Surface, width: number, height: number): void {
    const area = { x: 0, y: 0, width, height };
    const count = this.tracks.length;
    this.paintFrame(surface, area, count, MARGINAL_ROOM, this.legend()).forEach((layout, index) => {
      this.paintPanel(surface, layout, index);
    });
  }

  protected advance(seconds: number): void {
    if (this.backlog > 0) this.backlog -= this.hurry(this.backlog);
    if (seconds === 0) return;
    this.invalidate();

    const acts = this.actSeconds();
    const cycle = acts.reduce((sum, act) => sum + act);
    const elapsed = acts.reduce((sum, act, i) => sum + act * clamp(this.phase - i, 0, 1), 0);
    const time = elapsed + seconds * this.speed;
    const passed = Math.floor(time / cycle);
    // Draws that do not fit in the frame are not owed: the chain just runs slower than asked.
    if (passed > 1) this.hurry(passed - 1);
    if (passed > 0) {
      this.land();
      this.launch();
    }

    let rest = time % cycle;
    this.phase = 0;
    for (const act of this.actSeconds()) {
      this.phase += clamp(rest / act, 0, 1);
      rest -= act;
    }
    if (this.phase > VERDICT) this.land();
  }

  private restart(settings: ViewSettings): void {
    const { scene } = this;
    const tracks = createAll(settings.fields, (field) => new ChainTrack(scene, field, settings));
    for (const track of this.tracks) track.dispose();
    this.tracks = tracks;
    this.settings = settings;
    this.backlog = 0;
    this.restarts++;
    this.invalidate();
  }

  private launch(): void {
    for (const track of this.tracks) track.launch();
    this.phase = 0;
  }

  private land(): void {
    const fresh = this.tracks.filter((track) => track.land());
    if (fresh.length > 0) this.onDraw?.(this.transitions);
  }

  private finishFlight(): void {
    this.phase = END;
    this.land();
  }

  /** Makes up to `count` draws at once, keeping the last on show; returns how many it made. */
  private hurry(count: number): number {
    const { phase } = this;
    this.land();
    const skipped = workFor(SAMPLING_MILLISECONDS, count - 1, (draws) => {
      for (const track of this.tracks) track.skip(draws);
    });
    this.launch();
    this.phase = phase;
    if (phase > VERDICT) this.land();
    this.invalidate();
    return skipped + 1;
  }

  private longest(measure: (flight: Transition) => number): number {
    return Math.max(...this.transitions.map(measure));
  }

  private actSeconds(): number[] {
    const duration = this.longest((flight) => flight.steps * flight.stepSize);
    return [KICK_SECONDS, clamp(duration / this.pace, 0.4, 10), VERDICT_SECONDS];
  }

  private progress(): Progress {
    const act = (index: number) => clamp(this.phase - index, 0, 1);
    return { kick: act(0), flight: act(FLIGHT), verdict: act(VERDICT) };
  }

  private legend(): LegendEntry[] {
    const entries: LegendEntry[] = [
      [icons.momentum, "momentum"],
      [icons.accepted, "accepted"],
      [icons.rejected, "rejected"],
      [icons.divergent, "divergent"],
      [icons.draw, "draw"],
    ];
    if (this.scene.knowsMarginals) entries.push([icons.line, "true marginal"]);
    if (this.tracks.some((track) => track.look.facing !== 0)) {
      entries.push([icons.fieldOut, "field out of the screen"], [icons.fieldIn, "into it"]);
    }
    return entries;
  }

  private paintPanel(surface: Surface, layout: PanelLayout, index: number): void {
    const { scene, theme } = this;
    const { pen } = surface;
    const track = this.tracks[index];
    const { flight, look, tally } = track;
    const viewport = scene.viewport(layout.plot);
    const style = { viewport, projection: scene, theme, color: colorOf(look, theme) };

    const version = [this.themeRevision, this.restarts, tally.draws].join();
    surface.layer(`draws ${index}`, version, layout.outer, (layer) => {
      this.paintBackdrop(layer, layout, viewport, index);
      this.paintDraws(layer, viewport, track);
      drawHeading(layer.pen, layout, theme, headingOf(look, theme, summarize(tally)));
    });

    const cycle = this.actSeconds().reduce((sum, act) => sum + act);
    const blurred = this.playing && this.speed / cycle > FASTEST_TOLD;
    const progress = this.progress();
    if (look.facing !== 0) {
      const turn = flight.accepted ? 1 : Math.cos(Math.PI * ease(progress.verdict));
      const facing = blurred ? "both" : look.facing * flight.fieldSign * turn;
      drawField(pen, layout.plot, facing, style.color);
    }
    clipped(pen, layout.plot, () => {
      track.echoes.forEach((echo, age) => {
        const opacity = blurred ? 0.2 : 0.5 * 0.42 ** (age + this.phase / END);
        drawEcho(pen, echo, opacity, style);
      });
      if (blurred) drawEcho(pen, flight, 0.35, style);
      else drawFlight(pen, flight, progress, style);
    });
  }

  private paintDraws(surface: Surface, viewport: Viewport, track: ChainTrack): void {
    const { scene, theme } = this;
    const color = colorOf(track.look, theme);
    // The more draws, the finer each, so that the pile shows density instead of a blot.
    const crowding = clamp(Math.log10(track.draws.length / 40) / 2.4, 0, 1);
    surface.dots(viewport.area, {
      pixels: viewport.project(track.draws, PLANE),
      radius: 2.7 - 1.6 * crowding,
      opacity: 0.3 + 0.55 * (1 - crowding) ** 2,
      color,
    });

    const { bounds } = viewport;
    const key = [bounds.x, bounds.y].join();
    if (this.truth?.key !== key) {
      this.truth = { key, x: scene.profile("x", bounds), y: scene.profile("y", bounds) };
    }
    for (const axis of ["x", "y"] as const) {
      const bars = track.histograms[axis].profile();
      drawMarginal(surface.pen, viewport, theme, color, axis, bars, this.truth[axis]);
    }
  }
}
