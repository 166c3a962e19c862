// One particle in the plane, as in the paper's Figure 1, with its forces and its energy error.

import { drawEnergyStrip, roundLimit } from "../../draw/energy-strip.js";
import type { PanelLayout } from "../../draw/layout.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawArrow, drawDot, drawHandle, drawParticle, drawStart } from "../../draw/markers.js";
import { drawForce, drawMomentum, drawWayOut, orbitLegend } from "../../draw/orbit-marks.js";
import { drawHeading } from "../../draw/panel.js";
import { circle, clipped, type Pen, type Surface, stroke } from "../../draw/surface.js";
import { drawBeads, drawTrail, pointAt, tracePath, weightOf } from "../../draw/trail.js";
import { contains, type Point, type Rect, type Viewport } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import { paintGlyphs } from "../shared/field-marks.js";
import { formatNumber } from "../shared/format.js";
import type { ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { ArrowMap } from "./arrow-map.js";
import { LaunchHandles } from "./launch-handles.js";
import type { Forces, Orbit } from "./orbit.js";
import { type OrbitPanel, type OrbitSnapshot, OrbitView } from "./orbit-view.js";

export const PLANAR_MOMENTUM = [1.3, -0.4];
const MOST_BEADS = 60;
/** The force scale comes from this many points of each path. */
const FORCE_SAMPLES = 6;
/** A typical force is this share of the plot's shorter side. */
const FORCE_LENGTH = 0.2;

export interface TrajectorySnapshot extends OrbitSnapshot {
  /** The handles, in CSS pixels. */
  start: Point;
  momentumTip: Point;
  /** The forces on the particle in all coordinates, and their arrows as offsets in pixels. */
  forces: Record<keyof Forces, { value: number[]; arrow: Point }>;
}

/** The root mean square, along the paths, of the larger of the two shown forces. */
function typicalForce(orbits: Orbit[], { coordinates: [i, j] }: FramedTarget): number {
  const sizes = orbits.flatMap((orbit) => {
    const samples = orbit.divergent ? 1 : orbit.costly ? 2 : FORCE_SAMPLES;
    return Array.from({ length: samples }, (_, k) => {
      const forces = Object.values(orbit.forcesAt(Math.floor((k * orbit.steps) / samples)));
      return Math.max(...forces.map((force) => Math.hypot(force[i], force[j])));
    });
  });
  return Math.hypot(...sizes) / Math.sqrt(sizes.length) || 1;
}

export class TrajectoryView extends OrbitView {
  protected override extra = "energy" as const;
  readonly #handles: LaunchHandles;
  readonly #arrowMap = new Memo<ArrowMap>();
  readonly #typicalForce = new Memo<number>();

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, settings: ViewSettings) {
    super(canvas, target, settings, PLANAR_MOMENTUM);
    this.#handles = new LaunchHandles(target, {
      viewports: () => this.viewports,
      launch: () => this.launch,
      arrows: () => this.#arrows,
      hold: (held) => {
        this.held = held;
        this.invalidate();
      },
      change: (key, value) =>
        this.guard(() => {
          if (key === "position" && !target.live.supports(value)) return;
          this.configure({ ...this.settings, [key]: value });
          this.onChange?.({ [key]: [...value] });
        }),
    });
    this.listen(this.#handles);
    const hasChoice = () => target.dimension > 1 && this.parts.has("handles");
    this.#handles.listenForKeys(canvas, hasChoice, this.lifetime.signal);
  }

  override describe(): string {
    const momentum = this.target.axes.map((i) => this.launch.momentum[i].toPrecision(3)).join(", ");
    const keys =
      this.target.dimension > 1
        ? `Arrow keys move the ${this.#handles.chosen}; Enter changes what they move.`
        : "Arrow keys move the start.";
    const state = `${super.describe()} The momentum at the start is ${momentum}.`;
    return this.parts.has("handles") ? `${state} ${keys}` : state;
  }

  snapshot(): TrajectorySnapshot[] {
    return this.panels.map((panel, index) => {
      const shared = this.orbitSnapshot(index);
      const viewport = this.viewports[index] ?? this.target.viewport(shared.plot);
      const { orbit, time } = this.placeIn(panel);
      const forces = orbit.forcesAt(time);
      const drawn = (force: Float64Array) => ({
        value: [...force],
        arrow: this.#forceArrow(viewport, force),
      });
      return {
        ...shared,
        pixels: [...panel.outward.pixelsIn(viewport)],
        particle: pointAt(orbit.pixelsIn(viewport), time * orbit.subdivisions),
        start: this.#handles.locate("position", viewport),
        momentumTip: this.#handles.locate("momentum", viewport),
        forces: { gradient: drawn(forces.gradient), lorentz: drawn(forces.lorentz) },
      };
    });
  }

  paint(surface: Surface, width: number, height: number): void {
    const layouts = this.layOut(surface, { width, height }, this.panels.length);
    const limit = this.#energyLimit();
    layouts.forEach((layout, index) => {
      this.#paintPanel(surface, layout, index);
      if (layout.strip) this.#paintStrip(surface.pen, layout.strip, this.panels[index], limit);
    });
  }

  get #arrows(): ArrowMap {
    const orbit = this.panels[0].outward;
    return this.#arrowMap.get([orbit], () => new ArrowMap(this.target, orbit));
  }

  /** Both forces share one scale in all panels, on which a typical one is easy to see. */
  #forceArrow(viewport: Viewport, force: Float64Array): Point {
    const orbits = this.panels.map(({ outward }) => outward);
    const final = orbits.every((orbit) => orbit.finished);
    const typical = this.#typicalForce.get([orbits[0], final], () =>
      typicalForce(orbits, this.target),
    );
    const length = FORCE_LENGTH * Math.min(viewport.area.width, viewport.area.height);
    // In phase space a force moves the particle upward.
    if (force.length === 1) return [0, (-force[0] * length) / typical];
    return this.#arrows.toScreen(viewport, force, length / typical);
  }

  /** One scale for all strips, so that panels can be compared. */
  #energyLimit(): number {
    let largest = 0;
    for (const { outward, back } of this.panels) {
      const [reference] = outward.energies;
      for (const energy of (back ?? outward).energies) {
        largest = Math.max(largest, Math.abs(energy - reference));
      }
    }
    return roundLimit(largest);
  }

  protected override legend(hasHandles: boolean): LegendEntry[] {
    const momentum: LegendEntry = hasHandles ? orbitLegend.momentum : [icons.momentum, "momentum"];
    const entries: LegendEntry[] = [
      hasHandles ? [icons.handle, "start: drag it"] : [icons.start, "start"],
      ...(this.target.dimension > 1 ? [momentum] : []),
      orbitLegend.gradient,
    ];
    if (this.panels.some(({ turns }) => turns)) entries.push(orbitLegend.lorentz);
    const fields = this.panels.map((panel) => ({ panel, signs: [this.fieldSign(panel)] }));
    return [...entries, ...this.fieldLegend(fields), ...this.passingLegend()];
  }

  #paintStrip(pen: Pen, area: Rect, panel: OrbitPanel, limit: number): void {
    const { orbit, time } = this.placeIn(panel);
    const strip = {
      energies: orbit.energies,
      reference: panel.outward.energies[0],
      origin: panel.back?.options.steps ?? 0,
      direction: panel.back ? -1 : 1,
      time,
      divergent: time > orbit.steps,
      steps: this.steps,
      limit,
    };
    const color = this.theme[panel.color];
    drawEnergyStrip(pen, area, this.theme, color, strip, formatNumber(limit));
  }

  #paintPanel(surface: Surface, layout: PanelLayout, index: number) {
    const { target, theme } = this;
    const handles = this.#handles;
    const { pen } = surface;
    const { plot, parts } = layout;
    const viewport = target.viewport(plot);
    const panel = this.panels[index];
    const { outward, back } = panel;
    const color = theme[panel.color];
    const { orbit, time } = this.placeIn(panel);
    const pixels = orbit.pixelsIn(viewport);
    const head = time * orbit.subdivisions;
    const particle = pointAt(pixels, head);

    this.paintBackdrop(surface, layout, viewport, index, panel);
    const heading = this.headingFor(panel);
    if (!contains(plot, particle) && !orbit.divergent) heading.note += " · off the plot";
    drawHeading(pen, layout, theme, heading);
    if (parts.has("glyphs")) paintGlyphs(pen, viewport, theme, panel, this.fieldSign(panel));
    const version = [this.revision, this.pathRevision].join();
    surface.layer(`path ${index}`, version, plot, (layer) =>
      clipped(layer.pen, plot, () => {
        if (back) {
          const turn = back.options.steps * back.subdivisions;
          drawWayOut(layer.pen, outward.pixelsIn(viewport), turn, theme);
        }
        tracePath(layer.pen, pixels);
        stroke(layer.pen, color, 1.2 * weightOf(pixels), 0.3);
      }),
    );

    clipped(pen, plot, () => {
      drawTrail(pen, pixels, head, color);
      if (this.steps <= MOST_BEADS) drawBeads(pen, pixels, head, orbit.subdivisions, color);
      if (back) drawDot(pen, pointAt(pixels, 0), 3, theme.ink);
    });
    const start = handles.locate("position", viewport);
    const tip = handles.locate("momentum", viewport);
    const hasHandles = parts.has("handles");
    if (hasHandles && target.dimension > 1) drawMomentum(pen, start, tip, theme);
    else drawArrow(pen, start, [tip[0] - start[0], tip[1] - start[1]], theme.ink);
    (hasHandles ? drawHandle : drawStart)(pen, start, theme, 0.9);
    if (hasHandles && handles.ringed) {
      pen.beginPath();
      circle(pen, ...handles.locate(handles.chosen, viewport), 16);
      stroke(pen, color, 2);
    }
    clipped(pen, plot, () => {
      if (this.markDivergence(pen, plot, panel, particle)) return;
      const { gradient, lorentz } = orbit.forcesAt(time);
      drawForce(pen, particle, this.#forceArrow(viewport, gradient), theme, true);
      drawForce(pen, particle, this.#forceArrow(viewport, lorentz), theme);
      drawParticle(pen, particle, theme, color);
    });
  }
}
