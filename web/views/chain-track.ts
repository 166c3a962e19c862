// One chain as the chain view keeps it: the transition on show, and all that came before.

import { ChainSampler } from "../api/sampler.js";
import type { FieldOption, Transition } from "../api/types.js";
import { Histogram } from "../draw/marginals.js";
import { scaleRange } from "../draw/viewport.js";
import type { FieldLook, Scene } from "./scene.js";
import { subdivisionsFor, type ViewSettings } from "./settings.js";

/** Older draws stay in the histograms and tallies only, which keeps memory level. */
const KEPT_DRAWS = 5000;
const KEPT_FLIGHTS = 3;

export interface Tally {
  draws: number;
  accepted: number;
  divergent: number;
}

export class ChainTrack {
  readonly look: FieldLook;
  readonly tally: Tally = { draws: 0, accepted: 0, divergent: 0 };
  readonly histograms: { x: Histogram; y: Histogram };
  /** The transition on show. It is not in the tally until `land` is called. */
  flight: Transition;
  /** Earlier flights, the latest first. */
  readonly echoes: Transition[] = [];

  private readonly scene: Scene;
  private readonly sampler: ChainSampler;
  private readonly subdivisions: number;
  private readonly ring = new Float64Array(2 * KEPT_DRAWS);
  private landed = false;

  constructor(scene: Scene, field: FieldOption, { fields: _, ...settings }: ViewSettings) {
    this.scene = scene;
    this.look = scene.look(field);
    this.histograms = {
      x: new Histogram(scaleRange(scene.bounds.x, 1.1)),
      y: new Histogram(scaleRange(scene.bounds.y, 1.1)),
    };
    this.subdivisions = subdivisionsFor(settings.steps);
    this.sampler = new ChainSampler(scene.model, {
      ...settings,
      field,
      chains: 1,
      init: Array.from(scene.start),
    });
    this.flight = this.fly();
  }

  /** The shown coordinates of the latest draws, as x and y in turn, in no particular order. */
  get draws(): Float64Array {
    return this.ring.subarray(0, 2 * Math.min(this.tally.draws, KEPT_DRAWS));
  }

  /** Counts the flight on show, once; returns whether this call did. */
  land(): boolean {
    if (this.landed) return false;
    this.landed = true;
    this.record(this.flight.position, 0, this.flight.accepted, this.flight.divergent);
    return true;
  }

  /** Puts the next transition on show. */
  launch(): void {
    this.land();
    this.echoes.unshift(this.flight);
    this.echoes.splice(KEPT_FLIGHTS);
    this.flight = this.fly();
    this.landed = false;
  }

  /** Makes `count` draws without their paths. Call `launch` before showing the chain again. */
  skip(count: number): void {
    this.land();
    for (const { positions, accepted, divergent } of this.sampler.run(count)) {
      for (let i = 0; i < count; i++) {
        this.record(positions, i * this.scene.dimension, accepted[i] === 1, divergent[i] === 1);
      }
    }
  }

  dispose(): void {
    this.sampler.dispose();
  }

  private fly(): Transition {
    return this.sampler.step({ subdivisions: this.subdivisions })[0];
  }

  private record(rows: Float64Array, row: number, accepted: boolean, divergent: boolean): void {
    const x = rows[row + this.scene.coordinates[0]];
    const y = rows[row + this.scene.coordinates[1]];
    const slot = 2 * (this.tally.draws++ % KEPT_DRAWS);
    this.ring[slot] = x;
    this.ring[slot + 1] = y;
    this.histograms.x.add(x);
    this.histograms.y.add(y);
    if (accepted) this.tally.accepted++;
    if (divergent) this.tally.divergent++;
  }
}
