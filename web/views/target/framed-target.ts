// A target seen through two of its coordinates: what every view of it has in common.

import { type LiveModel, MhmcError, type Warning } from "../../api/live.js";
import { drawAxes } from "../../draw/axes.js";
import { drawContours } from "../../draw/contours.js";
import { drawTint, type FieldMap } from "../../draw/field-tint.js";
import type { Profile } from "../../draw/marginals.js";
import { type Pen, write } from "../../draw/surface.js";
import { font, type Theme } from "../../draw/theme.js";
import {
  type Bounds,
  clamp,
  equalizeScales,
  type Projection,
  type Range,
  type Rect,
  span,
  Viewport,
} from "../../draw/viewport.js";
import { complete, evaluateInSlices } from "../clock.js";
import { checkLimit } from "../limits.js";
import { ContourCache } from "./contour-cache.js";
import { type Exploration, explore } from "./explore.js";
import type { Suggestion } from "./pilot.js";
import { integrateMarginals, type Marginal, QUADRATURE_POINTS } from "./quadrature.js";

/** Beyond this ratio of width to height, equal scales would leave only a sliver. */
const MOST_UNEQUAL = 4.5;
const PROFILE_SIZE = 240;
const QUADRATURE_MILLISECONDS = 500;
/** For this long after the bounds change, more changes are expected. */
const SETTLING_MILLISECONDS = 150;

export interface FramingOptions {
  /** Horizontal and vertical, and for the particle view a third. */
  coordinates?: readonly number[] | undefined;
  signal?: AbortSignal | undefined;
}

function checkDimension({ dimension, names }: LiveModel): void {
  checkLimit("the dimension", dimension);
  if (dimension > 1) return;
  throw new MhmcError(
    "invalid-option",
    `The target has one coordinate, ${names[0]}, and a field needs a plane to turn in. ` +
      `Add a second, such as "- ${names[0] === "y" ? "x" : "y"}^2 / 2" in a formula.`,
  );
}

/** It borrows its model: whoever made that disposes of it, after the views. */
export class FramedTarget implements Projection {
  readonly model: LiveModel;
  readonly dimension: number;
  readonly coordinates: readonly [number, number];
  /** Those two, and the third if three were asked for. */
  readonly axes: readonly number[];
  /** Where chains and proposals begin, and what a slice passes through. */
  readonly start: Float64Array;
  readonly suggested: Suggestion;
  /** Some hundreds of typical points, row by row. */
  readonly sample: Float64Array;
  /** A count of proposals that keeps dragging fluid. */
  readonly proposalCount: number;
  /** The milliseconds that one log density takes, roughly. */
  readonly cost: number;
  /** The bounds that were found for the target. */
  readonly home: Bounds;
  /** The part of any coordinate's axis that is worth showing. */
  readonly range: (coordinate: number) => Range;
  /** The width over height that suits the target. */
  readonly aspect: number;
  readonly shows: "density" | "marginal" | "slice";
  /** Doubts about the target, and about the pilot run that framed it. */
  readonly warnings: readonly Warning[];
  /** Rises when the bounds or the contours change. */
  revision = 0;
  onChange?: () => void;

  #shown: Bounds;
  readonly #equalScales: boolean;
  /** Whether both ranges were given, in a ratio that equal scales would not keep. */
  #stretched = false;
  #changedAt = -Infinity;
  #integrated: Marginal[] | undefined;
  readonly #contours: ContourCache;

  /** Learns what it needs of the target, in slices. */
  static async open(model: LiveModel, options: FramingOptions = {}): Promise<FramedTarget> {
    const { signal } = options;
    signal?.throwIfAborted();
    checkDimension(model);
    const target = new FramedTarget(model, await explore(model, signal), options);
    const { home, cost } = target;
    await target.#contours.prepare(home, signal);
    const affordable = cost * QUADRATURE_POINTS < QUADRATURE_MILLISECONDS;
    if (target.shows === "density" && affordable && !target.knowsMarginals) {
      const slice = (points: Float64Array) => target.#slice(points);
      target.#integrated = await integrateMarginals(
        (points) => complete(evaluateInSlices(points, 2, cost, slice), signal),
        [home.x, home.y],
        target.coordinates.map((i) => model.support(i)),
      );
    }
    return target;
  }

  private constructor(model: LiveModel, found: Exploration, options: FramingOptions) {
    const { framing, range, cost } = found;
    const usual = framing?.coordinates ?? [0, 1];
    this.axes = options.coordinates ?? usual;
    const [i, j] = this.axes;
    const framed = i === usual[0] && j === usual[1] ? framing : undefined;
    this.model = model;
    this.dimension = model.dimension;
    this.coordinates = [i, j];
    this.start = found.start;
    this.sample = found.sample;
    this.suggested = found.suggested;
    this.cost = cost;
    this.warnings = [...model.warnings(), ...found.warnings];
    this.range = range;
    const work = this.dimension * this.suggested.steps * (model.hasCallbacks ? 8 : 1);
    const count = found.costly ? 200 : 100 * clamp(Math.round(7000 / work), 3, 60);
    this.proposalCount = framing?.proposals ?? count;

    this.#shown = this.home = framed?.bounds ?? { x: range(i), y: range(j) };
    const ratio = span(this.home.x) / span(this.home.y);
    this.#equalScales = framed?.equalScales ?? Math.max(ratio, 1 / ratio) < MOST_UNEQUAL;
    this.aspect = this.#equalScales ? ratio : 1;

    const marginal = (points: Float64Array) => model.marginal([i, j], points);
    if (this.dimension === 2) this.shows = "density";
    else this.shows = marginal(new Float64Array(2)) ? "marginal" : "slice";
    this.#contours = new ContourCache(
      (points) => (this.shows === "marginal" && marginal(points)) || this.#slice(points),
      cost,
    );
  }

  get bounds(): Bounds {
    return this.#shown;
  }

  get knowsMarginals(): boolean {
    return !!(this.#integrated ?? this.model.marginal([this.coordinates[0]], new Float64Array(1)));
  }

  /** A missing range goes back to the one that was found. */
  setBounds(bounds: Partial<Bounds> | undefined): void {
    const { x = this.home.x, y = this.home.y } = bounds ?? {};
    this.#shown = { x, y };
    this.#stretched =
      Math.abs(Math.log(span(x) / span(y) / this.aspect)) > Math.log(2 * MOST_UNEQUAL);
    this.#changedAt = performance.now();
    this.#changed();
  }

  /** Does a slice of any work on the contours; returns whether more is left. */
  refine(): boolean {
    const state = this.#contours.refine();
    if (state === "done") this.#changed();
    return state === "busy";
  }

  /** A point in words, for screen readers. */
  describePoint(position: Float64Array): string {
    return this.axes
      .map((i) => `${this.model.names[i]} = ${position[i].toPrecision(3)}`)
      .join(", ");
  }

  viewport(area: Rect): Viewport {
    const equal = this.#equalScales && !this.#stretched;
    return new Viewport(area, equal ? equalizeScales(this.#shown, area) : this.#shown);
  }

  /** The true marginal along an axis, where it is known. */
  profile(axis: "x" | "y", bounds: Bounds): Profile | undefined {
    const range = bounds[axis];
    const index = axis === "x" ? 0 : 1;
    const points = Float64Array.from(
      { length: PROFILE_SIZE },
      (_, cell) => range[0] + (span(range) * (cell + 0.5)) / PROFILE_SIZE,
    );
    const densities = this.#integrated
      ? points.map(this.#integrated[index])
      : this.model.marginal([this.coordinates[index]], points)?.map(Math.exp);
    return densities && { range, densities };
  }

  /** The density and the axes, over the tint of any field that varies. */
  drawBackdrop(pen: Pen, viewport: Viewport, theme: Theme, field?: FieldMap): void {
    const { names } = this.model;
    const [i, j] = this.coordinates;
    const moving = performance.now() - this.#changedAt < SETTLING_MILLISECONDS;
    const tint = field && (() => drawTint(pen, viewport, theme, field));
    drawContours(pen, viewport, theme, this.#contours.within(viewport.bounds, moving), tint);
    drawAxes(pen, viewport, theme, [names[i], names[j]]);
    if (this.shows === "density") return;
    const { x, y, width, height } = viewport.area;
    const style = { font: font(theme, 11), color: theme.muted };
    write(pen, width < 170 ? this.shows : this.#describeDensity(), x + 7, y + height - 11, style);
  }

  #changed(): void {
    this.revision++;
    this.onChange?.();
  }

  #describeDensity(): string {
    if (this.shows === "marginal") return `marginal in 2 of ${this.dimension} dimensions`;
    if (this.dimension > 3) return `slice in 2 of ${this.dimension} dimensions`;
    const hidden = 3 - this.coordinates[0] - this.coordinates[1];
    const value = `${Number(this.start[hidden].toPrecision(4))}`.replace("-", "−");
    return `slice at ${this.model.names[hidden]} = ${value}`;
  }

  #slice(points: Float64Array): Float64Array {
    return this.model.logDensities(this.rowsAt(points));
  }

  /** Whole positions for `points` of the shown plane, the other coordinates held at the start. */
  rowsAt(points: Float64Array): Float64Array {
    const { dimension, start } = this;
    const [i, j] = this.coordinates;
    const rows = new Float64Array((dimension * points.length) / 2);
    for (let k = 0, row = 0; k < points.length; k += 2, row += dimension) {
      if (dimension > 2) rows.set(start, row);
      rows[row + i] = points[k];
      rows[row + j] = points[k + 1];
    }
    return rows;
  }
}
