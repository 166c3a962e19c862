// One panel's proposals: the engine's cloud, its last two snapshots, and a few example paths.

import { ProposalCloud } from "../api/proposals.js";
import { traceTrajectory } from "../api/trajectory.js";
import type { FieldOption } from "../api/types.js";
import type { Viewport } from "../draw/viewport.js";
import type { FieldLook, Scene } from "./scene.js";
import { subdivisionsFor, type ViewSettings } from "./settings.js";

const SPOKES = 8;
/** The median length of a standard normal vector in the plane. */
const SPOKE_MOMENTUM = Math.sqrt(2 * Math.LN2);

export interface ProposalSettings extends ViewSettings {
  count: number;
  /** The sign of the field; with "both", half the proposals take each. */
  sign: 1 | -1 | "both";
}

export type Snapshot = ReturnType<ProposalCloud["read"]> & { steps: number };

export class ProposalSwarm {
  readonly look: FieldLook;
  /** Paths from the start, their momenta evenly spread around the shown plane. */
  spokes: Float64Array[] = [];
  latest: Snapshot;
  private previous: Snapshot;
  private readonly cloud: ProposalCloud;
  private readonly scene: Scene;
  private readonly field: FieldOption;
  private readonly settings: ProposalSettings;

  constructor(scene: Scene, field: FieldOption, settings: ProposalSettings, start: Float64Array) {
    const { fields: _fields, steps: _steps, ...options } = settings;
    this.scene = scene;
    this.field = field;
    this.settings = settings;
    this.look = scene.look(field);
    this.traceSpokes(start);
    this.cloud = new ProposalCloud(scene.model, { ...options, field, position: start });
    this.latest = this.previous = { ...this.cloud.read(), steps: 0 };
  }

  /** Sends the cloud back to `start`. What is on show stays until the next `snapshot`. */
  restart(start: Float64Array): void {
    this.cloud.restart(start);
  }

  advance(steps: number): void {
    this.cloud.advance(steps);
  }

  /** Reads the cloud, which has taken `steps` steps. */
  snapshot(steps: number): void {
    this.previous = this.latest;
    this.latest = { ...this.cloud.read(), steps };
  }

  /** Where the proposals are after a fractional number of steps; NaN for divergent ones. */
  pixels(viewport: Viewport, steps: number): Float32Array {
    const { latest, previous, scene } = this;
    const pixels = viewport.project(latest.positions, scene);
    if (steps < latest.steps && previous.steps < latest.steps) {
      const lag = Math.min(1, (latest.steps - steps) / (latest.steps - previous.steps));
      const earlier = viewport.project(previous.positions, scene);
      for (let k = 0; k < pixels.length; k++) {
        pixels[k] = pixels[k] * (1 - lag) + earlier[k] * lag;
      }
    }
    for (let i = 0; i < latest.divergent.length; i++) {
      if (latest.divergent[i]) pixels[2 * i] = Number.NaN;
    }
    return pixels;
  }

  traceSpokes(position: Float64Array): void {
    const { model, dimension, coordinates } = this.scene;
    const { fields: _fields, count: _count, seed: _seed, sign, ...options } = this.settings;
    const matrix = model.fieldMatrix(this.field);
    const reversed = Array.from({ length: dimension }, (_, row) =>
      Array.from(matrix.subarray(row * dimension, (row + 1) * dimension), (entry) => -entry),
    );
    this.spokes = Array.from({ length: SPOKES }, (_, spoke) => {
      const angle = (2 * Math.PI * (spoke + 0.5)) / SPOKES;
      const momentum = new Float64Array(dimension);
      momentum[coordinates[0]] = SPOKE_MOMENTUM * Math.cos(angle);
      momentum[coordinates[1]] = SPOKE_MOMENTUM * Math.sin(angle);
      const flipped = sign === "both" ? spoke % 2 === 1 : sign < 0;
      return traceTrajectory(model, {
        ...options,
        field: flipped ? reversed : this.field,
        position,
        momentum,
        subdivisions: subdivisionsFor(options.steps),
      }).arc;
    });
  }

  dispose(): void {
    this.cloud.dispose();
  }
}
