// The element's shadow tree: the plot's reserved space, its description, and its messages.

import type { Warning } from "../api/warning-types.js";
import { AXIS_MARGIN } from "../draw/axes.js";
import { BRIEF_HEADING, FULL_HEADING } from "../draw/layout.js";
import { MhmcError } from "../engine/errors.js";
import { show } from "../engine/show.js";
import { LIMITS } from "../views/limits.js";
import type { Options } from "./attributes.js";
import type { Controls } from "./controls.js";
import { create } from "./dom.js";
import { lineupOf } from "./lineup.js";

/** Characters of a formula shown on each side of its fault. */
const CONTEXT = 30;
/** A figure is small if it is given no more height than this, or any height and less width. */
const SMALL = { height: 360, width: 320 };
/** Its plots keep this share of its height. Those of a larger one keep so many pixels. */
const PLOT_SHARE = 2 / 3;
const LEAST_PLOT_HEIGHT = 180;
/** A small figure as wide as this has room for its controls beside the plot. */
const WIDE = 480;
/** A row of small controls and its gap, as the style sheet has them. */
const ROW = 30;

/** The fit view has one more, for the data. */
export function panelCount(options: Options): number {
  const { view, hide } = options;
  if (view === "density" || (view === "fit" && hide?.includes("chain"))) return 1;
  const asked = lineupOf(options, 1).length;
  return Math.min(asked, LIMITS["the number of panels"]) + +(view === "fit");
}

export class Frame {
  readonly canvas = create("canvas", { part: "canvas", role: "img" });
  readonly element = create("div", { part: "frame", class: "empty" });
  readonly #controls: Controls;
  readonly #message = create("div", { part: "message", role: "alert", hidden: "" });
  readonly #notice = create("div", { part: "notice", role: "note", tabindex: "0", hidden: "" });
  readonly #layout: HTMLElement;
  readonly #plot = create("div", { part: "plot" }, this.canvas, this.#message);
  /** Its content is as high as the plot is when the page leaves that to the element. */
  readonly #gauge = create("div", { class: "gauge" });
  #panels = 1;

  constructor(controls: Controls) {
    this.#controls = controls;
    this.#layout = create("div", { class: "layout" }, this.#plot, controls.element, this.#gauge);
    this.element.append(this.#layout, this.#notice);
    this.setEmpty(true);
  }

  arrange(options: Options, paused: boolean): void {
    const { view, theme = "auto" } = options;
    const panels = panelCount(options);
    this.#panels = panels;
    // A race of samplers is read across, and must fit on one screen.
    const isRace = Array.isArray(options.compare) && panels > 2;
    const wide = panels > 4 || (view === "fit" && panels === 3) ? 3 : isRace ? 4 : 2;
    const most = { narrow: panels > 2 ? 2 : 1, medium: isRace && panels !== 4 ? 3 : 2, wide };
    this.#layout.style.setProperty("--tallest", isRace && panels > 4 ? "310px" : "460px");
    for (const [width, limit] of Object.entries(most)) {
      const columns = Math.min(panels, limit);
      this.#layout.style.setProperty(`--${width}-columns`, `${columns}`);
      this.#layout.style.setProperty(`--${width}-rows`, `${Math.ceil(panels / columns)}`);
    }
    this.#layout.classList.toggle("beside", panels === 1);
    // A bare density takes no keys, and may be a thumbnail inside a button.
    if (view === "density" && !options.zoomable) this.canvas.removeAttribute("tabindex");
    else this.canvas.tabIndex = 0;
    this.#layout.dataset.view = view ?? "chain";
    // A chosen theme may not be the page's, so it brings its own background.
    this.element.classList.toggle("opaque", theme !== "auto");
    this.#controls.arrange(options, paused);
  }

  setEmpty(empty: boolean): void {
    this.element.classList.toggle("empty", empty);
    this.#controls.setIdle(empty);
    // This gives the pixels' memory back.
    if (empty) this.canvas.width = 0;
  }

  /**
   * Returns the height that the plots should keep, which is 0 unless the page set the element's.
   * If they need the room, the controls become small: a row under the plot, or else a column beside it.
   */
  fit(): number {
    const { classList, clientWidth: width, clientHeight: height } = this.element;
    const group = this.#controls.element;
    const controls = group.querySelectorAll<HTMLElement>("button, label");
    classList.remove("small", "aside");
    this.#layout.style.removeProperty("--spare-rows");
    const isGiven = Math.abs(this.#plot.clientHeight - this.#gauge.scrollHeight) > 1;
    const isSmall = height <= SMALL.height || width < SMALL.width;
    const least = isSmall ? PLOT_SHARE * height : LEAST_PLOT_HEIGHT;
    // In a figure that is taller than it is wide, the panels may stand one above another.
    const rows = isSmall && height > width ? this.#panels : 1;
    const trim = rows * (BRIEF_HEADING + AXIS_MARGIN.bottom + 1) - 1;
    const isShort = () => this.#plot.clientHeight < least + trim;
    if (isGiven && isShort()) {
      classList.add("small");
      classList.toggle("aside", width >= WIDE || isShort());
      // More rows of controls may have what the plots, under a whole heading, do not need.
      const spare =
        this.#plot.clientHeight - least - Math.max(trim, FULL_HEADING + AXIS_MARGIN.bottom);
      this.#layout.style.setProperty("--spare-rows", `${Math.max(0, Math.floor(spare / ROW))}`);
    }
    // A control that found no room is cut off, and must not take the focus.
    const { right, bottom } = group.getBoundingClientRect();
    for (const control of controls) {
      const { x, y } = control.getBoundingClientRect();
      control.inert = classList.contains("small") && (x >= right || y >= bottom);
    }
    return isGiven ? least : 0;
  }

  showWarnings(warnings: readonly Warning[]): void {
    this.#notice.hidden = warnings.length === 0;
    this.#notice.replaceChildren(...warnings.map(({ message }) => create("p", {}, message)));
  }

  /** `sampler` is the name of a user's sampler that the error stopped. */
  showError(error: Error | undefined, formula?: string, sampler?: string): void {
    this.element.classList.toggle("failed", error !== undefined);
    this.#message.hidden = !error;
    this.#message.textContent = error?.message ?? "";
    if (sampler && !error?.message.includes(show(sampler))) {
      this.#message.prepend(`The sampler ${show(sampler)} stopped: `);
    }
    if (!(error instanceof MhmcError && error.place && formula)) return;
    const { start, end } = error.place;
    // The rest of the fault's own line, with a mark where that is cut.
    const head =
      formula
        .slice(0, start)
        .split(/[\r\n]/)
        .at(-1) ?? "";
    const [tail = ""] = formula.slice(end).split(/[\r\n]/, 1);
    const before = head.length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
    const after = tail.length > CONTEXT ? `${tail.slice(0, CONTEXT)}…` : tail;
    const fault = create("mark", {}, formula.slice(start, end).slice(0, 2 * CONTEXT) || " ");
    this.#message.append(create("code", {}, before, fault, after));
  }
}
