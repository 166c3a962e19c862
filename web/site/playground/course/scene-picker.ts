// The chapters, and the row of the open chapter's scenes.

import { button, h } from "../../dom.js";
import { agree, TARGET_ATTRIBUTES } from "../figure-state.js";
import { hasData } from "../models/figure-data.js";
import { yourData } from "../models/scenes.js";
import type { PageValue, Playground } from "../store.js";
import { showCaption } from "./caption.js";
import { chapters, openingChapter, scenes } from "./chapters.js";
import { attributesFor, type Chapter, type Scene } from "./scene.js";

const SUBJECT = [...TARGET_ATTRIBUTES, "data", "parse", "prior", "view", "algorithm"];

export class ScenePicker {
  readonly #caption: HTMLElement;
  readonly #page: Playground;
  /** The id of the scene that was last chosen. */
  readonly #id: PageValue;
  readonly #row: HTMLElement;
  readonly #buttons = scenes.map((scene) => button(scene.label, () => this.choose(scene)));
  readonly #tabs = chapters.map(({ label, scenes }) => button(label, () => this.choose(scenes[0])));
  /** Stands in for the tabs where they do not fit. */
  readonly #menu = h(
    "select",
    {
      "aria-label": "Chapter",
      onchange: () => this.choose(chapters[this.#menu.selectedIndex].scenes[0]),
    },
    ...chapters.map(({ label }) => h("option", {}, label)),
  ) as HTMLSelectElement;

  constructor(places: Record<"chapters" | "scenes" | "caption", HTMLElement>, page: Playground) {
    this.#caption = places.caption;
    this.#page = page;
    this.#id = page.value("scene", { accepts: (text) => scenes.some(({ id }) => id === text) });
    this.#row = h("fieldset", { class: "scenes", "aria-label": "Scenes" }, ...this.#buttons);
    places.chapters.append(
      h("fieldset", { class: "chapters", "aria-label": "Chapters" }, ...this.#tabs),
    );
    places.scenes.append(this.#menu, this.#row);
    page.follow(() => this.#update());
    this.#id.follow(() => this.#scrollToChosen());
  }

  get #chosen(): Scene | undefined {
    return scenes.find(({ id }) => id === this.#id.get());
  }

  /** The scene whose target, view and algorithm are on show, though its settings may have changed. */
  get #shown(): Scene | undefined {
    const chosen = this.#chosen;
    return chosen && agree(chosen.attributes, this.#page.attributes, SUBJECT) ? chosen : undefined;
  }

  get #chapter(): Chapter {
    if (hasData(this.#page.figure)) return yourData;
    const chosen = this.#chosen;
    return chapters.find(({ scenes }) => chosen && scenes.includes(chosen)) ?? openingChapter;
  }

  open(scene: Scene): void {
    const { figure } = this.#page;
    const restarts = this.#shown === scene && figure.settings !== undefined;
    this.#page.startAfresh(attributesFor(scene));
    this.#id.set(scene.id);
    // The figure itself shows any error.
    if (restarts)
      figure.ready.then(
        () => figure.paused || figure.reset(),
        () => {},
      );
  }

  choose(scene: Scene | undefined): void {
    if (scene) this.#page.choose(() => this.open(scene));
  }

  chooseInChapter(index: number): void {
    this.choose(this.#chapter.scenes[index]);
  }

  /** Goes through the whole course, from the scene that was last chosen. */
  move(by: 1 | -1): void {
    const from = this.#chosen;
    this.choose(from ? scenes[scenes.indexOf(from) + by] : this.#chapter.scenes[0]);
  }

  /** Only the row scrolls, where scrollIntoView would move the page too. */
  #scrollToChosen(): void {
    const [chosen, row] = [this.#chosen, this.#row];
    const shown = chosen && this.#buttons[scenes.indexOf(chosen)];
    if (shown) row.scrollLeft = shown.offsetLeft - (row.clientWidth - shown.offsetWidth) / 2;
  }

  #update(): void {
    const [scene, chapter] = [this.#shown, this.#chapter];
    for (const [i, each] of this.#buttons.entries()) {
      each.hidden = !chapter.scenes.includes(scenes[i]);
      each.setAttribute("aria-pressed", `${scenes[i] === scene}`);
    }
    const open = chapters.indexOf(chapter);
    for (const [i, tab] of this.#tabs.entries()) tab.setAttribute("aria-current", `${i === open}`);
    this.#menu.selectedIndex = open;
    showCaption(this.#caption, this.#page, scene);
  }
}
