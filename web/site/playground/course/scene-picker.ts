// The chapters, and the row of the open chapter's scenes.

import { button, h } from "../../dom.js";
import {
  agree,
  attributesOf,
  follow,
  type Playground,
  replaceAttributes,
  TARGET_ATTRIBUTES,
} from "../figure-state.js";
import { hasData } from "../models/figure-data.js";
import { yourData } from "../models/scenes.js";
import { showCaption } from "./caption.js";
import { chapters, openingChapter, scenes } from "./chapters.js";
import { attributesFor, type Scene } from "./scene.js";

const SUBJECT = [...TARGET_ATTRIBUTES, "data", "parse", "view", "algorithm"];

export class ScenePicker {
  readonly #caption: HTMLElement;
  readonly #page: Playground;
  #chosen: Scene | undefined;
  #chapter = openingChapter;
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
    this.#row = h("fieldset", { class: "scenes", "aria-label": "Scenes" }, ...this.#buttons);
    places.chapters.append(
      h("fieldset", { class: "chapters", "aria-label": "Chapters" }, ...this.#tabs),
    );
    places.scenes.append(this.#menu, this.#row);
    follow(page.figure, () => this.#update());
  }

  /** The scene whose target, view and algorithm are on show, though its settings may have changed. */
  get scene(): Scene | undefined {
    const chosen = this.#chosen;
    return chosen && agree(chosen.attributes, attributesOf(this.#page.figure), SUBJECT)
      ? chosen
      : undefined;
  }

  /** Names the scene and leaves the figure alone, as when a link has set it. */
  name(id: string | undefined): void {
    const chosen = scenes.find((scene) => scene.id === id);
    this.#chosen = chosen;
    this.#chapter =
      chapters.find(({ scenes }) => chosen && scenes.includes(chosen)) ?? this.#chapter;
    this.#update();
    // Only the row scrolls, where scrollIntoView would move the page too.
    const shown = chosen && this.#buttons[scenes.indexOf(chosen)];
    const row = this.#row;
    if (shown) row.scrollLeft = shown.offsetLeft - (row.clientWidth - shown.offsetWidth) / 2;
  }

  open(scene: Scene): void {
    const { figure } = this.#page;
    const restarts = this.scene === scene && figure.settings !== undefined;
    replaceAttributes(figure, attributesFor(scene));
    this.name(scene.id);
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

  #update(): void {
    const { scene } = this;
    if (hasData(this.#page.figure)) this.#chapter = yourData;
    for (const [i, each] of this.#buttons.entries()) {
      each.hidden = !this.#chapter.scenes.includes(scenes[i]);
      each.setAttribute("aria-pressed", `${scenes[i] === scene}`);
    }
    const open = chapters.indexOf(this.#chapter);
    for (const [i, tab] of this.#tabs.entries()) tab.setAttribute("aria-current", `${i === open}`);
    this.#menu.selectedIndex = open;
    showCaption(this.#caption, this.#page.figure, scene);
  }
}
