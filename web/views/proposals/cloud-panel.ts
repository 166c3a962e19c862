// One panel's proposals: the engine's cloud, its last two snapshots, and a few example paths.

import type { ProposalCloud, Proposals } from "../../api/live.js";
import { Histogram, type Profile } from "../../draw/marginals.js";
import type { Viewport } from "../../draw/viewport.js";
import { type Panel, type ShownPanel, showPanel } from "../shared/panel.js";
import { subdivisionsFor } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { column } from "../target/ranges.js";
import { jumpLag, type ProposalSettings } from "./marks.js";

const SPOKES = 8;
/** Beyond this many milliseconds a log density, evaluating it is most of a step's work. */
const DENSITY_BOUND = 0.002;
/** The median length of a standard normal vector in the plane. */
const SPOKE_MOMENTUM = Math.sqrt(2 * Math.LN2);

export type CloudState = Proposals & {
  /** The steps taken. */
  steps: number;
  /** Paths from the start, their momenta evenly spread around the shown plane. */
  spokes: Float64Array[];
};

interface Spoke {
  sign: 1 | -1;
  position: Float64Array;
  momentum: Float64Array;
  arc: Float64Array;
  steps: number;
  lost: boolean;
}

export class CloudPanel {
  readonly panel: ShownPanel;
  readonly subdivisions: number;
  /** Whether a proposal is one jump, with no trajectory. */
  readonly jumps: boolean;
  latest: CloudState;
  /** The finished cloud of the loop before, which fades as the next sets out. */
  fading: CloudState | undefined;
  #previous: CloudState;
  #spokes: Spoke[] = [];
  #start: Float64Array;
  /** The steps that will have been taken when `resume` is done. */
  #goal = 0;
  readonly #cloud: ProposalCloud;
  readonly #target: FramedTarget;
  readonly #settings: ProposalSettings;
  readonly #steps: number;

  constructor(target: FramedTarget, settings: ProposalSettings, panel: Panel, start: Float64Array) {
    const { count, seed } = settings;
    this.#target = target;
    this.#settings = settings;
    this.panel = showPanel(target, panel);
    this.jumps = panel.algorithm !== "hmc";
    this.#steps = this.jumps ? 1 : (panel.sampler.steps ?? target.suggested.steps);
    const sign = this.jumps ? 1 : settings.sign;
    this.subdivisions = subdivisionsFor(this.#steps);
    this.#cloud = target.live.openCloud({ ...panel.sampler, count, seed, sign, position: start });
    this.#start = start;
    this.#aimSpokes(start);
    this.latest = this.#previous = this.#read();
  }

  get #isTempered(): boolean {
    return (this.panel.sampler.tempering ?? 1) !== 1;
  }

  /** Sends the cloud back to `start`. What is on show stays until the next `snapshot`. */
  restart(start: Float64Array): void {
    this.#cloud.handle.restart(start);
    this.#start = start;
    this.#aimSpokes(start);
    this.#goal = 0;
  }

  schedule(steps: number): void {
    const taken = Math.min(steps, this.#steps - this.#goal);
    this.#cloud.handle.schedule(taken);
    this.#goal += taken;
  }

  /** Works for about `budget` leapfrog steps. True when the scheduled ones are taken. */
  resume(budget: number): boolean {
    // What a step of one recorded path costs, in steps of a block of the cloud.
    const stepCost = this.#target.cost > DENSITY_BOUND ? 1 / 8 : 2;
    let left = budget;
    for (const spoke of this.#spokes) {
      const slice = Math.min(Math.ceil(left / stepCost), this.#goal - spoke.steps);
      // Heating depends on the place in the whole trajectory, which cannot be taken in slices.
      const steps = spoke.lost ? 0 : this.#isTempered ? this.#steps - spoke.steps : slice;
      if (steps > 0) this.#extend(spoke, steps);
      left -= steps * stepCost;
      if (left <= 0) return false;
    }
    return this.#cloud.handle.resume(Math.ceil(left));
  }

  snapshot(): void {
    this.#previous = this.latest;
    this.latest = this.#read();
  }

  /** Where the proposals are after a fractional number of steps; NaN for divergent ones. */
  pixels(viewport: Viewport, steps: number, latest = this.latest): Float32Array {
    const previous = this.#previous;
    const target = this.#target;
    const pixels = viewport.project(latest.positions, target);
    if (this.jumps) {
      const lag = jumpLag(steps, this.#settings);
      const start = viewport.locate(this.#start, target);
      if (lag > 0) pixels.set(pixels.map((pixel, k) => pixel * (1 - lag) + start[k % 2] * lag));
    } else if (steps < latest.steps && previous.steps < latest.steps) {
      const lag = Math.min(1, (latest.steps - steps) / (latest.steps - previous.steps));
      const earlier = viewport.project(previous.positions, target);
      for (let k = 0; k < pixels.length; k++) {
        pixels[k] = pixels[k] * (1 - lag) + earlier[k] * lag;
      }
    }
    for (let i = 0; i < latest.divergent.length; i++) {
      if (latest.divergent[i]) pixels[2 * i] = Number.NaN;
    }
    return pixels;
  }

  /** In one coordinate: the histograms of the proposals, and of those accepted. */
  histograms({ bounds, area }: Viewport): Profile[] {
    const { positions, acceptance, divergent } = this.latest;
    const values = column(positions, this.#target.dimension, this.#target.coordinates[0]);
    return [divergent.map((lost) => 1 - lost), acceptance].map((weights) => {
      const histogram = new Histogram(bounds.x);
      for (const [n, x] of values.entries()) histogram.add(x, weights[n]);
      return histogram.profile(bounds.x, area.width);
    });
  }

  dispose(): void {
    this.#cloud.dispose();
  }

  #read(): CloudState {
    const spokes = this.#spokes.map(({ arc, steps }) =>
      arc.subarray(
        0,
        (Math.min(steps, this.#goal) * this.subdivisions + 1) * this.#target.dimension,
      ),
    );
    return { ...this.#cloud.handle.read(), steps: this.#goal, spokes };
  }

  #aimSpokes(position: Float64Array): void {
    const { dimension, coordinates } = this.#target;
    const { sign, panels } = this.#settings;
    const count = this.jumps ? 0 : panels.length > 4 ? SPOKES / 2 : SPOKES;
    this.#spokes = Array.from({ length: count }, (_, index) => {
      const angle = (2 * Math.PI * (index + 0.5)) / count;
      const momentum = new Float64Array(dimension);
      momentum[coordinates[0]] = SPOKE_MOMENTUM * Math.cos(angle);
      momentum[coordinates[1]] = SPOKE_MOMENTUM * Math.sin(angle);
      const arc = new Float64Array((this.#steps * this.subdivisions + 1) * dimension);
      arc.set(position);
      const own = sign !== "both" ? sign : index % 2 ? -1 : 1;
      return { sign: own, position, momentum, arc, steps: 0, lost: false };
    });
  }

  #extend(spoke: Spoke, steps: number): void {
    const target = this.#target;
    const subdivisions = this.subdivisions;
    const { sign, position, momentum } = spoke;
    const options = { ...this.panel.sampler, sign, position, momentum, steps, subdivisions };
    const { arc, positions, momenta, divergent } = target.live.trajectory(options);
    spoke.position = positions.slice(-target.dimension);
    spoke.momentum = momenta.slice(-target.dimension);
    spoke.lost = divergent || !target.live.supports(spoke.position);
    if (spoke.lost) return;
    spoke.arc.set(arc, spoke.steps * subdivisions * target.dimension);
    spoke.steps += steps;
  }
}
