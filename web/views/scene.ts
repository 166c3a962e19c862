// A target seen through two of its coordinates: what every view of it has in common.

import type { Model } from "../api/model.js";
import type { FieldOption } from "../api/types.js";
import { drawAxes } from "../draw/axes.js";
import { drawGround, type Ground, gridPoints, traceGround } from "../draw/ground.js";
import type { Profile } from "../draw/marginals.js";
import { type Pen, write } from "../draw/surface.js";
import { font, type Theme } from "../draw/theme.js";
import {
  type Bounds,
  equalizeScales,
  type Projection,
  type Rect,
  span,
  Viewport,
} from "../draw/viewport.js";
import { findBounds, sliceLogDensities } from "./bounds.js";

/** Beyond this ratio of width to height, equal scales would leave only a sliver. */
const MOST_UNEQUAL = 4.5;
const GRID_SIZE = 180;
/** A slice may be of a costly density, such as one that solves an ODE. */
const SLICE_GRID_SIZE = 56;
const PROFILE_SIZE = 240;

export interface SceneOptions {
  /** Horizontal and vertical, and for the particle view a third. */
  coordinates?: readonly number[] | undefined;
  bounds?: Partial<Bounds> | undefined;
  signal?: AbortSignal | undefined;
}

export interface Suggestion {
  field: number;
  stepSize: number;
  steps: number;
  preconditioner?: number[];
}

/** How a field looks from the shown plane. */
export interface FieldLook {
  magnetic: boolean;
  /** 1 out of the screen, -1 into it, 0 if it turns nothing in this plane. */
  facing: number;
  label: string;
}

/** A scene borrows its model: whoever made that disposes of it, after the views. */
export class Scene implements Projection {
  readonly model: Model;
  readonly dimension: number;
  readonly coordinates: readonly [number, number];
  readonly start: Float64Array;
  /** The third coordinate, if three were asked for. */
  readonly depth: number | undefined;
  readonly suggested: Suggestion;
  /** Some hundreds of typical points, row by row. */
  readonly sample: Float64Array;
  bounds: Bounds;
  /** Rises when the bounds or the ground change. */
  revision = 0;
  private readonly home: Bounds;
  private readonly events = new EventTarget();
  /** The width over height that suits the target. */
  readonly aspect: number;
  readonly ground: "density" | "marginal" | "slice";
  readonly knowsMarginals: boolean;
  private readonly equalScales: boolean;
  private readonly grounds = new Map<string, Ground>();

  static async open(model: Model, options: SceneOptions = {}): Promise<Scene> {
    return new Scene(model, options);
  }

  private constructor(model: Model, options: SceneOptions) {
    const [i = 0, j = 1, depth] = options.coordinates ?? [];
    this.model = model;
    this.dimension = model.dimension;
    this.coordinates = [i, j];
    this.depth = depth;
    this.start = model.start(1);
    this.sample = model.exactDraws(600, 1) ?? this.start;
    this.suggested = { field: 0.3, stepSize: 0.2, steps: 50 };
    this.home = findBounds(model, this, this.start);
    this.bounds = { ...this.home, ...options.bounds };
    const ratio = span(this.bounds.x) / span(this.bounds.y);
    this.equalScales = Math.max(ratio, 1 / ratio) < MOST_UNEQUAL;
    this.aspect = this.equalScales ? ratio : 1;
    this.knowsMarginals = this.profile("x", this.bounds) !== undefined;
    if (this.dimension === 2) this.ground = "density";
    else this.ground = this.marginal(new Float64Array(2)) ? "marginal" : "slice";
  }

  /** A missing range goes back to the one that was found. */
  setBounds(bounds: Partial<Bounds> | undefined): void {
    this.bounds = { ...this.home, ...bounds };
    this.revision++;
    this.events.dispatchEvent(new Event("change"));
  }

  watch(listener: () => void, signal: AbortSignal): void {
    this.events.addEventListener("change", listener, { signal });
  }

  /** Does a slice of any work on the ground; returns whether more is left. */
  refine(): boolean {
    return false;
  }

  supports(position: Float64Array): boolean {
    return Number.isFinite(this.model.logDensities(position)[0]);
  }

  viewport(area: Rect): Viewport {
    return new Viewport(area, this.equalScales ? equalizeScales(this.bounds, area) : this.bounds);
  }

  /** The true marginal along an axis, where it is known. */
  profile(axis: "x" | "y", bounds: Bounds): Profile | undefined {
    const range = bounds[axis];
    const points = Float64Array.from(
      { length: PROFILE_SIZE },
      (_, cell) => range[0] + (span(range) * (cell + 0.5)) / PROFILE_SIZE,
    );
    const logDensities = this.model.marginal([this.coordinates[axis === "x" ? 0 : 1]], points);
    return logDensities && { range, densities: logDensities.map(Math.exp) };
  }

  look(field: FieldOption): FieldLook {
    const matrix = this.model.fieldMatrix(field);
    const [i, j] = this.coordinates;
    return {
      magnetic: matrix.some((entry) => entry !== 0),
      facing: Math.sign(matrix[i * this.dimension + j]),
      label: typeof field === "number" && field !== 0 ? `g = ${field}`.replace("-", "−") : "",
    };
  }

  /** The density and the axes. */
  drawBackdrop(pen: Pen, viewport: Viewport, theme: Theme): void {
    const { names } = this.model;
    const [i, j] = this.coordinates;
    drawGround(pen, viewport, theme, this.groundFor(viewport.bounds));
    drawAxes(pen, viewport, theme, [names[i], names[j]]);
    if (this.ground === "density") return;
    const { x, y, height } = viewport.area;
    const style = { font: font(theme, 11), color: theme.muted };
    write(pen, this.describeGround(), x + 7, y + height - 11, style);
  }

  private describeGround(): string {
    if (this.ground === "marginal") return `marginal in 2 of ${this.dimension} dimensions`;
    if (this.dimension > 3) return `slice in 2 of ${this.dimension} dimensions`;
    const hidden = 3 - this.coordinates[0] - this.coordinates[1];
    return `slice at ${this.model.names[hidden]} = ${Number(this.start[hidden]?.toPrecision(4))}`;
  }

  private marginal(points: Float64Array): Float64Array | undefined {
    return this.model.marginal([...this.coordinates], points);
  }

  private groundFor(bounds: Bounds): Ground {
    const key = [bounds.x, bounds.y].join();
    let ground = this.grounds.get(key);
    if (!ground) {
      const size = this.ground === "slice" ? SLICE_GRID_SIZE : GRID_SIZE;
      const points = gridPoints(bounds, size);
      const logDensities =
        (this.ground === "marginal" && this.marginal(points)) ||
        sliceLogDensities(this.model, this, this.start, points);
      ground = traceGround(logDensities, bounds, size);
      if (this.grounds.size > 3) this.grounds.clear();
      this.grounds.set(key, ground);
    }
    return ground;
  }
}
