// One chain as the chain view keeps it: the transition on show, and all that came before.

import { type ChainDraws, ChainSampler } from "../../api/sampler.js";
import { emptyStatistics, STATISTICS } from "../../api/statistics.js";
import type { Transition } from "../../api/types.js";
import { Histogram } from "../../draw/marginals.js";
import { type FieldLook, kernelOf, lookOf } from "../shared/panel.js";
import {
  formatCount,
  formatPercent,
  subdivisionsFor,
  type ViewSettings,
} from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { RunningEss } from "./running-ess.js";

/** Older draws stay in the histograms and tallies only, which keeps memory level. */
const KEPT_DRAWS = 5000;
const KEPT_EARLIER = 3;

export interface Tally {
  draws: number;
  accepted: number;
  divergent: number;
  /** The share accepted; under the No-U-Turn rule, the mean acceptance statistic. */
  acceptance: number;
  /** The lesser of the two shown coordinates'. NaN while the draws cannot tell. */
  ess: number;
}

export function summarize({ draws, acceptance, divergent, ess }: Tally): string {
  const parts = [`${formatCount(draws)} ${draws === 1 ? "draw" : "draws"}`];
  if (draws > 0) parts.push(`${formatPercent(acceptance)} accepted`);
  if (ess > 0) parts.push(`ESS ${formatCount(Math.round(ess))}`);
  if (divergent > 0) parts.push(`${formatCount(divergent)} divergent`);
  return parts.join(" · ");
}

/** A transition's draw, as `run` would have given it. */
function drawOf(transition: Transition): ChainDraws {
  const { position, momenta, energies } = transition;
  const row = transition.accepted ? transition.proposalIndex : transition.startIndex;
  const momentum = momenta.subarray(row * position.length, (row + 1) * position.length);
  const values = {
    ...transition,
    energy: energies[row],
    logDensity: momentum.reduce((sum, p) => sum + (p * p) / 2, 0) - energies[row],
  };
  const statistics = emptyStatistics(1);
  for (const name of STATISTICS) statistics[name][0] = Number(values[name]);
  return { ...statistics, positions: position.slice() };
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
  readonly look: FieldLook;
  readonly sampler: ChainSampler;
  readonly tally: Tally = { draws: 0, accepted: 0, divergent: 0, acceptance: NaN, ess: NaN };
  readonly histograms: { x: Histogram; y: Histogram };
  /** The transition on show. It is not in the tally until `land` is called. */
  transition: Transition | undefined;
  /** Earlier transitions, the latest first. */
  readonly earlier: Transition[] = [];
  /** When `tally.ess` was worked out, and from how many draws. */
  assessed = { at: -Infinity, draws: 0 };

  readonly #target: FramedTarget;
  readonly #noUTurn: boolean;
  readonly #subdivisions: number;
  readonly #ring = new Float64Array(2 * KEPT_DRAWS);
  readonly #series = [new RunningEss(), new RunningEss()];
  readonly #unreported: ChainDraws[] = [];
  #acceptanceSum = 0;
  #landed = true;

  constructor(target: FramedTarget, settings: ViewSettings, panel: number) {
    this.#target = target;
    this.look = lookOf(target, settings, panel);
    this.#noUTurn = settings.steps === undefined;
    this.histograms = { x: new Histogram(target.home.x), y: new Histogram(target.home.y) };
    this.#subdivisions = target.dimension > 50 ? 1 : subdivisionsFor(settings.steps ?? 300);
    this.sampler = new ChainSampler(target.model, {
      ...kernelOf(settings, panel),
      seed: settings.seed,
      chains: 1,
      init: Array.from(settings.position ?? target.start),
    });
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
    this.#landed = false;
  }

  /** Counts the transition on show, once. */
  land(): void {
    if (this.transition && !this.#landed) this.#record(drawOf(this.transition));
    this.#landed = true;
  }

  /** The draws since the last call. */
  report(): ChainDraws | undefined {
    return this.#unreported.length > 0 ? joinDraws(this.#unreported.splice(0)) : undefined;
  }

  assess(): void {
    const { tally } = this;
    if (this.assessed.draws === tally.draws) return;
    tally.ess = Math.min(...this.#series.map((each) => each.read(this.#target.model.engine)));
    this.assessed = { at: performance.now(), draws: tally.draws };
  }

  dispose(): void {
    this.sampler.dispose();
  }

  #record(batch: ChainDraws): void {
    const { tally } = this;
    const target = this.#target;
    const { positions, accepted, divergent, acceptance } = batch;
    for (let n = 0; n < accepted.length; n++) {
      const slot = 2 * (tally.draws++ % KEPT_DRAWS);
      for (let axis = 0; axis < 2; axis++) {
        const value = positions[n * target.dimension + target.coordinates[axis]];
        this.#ring[slot + axis] = value;
        this.histograms[axis ? "y" : "x"].add(value);
        this.#series[axis].add(value);
      }
      tally.accepted += accepted[n];
      tally.divergent += divergent[n];
      this.#acceptanceSum += (this.#noUTurn ? acceptance : accepted)[n];
    }
    tally.acceptance = this.#acceptanceSum / tally.draws;
    this.#unreported.push(batch);
  }
}
