// The figure in words, for screen readers.

import type { Options } from "./attributes.js";
import { create } from "./dom.js";
import { isHmc, lineupOf } from "./lineup.js";
import type { Stage } from "./stage.js";

const INTERVAL_MILLISECONDS = 400;

export class Narrator {
  readonly status = create("div", { role: "status" });
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly stage: Stage,
    readonly read: () => Options & { failed: boolean },
  ) {}

  now(): void {
    const { view, settings, canvas } = this.stage;
    const options = this.read();
    const { alt, view: name = "chain", failed } = options;
    const axes = settings ? `, over ${settings.coordinates.join(" and ")}` : "";
    const family = lineupOf(options, 1).every(isHmc) ? "Hamiltonian" : "Markov chain";
    const subject = alt ?? `${family} Monte Carlo, ${name} view${axes}.`;
    const state = view && !failed ? view.describe() : "";
    canvas.setAttribute("aria-label", `${subject} ${state}`.trim());
    // Only a figure at rest, and in use, speaks up: a running one would never stop talking.
    const speaks = !view?.playing && (canvas.getRootNode() as ShadowRoot).activeElement;
    if (speaks && this.status.textContent !== state) this.status.textContent = state;
  }

  /** For each frame: it narrates only now and then. */
  soon(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.now();
    }, INTERVAL_MILLISECONDS);
  }
}
