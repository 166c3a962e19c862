// One particle's path, computed a slice at a time, and the forces along it.

import type { FieldOption, Trajectory, TrajectoryOptions } from "../../api/live.js";
import { PLANE, pair, type Viewport } from "../../draw/viewport.js";
import { subdivisionsFor } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";

/** A step this share of the usual one measures rates of change. */
const INSTANT = 1e-5;
const COSTLY_MILLISECONDS = 0.2;

export type OrbitOptions = Omit<TrajectoryOptions, "target"> & { field: FieldOption };

export type State = Record<"position" | "momentum", Float64Array>;

/** The two terms of dp/dt, in all coordinates. */
export type Forces = Record<"gradient" | "lorentz", Float64Array>;

export class Orbit {
  readonly options: OrbitOptions;
  readonly subdivisions: number;
  /** The leapfrog steps computed so far. The step that diverges is on `arc`, but not counted. */
  steps = 0;
  divergent = false;
  readonly #target: FramedTarget;
  readonly #rows: Omit<Trajectory, "divergent">;
  #arcLength = 0;
  readonly #forces = new Map<number, Forces>();

  /** Bad options throw here. */
  constructor(
    target: FramedTarget,
    options: OrbitOptions,
    subdivisions = target.dimension > 1 ? subdivisionsFor(options.steps) : 1,
  ) {
    const { dimension } = target;
    const points = options.steps + 1;
    this.#target = target;
    this.options = options;
    this.subdivisions = subdivisions;
    this.#rows = {
      positions: new Float64Array(points * dimension),
      momenta: new Float64Array(points * dimension),
      energies: new Float64Array(points),
      arc: new Float64Array(points * dimension * subdivisions),
    };
    this.#append(this.#trace({ steps: 0 }));
  }

  /** Whether the density is so slow that forces should be measured sparingly. */
  get costly(): boolean {
    return this.#target.cost > COSTLY_MILLISECONDS;
  }

  get finished(): boolean {
    return this.divergent || this.steps === this.options.steps;
  }

  /** The step at which the path so far ends, a divergent one included. */
  get end(): number {
    return this.steps + Number(this.divergent);
  }

  get arc(): Float64Array {
    return this.#rows.arc.subarray(0, this.#arcLength);
  }

  /** The arc on a plot. One coordinate is drawn against its momentum, at the leapfrog points. */
  pixelsIn(viewport: Viewport): Float32Array {
    if (this.#target.dimension > 1) return viewport.projectPath(this.arc, this.#target);
    return viewport.projectPath(pair(this.arc, this.#rows.momenta), PLANE);
  }

  get energies(): Float64Array {
    return this.#rows.energies.subarray(0, this.steps + 1);
  }

  get positions(): Float64Array {
    return this.#rows.positions.subarray(0, (this.steps + 1) * this.#target.dimension);
  }

  stateAt(step: number): State {
    const { dimension } = this.#target;
    const row = (rows: Float64Array) => rows.slice(step * dimension, (step + 1) * dimension);
    return { position: row(this.#rows.positions), momentum: row(this.#rows.momenta) };
  }

  /** Takes up to `steps` more steps, from where the last slice ended. True once it is finished. */
  extend(steps: number): boolean {
    if (this.finished) return true;
    const wanted = Math.min(steps, this.options.steps - this.steps);
    const goal = this.steps + wanted;
    this.#append(this.#trace({ ...this.stateAt(this.steps), steps: wanted }));
    this.divergent = this.steps < goal;
    return this.finished;
  }

  /** Between leapfrog points, a blend of the forces at the two; if costly, the nearer. */
  forcesAt(time: number): Forces {
    const step = Math.min(this.costly ? Math.round(time) : time, this.steps);
    const [before, after] = [Math.floor(step), Math.ceil(step)].map((k) => this.#forcesAtStep(k));
    const blend = (term: keyof Forces) =>
      before[term].map((force, i) => force + (after[term][i] - force) * (step % 1));
    return { gradient: blend("gradient"), lorentz: blend("lorentz") };
  }

  /** The velocity that a unit of momentum along one coordinate gives at the start. */
  velocityAlong(coordinate: number): Float64Array {
    const { position, momentum } = this.stateAt(0);
    momentum.fill(0)[coordinate] = 1;
    return this.#rateOf("positions", { position, momentum, field: 0 });
  }

  /** The Lorentz force is what the field adds to dp/dt, so the engine alone knows its formula. */
  #forcesAtStep(step: number): Forces {
    let forces = this.#forces.get(step);
    if (!forces) {
      const state = this.stateAt(step);
      const gradient = this.#rateOf("momenta", { ...state, field: 0 });
      const total = this.options.field === 0 ? gradient : this.#rateOf("momenta", state);
      forces = { gradient, lorentz: total.map((force, i) => force - gradient[i]) };
      if (this.#forces.size > 3) this.#forces.clear();
      this.#forces.set(step, forces);
    }
    return forces;
  }

  #rateOf(rows: "positions" | "momenta", changes: Partial<OrbitOptions>): Float64Array {
    const { dimension } = this.#target;
    const stepSize = INSTANT * this.options.stepSize;
    // E has no part in dp/dt, and its share of the velocity does not come from the momentum.
    const instant = { ...changes, eBlock: undefined, stepSize, steps: 1, subdivisions: 1 };
    const values = this.#trace(instant)[rows];
    return values.slice(0, dimension).map((from, i) => (values[dimension + i] - from) / stepSize);
  }

  #trace(changes: Partial<OrbitOptions>): Trajectory {
    const { options, subdivisions } = this;
    return this.#target.live.trajectory({ ...options, subdivisions, ...changes });
  }

  /** Keeps a slice up to its first divergent point. Its first row repeats the last one kept. */
  #append({ positions, momenta, energies, arc }: Trajectory): void {
    const { subdivisions, steps } = this;
    const rows = this.#rows;
    const { dimension, divergentError } = this.#target.live;
    if (steps === 0) rows.energies[0] = energies[0];
    const lost = energies.findIndex((energy) => !(energy - rows.energies[0] <= divergentError));
    const kept = lost < 0 ? energies.length : Math.max(1, lost);
    rows.energies.set(energies.subarray(0, kept), steps);
    rows.positions.set(positions.subarray(0, kept * dimension), steps * dimension);
    rows.momenta.set(momenta.subarray(0, kept * dimension), steps * dimension);
    const curve = arc.subarray(0, (kept * subdivisions + 1) * dimension);
    const offset = steps * subdivisions * dimension;
    rows.arc.set(curve, offset);
    this.#arcLength = offset + curve.length;
    this.steps += kept - 1;
  }
}
