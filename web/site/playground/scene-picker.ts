// The row of scenes, and the caption, which claims a scene only while the figure shows it.

import type { TargetName } from "../api.js";
import { type Child, h } from "../dom.js";
import {
  type Attributes,
  agree,
  attributesOf,
  builtInName,
  type Figure,
  follow,
  type Playground,
  replaceAttributes,
  SAMPLER_ATTRIBUTES,
  TARGET_ATTRIBUTES,
} from "./figure-state.js";
import { type Scene, scenes } from "./scenes.js";
import { exhibits, readyFormulas } from "./target/exhibits.js";
import { viewOf } from "./view-bar.js";

const SUBJECT = [...TARGET_ATTRIBUTES, "view"];
const DYNAMICS = [...SAMPLER_ATTRIBUTES, "compare"];

const attributesFor = (scene: Scene): Attributes => ({
  ...(!scene.alone && { compare: "" }),
  zoomable: "",
  ...scene.attributes,
});

function targetCaption(figure: Figure): string {
  const name = builtInName(figure);
  if (name === "gaussian" && figure.view === "particle") return "";
  // A target with options of its own is not the one that the exhibit describes.
  if (name)
    return typeof figure.target === "object" ? "" : (exhibits[name as TargetName]?.caption ?? "");
  return readyFormulas.find(({ formula }) => formula === figure.formula)?.caption ?? "";
}

export class ScenePicker {
  readonly #caption: HTMLElement;
  readonly #page: Playground;
  #chosen: Scene | undefined;
  readonly #buttons: HTMLElement[];

  constructor(container: HTMLElement, caption: HTMLElement, page: Playground) {
    this.#caption = caption;
    this.#page = page;
    this.#buttons = scenes.map((scene) =>
      h("button", { type: "button", onclick: () => this.choose(scene) }, scene.label),
    );
    container.append(h("fieldset", { class: "scenes", "aria-label": "Scenes" }, ...this.#buttons));
    follow(page.figure, () => this.#update());
  }

  /** The scene whose target and view are on show, though its settings may have been changed. */
  get scene(): Scene | undefined {
    const chosen = this.#chosen;
    return chosen && agree(chosen.attributes, attributesOf(this.#page.figure), SUBJECT)
      ? chosen
      : undefined;
  }

  /** Names the scene and leaves the figure alone, as when a link has set it. */
  name(id: string | undefined): void {
    this.#chosen = scenes.find((scene) => scene.id === id);
    this.#update();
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

  choose(scene: Scene): void {
    this.#page.choose(() => this.open(scene));
  }

  #update(): void {
    const { scene } = this;
    const caption = this.#caption;
    const { figure } = this.#page;
    this.#buttons.forEach((button, i) => {
      button.setAttribute("aria-pressed", `${scenes[i] === scene}`);
    });
    const isAltered = scene && !agree(attributesFor(scene), attributesOf(figure), DYNAMICS);
    const parts: Child[] = [
      isAltered && h("em", {}, "Before your changes: "),
      h("strong", {}, scene?.watch ?? viewOf(figure)?.watch ?? ""),
      ` ${scene?.more ?? targetCaption(figure)}`,
    ];
    const words = h("span", {}, ...parts);
    // A screen reader speaks every replacement.
    if (words.textContent !== caption.textContent) caption.replaceChildren(words);
  }
}
