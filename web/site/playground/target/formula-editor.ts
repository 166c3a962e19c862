// The formula's text box. Text that compiles goes to the figure; a fault is marked where it lies.

import { api, type FormulaTarget } from "../../api.js";
import { button, h } from "../../dom.js";
import { faultInBox } from "../../format.js";
import {
  type Attributes,
  agree,
  attributesOf,
  type Figure,
  follow,
  type Playground,
  pick,
  showTarget,
  TARGET_ATTRIBUTES,
} from "../figure-state.js";
import { createFormulaBox, listNotation } from "../formula-box.js";
import { hasData } from "../models/figure-data.js";
import { isHmc } from "../panels.js";
import { createConstantSliders } from "./constant-sliders.js";
import { Declarations } from "./declarations.js";
import { FUNCTIONS } from "./functions.js";
import { mendsFor, withoutStaleNames } from "./mends.js";

/** The codes of the errors and warnings that bounds may mend. */
const MENDED_BY_BOUNDS = ["improper-density", "no-finite-point", "divergences"];

const HELP =
  "Write log p in x, or x and y, or more, up to a constant. A line such as a = 2; makes a slider.";

/** An element that is never shown turns the values into attribute text. */
const textOf = (target: Partial<FormulaTarget>): Attributes =>
  pick(
    attributesOf(Object.assign(document.createElement("magnetic-hmc"), target)),
    TARGET_ATTRIBUTES,
  );

/** It has no landscape, and no field to set HMC against itself. */
function suitOneCoordinate(figure: Figure): void {
  if (figure.view === "landscape") figure.view = undefined;
  if (figure.compare === true && isHmc(figure)) figure.compare = false;
}

export function createFormulaEditor({ figure, choose }: Playground): HTMLElement {
  const { box, element, underline } = createFormulaBox(
    {
      id: "formula",
      placeholder: "-(x^2 + y^2) / 2 + cos(3x)",
      "aria-describedby": "formula-fault formula-warnings formula-help",
    },
    () => mark(),
    compile,
  );
  const declarations = new Declarations(compile);
  const fault = h("p", { id: "formula-fault", class: "note error", role: "status" });
  const doubts = h("ul", { id: "formula-warnings", class: "warnings", "aria-live": "polite" });
  const mends = h("div", { class: "row mends" });
  const walls = h("div", { class: "row mends" });
  /** The target that the boxes and the figure last agreed on. */
  let shown: Attributes = {};
  /** Rises with each change, so that work on an earlier one stops. */
  let turn = 0;

  function mark(error?: unknown): void {
    turn++;
    underline(error);
    fault.textContent = faultInBox(error);
    doubts.hidden = walls.hidden = error !== undefined;
    mends.replaceChildren();
  }

  async function offerMends(target: FormulaTarget, error: unknown): Promise<void> {
    const thisTurn = turn;
    const found = await mendsFor(target, error);
    if (turn !== thisTurn) return;
    const apply = (mended: FormulaTarget) => {
      if (mended.formula === target.formula) declarations.element.open = true;
      box.value = mended.formula;
      declarations.showNames(mended);
      box.focus();
      void compile();
    };
    mends.replaceChildren(...found.map((mend) => button(mend.label, () => apply(mend.target))));
  }

  async function compile(): Promise<void> {
    if (box.value.trim() === "") return;
    const thisTurn = ++turn;
    let unbounded: FormulaTarget | undefined;
    try {
      const typed = { formula: box.value, ...declarations.readNames() };
      unbounded = typed.formula === shown.formula ? typed : await withoutStaleNames(typed);
      const { names } = await api.describe(unbounded);
      const target = { ...unbounded, ...declarations.readBounds(names) };
      await api.describe(target);
      if (turn !== thisTurn) return;
      mark();
      const attributes = textOf(target);
      if (agree(attributes, shown, TARGET_ATTRIBUTES)) return;
      const show = () => {
        showTarget(figure, attributes, ["speed"]);
        if (names.length === 1) suitOneCoordinate(figure);
      };
      // Back leaves the formula, not each of its keystrokes.
      if (shown.formula === undefined) choose(show);
      else show();
    } catch (error) {
      if (turn !== thisTurn) return;
      mark(error);
      if (unbounded) await offerMends(unbounded, error);
    }
  }

  async function showFigures(): Promise<void> {
    // A model with data has a box of its own.
    const now = hasData(figure) ? {} : pick(attributesOf(figure), TARGET_ATTRIBUTES);
    if (agree(now, shown, TARGET_ATTRIBUTES)) return;
    shown = now;
    const formula = now.formula ?? "";
    if (box.value !== formula) box.value = formula;
    // An attribute that could not be read is still text.
    const parsed = <Value>(value: Value | string) =>
      typeof value === "string" ? undefined : value;
    const names = { variables: parsed(figure.variables), constants: parsed(figure.constants) };
    const bounds = { lower: parsed(figure.lower), upper: parsed(figure.upper) };
    declarations.showNames(names);
    mark();
    if (formula === "") return declarations.showBounds([], {});
    const thisTurn = turn;
    try {
      const about = await api.describe({ formula, ...names });
      if (shown === now) declarations.showBounds(about.names, bounds);
    } catch (error) {
      if (turn !== thisTurn) return;
      mark(error);
      await offerMends({ formula, ...names }, error);
    }
  }

  function showDoubts(): void {
    const messages = figure.warnings.map(({ message }) => message);
    // A screen reader speaks every replacement.
    if (messages.join("") === doubts.textContent) return;
    doubts.replaceChildren(...messages.map((message) => h("li", {}, message)));
    offerBounds(figure.warnings);
  }

  function offerBounds(troubles: readonly object[]): void {
    const wall = figure.warnings.find(({ code }) => code === "hard-wall")?.detail;
    const setWalls = () =>
      choose(() => showTarget(figure, { ...shown, ...textOf({ ...wall }) }, ["speed"]));
    const offer = wall
      ? button("Set these bounds", setWalls)
      : troubles.some((each) => MENDED_BY_BOUNDS.includes(Object(each).code)) &&
        button("Give bounds", () => declarations.focusBounds());
    walls.replaceChildren(...(offer && figure.formula !== undefined ? [offer] : []));
  }

  follow(figure, showFigures);
  follow(figure, showDoubts);
  figure.addEventListener("warning", showDoubts);
  figure.addEventListener("error", ({ detail }) => offerBounds([detail.error]));
  figure.addEventListener("ready", () => offerBounds(figure.warnings));

  return h(
    "div",
    { class: "formula-editor" },
    h("h3", {}, h("label", { for: "formula" }, "Your log density")),
    element,
    fault,
    mends,
    doubts,
    walls,
    createConstantSliders(figure),
    h("p", { id: "formula-help", class: "note" }, HELP),
    declarations.element,
    listNotation("Functions", FUNCTIONS),
  );
}
