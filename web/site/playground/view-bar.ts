// The bar under the figure: the view, the comparison, the coordinates shown and the zoom.

import { api, type TargetName, type ViewName } from "../api.js";
import { button, h, segments } from "../dom.js";
import { round } from "../format.js";
import { declareAside } from "./aside.js";
import {
  type Attributes,
  builtInName,
  type Figure,
  followTarget,
  isLine,
  isTurned,
  omit,
  PORTABLE,
  pick,
  SAMPLER_ATTRIBUTES,
  TARGET_ATTRIBUTES,
} from "./figure-state.js";
import { hasData } from "./models/figure-data.js";
import { isHmc } from "./panels.js";
import { needsHmc, rivalsOf, withFittingRivals } from "./sampler/choices.js";
import type { Playground } from "./store.js";

const VIEWS = [
  { name: "fit", label: "Data" },
  { name: "chain", label: "Chain" },
  { name: "trajectory", label: "Trajectory" },
  { name: "proposals", label: "Proposals" },
  { name: "landscape", label: "Landscape" },
  { name: "particle", label: "3-D" },
] as const;

const MARKS = { points: "Points", density: "Density", mesh: "Mesh" };

const FLAT_AXES = ["Across", "Up"];
const SPATIAL_AXES = ["Across", "Depth", "Up"];
const ZOOM = 1.4;
const FRAMING = ["x-range", "y-range", "camera"];
const GAUSSIAN = { target: "gaussian" };
const CARRIED = [
  ...TARGET_ATTRIBUTES,
  "data",
  "parse",
  "prior",
  "sliders",
  ...SAMPLER_ATTRIBUTES,
  "position",
];

const viewOf = (figure: Figure) => VIEWS.find(({ name }) => name === (figure.view ?? "chain"));

export class ViewBar {
  readonly #page: Playground;
  #names: readonly string[] = [];
  /** What the 3-D Gaussian stands in for. */
  readonly #standIn;
  /** The rivals and the tempering that the view cannot show. */
  readonly #unshown;
  /** The rivals, while Compare is off. */
  readonly #rivals;
  readonly #axes = h("div", { class: "row axes" });

  constructor(container: HTMLElement, page: Playground) {
    this.#page = page;
    this.#standIn = declareAside(page, "target", ["view", "target", "formula"]);
    this.#unshown = declareAside(page, "view", ["view", "compare", "algorithm"]);
    this.#rivals = declareAside(page, "rivals", ["compare"]);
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
    const magnifiers = [
      named("Zoom out", "−", () => this.zoom(-1)),
      named("Zoom in", "+", () => this.zoom(1)),
    ];
    const zoom = h("div", { class: "row zoom" }, ...magnifiers, home);
    const marks: HTMLSelectElement = h(
      "select",
      { onchange: () => page.choose(() => page.edit({ marks: marks.value })) },
      ...Object.entries(MARKS).map(([value, label]) => h("option", { value }, label)),
    );
    const marksRow = h("label", { class: "row" }, "Marks", marks);
    container.append(segments("View", views), compareRow, marksRow, this.#axes, zoom);

    page.follow(() => {
      radios.forEach((radio, i) => {
        radio.checked = VIEWS[i] === viewOf(figure);
        views[i].hidden = !this.#offered.includes(VIEWS[i]);
      });
      const { attributes } = page;
      const rivals = rivalsOf(attributes);
      compare.checked = rivals.length > 0;
      // With no field, and no slider for one, HMC would stand beside itself.
      const { field, controls = "all" } = attributes;
      const lacksField = isLine(figure) || (field === "0" && !/\b(all|field)\b/.test(controls));
      const isTwin = lacksField && isHmc(figure) && !figure.tempering && !figure.adaptiveSteps;
      // One coordinate shows no such twin, though the choice stays for the next target.
      const hasRival = compare.checked && !(isLine(figure) && figure.compare === true);
      compareRow.hidden = isTwin && !hasRival && !this.#rivals.get().compare;
      const isRivalHmc =
        figure.steps !== "nuts" &&
        [...rivals, ...rivalsOf(this.#rivals.get())].every((name) => name === "hmc");
      compareWords.textContent = isRivalHmc ? "Compare with HMC" : "Compare";
      marks.value = figure.marks ?? "points";
      marksRow.hidden = figure.view !== "proposals" || isLine(figure);
      for (const each of magnifiers) each.hidden = isTurned(figure.view);
      home.disabled = !FRAMING.some((name) => name in attributes);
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
    const page = this.#page;
    const now = page.attributes;
    page.choose(() => {
      if (rivalsOf(now).length === 0) {
        const { compare = "" } = withFittingRivals({ ...now, ...this.#rivals.get() });
        page.edit({ compare });
      } else {
        page.edit({ compare: undefined });
        if (now.compare) this.#rivals.put(pick(now, ["compare"]));
      }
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
    this.#page.setAttributes(omit(this.#page.attributes, FRAMING));
  }

  #show(view: ViewName): void {
    const page = this.#page;
    const { figure } = page;
    const { controls, speed, view: old, ...now } = { ...page.attributes, ...this.#unshown.get() };
    const name = builtInName(figure);
    const isBuiltIn = typeof figure.target !== "object" && name !== undefined;
    const dimension =
      (isBuiltIn && api.targets[name as TargetName]?.dimension) || this.#names.length;
    const crosses = (view === "particle") !== (old === "particle");
    const isSwapped = crosses && dimension < 3;
    let wanted: Attributes = now;
    if (isSwapped) {
      const own = this.#standIn.get();
      wanted = { ...pick(now, PORTABLE), ...(own.target || own.formula ? own : GAUSSIAN) };
    } else if (crosses) wanted = pick(now, [...PORTABLE, ...CARRIED]);
    // A single path conserves its energy, and No-U-Turn takes no tempering.
    const cannotTemper = needsHmc(view) || wanted.steps === "nuts";
    // Paths need a plane, and a link may show one coordinate alone.
    const lacksPlane = needsHmc(view) && figure.settings?.coordinates.length === 1;
    if (lacksPlane) wanted = omit(wanted, ["coordinates"]);
    const attributes = withFittingRivals({
      ...omit(wanted, cannotTemper ? ["tempering"] : []),
      ...(view !== "chain" && { view }),
    });
    const lost = ["compare", "tempering"].filter((each) => attributes[each] !== wanted[each]);
    const standsIn = isSwapped && view === "particle";
    page.choose(() => {
      page.setAttributes(attributes);
      this.#unshown.put(pick(wanted, lost));
      if (standsIn) this.#standIn.put({ ...(name && GAUSSIAN), ...omit(now, PORTABLE) });
    });
    if (standsIn && name !== "gaussian") {
      page.report(
        `That target has only ${dimension === 1 ? "one coordinate" : "two coordinates"}, so this is the 3-D Gaussian. Any other view brings your target back.`,
      );
    }
  }

  #offerAxes(names: readonly string[]): void {
    const { figure } = this.#page;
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
      this.#page.choose(() => {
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
