// What moves in a panel of the chain view, and the legend that names it.

import type { ChainSampler, Transition } from "../../api/live.js";
import { insetOf } from "../../draw/axes.js";
import { drawCaption } from "../../draw/caption.js";
import { type Conditional, drawJump, drawSweep } from "../../draw/jumps.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawParticle } from "../../draw/markers.js";
import { clipped, type Pen } from "../../draw/surface.js";
import type { Theme } from "../../draw/theme.js";
import {
  drawEarlier,
  drawPath,
  drawTrajectory,
  hasPath,
  type Progress,
  place,
  type TransitionStyle,
} from "../../draw/transition.js";
import { drawTree, growthOf } from "../../draw/tree.js";
import { contains, PLANE, type Point, pair, span, type Viewport } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import { formatCount } from "../shared/format.js";
import type { Panel } from "../shared/panel.js";
import type { FramedTarget } from "../target/framed-target.js";
import { motionOf, verdictOf } from "./commentary.js";

/** Beyond these many transitions a second, words cannot be read, and then pictures only flicker. */
const FASTEST_WORDED = 1.5;
const FASTEST_ANIMATED = 6;
/** At such speeds one path is picked this often, and fades in and out over four such times. */
const GLIMPSE_MILLISECONDS = 300;
/** The proposals' centre, and the shares of them that the outlines hold. */
const SHARES = [0, 0.5, 0.9];
const CONDITIONAL_CELLS = 240;
/** Older draws stay in the histograms and tallies only, which keeps memory level. */
export const KEPT_DRAWS = 5000;

/** What is read of a chain. */
interface Pictured {
  panel: Panel;
  sampler: ChainSampler;
  transition: Transition | undefined;
  earlier: Transition[];
  tally: Record<"draws" | "accepted" | "divergent", number>;
}

interface Moment {
  progress: Progress;
  /** Transitions a second, and 0 while paused. */
  rate: number;
  /** Whether the corner says what is happening. */
  worded: boolean;
}

export const isBlurred = (rate: number): boolean => rate > FASTEST_ANIMATED;

/** Where a transition has got to, in all coordinates. */
export function positionOn(transition: Transition, { motion, verdict }: Progress): Float64Array {
  if (verdict > 0) return transition.position;
  const { start, arc, energies, doublings, startIndex } = transition;
  const steps = energies.length - 1;
  const step = doublings
    ? (growthOf(transition, motion).built.at(-1)?.to ?? startIndex)
    : motion * steps;
  const row = (step / steps || 0) * (arc.length / start.length - 1);
  const at = (n: number, i: number) => arc[n * start.length + i];
  return start.map(
    (_, i) => at(Math.floor(row), i) * (1 - (row % 1)) + at(Math.ceil(row), i) * (row % 1),
  );
}

/** On a line an outline is an interval, drawn as a band. The centre stays a point. */
function bandOf(pixels: Float32Array, y: number): Float32Array {
  const xs = pixels.filter((_, k) => k % 2 === 0);
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const [top, bottom] = left < right ? [y - 8, y + 8] : [y, y];
  return Float32Array.of(left, top, right, top, right, bottom, left, bottom, left, top);
}

export class ChainPicture {
  readonly #target: FramedTarget;
  readonly #chain: Pictured;
  readonly #outlines = new Memo<Float64Array[]>();
  readonly #conditional = new Memo<Conditional>();
  #glimpses: [shownAt: number, Transition][] = [];

  constructor(target: FramedTarget, chain: Pictured) {
    this.#target = target;
    this.#chain = chain;
  }

  /** Returns where the particle is, if it can be seen. */
  paint(pen: Pen, viewport: Viewport, theme: Theme, moment: Moment): Point | undefined {
    const { progress, rate, worded } = moment;
    const { transition, earlier, panel } = this.#chain;
    if (!transition) return;
    if (this.#target.isLine && this.#target.dimension > 1)
      return this.#paintAlongAxis(pen, viewport, theme, transition, moment);
    const isLine = this.#target.dimension === 1;
    const { sampler } = panel;
    const { isBounded } = this.#target.live;
    const style: TransitionStyle = {
      viewport,
      projection: isLine ? PLANE : this.#target,
      theme,
      color: theme[panel.color],
      warped: !isLine && (!!(sampler.mass ?? sampler.preconditioner) || isBounded),
      tempered: (sampler.tempering ?? 1) > 1,
      persistent: !!sampler.persistence,
      previous: earlier[0] && this.#drawn(earlier[0]),
    };
    let particle: Point | undefined;
    clipped(pen, viewport.area, () => {
      if (isBlurred(rate)) return this.#paintGlimpses(pen, transition, style);
      const elapsed = (progress.kick + progress.motion + progress.verdict) / 3;
      earlier.forEach((past, age) => {
        drawEarlier(pen, this.#drawn(past), 0.5 * 0.42 ** (age + elapsed), style, true);
      });
      let words: string[] | undefined;
      [particle, words] = this.#paintTransition(pen, transition, progress, style);
      if (!worded || rate > FASTEST_WORDED) return;
      if (!contains(viewport.area, particle)) words?.push("out of view");
      if (progress.verdict > 0) words = verdictOf(transition, panel, isBounded);
      const hasAxis = !isLine || panel.algorithm === "hmc";
      const inset = hasAxis ? insetOf(pen, this.#target.upward) : 0;
      const { x, width } = viewport.area;
      const corner = { ...viewport.area, x: x + inset, width: width - inset };
      if (words) drawCaption(pen, corner, theme, words, theme.ink);
      else if (earlier[0]) {
        const [gist, ...rest] = verdictOf(earlier[0], panel, isBounded);
        drawCaption(pen, corner, theme, [`last: ${gist}`, ...rest], theme.muted);
      }
    });
    return particle;
  }

  /** In one coordinate of many a path would lie on itself, so only its particle shows. */
  #paintAlongAxis(
    pen: Pen,
    viewport: Viewport,
    theme: Theme,
    transition: Transition,
    moment: Moment,
  ): Point | undefined {
    const { progress, rate } = moment;
    if (isBlurred(rate)) return;
    const { area } = viewport;
    const value = positionOn(transition, progress)[this.#target.coordinates[0]];
    const particle: Point = [viewport.x(value), area.y + area.height];
    if (contains(area, particle))
      drawParticle(pen, particle, theme, theme[this.#chain.panel.color], 0.75);
    return particle;
  }

  /** One coordinate is drawn against its momentum, if there is one. Arrows point along the line. */
  #drawn(transition: Transition): Transition {
    if (this.#target.dimension > 1) return transition;
    const { path, momenta } = transition;
    const arc = pair(path, this.#chain.panel.algorithm === "hmc" ? momenta : undefined);
    return { ...transition, arc, path: arc, momenta: pair(momenta) };
  }

  #paintTransition(
    pen: Pen,
    transition: Transition,
    progress: Progress,
    style: TransitionStyle,
  ): [particle: Point, words?: string[] | undefined] {
    const { coordinates, dimension, live } = this.#target;
    const { panel, sampler } = this.#chain;
    const { algorithm } = panel;
    const drawn = this.#drawn(transition);
    if (algorithm === "hmc") {
      const draw = transition.doublings ? drawTree : drawTrajectory;
      const words = motionOf(transition, panel.sampler, progress.motion);
      return [draw(pen, drawn, progress, style), words];
    }
    if (algorithm === "custom") {
      if (hasPath(transition)) return [drawPath(pen, drawn, progress, style)];
      const start = place(drawn, style).pixels.subarray(0, 2);
      return [drawJump(pen, drawn, progress, style, [start])];
    }
    if (algorithm !== "gibbs") {
      const outlines = this.#outlines
        .get([transition], () => SHARES.map((s) => sampler.outline(transition, coordinates, s)))
        .map((pairs) => style.viewport.project(pairs, PLANE))
        .map((pixels) => (dimension > 1 ? pixels : bandOf(pixels, style.viewport.y(0))));
      return [drawJump(pen, drawn, progress, style, outlines)];
    }
    if (dimension === 1) {
      const whole = this.#conditionalOf(transition, 0, style.viewport);
      return [drawSweep(pen, drawn, progress, style, whole, progress.motion)];
    }
    // The two shown coordinates share the time. The others move nothing on screen.
    const second = progress.motion > 0.5;
    const coordinate = Math[second ? "max" : "min"](...coordinates);
    const conditional = this.#conditionalOf(transition, coordinate, style.viewport);
    const given = dimension === 2 ? live.names[1 - coordinate] : "the rest";
    return [
      drawSweep(pen, transition, progress, style, conditional, 2 * progress.motion - +second),
      progress.motion > 0 ? [live.names[coordinate], `given ${given}`] : undefined,
    ];
  }

  /** Along the whole line, with every other coordinate where the sweep had it. */
  #conditionalOf({ path }: Transition, coordinate: number, { bounds }: Viewport): Conditional {
    const { coordinates, dimension, live } = this.#target;
    const range = bounds[coordinate === coordinates[0] ? "x" : "y"];
    return this.#conditional.get([path, coordinate, ...range], () => {
      const row = path.subarray(coordinate * dimension, (coordinate + 1) * dimension);
      const values = Float64Array.from(
        { length: CONDITIONAL_CELLS + 3 },
        (_, k) => range[0] + (span(range) * (k - 2)) / CONDITIONAL_CELLS,
      );
      // The old and the new value find a peak that is narrower than a cell.
      values.set([row[coordinate], path[(coordinate + 1) * dimension + coordinate]]);
      const rows = new Float64Array(values.length * dimension);
      values.sort().forEach((value, k) => {
        rows.set(row, k * dimension);
        rows[k * dimension + coordinate] = value;
      });
      const heights = live.logDensities(rows);
      const peak = Math.max(...heights.filter(Number.isFinite));
      const densities = heights.map((height) => Math.min(1, Math.exp(height - peak)));
      return { coordinate, values, densities };
    });
  }

  #paintGlimpses(pen: Pen, transition: Transition, style: TransitionStyle): void {
    const now = performance.now() / GLIMPSE_MILLISECONDS;
    const glimpses = this.#glimpses.filter(([shownAt]) => now - shownAt < 4);
    if (!glimpses[0] || now - glimpses[0][0] >= 1) glimpses.unshift([now, transition]);
    this.#glimpses = glimpses;
    for (const [shownAt, glimpse] of glimpses)
      drawEarlier(
        pen,
        this.#drawn(glimpse),
        0.4 * Math.sin((Math.PI * (now - shownAt)) / 4),
        style,
      );
  }
}

/** Entries that these samplers could need, hidden while nothing on screen is of their kind. */
export function legendOf(chains: Pictured[], rates: number[]): LegendEntry[] {
  const labels = new Map<keyof typeof icons, Set<string>>();
  const shown = new Set<string>();
  const hasDropped = chains.some(({ tally }) => tally.draws > KEPT_DRAWS);
  chains.forEach(({ panel: { algorithm, noUTurn, sampler }, tally }, index) => {
    const animated = !isBlurred(rates[index]);
    const add = (applies: boolean, icon: keyof typeof icons, label: string, shows = animated) => {
      if (!applies) return;
      labels.set(icon, new Set(labels.get(icon)).add(label));
      if (shows) shown.add(label);
    };
    const [hmc, mala] = [algorithm === "hmc", algorithm === "mala"];
    const judged = !noUTurn && algorithm !== "gibbs";
    const rejected = tally.draws > tally.accepted + tally.divergent;
    add(hmc || mala, "momentum", hmc ? "momentum" : "gradient shift");
    add((sampler.tempering ?? 1) > 1, "heat", "heat");
    add(noUTurn, "doublings", "doublings");
    add(!!sampler.adaptiveSteps, "halved", "halved step");
    add(noUTurn, "chord", "end to end");
    add(noUTurn, "dropped", "dropped");
    add(mala || algorithm === "random-walk", "outline", "50%, 90% of proposals");
    add(algorithm === "gibbs", "conditional", "conditional");
    add(true, "accepted", judged ? "accepted" : "chosen point");
    add(judged, "rejected", "rejected", animated && rejected);
    add(true, "draw", hasDropped ? `last ${formatCount(KEPT_DRAWS)} draws` : "draw", true);
    add(hmc || mala, "divergent", "divergence began", tally.divergent > 0);
  });
  // Samplers that share a mark share its entry.
  return [...labels].map(([icon, [...all]]) => {
    const seen = all.filter((label) => shown.has(label));
    return [icons[icon], (seen[0] ? seen : all).join(" or "), !seen[0]];
  });
}
