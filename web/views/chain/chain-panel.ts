// One chain as the chain view keeps it: the transition on show, and all that came before.

import {
  type ChainDraws,
  type ChainSampler,
  emptyStatistics,
  type RunningEss,
  STATISTICS,
  type Transition,
} from "../../api/live.js";
import { Histogram } from "../../draw/marginals.js";
import { optionsOf, type Panel, type ShownPanel, showPanel } from "../shared/panel.js";
import { subdivisionsFor, type ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { column } from "../target/ranges.js";
import { ChainPicture, KEPT_DRAWS } from "./chain-picture.js";
import { Score, type Tail } from "./score.js";

const KEPT_DIVERGENCES = 10_000;
const KEPT_EARLIER = 3;
const KEPT_WHOLE = 60;
/** With fewer switches than this, the weights of the modes are unknown, whatever the ESS. */
const FEWEST_SWITCHES = 10;
/** An ESS is estimated from the chain itself. One that has seen part of a target can read up to this. */
const LEAST_CREDIBLE_ESS = 20;
/** An empty tail belies an ESS by which it should hold this many draws: the chance is exp(-5). */
const MOST_MISSED_DRAWS = 5;
/** The true marginals are not known well enough to judge a smaller one. */
const SMALLEST_TAIL = 0.02;

export interface Tally {
  draws: number;
  accepted: number;
  divergent: number;
  /** Of the density, with or without its gradient. */
  evaluations: number;
  /** The share accepted; under the No-U-Turn rule, the mean acceptance statistic. */
  acceptance: number;
  /** The least over all coordinates and their squared deviations. 0 if plainly not mixed. */
  ess: number;
  /** The name of the coordinate that has it, and whether in its squared deviations. */
  essCoordinate: string;
  essSquared: boolean;
}

/** A transition's draw, as `run` would have given it. */
function drawOf(transition: Transition): ChainDraws {
  const statistics = emptyStatistics(1);
  for (const name of STATISTICS) statistics[name][0] = Number(transition[name]);
  return { ...statistics, positions: transition.position.slice() };
}

function joinDraws(batches: ChainDraws[]): ChainDraws {
  if (batches.length === 1) return batches[0];
  const total = (name: keyof ChainDraws) => batches.reduce((sum, b) => sum + b[name].length, 0);
  const positions = new Float64Array(total("positions"));
  const joined = { ...emptyStatistics(total("steps")), positions };
  for (const name of [...STATISTICS, "positions"] as const) {
    let at = 0;
    for (const batch of batches) {
      joined[name].set(batch[name], at);
      at += batch[name].length;
    }
  }
  return joined;
}

export class ChainPanel {
  readonly panel: ShownPanel;
  readonly noUTurn: boolean;
  readonly sampler: ChainSampler;
  readonly picture: ChainPicture;
  readonly tally: Tally = {
    draws: 0,
    accepted: 0,
    divergent: 0,
    evaluations: 0,
    acceptance: NaN,
    ess: NaN,
    essCoordinate: "",
    essSquared: false,
  };
  readonly score: Score;
  readonly histograms: { x: Histogram; y: Histogram };
  /** The transition on show. It is not in the tally until `count` is called. */
  transition: Transition | undefined;
  /** Earlier transitions, the latest first. */
  readonly earlier: Transition[] = [];
  /** The shown coordinates where each of the latest divergent paths began, as x and y in turn. */
  readonly divergences: number[] = [];
  /** The latest draws in all coordinates, row by row, the oldest first. */
  recent = new Float64Array();
  /** When `tally.ess` was worked out, and from how many draws. */
  assessed = { at: -Infinity, draws: 0 };
  /** Why there is no ESS, where the draws alone look mixed. */
  fault: Tail | "contour" | undefined;

  readonly #target: FramedTarget;
  readonly #subdivisions: number;
  readonly #ring = new Float64Array(2 * KEPT_DRAWS);
  readonly #series: RunningEss;
  /** The log density. Draws caught on one contour can still mix well in every coordinate. */
  readonly #heights: RunningEss;
  #firstHeight: number | undefined;
  #isFlat = true;
  readonly #unreported: ChainDraws[] = [];
  #acceptanceSum = 0;
  #counted = true;
  #position: ArrayLike<number>;

  constructor(
    target: FramedTarget,
    panel: Panel,
    { seed, position = target.start }: ViewSettings,
    live = target.live,
  ) {
    const { steps } = panel.sampler;
    this.#target = target;
    this.#position = position;
    this.panel = showPanel(target, panel);
    this.noUTurn = panel.noUTurn;
    const [floor] = target.isLine ? live.support(target.coordinates[0]) : [];
    this.histograms = { x: new Histogram(target.home.x, floor), y: new Histogram(target.home.y) };
    this.#subdivisions = target.dimension > 50 ? 1 : subdivisionsFor(steps ?? 300);
    this.score = new Score(target, position);
    const chain = { seed, chains: 1, warmup: 0, init: position };
    this.sampler = live.openSampler({ ...optionsOf(panel), ...chain });
    this.picture = new ChainPicture(target, this);
    this.#series = target.live.openRunningEss(target.dimension);
    this.#heights = target.live.openRunningEss(1);
  }

  /** The shown coordinates of the latest draws, as x and y in turn, in no particular order. */
  get draws(): Float64Array {
    return this.#ring.subarray(0, 2 * Math.min(this.tally.draws, KEPT_DRAWS));
  }

  /** Schedules `skipped` draws without their paths or, for 0, one transition with its path. */
  begin(skipped: number): void {
    if (skipped > 0) this.sampler.beginRun(skipped);
    else this.sampler.beginStep({ subdivisions: this.#subdivisions });
  }

  /** Takes in what `begin` scheduled, once the sampler has done it. */
  collect(skipped: number): void {
    if (skipped > 0) {
      this.#record(this.sampler.draws()[0]);
      return;
    }
    if (this.transition) this.earlier.unshift(this.transition);
    this.earlier.splice(KEPT_EARLIER);
    [this.transition] = this.sampler.transitions();
    this.#counted = false;
  }

  /** Counts the transition on show, once. */
  count(): void {
    if (this.transition && !this.#counted) this.#record(drawOf(this.transition));
    this.#counted = true;
  }

  /** The draws since the last call. */
  report(): ChainDraws {
    return joinDraws(this.#unreported.splice(0));
  }

  assess(): void {
    const { tally } = this;
    if (this.assessed.draws === tally.draws) return;
    const { ess, coordinate, squared } = this.#series.handle.read();
    const looksMixed =
      ess >= LEAST_CREDIBLE_ESS && (this.score.modeSwitches ?? Infinity) >= FEWEST_SWITCHES;
    this.fault = looksMixed ? this.#findFault(ess) : undefined;
    tally.ess = ess > 0 && (!looksMixed || this.fault) ? 0 : ess;
    tally.essCoordinate = this.sampler.names[coordinate];
    tally.essSquared = squared;
    this.assessed = { at: performance.now(), draws: tally.draws };
  }

  dispose(): void {
    for (const each of [this.sampler, this.#series, this.#heights]) each.dispose();
  }

  #findFault(ess: number): ChainPanel["fault"] {
    const tail = this.score.missedTail;
    if (tail && tail.share > Math.max(SMALLEST_TAIL, MOST_MISSED_DRAWS / ess)) return tail;
    return !this.#isFlat && this.#heights.handle.read().ess === 0 ? "contour" : undefined;
  }

  #record(batch: ChainDraws): void {
    const { tally } = this;
    const target = this.#target;
    const { positions, accepted, divergent, acceptance, logDensity } = batch;
    target.coordinates.forEach((coordinate, axis) => {
      const values = column(positions, target.dimension, coordinate);
      values.forEach((value, n) => {
        this.#ring[2 * ((tally.draws + n) % KEPT_DRAWS) + axis] = value;
        this.histograms[axis ? "y" : "x"].add(value);
      });
    });
    for (let n = 0; n < accepted.length; n++, tally.draws++) {
      tally.accepted += accepted[n];
      tally.evaluations += batch.steps[n];
      tally.divergent += divergent[n];
      this.#acceptanceSum += (this.noUTurn ? acceptance : accepted)[n];
    }
    const kept = -KEPT_WHOLE * target.dimension;
    this.recent = Float64Array.from([...this.recent, ...positions.subarray(kept)].slice(kept));
    this.#series.handle.add(positions);
    this.#heights.handle.add(logDensity);
    this.#firstHeight ??= logDensity[0];
    this.#isFlat &&= logDensity.every((height) => height === this.#firstHeight);
    this.score.add(positions);
    tally.acceptance = this.#acceptanceSum / tally.draws;
    this.#unreported.push(batch);
    this.#markDivergences(batch);
  }

  /** A path begins at the draw before its own. */
  #markDivergences({ positions, divergent }: ChainDraws): void {
    const { dimension, coordinates } = this.#target;
    const { divergences } = this;
    divergent.forEach((diverged, n) => {
      const start = n ? positions.subarray((n - 1) * dimension) : this.#position;
      if (diverged) divergences.push(...coordinates.map((i) => start[i]));
    });
    divergences.splice(0, divergences.length - 2 * KEPT_DIVERGENCES);
    this.#position = positions.slice(-dimension);
  }
}
