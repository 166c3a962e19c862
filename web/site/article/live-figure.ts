// What the article's computed figures share: charts, a line of findings, and work only while seen.

import type { Chart } from "../chart.js";
import { h } from "../dom.js";
import { messageOf } from "../format.js";

export class LiveFigure {
  /** The first words are seen only in print. */
  readonly #finding = h("p", { class: "finding" }, "Scroll to this figure to compute it.");
  #isSeen = false;
  #waiting: (() => void)[] = [];

  constructor(container: HTMLElement, charts: Chart[]) {
    const row = h("div", { class: "panels" }, ...charts.map(({ element }) => element));
    container.append(row, this.#finding);
    new IntersectionObserver((entries) => {
      this.#isSeen = entries[entries.length - 1].isIntersecting;
      if (this.#isSeen) for (const wake of this.#waiting.splice(0)) wake();
    }).observe(container);
  }

  /** Resolves at the next frame in which the figure is in view. */
  async nextFrame(): Promise<void> {
    if (!this.#isSeen) await new Promise<void>((wake) => this.#waiting.push(wake));
    await new Promise(requestAnimationFrame);
  }

  say(text: string): void {
    this.#finding.textContent = text;
  }

  /** Starts the work once the figure is in view, and shows its failure in place of a finding. */
  run(work: () => Promise<void>): void {
    this.#finding.classList.remove("error");
    this.nextFrame()
      .then(work)
      .catch((error) => {
        this.#finding.classList.add("error");
        this.say(messageOf(error));
      });
  }
}
