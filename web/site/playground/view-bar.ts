// The bar under the figure: the view, the comparison, the coordinates shown and the zoom.

import { api, type TargetName, type ViewName } from "../api.js";
import { button, h, segments } from "../dom.js";
import { round } from "../format.js";
import {
  type Attributes,
  attributesOf,
  builtInName,
  type Figure,
  follow,
  followTarget,
  isLine,
  isTurned,
  type Playground,
  PORTABLE,
  pick,
  replaceAttributes,
  SAMPLER_ATTRIBUTES,
  TARGET_ATTRIBUTES,
} from "./figure-state.js";
import { hasData } from "./models/figure-data.js";
import { isHmc } from "./panels.js";
import { needsHmc, rivalsOf, withFittingRivals } from "./sampler/choices.js";

const VIEWS = [
  { name: "fit", label: "Data" },
  { name: "chain", label: "Chain" },
  { name: "trajectory", label: "Trajectory" },
  { name: "proposals", label: "Proposals" },
  { name: "landscape", label: "Landscape" },
  { name: "particle", label: "3-D" },
] as const;

const FLAT_AXES = ["Across", "Up"];
const SPATIAL_AXES = ["Across", "Depth", "Up"];
const ZOOM = 1.4;
const CARRIED = [...TARGET_ATTRIBUTES, "data", "parse", ...SAMPLER_ATTRIBUTES, "position"];

const viewOf = (figure: Figure) => VIEWS.find(({ name }) => name === (figure.view ?? "chain"));

export class ViewBar {
  readonly #page: Playground;
  #names: readonly string[] = [];
  /** What the 3-D Gaussian stands in for. */
  #displaced: Attributes | undefined;
  readonly #axes = h("div", { class: "row axes" });

  constructor(container: HTMLElement, page: Playground) {
    this.#page = page;
    const { figure } = page;
    const radios = VIEWS.map(({ name }) =>
      h("input", { type: "radio", name: "view", onchange: () => this.#show(name) }),
    );
    const views = VIEWS.map(({ label }, i) => h("label", {}, radios[i], label));
    const compare = h("input", { type: "checkbox", onchange: () => this.toggleCompare() });
    const compareWords = h("span");
    const compareRow = h("label", { class: "row" }, compare, compareWords);
    const named = (label: string, text: string, onclick: () => void) =>
      button(text, onclick, { "aria-label": label, title: label });
    const home = named("Fit the target", "Fit", () => this.fit());
    const zoom = h(
      "div",
      { class: "row zoom" },
      named("Zoom out", "−", () => this.zoom(-1)),
      named("Zoom in", "+", () => this.zoom(1)),
      home,
    );
    container.append(segments("View", views), compareRow, this.#axes, zoom);

    follow(figure, () => {
      radios.forEach((radio, i) => {
        radio.checked = VIEWS[i] === viewOf(figure);
        views[i].hidden = !this.#offered.includes(VIEWS[i]);
      });
      const attributes = attributesOf(figure);
      const rivals = rivalsOf(attributes);
      compare.checked = rivals.length > 0;
      // With no field, and no slider for one, HMC would stand beside itself.
      const { field, controls = "all" } = attributes;
      const lacksField = isLine(figure) || (field === "0" && !/\b(all|field)\b/.test(controls));
      compareRow.hidden = !compare.checked && lacksField && isHmc(figure) && !figure.tempering;
      compareWords.textContent = rivals.some((name) => name !== "hmc")
        ? "Compare"
        : "Compare with HMC";
      zoom.hidden = isTurned(figure.view);
      home.disabled = !figure.xRange && !figure.yRange;
      if (figure.view !== "particle") this.#displaced = undefined;
    });
    followTarget(figure, ({ names }) => this.#offerAxes(names));
  }

  get #offered() {
    const { figure } = this.#page;
    const canFit =
      hasData(figure) || figure.view === "fit" || builtInName(figure) === "fitzhugh-nagumo";
    // The 3-D Gaussian does not stand in for a model, whose data might not come back.
    const isFlatModel = hasData(figure) && (figure.settings?.position.length ?? 3) < 3;
    const lacks = [!canFit && "fit", isFlatModel && "particle"];
    return VIEWS.filter(({ name }) => !lacks.includes(name)).filter(
      ({ name }) => (isHmc(figure) || !needsHmc(name)) && !(isLine(figure) && name === "landscape"),
    );
  }

  next(): void {
    const offered = this.#offered;
    const index = offered.findIndex(({ name }) => name === viewOf(this.#page.figure)?.name);
    this.#show(offered[(index + 1) % offered.length].name);
  }

  toggleCompare(): void {
    const { figure, choose } = this.#page;
    choose(() => {
      figure.compare = !figure.compare;
    });
  }

  zoom(notches: number): void {
    const { figure } = this.#page;
    const { settings } = figure;
    if (!settings || isTurned(settings.view)) return;
    for (const axis of ["xRange", "yRange"] as const) {
      const [low, high] = settings[axis];
      const [centre, half] = [(low + high) / 2, (high - low) / 2 / ZOOM ** notches];
      figure[axis] = [round(centre - half, 10), round(centre + half, 10)];
    }
  }

  fit(): void {
    Object.assign(this.#page.figure, { xRange: undefined, yRange: undefined });
  }

  #show(view: ViewName): void {
    const { figure, choose, report } = this.#page;
    const { controls, speed, view: old, ...now } = attributesOf(figure);
    const name = builtInName(figure);
    const isBuiltIn = typeof figure.target !== "object" && name !== undefined;
    const dimension =
      (isBuiltIn && api.targets[name as TargetName]?.dimension) || this.#names.length;
    const crosses = (view === "particle") !== (old === "particle");
    const isSwapped = crosses && dimension < 3;
    let attributes = now;
    if (isSwapped) {
      attributes = { ...(this.#displaced ?? { target: "gaussian" }), ...pick(now, PORTABLE) };
    } else if (crosses) {
      attributes = pick(now, [...PORTABLE, ...CARRIED]);
    }
    choose(() =>
      replaceAttributes(
        figure,
        withFittingRivals({ ...attributes, ...(view !== "chain" && { view }) }),
      ),
    );
    if (!isSwapped || view !== "particle") return;
    this.#displaced = pick(now, [...CARRIED, "momentum"]);
    if (name !== "gaussian") {
      report(
        `That target has only ${dimension === 1 ? "one coordinate" : "two coordinates"}, so this is the 3-D Gaussian. Any other view brings your target back.`,
      );
    }
  }

  #offerAxes(names: readonly string[]): void {
    const { figure, choose } = this.#page;
    const shown = figure.settings?.coordinates ?? [];
    const isSame =
      this.#names.join() === names.join() && this.#axes.children.length === shown.length;
    this.#names = names;
    this.#axes.hidden = names.length <= shown.length;
    const onchange = (axis: number, name: string) => {
      const before = figure.settings?.coordinates ?? shown;
      // A coordinate that is already shown trades places.
      const after = before.map((each) => (each === name ? before[axis] : each));
      after[axis] = name;
      choose(() => {
        figure.coordinates = after;
        this.fit();
      });
    };
    // Menus that are kept keep the focus.
    if (!isSame) {
      const menus = shown.map((_, axis) => {
        const menu = h("select", {}, ...names.map((name) => h("option", {}, name)));
        menu.addEventListener("change", () => onchange(axis, menu.value));
        return h(
          "label",
          { class: "row" },
          (shown.length === 3 ? SPATIAL_AXES : FLAT_AXES)[axis],
          menu,
        );
      });
      this.#axes.replaceChildren(...menus);
    }
    this.#axes.querySelectorAll("select").forEach((menu, axis) => {
      menu.value = shown[axis];
    });
  }
}
