// The potential U = -log density as land, and the particle rolling on it.

import { AXIS_MARGIN } from "../../draw/axes.js";
import { drawAxis, toCube } from "../../draw/box.js";
import { type Angles, Camera } from "../../draw/camera.js";
import { gridPoints, interpolate, levelsOf, traceLevels } from "../../draw/contours.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawArrow, drawDot, drawOutcome, drawParticle } from "../../draw/markers.js";
import { drape, drawRelief, RELIEF_SIZE, sight, traceSeen } from "../../draw/relief.js";
import { clipped, type Surface, stroke, write } from "../../draw/surface.js";
import { font, SYMBOL_FONT } from "../../draw/theme.js";
import { pointAt } from "../../draw/trail.js";
import { clamp, type Point, type Rect, scaleRange } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import type { ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { notesOnPlane } from "../target/notes.js";
import type { OrbitSnapshot } from "./orbit-view.js";
import { PLANAR_MOMENTUM } from "./trajectory-view.js";
import { TurningView } from "./turning.js";

const HOME: Angles = { yaw: 0.42, pitch: 0.8 };
/** Heights go as tanh(U / DEPTH): true near the bottom, and level far out, where walls would hide all. */
const DEPTH = 7;
/** While the view turns, and for this long after, the land has coarse facets. */
const TURNING_MILLISECONDS = 150;
const GRID_MILLISECONDS = 300;
const STRETCHES = 24;

const heightOf = (potential: number) => 2 * Math.tanh(potential / DEPTH) - 1;

export interface LandscapeSnapshot extends OrbitSnapshot {
  camera: Angles;
  /** U under the particle as drawn, from the lowest point in view. */
  potential: number;
  /** Whether the particle is behind a ridge, or off the land. */
  hidden: boolean;
}

function landOf(target: FramedTarget) {
  const { bounds, sample, planeCost } = target;
  // A costly density is taken on a coarser grid.
  const size = clamp(Math.floor(Math.sqrt(GRID_MILLISECONDS / planeCost)), 24, RELIEF_SIZE);
  const overhang = size / (size - 1);
  const grid = { x: scaleRange(bounds.x, overhang), y: scaleRange(bounds.y, overhang) };
  const values = target.logDensitiesAt(gridPoints(grid, size));
  const peak = Math.max(...values.filter(Number.isFinite));
  // Where draws are too few for an estimate, the land is level instead of jagged.
  const floor = target.shows === "estimated marginal" ? 0.006 : 0;
  const coarse = values.map((value) =>
    heightOf(-Math.log(floor + (value <= peak ? Math.exp(value - peak) : 0))),
  );
  const ratio = (size - 1) / (RELIEF_SIZE - 1);
  const heights = new Float64Array(RELIEF_SIZE ** 2).map((_, k) =>
    interpolate(coarse, size, (k % RELIEF_SIZE) * ratio, Math.floor(k / RELIEF_SIZE) * ratio),
  );
  const square = [-overhang, overhang] as const;
  const rings = [...traceLevels(values, levelsOf(values), { x: square, y: square }, size)].flat();
  const onLand = (rows: Float64Array) =>
    drape(
      heights,
      new Float64Array((2 * rows.length) / target.dimension).map((_, k) =>
        toCube(
          rows[(k >> 1) * target.dimension + target.coordinates[k % 2]],
          k % 2 ? bounds.y : bounds.x,
        ),
      ),
    );
  // Narrow valleys are made shallower, until most typical points can be seen from the first angle.
  const typical = onLand(sample);
  const seenAt = (height: number) =>
    sight(
      heights,
      new Camera({ x: 0, y: 0, width: 1, height: 1 }, HOME, height),
      typical,
    ).seen.filter(Boolean).length;
  const enough = 0.92 * seenAt(0.01);
  let height = 0.45;
  while (height > 0.12 && seenAt(height) < enough) height *= 0.9;
  return { heights, rings, onLand, height };
}

export class LandscapeView extends TurningView {
  /** The timer that ends the turning. */
  #turning: ReturnType<typeof setTimeout> | undefined;
  readonly #lastLand = new Memo<ReturnType<typeof landOf>>();
  readonly #paths: Memo<ReturnType<typeof sight> & { points: Float64Array }>[] = [];

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, settings: ViewSettings) {
    super(canvas, target, settings, PLANAR_MOMENTUM, HOME);
  }

  override describe(): string {
    return `The potential as a landscape. ${super.describe()}`;
  }

  snapshot(): LandscapeSnapshot[] {
    return this.panels.map((panel, index) => {
      const [shared, camera] = this.turnedSnapshot(index);
      const { pixels, seen, points, head } = this.#pathOf(index, camera);
      return {
        ...shared,
        pixels: [...camera.project(this.#land.onLand(panel.outward.arc)).pixels],
        particle: pointAt(pixels, head),
        potential: DEPTH * Math.atanh((points[3 * Math.round(head) + 2] + 1) / 2),
        hidden: !seen[Math.round(head)],
      };
    });
  }

  protected ownLegend(): LegendEntry[] {
    const legend: LegendEntry[] = [
      [icons.draw, "start"],
      [icons.accepted, "behind a ridge"],
    ];
    if (this.parts.has("glyphs") && this.panels.some(({ facing, varying }) => facing && !varying)) {
      legend.unshift([icons.momentum, "field B"]);
    }
    return legend;
  }

  get #land() {
    return this.#lastLand.get([this.target.bounds], () => landOf(this.target));
  }

  protected override turn(by: Point): void {
    super.turn(by);
    clearTimeout(this.#turning);
    this.#turning = setTimeout(() => {
      this.#turning = undefined;
      this.invalidate();
    }, TURNING_MILLISECONDS);
  }

  #pathOf(index: number, camera: Camera) {
    const land = this.#land;
    const { orbit, time } = this.placeIn(this.panels[index]);
    const key = [land, this.angles, this.pathRevision, ...Object.values(camera.area)];
    this.#paths[index] ??= new Memo();
    const path = this.#paths[index].get(key, () => {
      const points = land.onLand(orbit.arc);
      return { points, ...sight(land.heights, camera, points) };
    });
    return { ...path, head: Math.min(time * orbit.subdivisions, path.seen.length - 1) };
  }

  protected paintPanel(surface: Surface, area: Rect, index: number): Camera {
    const { theme, target } = this;
    const { heights, rings, height, onLand } = this.#land;
    const { pen } = surface;
    const camera = new Camera(area, this.angles, height);
    const panel = this.panels[index];
    const color = theme[panel.color];
    const stride = this.#turning ? 4 : camera.scale < 150 ? 2 : 1;

    const version = [this.revision, stride, ...Object.values(this.angles)].join();
    surface.layer(`land ${index}`, version, area, ({ pen }) => {
      drawRelief(pen, camera, theme, heights, stride);
      pen.beginPath();
      for (const ring of rings) traceSeen(pen, sight(heights, camera, drape(heights, ring.flat())));
      stroke(pen, theme.ink, 0.75, 0.2);
      const ranges = [target.bounds.x, target.bounds.y];
      const names = target.coordinates.map((i) => target.live.names[i]);
      for (const axis of [0, 1]) drawAxis(pen, camera, theme, axis, names[axis], ranges[axis]);
      drawAxis(pen, camera, theme, 2, "U", [0, 12], heightOf);
      const note = `U = −log ${notesOnPlane(target)[0] ?? "density"}`;
      write(pen, note, area.x + AXIS_MARGIN.left, area.y + 7, {
        font: font(theme, 11),
        color: theme.muted,
      });
    });

    clipped(pen, area, () => {
      const sign = panel.varying ? 0 : panel.facing * this.fieldSign(panel);
      if (sign && this.parts.has("glyphs")) {
        const [x, y] = [
          Math.min(area.x + area.width - 26, area.x + area.width / 2 + 1.6 * camera.scale),
          area.y + 28,
        ];
        drawArrow(pen, [x, y + 18 * sign], [0, -36 * sign], theme.ink);
        write(pen, "B", x + 7, y, { font: SYMBOL_FONT, color: theme.ink });
      }
      if (panel.back) {
        pen.beginPath();
        const out = sight(heights, camera, onLand(panel.outward.arc));
        traceSeen(pen, out, 0, panel.back.options.steps * panel.back.subdivisions);
        stroke(pen, theme.muted, 6, 0.3);
      }
      const path = this.#pathOf(index, camera);
      const { pixels, seen, head } = path;
      const last = Math.floor(head);
      const stretch = Math.ceil(seen.length / STRETCHES);
      const size = clamp(camera.scale / 170, 0.7, 1.2);
      for (let age = STRETCHES - 1; age >= 0; age--) {
        const freshness = (1 - age / STRETCHES) ** 3;
        const to = last - age * stretch;
        pen.beginPath();
        traceSeen(pen, path, Math.max(0, to - stretch), to);
        stroke(pen, color, size * (1.2 + 2.2 * freshness), 0.4 + 0.6 * freshness);
      }
      const start = sight(heights, camera, onLand(this.launch.position));
      if (start.seen[0]) drawDot(pen, pointAt(start.pixels, 0), 3, theme.ink);
      const particle = pointAt(pixels, head);
      if (this.markDivergence(pen, area, panel, particle)) return;
      if (seen[Math.round(head)]) drawParticle(pen, particle, theme, color, 1.15 * size);
      else drawOutcome(pen, particle, theme, color, "accepted", 5, 0.6);
    });
    return camera;
  }
}
