// The presentation mode, and the further sliders that it and a large screen have room for.

import { h } from "../dom.js";
import { type Figure, follow } from "./figure-state.js";

/** As in layout.css. */
const ROOMY = matchMedia("(min-width: 1700px) and (min-height: 860px)");
const root = document.documentElement;

export class Presentation {
  readonly button = h("button", { type: "button", class: "present" }, "Present");
  readonly #figure: Figure;
  /** The `controls` attribute that "all" stands in for; undefined while it stands in for none. */
  #displaced: string | null | undefined;

  constructor(figure: Figure) {
    this.#figure = figure;
    this.button.addEventListener("click", () => this.show(!this.isOn));
    // In full screen the browser keeps Escape for itself.
    document.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement) this.show(false);
    });
    ROOMY.addEventListener("change", () => this.#offerControls());
    follow(figure, () => this.#offerControls());
  }

  get isOn(): boolean {
    return root.classList.contains("presenting");
  }

  show(isOn: boolean): void {
    if (isOn === this.isOn) return;
    root.classList.toggle("presenting", isOn);
    this.button.textContent = isOn ? "Leave" : "Present";
    // Space should pause the figure, and not press this again.
    this.button.blur();
    this.#offerControls();
    // Where full screen is refused, the window serves.
    if (isOn) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) void document.exitFullscreen();
  }

  #offerControls(): void {
    const figure = this.#figure;
    const given = figure.getAttribute("controls");
    if (this.isOn || (ROOMY.matches && given !== "none")) {
      if (given === "all") return;
      this.#displaced = given;
      figure.setAttribute("controls", "all");
    } else if (this.#displaced !== undefined) {
      if (given === "all") figure.controls = this.#displaced ?? undefined;
      this.#displaced = undefined;
    }
  }
}
