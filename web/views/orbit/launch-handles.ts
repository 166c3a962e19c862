// The two things that the reader drags in the trajectory view: the start and the momentum's tip.

import { contains, type Point, pinInside, type Viewport } from "../../draw/viewport.js";
import type { Draggable } from "../shared/drag.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { ArrowMap } from "./arrow-map.js";
import type { State } from "./orbit.js";

const REACH = 24;
/** A unit of momentum is this share of the plot's shorter side. */
const MOMENTUM_LENGTH = 0.16;

interface Owner {
  viewports(): readonly Viewport[];
  launch(): State;
  arrows(): ArrowMap;
  /** Called whenever the handles should be drawn again. */
  hold(held: boolean): void;
  change(key: keyof State, value: Float64Array): void;
}

function pixelsPerMomentum({ area }: Viewport): number {
  return MOMENTUM_LENGTH * Math.min(area.width, area.height);
}

export class LaunchHandles implements Draggable {
  /** The handle that the arrow keys move. */
  chosen: keyof State = "position";
  /** Whether to mark it: only while the keyboard is in use. */
  ringed = false;
  readonly #target: FramedTarget;
  readonly #owner: Owner;
  #grip: { viewport: Viewport; offset: Point } | undefined;

  constructor(target: FramedTarget, owner: Owner) {
    this.#target = target;
    this.#owner = owner;
  }

  listenForKeys(canvas: HTMLCanvasElement, hasChoice: () => boolean, signal: AbortSignal): void {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Enter" || !hasChoice()) return;
      event.preventDefault();
      this.chosen = this.chosen === "position" ? "momentum" : "position";
      this.#ring(true);
    };
    canvas.addEventListener("keydown", onKey, { signal });
    canvas.addEventListener("blur", () => this.#ring(false), { signal });
  }

  /** A handle stays within reach: one beyond the plot is shown at its edge. */
  locate(key: keyof State, viewport: Viewport): Point {
    const { position, momentum } = this.#owner.launch();
    // In phase space the two handles are one.
    if (position.length === 1)
      return pinInside(viewport.area, [viewport.x(position[0]), viewport.y(momentum[0])], 0);
    const [x, y] = pinInside(viewport.area, viewport.locate(position, this.#target), 0);
    if (key === "position") return [x, y];
    const [dx, dy] = this.#owner.arrows().toScreen(viewport, momentum, pixelsPerMomentum(viewport));
    return pinInside(viewport.area, [x + dx, y + dy], 0);
  }

  hit(at: Point): "handle" | "plot" | undefined {
    const found = this.#find(at);
    return found && (found.key ? "handle" : "plot");
  }

  grab(at: Point): void {
    const found = this.#find(at);
    if (!found) return;
    const { viewport, key } = found;
    const [x, y] = key ? this.locate(key, viewport) : at;
    this.chosen = key ?? "position";
    this.#grip = { viewport, offset: [x - at[0], y - at[1]] };
    this.#ring(false);
  }

  move([x, y]: Point): void {
    if (!this.#grip) return;
    const { viewport, offset } = this.#grip;
    this.#place(viewport, [x + offset[0], y + offset[1]]);
  }

  release(): void {
    this.#grip = undefined;
    this.#ring(false);
  }

  nudge([dx, dy]: Point): void {
    const [viewport] = this.#owner.viewports();
    if (!viewport) return;
    const [x, y] = this.locate(this.chosen, viewport);
    this.#ring(true);
    this.#place(viewport, [x + dx, y + dy]);
  }

  #ring(ringed: boolean): void {
    this.ringed = ringed;
    this.#owner.hold(this.#grip !== undefined);
  }

  /** The nearest handle in reach, or else the plot under the point. */
  #find(at: Point): { viewport: Viewport; key?: keyof State } | undefined {
    let nearest = REACH;
    let found: { viewport: Viewport; key?: keyof State } | undefined;
    for (const viewport of this.#owner.viewports()) {
      if (contains(viewport.area, at)) found ??= { viewport };
      // The tip wins a tie, or a zero momentum could never be pulled out from under the start.
      for (const key of ["position", "momentum"] as const) {
        const [x, y] = this.locate(key, viewport);
        const distance = Math.hypot(x - at[0], y - at[1]);
        if (distance <= nearest) [nearest, found] = [distance, { viewport, key }];
      }
    }
    return found;
  }

  #place(viewport: Viewport, to: Point): void {
    const { chosen } = this;
    const owner = this.#owner;
    const target = this.#target;
    const [i, j] = target.coordinates;
    const at = pinInside(viewport.area, to, 0);
    if (i === j) {
      const [x, p] = viewport.invert(at);
      owner.change("position", Float64Array.of(x));
      owner.change("momentum", Float64Array.of(p));
      return;
    }
    const value = owner.launch()[chosen].slice();
    if (chosen === "position") {
      [value[i], value[j]] = viewport.invert(at);
    } else {
      const [x, y] = this.locate("position", viewport);
      const offset: Point = [at[0] - x, at[1] - y];
      [value[i], value[j]] = owner
        .arrows()
        .fromScreen(viewport, offset, pixelsPerMomentum(viewport));
    }
    owner.change(chosen, value);
  }
}
