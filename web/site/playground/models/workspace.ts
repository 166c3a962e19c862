// The data and the model's text. Data go to the figure as they load, and a model once it compiles.

import { api } from "../../api.js";
import { button, h } from "../../dom.js";
import { faultInBox, formatCount } from "../../format.js";
import { attributesOf, follow, type Playground, pick, replaceAttributes } from "../figure-state.js";
import { createFormulaBox } from "../formula-box.js";
import { withFittingRivals } from "../sampler/choices.js";
import { columnList, MOST_LISTED } from "./column-list.js";
import { createDataInput, type Loaded } from "./data-input.js";
import { draftModel, likelyPair } from "./draft.js";
import { asColumns, fitsInLink, hasData, heldName, linkedData, setData } from "./figure-data.js";
import { yourData } from "./scenes.js";
import {
  type ColumnFacts,
  type Columns,
  completeRows,
  counted,
  factsOf,
  inModel,
  rowsOf,
  shorten,
  toText,
} from "./table.js";

/** What stays as the model or its data change. The rest is found afresh for the new posterior. */
const KEPT_ALWAYS = ["zoomable", "theme", "seed"];
const KEPT_IN_EDITS = [...KEPT_ALWAYS, "paused", "compare", "algorithm", "speed"];

const withUnixLines = (text: string) => text.replace(/\r\n?/g, "\n");

interface Table {
  name: string;
  columns: Columns;
  facts: ColumnFacts[];
  /** Only if a link can hold it. */
  text: string | undefined;
}

export class Workspace {
  readonly elements: HTMLElement[];
  readonly #page: Playground;
  #table: Table | undefined;
  /** The figure's model and data, as the boxes last knew them. */
  #shown: { formula: string; data: unknown } = { formula: "", data: undefined };
  /** The page's own words, which new data may replace. */
  #drafted = "";
  #isDraft = false;
  /** Whether the chain view stands in, because the model observes nothing for now. */
  #lostFit = false;
  /** Rises with each change, so that work on an earlier one stops. */
  #turn = 0;

  readonly #input;
  readonly #size = h("p", { id: "data-size", class: "note", role: "status" });
  readonly #columns = h("div");
  readonly #response = h("select", { onchange: () => this.#redraft() });
  readonly #predictor = h("select", { onchange: () => this.#redraft() });
  readonly #drafter = h(
    "div",
    { class: "row drafter", hidden: true },
    h("label", { class: "row" }, "Draft a model of", this.#response),
    h("label", { class: "row" }, "by", this.#predictor),
  );
  readonly #editor = createFormulaBox(
    { id: "model", placeholder: "y ~ normal(a + b*x, sigma)", "aria-describedby": "model-fault" },
    () => this.#mark(),
    () => this.#compile(),
  );
  readonly #fault = h("p", { id: "model-fault", class: "note error", role: "status" });
  readonly #mends = h("div", { class: "row mends" });

  constructor(page: Playground, onArrive: () => void) {
    this.#page = page;
    this.#input = createDataInput(onArrive, (loaded) => this.#take(loaded));
    this.elements = [
      ...this.#input.elements,
      this.#size,
      this.#columns,
      h("h3", {}, h("label", { for: "model" }, "Model")),
      this.#drafter,
      this.#editor.element,
      this.#fault,
      this.#mends,
    ];
    follow(page.figure, () => this.#followFigure());
    // After the first, a dragged point changes no attribute.
    page.figure.addEventListener("change", ({ detail }) => {
      if ("data" in detail) void this.#followFigure();
    });
  }

  /** Text in the box that has not reached the figure. */
  get typed(): string {
    const { value } = this.#editor.box;
    return value === this.#shown.formula ? "" : value;
  }

  /** Takes the figure's model and data afresh, and then any text that was typed over the model. */
  async restore(typed = ""): Promise<void> {
    this.#shown = { formula: "\0", data: null };
    await this.#followFigure();
    if (!typed) return;
    this.#editor.box.value = typed;
    await this.#compile(false);
  }

  async #followFigure(): Promise<void> {
    const { figure } = this.#page;
    const given = figure.getAttribute("formula") ?? "";
    const isModel =
      hasData(figure) || (given !== "" && (await api.isModel(given).catch(() => false)));
    // A later call follows the newer formula.
    if (given !== (figure.getAttribute("formula") ?? "")) return;
    const formula = isModel ? withUnixLines(given) : "";
    const data = figure.getAttribute("data") ?? figure.data;
    const before = this.#shown;
    if (formula === before.formula && data === before.data) return;
    const now = { formula, data };
    this.#shown = now;
    if (formula !== before.formula) this.#editor.box.value = formula;
    this.#mark();
    if (data !== before.data) {
      const [text, name = ""] = [linkedData(figure), heldName(figure)];
      this.#input.show(text, name !== "", name || undefined);
      const columns =
        typeof data === "string"
          ? await api.parseData(data).catch(() => undefined)
          : data && asColumns(data as Columns);
      if (this.#shown.data !== data) return;
      this.#setTable(columns && { name, columns, text });
    }
    // The figure has no fault to mark while it follows a drag.
    if (formula !== before.formula || typeof data === "string" || !data) await this.#compile(false);
  }

  #setTable(table: Omit<Table, "facts"> | undefined): void {
    const entries = Object.entries(table?.columns ?? {});
    const facts = entries.slice(0, MOST_LISTED).map(([name, column]) => factsOf(name, column));
    this.#table = table && { ...table, facts };
    this.#columns.replaceChildren(table ? columnList(facts, entries.length) : "");
    this.#size.replaceChildren();
    if (table) {
      const { name, columns, text } = table;
      const size = `${counted(rowsOf(columns), "row")}, ${counted(entries.length, "column")}. `;
      const travel =
        text === undefined
          ? h("strong", {}, "Too large for the link, which holds only the model.")
          : "The link holds them.";
      this.#size.append(name && `${name}: `, size, travel);
    }
    const options = (kinds: string[]) =>
      facts
        .filter(({ name, kind, isFaulty }) => kinds.includes(kind) && !isFaulty && !/`/.test(name))
        .map(({ name }) => h("option", { value: name }, shorten(name)));
    const [y, x] = [this.#response.value, this.#predictor.value];
    const none = (words: string) => h("option", { value: "" }, words);
    this.#response.replaceChildren(none("…"), ...options(["numbers"]));
    this.#predictor.replaceChildren(none("nothing"), ...options(["numbers", "labels"]));
    this.#drafter.hidden = this.#response.length === 1;
    this.#showPair(y, x);
  }

  /** The menus name columns only while the box holds their draft. */
  #showPair(y = this.#response.value, x = this.#predictor.value): void {
    this.#isDraft = this.#editor.box.value === this.#drafted;
    for (const [menu, name] of [
      [this.#response, y],
      [this.#predictor, x],
    ] as const) {
      menu.value = this.#isDraft ? name : "";
      if (menu.selectedIndex < 0) menu.selectedIndex = 0;
    }
    this.#predictor.disabled = this.#response.value === "";
  }

  #take({ name, text, columns, isEdit }: Loaded): void {
    const { box } = this.#editor;
    this.#setTable({ name, columns, text: fitsInLink(text) ? text : undefined });
    const isReady = yourData.scenes.some(({ attributes }) => attributes.formula === box.value);
    // Back can restore a model that was on the figure, but not one that was only typed.
    const isOfOtherData = this.#used().length === 0 && (isReady || !isEdit) && this.typed === "";
    const isStale = isOfOtherData || (this.#isDraft && this.#response.value === "");
    const isNew = !isEdit || isStale || !hasData(this.#page.figure);
    if (isStale || box.value.trim() === "" || (!isEdit && (isReady || this.#isDraft))) {
      const chosen = [this.#response.value, this.#predictor.value];
      const [y, x] = chosen.every(Boolean) ? chosen : likelyPair(columns, this.#table?.facts ?? []);
      if (y === undefined) {
        this.#mark(new Error("No column holds only numbers, so there is nothing to fit yet."));
        return;
      }
      this.#draft(y, x);
    }
    this.#send(isNew, isNew ? "fit" : undefined);
    // In a task of its own, since the figure is opening the same model in this one.
    setTimeout(async () => {
      await this.#compile(false);
      if (!isEdit && this.#mends.hasChildNodes()) this.#mends.scrollIntoView({ block: "nearest" });
    });
  }

  #used(): ColumnFacts[] {
    const code = this.#editor.box.value.replace(/(`[^`]*`)|#.*/g, "$1");
    const words = new Set(code.match(/`[^`]*`|[\p{L}_][\p{L}\d_.]*/gu));
    const facts = this.#table?.facts ?? [];
    return facts.filter(({ name }) => words.has(name) || words.has(`\`${name}\``));
  }

  #draft(y: string, x: string | undefined): void {
    this.#drafted = draftModel(this.#table?.columns ?? {}, y, x && x !== y ? x : undefined);
    this.#editor.box.value = this.#drafted;
    this.#showPair(y, x === y ? "" : (x ?? ""));
    this.#mark();
  }

  #redraft(): void {
    if (this.#response.value === "") return;
    const y = this.#response.value;
    const { columns = {}, facts = [] } = this.#table ?? {};
    const others = facts.filter(({ name }) => name !== y);
    const isFirst = this.#predictor.disabled;
    this.#draft(y, isFirst ? likelyPair(columns, others).findLast(Boolean) : this.#predictor.value);
    this.#send(true, "fit");
    void this.#compile(false);
  }

  /** Puts the box's model, and the table, on the figure. `isStep` makes it a step for Back. */
  #send(isStep: boolean, view = this.#page.figure.view as string | undefined): void {
    const { figure, choose } = this.#page;
    const [table, formula] = [this.#table, this.#editor.box.value];
    const kept = {
      ...pick(attributesOf(figure), isStep ? KEPT_ALWAYS : KEPT_IN_EDITS),
      ...(!isStep && figure.steps === "nuts" && { steps: "nuts" }),
      ...(!isStep && figure.field === 0 && { field: "0" }),
    };
    const isFlat = view !== undefined && view !== "particle" && view !== "landscape";
    const change = () => {
      replaceAttributes(figure, withFittingRivals({ ...kept, formula, ...(isFlat && { view }) }));
      if (table) setData(figure, table.text ?? table.columns, table.name || "the data");
      this.#shown = { formula, data: figure.getAttribute("data") ?? figure.data };
    };
    if (isStep) choose(change);
    else change();
  }

  #mark(error?: unknown): void {
    this.#turn++;
    this.#editor.underline(error);
    this.#fault.textContent = faultInBox(error);
    this.#mends.replaceChildren();
    this.#showPair();
  }

  async #compile(sends = true): Promise<void> {
    const formula = this.#editor.box.value;
    if (formula.trim() === "") return this.#mark();
    const thisTurn = ++this.#turn;
    try {
      if (!(await api.isModel(formula))) {
        throw new Error('A model needs a "~", as in y ~ normal(mu, 1); mu ~ normal(0, 10).');
      }
      const { observations = [] } = await api.describe({ formula, data: this.#table?.columns });
      if (this.#turn !== thisTurn) return;
      this.#mark();
      if (!sends || formula === this.#shown.formula) return;
      const { view = "chain" } = this.#page.figure;
      const isNew = this.#shown.formula === "";
      const wanted = isNew || (this.#lostFit && view === "chain") ? "fit" : view;
      this.#lostFit = wanted === "fit" && observations.length === 0;
      this.#send(isNew, this.#lostFit ? "chain" : wanted);
    } catch (error) {
      if (this.#turn !== thisTurn) return;
      this.#mark(error);
      const { place } = Object(error);
      if (place) this.#offerCompleteRows(formula.slice(place.start, place.end));
    }
  }

  /** No row is dropped unless the reader asks. */
  /** Offers to drop incomplete rows, if the text at fault names a column that has gaps. */
  #offerCompleteRows(atFault: string): void {
    const table = this.#table;
    const gaps = this.#used().flatMap(({ name, missing }) => (missing > 0 ? [name] : []));
    if (!table || !gaps.some((name) => atFault === name || atFault === inModel(name))) return;
    const columns = completeRows(table.columns, gaps);
    const dropped = rowsOf(table.columns) - rowsOf(columns);
    if (dropped === 0 || rowsOf(columns) === 0) return;
    const onclick = () => {
      const written = rowsOf(columns) * table.facts.length < 20_000 ? toText(columns) : undefined;
      const name = `${table.name || "The data"}, less ${counted(dropped, "row")}`;
      this.#input.show(written, written === undefined, name);
      this.#setTable({ name, columns, text: written && fitsInLink(written) ? written : undefined });
      this.#send(true, "fit");
      void this.#compile(false);
    };
    const rows = dropped === 1 ? "the row" : `the ${formatCount(dropped)} rows`;
    const label = `Leave out ${rows} with no ${gaps.map(inModel).join(" or ").replaceAll("`", "")}`;
    this.#mends.replaceChildren(button(label, onclick));
  }
}
