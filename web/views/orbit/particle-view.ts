// Lemma 4: in three dimensions the particle is a charge that spirals along the field vector.

import {
  axesOfWall,
  type Box,
  drawBox,
  drawFieldLines,
  drawShadows,
  drawSpiral,
  toCube,
} from "../../draw/box.js";
import { type Angles, Camera } from "../../draw/camera.js";
import { gridPoints, levelsOf, traceLevels } from "../../draw/contours.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawDot, drawParticle } from "../../draw/markers.js";
import { drawWayOut } from "../../draw/orbit-marks.js";
import { clipped, type Surface, stroke } from "../../draw/surface.js";
import { pointAt, tracePath, weightOf } from "../../draw/trail.js";
import { clamp, type Range, type Rect, span } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import type { ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { OrbitPanel, OrbitSnapshot } from "./orbit-view.js";
import { TurningView } from "./turning.js";

/** Settings on which the particle winds once up the field vector. */
export const PARTICLE_DEFAULTS = {
  target: { name: "gaussian", dimension: 3 },
  field: { vector: [2, 0, 8] },
  stepSize: 0.02,
  steps: 157,
  position: [-0.68, -0.6, -2.72],
  momentum: [-4.87, 0, 1.22],
} as const;

const MOMENTUM = [1.3, -0.3, 1];
const HOME: Angles = { yaw: 0.5, pitch: 0.36 };
const SHADOW_GRID_SIZE = 64;
const WALL = { x: [-1, 1], y: [-1, 1] } as const;
const MOST_CLOUD_POINTS = 600;
/** A diverging path is cut off this far from the centre of the cube. */
const FARTHEST = 50;

export interface ParticleSnapshot extends OrbitSnapshot {
  camera: Angles;
  /** The box's extent along the three shown coordinates. */
  ranges: Range[];
  /** B in those coordinates, as it acts on the particle now. */
  fieldVector: number[];
}

export class ParticleView extends TurningView {
  readonly #lastBox = new Memo<Box>();
  readonly #fieldVectors = new WeakMap<OrbitPanel, number[]>();

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, settings: ViewSettings) {
    super(canvas, target, settings, MOMENTUM, HOME);
  }

  snapshot(): ParticleSnapshot[] {
    return this.panels.map((panel, index) => {
      const [shared, camera] = this.turnedSnapshot(index);
      const { orbit, time } = this.placeIn(panel);
      const { ranges } = this.#box;
      return {
        ...shared,
        pixels: [...camera.project(this.#inCube(panel.outward.arc, ranges)).pixels],
        particle: pointAt(
          camera.project(this.#inCube(orbit.arc, ranges)).pixels,
          time * orbit.subdivisions,
        ),
        ranges,
        fieldVector: this.#fieldVector(panel),
      };
    });
  }

  get #box(): Box {
    return this.#lastBox.get([this.target.bounds], () => this.#makeBox());
  }

  #makeBox(): Box {
    const { bounds, live, sample, dimension } = this.target;
    // Heights much like the widths get the same scale, so that a circle stays round.
    const [low, high] = this.target.range(this.target.axes[2]);
    const alike = Math.abs(Math.log((high - low) / span(bounds.x))) < 0.3;
    const half = (alike ? span(bounds.x) : high - low) / 2;
    const ranges: Range[] = [
      bounds.x,
      bounds.y,
      [(low + high) / 2 - half, (low + high) / 2 + half],
    ];
    const shadows = [0, 1, 2].map((axis) => {
      const [i, j] = axesOfWall(axis);
      const points = gridPoints({ x: ranges[i], y: ranges[j] }, SHADOW_GRID_SIZE);
      const values = live.marginal([this.target.axes[i], this.target.axes[j]], points);
      return values && [...traceLevels(values, levelsOf(values), WALL, SHADOW_GRID_SIZE)];
    });
    const points = this.#inCube(sample.subarray(0, MOST_CLOUD_POINTS * dimension), ranges);
    const cloud = points.filter((_, k) =>
      points.subarray(k - (k % 3), k - (k % 3) + 3).every((value) => Math.abs(value) <= 1),
    );
    const names = this.target.axes.map((i) => live.names[i]);
    return { ranges, names, cloud, shadows };
  }

  /** The shown coordinates of `rows`, in the cube's units. */
  #inCube(rows: Float64Array, ranges: Range[]): Float64Array {
    const { dimension } = this.target;
    return new Float64Array((3 * rows.length) / dimension).map((_, k) => {
      const value = rows[Math.floor(k / 3) * dimension + this.target.axes[k % 3]];
      return clamp(toCube(value, ranges[k % 3]), -FARTHEST, FARTHEST);
    });
  }

  /** The B for which G p = p × B within the shown coordinates. */
  #fieldVector(panel: OrbitPanel): number[] {
    const { target } = this;
    const { axes } = target;
    const { orbit, time } = this.placeIn(panel);
    const step = Math.min(Math.round(time), orbit.steps);
    let vector =
      panel.varying?.vectorAt(orbit.stateAt(step).position, axes) ?? this.#fieldVectors.get(panel);
    if (!vector) {
      const matrix = target.live.fieldMatrix(panel.outward.options.field);
      vector = axes.map((_, k) => matrix[axes[(k + 1) % 3] * target.dimension + axes[(k + 2) % 3]]);
      this.#fieldVectors.set(panel, vector);
    }
    return vector.map((component) => component * this.fieldSign(panel) + 0);
  }

  protected ownLegend(): LegendEntry[] {
    const entries: LegendEntry[] = [
      [(pen, at, theme) => drawDot(pen, at, 2.2, theme.density), "typical point"],
      [icons.line, "shadow"],
      [icons.draw, "start"],
    ];
    if (!this.parts.has("glyphs")) return entries;
    if (this.panels.some(({ varying }) => varying)) entries.push([icons.fieldLine, "field line"]);
    if (this.panels.some((panel) => this.#fieldDirection(panel).some(Boolean))) {
      entries.push([icons.momentum, "field B"]);
    }
    return entries;
  }

  /** The field's direction in the box, whose axes may differ in scale. One that varies has none. */
  #fieldDirection(panel: OrbitPanel): number[] {
    if (panel.varying || !this.parts.has("glyphs")) return [0, 0, 0];
    const way = this.#fieldVector(panel).map((b, axis) => b / span(this.#box.ranges[axis]));
    return way.map((b) => b / (Math.hypot(...way) || 1));
  }

  protected paintPanel(surface: Surface, area: Rect, index: number): Camera {
    const { theme } = this;
    const box = this.#box;
    const angles = this.angles;
    const { pen } = surface;
    const camera = new Camera(area, angles);
    const panel = this.panels[index];
    const color = theme[panel.color];
    const { orbit, time } = this.placeIn(panel);
    const points = this.#inCube(orbit.arc, box.ranges);
    const path = camera.project(points);
    const head = time * orbit.subdivisions;
    const weight = weightOf(path.pixels) * clamp(camera.scale / 110, 0.75, 1.1);
    const particle = pointAt(path.pixels, head);

    const version = [this.revision, this.pathRevision, angles.yaw, angles.pitch, box.ranges];
    surface.layer(`box ${index}`, version.join(), area, ({ pen }) => {
      drawBox(pen, camera, theme, box);
      const lines =
        this.parts.has("glyphs") && panel.varying?.linesIn(box.ranges, this.target.axes);
      drawFieldLines(pen, camera, theme, lines || [], this.fieldSign(panel));
      if (panel.back) {
        const { pixels } = camera.project(this.#inCube(panel.outward.arc, box.ranges));
        drawWayOut(pen, pixels, panel.back.options.steps * orbit.subdivisions, theme);
      }
      tracePath(pen, path.pixels);
      stroke(pen, color, 1.3 * weight, 0.42);
    });

    clipped(pen, area, () => {
      const spiral = { points, head, field: this.#fieldDirection(panel), color, weight };
      drawShadows(pen, camera, theme, spiral);
      drawSpiral(pen, camera, theme, spiral);
      const start = camera.project(this.#inCube(this.launch.position, box.ranges));
      drawDot(pen, pointAt(start.pixels, 0), 3.2, theme.ink);
      if (!this.markDivergence(pen, area, panel, particle))
        drawParticle(pen, particle, theme, color);
    });
    return camera;
  }
}
