// A target seen through two of its coordinates: what every view of it has in common.
// The plane of a target of one coordinate is phase space, with the momentum upward.
// One coordinate of many has no plane, but only its marginal.

import type { LiveTarget, Suggestion, Warning } from "../../api/live.js";
import { drawAxes } from "../../draw/axes.js";
import { drawContours, linePoints } from "../../draw/contours.js";
import { drawTint, type FieldMap } from "../../draw/field-tint.js";
import { type Bars, drawDensity, peakOf } from "../../draw/line-plots.js";
import type { Profile } from "../../draw/marginals.js";
import type { Pen } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import {
  type Bounds,
  clamp,
  equalizeScales,
  mapBounds,
  type Projection,
  type Range,
  type Rect,
  remap,
  span,
  Viewport,
} from "../../draw/viewport.js";
import { complete, evaluateInSlices } from "../clock.js";
import { checkLimit } from "../limits.js";
import { ContourCache } from "./contour-cache.js";
import { estimateDensity, estimateMarginal } from "./estimate.js";
import { type Exploration, explore } from "./explore.js";
import { usualCoordinates } from "./framings.js";
import { drawPlaneNote, notesOn } from "./notes.js";
import { integrateMarginals, type Marginal, QUADRATURE_POINTS } from "./quadrature.js";
import { column, ridgeOf, widenedFor } from "./ranges.js";

/** Beyond this ratio of width to height, equal scales would leave only a sliver. */
const MOST_UNEQUAL = 4.5;
const MOMENTA: Range = [-3.6, 3.6];
/** The milliseconds that a point of a marginal or of phase space takes. */
const LOOKUP_COST = 2e-4;
/** A band's run is this many pilots long, so that its draws can be thinned. */
const BAND_LENGTHENING = 3;
const PROFILE_SIZE = 240;
const QUADRATURE_MILLISECONDS = 500;
/** For this long after the bounds change, more changes are expected. */
const SETTLING_MILLISECONDS = 150;
/** A kept vertical axis is given up once it is this many times as high as the curve. */
const MOST_DWARFED = 5;

export interface FramingOptions {
  /** Horizontal, and vertical unless one is shown alone, and for the particle view a third. */
  coordinates?: readonly number[] | undefined;
  /** Whether to choose three, if none are given. */
  spatial?: boolean;
  /** The same formula with other constants. Its axes are kept, so that the change can be seen. */
  earlier?: FramedTarget | undefined;
  /** Whether another will soon follow, as under a slider. A draft is rougher, and never widens the axes. */
  isDraft?: boolean | undefined;
  signal?: AbortSignal | undefined;
}

/** It borrows its live target: whoever opened that disposes of it, after the views. */
export class FramedTarget implements Projection {
  readonly live: LiveTarget;
  readonly dimension: number;
  readonly coordinates: readonly [number, number];
  /** Whether one coordinate is shown alone. Those two are then the same. */
  readonly isLine: boolean;
  /** Those that differ, and the third if three were asked for. */
  readonly axes: readonly number[];
  /** Where chains and proposals begin. */
  readonly start: Float64Array;
  /** A few typical points that lie far apart, the start first: one in each mode that was found. */
  readonly spread: () => number[][];
  readonly suggested: Suggestion;
  /** Some hundreds of typical points, row by row. */
  readonly sample: Float64Array;
  /** After `prepareBand`, enough draws for the tails of a predictive band. */
  draws: Float64Array;
  /** A count of proposals that keeps dragging fluid. */
  readonly proposalCount: number;
  /** The milliseconds that one log density takes, roughly. */
  readonly cost: number;
  /** Likewise, for a point of `logDensitiesAt`. */
  readonly planeCost: number;
  /** The bounds that were found for the target. */
  readonly home: Bounds;
  /** Whether `home` comes from an earlier target. */
  readonly keepsAxes: boolean;
  readonly isDraft: boolean;
  /** The part of any coordinate's axis that is worth showing. */
  readonly range: (coordinate: number) => Range;
  /** The width over height that suits the target. */
  readonly aspect: number;
  readonly shows: "density" | "marginal" | "estimated marginal" | "phase space";
  /** Doubts about the target, and about the pilot run that framed it. */
  readonly warnings: readonly Warning[];
  /** Rises when the bounds or the contours change. */
  revision = 0;
  /** Whether the view is of single paths. */
  showsPaths = false;
  /** Whether to show the close-up. It takes effect in `setBounds`. */
  close = false;
  /**
   * Set while dragged data have moved the density and its contours are out of date. The old contours
   * are then stretched so that what lay in `from` is drawn in `to`.
   */
  shift: readonly [from: Bounds, to: Bounds] | undefined;
  onChange?: () => void;

  #shown: Bounds;
  /** The height of an earlier curve of one coordinate, whose vertical axis this one keeps. */
  #keptPeak: number | undefined;
  /** What `home` would be with no earlier target. */
  readonly #own: Bounds;
  readonly #closeUp: Bounds | undefined;
  #estimate: ((points: Float64Array) => Float64Array) | undefined;
  /** Of a coordinate that is shown alone, where its true marginal is not known. */
  #estimatedMarginal: Marginal | undefined;
  #drawForBand: (() => Promise<Float64Array>) | undefined;
  readonly #equalScales: boolean;
  /** Whether both ranges were given, in a ratio that equal scales would not keep. */
  #stretched = false;
  #changedAt = -Infinity;
  #integrated: Marginal[] | undefined;
  readonly #contours: ContourCache;
  /** The marginal that was last evaluated along each axis. Every panel asks for the same one. */
  readonly #marginals: { key: string; densities: Float64Array | undefined }[] = [];

  /** Learns what it needs of the target, in slices. */
  static async open(live: LiveTarget, options: FramingOptions = {}): Promise<FramedTarget> {
    const { signal } = options;
    signal?.throwIfAborted();
    const { dimension } = live;
    checkLimit("the dimension", dimension);
    const found = await explore(live, signal, options.earlier?.start, options.isDraft);
    const target = new FramedTarget(live, found, options);
    const { cost, coordinates, isLine, range } = target;
    const own = target.#own;
    const [i, j] = coordinates;
    const isOneOfMany = isLine && dimension > 1;
    if (target.shows === "estimated marginal" && !isLine) {
      target.draws = await found.moreDraws();
      const [xs, ys] = coordinates.map((axis) => column(target.draws, dimension, axis));
      target.#estimate = estimateDensity(xs, ys, coordinates.map(live.support));
    } else if (live.structure?.observations.length && !options.isDraft && !found.warnings.length) {
      target.#drawForBand = () => found.moreDraws(BAND_LENGTHENING);
    }
    if (!isOneOfMany) await target.#contours.prepare(own, signal);
    const affordable = dimension === 1 || cost * QUADRATURE_POINTS < QUADRATURE_MILLISECONDS;
    if (dimension < 3 && affordable && !target.knowsMarginals) {
      const plane = [i, isOneOfMany ? 1 - i : j] as const;
      const slice = (points: Float64Array) => live.logDensities(target.rowsAt(points, plane));
      target.#integrated = await integrateMarginals(
        (points) => complete(evaluateInSlices(points, 2, cost, slice), signal),
        [own.x, isOneOfMany ? range(plane[1]) : own.y].slice(0, dimension),
        plane.map((axis) => live.support(axis)),
      );
    }
    if (isOneOfMany && !target.knowsMarginals) {
      const values = await found.drawsOf(i);
      target.#estimatedMarginal = estimateMarginal(values, own.x, live.support(i));
    }
    const { earlier, isDraft } = options;
    if (earlier && target.isLine) {
      signal?.throwIfAborted();
      const [before, now] = [earlier, target].map((each) => peakOf(each.profile("x", each.#own)));
      const kept = earlier.#keptPeak ?? before;
      target.#keptPeak = isDraft || (now < kept && kept < MOST_DWARFED * now) ? kept : now;
    }
    return target;
  }

  private constructor(live: LiveTarget, found: Exploration, options: FramingOptions) {
    const { framing, range, cost } = found;
    const usual = framing?.coordinates ?? usualCoordinates(live);
    this.axes = options.coordinates ?? (options.spatial ? (framing?.spatial ?? [0, 1, 2]) : usual);
    const [i, j = i] = this.axes;
    const framed = i === usual[0] && j === usual[1] ? framing : undefined;
    this.live = live;
    this.dimension = live.dimension;
    this.coordinates = [i, j];
    this.isLine = i === j;
    this.start = found.start;
    this.spread = found.spread;
    this.draws = this.sample = found.sample;
    this.suggested = found.suggested;
    this.cost = cost;
    this.warnings = [...live.warnings(), ...found.warnings];
    this.range = range;
    const work = this.dimension * this.suggested.steps * (live.hasCallbacks ? 8 : 1);
    const count = found.costly ? 200 : 100 * clamp(Math.round(7000 / work), 3, 60);
    this.proposalCount = framing?.proposals ?? count;

    const { earlier, isDraft = false } = options;
    const [xs, ys] = [i, j].map((axis) => column(this.sample, this.dimension, axis));
    this.keepsAxes = earlier !== undefined;
    this.isDraft = isDraft;
    this.#own = framed?.bounds ?? { x: range(i), y: i === j ? MOMENTA : range(j) };
    const kept = (axis: "x" | "y", values: Float64Array) =>
      earlier && !isDraft
        ? widenedFor(values, earlier.home[axis], this.#own[axis])
        : (earlier?.home ?? this.#own)[axis];
    this.#shown = this.home = { x: kept("x", xs), y: kept("y", ys) };
    this.#closeUp = framed?.closeUp;
    const ratio = span(this.home.x) / span(this.home.y);
    this.#equalScales =
      (earlier ? earlier.#equalScales : framed?.equalScales) ??
      (i !== j && !live.structure && Math.max(ratio, 1 / ratio) < MOST_UNEQUAL);
    this.aspect = this.#equalScales ? ratio : 1;

    if (this.dimension === 1) this.shows = "phase space";
    else if (this.dimension === 2 && i !== j) this.shows = "density";
    else {
      const shown = [...new Set(this.coordinates)];
      const isKnown = live.marginal(shown, new Float64Array(shown.length));
      this.shows = isKnown ? "marginal" : "estimated marginal";
    }
    this.planeCost = this.shows === "density" ? cost : LOOKUP_COST + (i === j ? cost / 50 : 0);
    const ridge = live.structure && i !== j ? ridgeOf(xs, ys) : undefined;
    this.#contours = new ContourCache(
      (points) => this.logDensitiesAt(points),
      this.planeCost,
      ridge,
      isDraft,
    );
  }

  get isReadyForBand(): boolean {
    return this.#drawForBand === undefined;
  }

  /** It takes about as long as the pilot run, so only a view that has a band asks for it. */
  async prepareBand(): Promise<void> {
    this.draws = (await this.#drawForBand?.()) ?? this.draws;
    this.#drawForBand = undefined;
  }

  /** What the contours show, at points of the plane that are x and y in turn. */
  logDensitiesAt(points: Float64Array): Float64Array {
    if (this.dimension === 1) return this.#phaseDensities(points);
    if (this.dimension === 2) return this.live.logDensities(this.rowsAt(points));
    return (
      this.#estimate?.(points) ??
      (this.live.marginal([...this.coordinates], points) as Float64Array)
    );
  }

  /** The name of the plane's vertical axis. */
  get upward(): string {
    const name = this.live.names[this.coordinates[1]];
    if (!this.isLine) return name;
    return name === "p" ? "momentum" : "p";
  }

  get bounds(): Bounds {
    return this.#shown;
  }

  get knowsMarginals(): boolean {
    return !!(this.#integrated ?? this.live.marginal([this.coordinates[0]], new Float64Array(1)));
  }

  /** What `profile` gives, in words. */
  get curveName(): string {
    if (this.dimension === 1) return "true density";
    return `${this.knowsMarginals ? "true" : "estimated"} marginal`;
  }

  /** A start that is left out is the usual one, on which the close-up is centred. */
  isInCloseUp(start: ArrayLike<number> = this.start): boolean {
    const { x, y } = this.#closeUp ?? {};
    return [x, y].every((range, axis) => {
      const value = start[this.coordinates[axis]];
      return range && value >= range[0] && value <= range[1];
    });
  }

  /** A missing range goes back to the one that was found. */
  setBounds(bounds: Partial<Bounds> | undefined): void {
    const usual = (this.close && this.#closeUp) || this.home;
    const { x = usual.x, y = usual.y } = bounds ?? {};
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
    return this.axes.map((i) => `${this.live.names[i]} = ${position[i].toPrecision(3)}`).join(", ");
  }

  viewport(area: Rect): Viewport {
    const equal = this.#equalScales && !this.#stretched;
    return new Viewport(area, equal ? equalizeScales(this.#shown, area) : this.#shown);
  }

  /** The true marginal along an axis where it is known, or else the estimate of a lone coordinate's. */
  profile(axis: "x" | "y", bounds: Bounds): Profile | undefined {
    const range = bounds[axis];
    const index = axis === "x" ? 0 : 1;
    if (index === 1 && this.isLine) return undefined;
    const source = this.#unshifted(bounds)[axis];
    const densities = this.#marginalOver(index, source);
    const narrowing = span(source) / span(range);
    return densities && { range, densities: densities.map((density) => density * narrowing) };
  }

  /** The density and the axes, over the tint of any field that varies. */
  drawBackdrop(pen: Pen, viewport: Viewport, theme: Theme, field?: FieldMap, strength = 1): void {
    const { names } = this.live;
    const [i, j] = this.coordinates;
    const moving = performance.now() - this.#changedAt < SETTLING_MILLISECONDS;
    const tint = field && (() => drawTint(pen, viewport, theme, field));
    const contours = this.#contours.within(this.shift ? this.home : viewport.bounds, moving);
    const source = new Viewport(viewport.area, this.#unshifted(viewport.bounds));
    drawContours(pen, source, theme, contours, tint, strength);
    drawAxes(pen, viewport, theme, [i !== j || this.showsPaths ? names[i] : "", this.upward]);
    drawPlaneNote(pen, viewport, theme, this, contours.length === 0);
  }

  /** The density of one coordinate, under any histograms. */
  drawCurve(pen: Pen, plot: Pick<Viewport, "area" | "bounds">, theme: Theme, bars: Bars[] = []) {
    const name = this.live.names[this.coordinates[0]];
    const { live, dimension, curveName } = this;
    const notes =
      dimension > 1 ? notesOn(live, curveName, `, 1 of ${dimension} dimensions`) : notesOn(live);
    const truth = this.profile("x", plot.bounds);
    drawDensity(pen, plot, theme, { name, notes }, truth, bars, this.#keptPeak);
  }

  #marginalOver(index: number, range: Range): Float64Array | undefined {
    const key = range.join();
    if (this.#marginals[index]?.key !== key) {
      const points = linePoints(range, PROFILE_SIZE);
      const marginal = this.#integrated?.[index] ?? this.#estimatedMarginal;
      const densities = marginal
        ? points.map(marginal)
        : this.live.marginal([this.coordinates[index]], points)?.map(Math.exp);
      this.#marginals[index] = { key, densities };
    }
    return this.#marginals[index].densities;
  }

  #unshifted(bounds: Bounds): Bounds {
    if (!this.shift) return bounds;
    const [from, to] = this.shift;
    return mapBounds((axis, end) => remap(bounds[axis][end], to[axis], from[axis]));
  }

  #changed(): void {
    this.revision++;
    this.onChange?.();
  }

  /** Minus the engine's own H, which has the Jacobian of any bounds, at points of phase space. */
  #phaseDensities(points: Float64Array): Float64Array {
    const { live } = this;
    const potentials = new Map<number, number>();
    return column(points, 2, 0).map((x, k) => {
      const rest = { position: [x], momentum: [0], stepSize: 1, steps: 0 };
      const potential =
        potentials.get(x) ?? (live.supports([x]) ? live.trajectory(rest).energies[0] : Infinity);
      potentials.set(x, potential);
      return -potential - points[2 * k + 1] ** 2 / 2;
    });
  }

  /** Whole positions for `points` of the shown plane, the other coordinates held at the start. */
  rowsAt(points: Float64Array, [i, j] = this.coordinates): Float64Array {
    const { dimension, start } = this;
    if (dimension === 1) return column(points, 2, 0);
    const rows = new Float64Array((dimension * points.length) / 2);
    for (let k = 0, row = 0; k < points.length; k += 2, row += dimension) {
      if (dimension > 2) rows.set(start, row);
      rows[row + i] = points[k];
      rows[row + j] = points[k + 1];
    }
    return rows;
  }
}
