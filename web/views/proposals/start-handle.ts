// The proposals' start, which the reader moves by a drag, a press on the plot or the arrow keys.

import { contains, type Point, pinInside, type Viewport } from "../../draw/viewport.js";
import type { Draggable } from "../shared/drag.js";
import type { FramedTarget } from "../target/framed-target.js";

const REACH = 24;

interface Owner {
  viewports(): Viewport[];
  position(): Float64Array;
  onGrab(): void;
  onMove(position: Float64Array): void;
  onRelease(): void;
}

export class StartHandle {
  readonly #target: FramedTarget;
  readonly #owner: Owner;
  #held: Viewport | undefined;

  constructor(target: FramedTarget, owner: Owner) {
    this.#target = target;
    this.#owner = owner;
  }

  get isHeld(): boolean {
    return !!this.#held;
  }

  pixelIn(viewport: Viewport): Point {
    const [x, y] = viewport.locate(this.#owner.position(), this.#target);
    return pinInside(viewport.area, [x, this.#target.isLine ? viewport.y(0) : y], 0);
  }

  readonly draggable: Draggable = {
    hit: (at) => {
      const viewport = this.#under(at);
      return viewport && (this.#reaches(viewport, at) ? "handle" : "plot");
    },
    grab: (at) => {
      this.#held = this.#under(at);
      this.#owner.onGrab();
    },
    move: (to) => this.#held && this.#place(this.#held, to),
    release: () => {
      this.#held = undefined;
      this.#owner.onRelease();
    },
    nudge: ([dx, dy]) => {
      const [viewport] = this.#owner.viewports();
      if (!viewport) return;
      const [x, y] = this.pixelIn(viewport);
      this.#place(viewport, [x + dx, y + dy]);
    },
  };

  #reaches(viewport: Viewport, [x, y]: Point): boolean {
    const [handleX, handleY] = this.pixelIn(viewport);
    return Math.hypot(x - handleX, y - handleY) < REACH;
  }

  #under(at: Point): Viewport | undefined {
    return this.#owner
      .viewports()
      .find((viewport) => this.#reaches(viewport, at) || contains(viewport.area, at));
  }

  #place(viewport: Viewport, at: Point): void {
    const [i, j] = this.#target.coordinates;
    const position = this.#owner.position().slice();
    const [x, y] = viewport.invert(pinInside(viewport.area, at, 0));
    // With one coordinate, x is the one that stays.
    [position[j], position[i]] = [y, x];
    this.#owner.onMove(position);
  }
}
