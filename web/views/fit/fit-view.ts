// The chain beside the data: the particle stands for a curve, and dragging a point moves the posterior.

import { least } from "d3-array";
import type { FormulaTarget, LiveTarget, Warning } from "../../api/live.js";
import { drawNames } from "../../draw/caption.js";
import type { PanelLayout } from "../../draw/layout.js";
import type { LegendEntry } from "../../draw/legend.js";
import { drawHandle } from "../../draw/markers.js";
import { drawHeading } from "../../draw/panel.js";
import type { Surface } from "../../draw/surface.js";
import {
  type Bounds,
  clamp,
  contains,
  type Point,
  pinInside,
  type Rect,
  Viewport,
} from "../../draw/viewport.js";
import type { ChainPanel } from "../chain/chain-panel.js";
import { positionOn } from "../chain/chain-picture.js";
import { ChainView } from "../chain/chain-view.js";
import { locateOn } from "../shared/drag.js";
import { formatCount } from "../shared/format.js";
import { nameOf } from "../shared/panel.js";
import type { ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { BAND_PROBABILITY, type Band, type BandOutcome } from "./band.js";
import { DataPicture, legendOf } from "./data-picture.js";
import { Follower } from "./follower.js";
import { modelPlot } from "./model-plot.js";
import { namesGroups, neuronPlot, type Plot } from "./plot.js";

/** The draws that a chain opens with, so that there are curves from the first frame. */
const HEAD_START = 24;
/** A prior is seen only in the spread of its curves, so it opens with all of them. */
const PRIOR_HEAD_START = 60;
/** The most draws that are made again for each move of a point. */
const MOST_REPLAYED = 120;
/** A press within this many pixels takes a point. */
const REACH = 20;

/** With as many decimals as tell `unit` from 0. */
const roundTo = (value: number, unit: number): number => {
  const exponent = Math.floor(Math.log10(Math.abs(unit)));
  return Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
};

export class FitView extends ChainView {
  /** Whether the data have been dragged since the target was framed. */
  following = false;
  protected override extra = undefined;
  protected override readonly mayShareAxis = false;
  #settings: ViewSettings;
  #plot: Plot;
  #plots = 0;
  #layout: PanelLayout | undefined;
  /** The data's panel as it was last drawn on screen. */
  #picture: DataPicture | undefined;
  /** For each chain, the draws whose curves are shown. After a drag they glide to the chain's own. */
  #curves: Float64Array[] = [];
  /** It comes from a pilot run and not from the chains, so it is steady, and the same for all of them. */
  #predicted: BandOutcome;
  /** After a drag it glides to the predicted one. */
  #shownBand: Band | undefined;
  /** The row that the arrow keys move. */
  #chosen: number | undefined;
  readonly #follower: Follower;

  constructor(canvas: HTMLCanvasElement, target: FramedTarget, settings: ViewSettings) {
    const { live, draws } = target;
    const given = settings.dataRanges;
    const plot =
      live.builtIn === "fitzhugh-nagumo"
        ? neuronPlot(live, given)
        : modelPlot(live, draws, { given });
    super(canvas, target, settings, plot.isPrior ? PRIOR_HEAD_START : HEAD_START);
    this.#settings = settings;
    this.#plot = plot;
    this.#predicted = plot.predict?.(draws) ?? {};
    this.#shownBand = this.#predicted.band;
    this.#follower = new Follower(target, (changed, newDraws, carry) =>
      this.guard(() => {
        this.#predicted = this.#plot.predict?.(newDraws, true) ?? {};
        const position = carry(this.#settings.position ?? this.target.start);
        this.replay({ ...this.#settings, position }, MOST_REPLAYED, changed);
      }),
    );
    if (!plot.moved) return;
    this.#follower.widen();
    this.#listen();
  }

  override get warnings(): Warning[] {
    const { warning } = this.#predicted;
    return warning ? [warning] : [];
  }

  override get bounds(): Bounds {
    return this.parts.has("chain") ? super.bounds : this.#plot.bounds;
  }

  override configure(settings: ViewSettings): void {
    super.configure(settings);
    this.#settings = settings;
  }

  /** Goes on with `target` without a break, if it is the same model. */
  takeOver(target: FramedTarget, settings: ViewSettings): boolean {
    const identify = ({ live, axes }: FramedTarget) => {
      const { formula, prior } = live.option as FormulaTarget;
      return [formula, !prior, live.names, axes].join();
    };
    if (identify(target) !== identify(this.target)) return false;
    const old = this.target;
    try {
      this.adopt(target);
      this.replay(settings, MOST_REPLAYED);
    } catch (error) {
      this.adopt(old);
      throw error;
    }
    this.#show(target.live, { mayWiden: target.keepsAxes && !target.isDraft });
    this.#predicted = this.#plot.predict?.(target.draws, target.isDraft) ?? {};
    this.#follower.settle(target);
    this.#settings = settings;
    this.following = false;
    return true;
  }

  override describe(): string {
    const { names, rows, xs, ys, kind, labels, isPrior } = this.#plot;
    const row = this.#chosen;
    const data = `${super.describe()} Data: ${formatCount(rows)} observations${isPrior ? ", which the prior does not use" : ""}.`;
    if (row === undefined || !this.parts.has("handles")) return data;
    const x = kind === "groups" ? labels[xs[row]] : +xs[row].toPrecision(6);
    return `${data} Point ${row + 1}: ${names[0]} = ${x}, ${names[1]} = ${+ys[row].toPrecision(6)}.`;
  }

  override snapshot() {
    const { kind, names, labels, bounds, xs, ys, rows, grid, expected } = this.#plot;
    return super.snapshot().map((numbers, index) => {
      const position = this.#positionOf(this.chains[index], index);
      const plot = this.#picture?.viewport.area;
      const values = position && expected.evaluate(position);
      const fit = { kind, names, labels, plot, bounds, xs, ys, rows, grid, position, values };
      const found = this.#predicted.band;
      const band = found && { probability: BAND_PROBABILITY, ...found };
      return { ...numbers, fit: structuredClone({ ...fit, band }) };
    });
  }

  override dispose(): void {
    super.dispose();
    this.#follower.stop();
    this.#plot.expected.dispose();
  }

  override paint(surface: Surface, width: number, height: number): void {
    super.paint(surface, width, height);
    const { theme, chains, target } = this;
    const [plot, layout] = [this.#plot, this.#layout as PanelLayout];
    const { expected, rows, ys, moved, isPrior } = plot;
    const viewport = new Viewport(layout.plot, plot.bounds);
    const pictureOn = ({ pen }: Surface) => new DataPicture(pen, viewport, theme, plot);
    const picture = pictureOn(surface);
    const colors = chains.map(({ panel }) => theme[panel.color]);
    const version = [this.revision, this.#plots].join();
    const band = this.#shownBand;

    surface.layer(
      "curves",
      [version, ...this.#curves.map((draws) => draws.at(-1))].join(),
      layout.outer,
      (layer) => {
        pictureOn(layer).background();
        if (band) pictureOn(layer).band(band, chains.length > 1 ? theme.ink : colors[0]);
        this.#curves.forEach((draws, k) => {
          pictureOn(layer).earlier(
            expected.evaluate(draws),
            draws.length / target.dimension,
            colors[k],
          );
        });
      },
    );
    const positions = chains.map((chain, k) => this.#positionOf(chain, k));
    const curves = positions.map((position) => position && expected.evaluate(position));
    const [position, values] = [positions.at(-1), curves.at(-1)];
    // Few points stand before the curve, where they can be taken. Many would hide it.
    const points = () =>
      surface.layer("points", version, layout.plot, (layer) => pictureOn(layer).points());
    if (ys.length > 100) points();
    for (const [k, curve] of curves.entries()) if (curve) picture.present(curve, colors[k]);
    if (ys.length <= 100) points();
    if (plot.series && values) picture.tags(values);

    const thinned =
      ys.length < rows && `${formatCount(ys.length)} of ${formatCount(rows)} rows shown`;
    const readout = [...new Set(target.coordinates)].map((i, axis) => {
      const [low, high] = target.bounds[axis ? "y" : "x"];
      const digits = clamp(2 - Math.floor(Math.log10((high - low) / 3)), 0, 12);
      return `${target.live.names[i]} = ${position?.[i].toFixed(digits).replace("-", "−")}`;
    });
    const subject = isPrior ? "Prior" : "Data";
    const hint = moved && layout.parts.has("handles") ? this.#hint() : "";
    const title = namesGroups(plot) ? `${subject} by ${plot.names[0]}` : subject;
    drawHeading(surface.pen, layout, theme, {
      wordings: [
        [title, thinned || (isPrior ? "the data are not used" : hint)],
        [(!isPrior && thinned) || title, ""],
      ],
      color: theme.ink,
      // Bare values would be taken for estimates.
      note: position && chains.length === 1 ? `this draw: ${readout.join(", ")}` : "",
      isIndivisible: true,
    });
    if (!layout.parts.has("chain") && chains.length > 1) {
      const names = chains.map(({ panel }) => nameOf(panel, this.#settings.panels));
      drawNames(surface.pen, layout.plot, theme, names, colors);
    }
    if (this.isOnScreen(surface)) this.#picture = picture;
    if (this.#chosen !== undefined && layout.parts.has("handles"))
      drawHandle(surface.pen, picture.pixelOf(this.#chosen), theme);
  }

  protected override legend(): LegendEntry[] {
    const color = this.chains.length === 1 ? this.chains[0].panel.color : "ink";
    const showsChain = this.parts.has("chain");
    const own = legendOf(this.#plot, color, this.#predicted.band, showsChain);
    return showsChain ? [...super.legend(), ...own] : own;
  }

  /** The data take one more place in the grid, and the rest of its row. */
  protected override layOut(
    surface: Surface,
    area: Pick<Rect, "width" | "height">,
    chains: number,
  ): PanelLayout[] {
    const count = this.parts.has("chain") ? chains : 0;
    const layouts = super.layOut(surface, area, count + 1);
    const last = layouts.pop() as PanelLayout;
    const { outer, plot } = last;
    const spare = count > 0 ? area.width - outer.x - outer.width : 0;
    const widened = (rect: Rect) => ({ ...rect, width: rect.width + spare });
    this.#layout = { ...last, outer: widened(outer), plot: widened(plot) };
    this.viewports.length = Math.min(count, this.viewports.length);
    return layouts;
  }

  protected override advance(seconds: number): void {
    super.advance(seconds);
    const share = this.#follower.ease();
    const glide = (shown: Float64Array | undefined, goals: Float64Array) =>
      share && shown?.length === goals.length
        ? goals.map((goal, i) => share * goal + (1 - share) * shown[i])
        : goals;
    this.#curves = this.chains.map(({ recent }, k) => glide(this.#curves[k], recent));
    const [band, shown] = [this.#predicted.band, this.#shownBand];
    this.#shownBand = band && {
      ...band,
      low: glide(shown?.low, band.low),
      high: glide(shown?.high, band.high),
    };
  }

  /** Where the particle is, in all coordinates; or the latest draw, if it is too fast to be seen. */
  #positionOf(chain: ChainPanel, index: number): Float64Array | undefined {
    const { dimension, coordinates } = this.target;
    const { transition, recent, panel } = chain;
    const particle = this.particles[index];
    if (!transition || this.isBlurred(chain))
      return recent.length > 0 ? recent.slice(-dimension) : undefined;
    const progress = this.progressOf(chain);
    const position = positionOn(transition, progress);
    if (progress.verdict > 0) return position;
    // A jump or a sweep is drawn at a pace of its own.
    if (panel.algorithm !== "hmc" && particle && this.viewports[index]) {
      const shown = this.viewports[index].invert(particle);
      for (const axis of [1, 0]) position[coordinates[axis]] = shown[axis];
    }
    return position.every(Number.isFinite) ? position : undefined;
  }

  #hint(): string {
    if (!matchMedia("(pointer: coarse)").matches) return "drag a point";
    return this.#chosen === undefined ? "tap a point to move it" : "now drag it";
  }

  #show(model: LiveTarget, { mayWiden = false } = {}): void {
    const axes = { given: this.#settings.dataRanges, kept: this.#plot.bounds, mayWiden };
    const plot = modelPlot(model, this.target.draws, axes);
    this.#plot.expected.dispose();
    if (plot.ys.length !== this.#plot.ys.length) this.#chosen = undefined;
    this.#plot = plot;
    this.#plots++;
    this.invalidate();
  }

  #choose(row: number | undefined): void {
    if (!this.parts.has("handles")) return;
    if (row !== this.#chosen) this.invalidate();
    this.#chosen = row;
  }

  /** Moves the chosen observation by some pixels, unless the model refuses it there. */
  #move(row: number, [dx, dy]: Point): void {
    const { viewport } = this.#picture as DataPicture;
    const { xs, ys, moved } = this.#plot;
    const from: Point = [viewport.x(xs[row]), viewport.y(ys[row])];
    const [x, y] = viewport.invert(pinInside(viewport.area, [from[0] + dx, from[1] + dy], 4));
    const data = moved?.(
      row,
      dx ? roundTo(x, 1 / viewport.scaleX) : xs[row],
      dy ? roundTo(y, 1 / viewport.scaleY) : ys[row],
    );
    let model: LiveTarget;
    try {
      if (!data) return;
      model = this.target.live.withData(data);
    } catch {
      // The point stops at the edge of its distribution's support.
      return;
    }
    this.#show(model);
    this.following = true;
    this.#follower.follow(model);
    this.onChange?.({ data });
  }

  #listen(): void {
    const { canvas } = this;
    const pixelOf = (row: number) => {
      const { pen, viewport, theme } = this.#picture as DataPicture;
      return new DataPicture(pen, viewport, theme, this.#plot).pixelOf(row);
    };
    const gap = (row: number, at: ArrayLike<number>) =>
      pixelOf(row).map((pixel, k) => at[k] - pixel) as [number, number];
    const distance = (row: number, at: Point) => Math.hypot(...gap(row, at));
    const isNear = (row: number | undefined, at: Point) =>
      row !== undefined && distance(row, at) < REACH;
    const rowAt = (at: Point) => {
      if (!this.#picture || !contains(this.#picture.viewport.area, at)) return;
      const row = least(this.#plot.ys.keys(), (each) => distance(each, at));
      return isNear(row, at) ? row : undefined;
    };
    let held: { row: number; offset: number[] } | undefined;
    this.listen({
      hit: (at, isTouch) => {
        // A finger that lands among the points is probably scrolling, unless a tap has chosen one.
        if (isTouch) return isNear(this.#chosen, at) ? "handle" : undefined;
        if (!held) this.#choose(rowAt(at));
        return this.#chosen === undefined ? undefined : "handle";
      },
      grab: (at) => {
        const row = this.#chosen as number;
        held = { row, offset: gap(row, at) };
      },
      move: (to) => {
        const { row, offset } = held as NonNullable<typeof held>;
        this.#move(row, gap(row, [to[0] - offset[0], to[1] - offset[1]]));
      },
      release: () => {
        held = undefined;
      },
      nudge: ([dx, dy]) => {
        if (!this.#picture) return false;
        const row = this.#chosen ?? 0;
        const unit = (this.#plot.unit?.(row) ?? 0) * -this.#picture.viewport.scaleY;
        this.#choose(row);
        return this.#move(row, [dx, Math.sign(dy) * Math.max(Math.abs(dy), unit)]);
      },
    });
    const options = { signal: this.lifetime.signal };
    const onKey = ({ key, shiftKey }: KeyboardEvent) => {
      const count = this.#plot.ys.length;
      const next = (this.#chosen ?? (shiftKey ? 0 : -1)) + (shiftKey ? count - 1 : 1);
      if (key === "Enter") this.#choose(next % count);
    };
    canvas.addEventListener("keydown", onKey, options);
    const onTap = (event: MouseEvent) => this.#choose(rowAt(locateOn(canvas, event)));
    canvas.addEventListener("click", onTap, options);
    for (const type of ["blur", "pointerleave"])
      canvas.addEventListener(type, () => held || this.#choose(undefined), options);
  }
}
