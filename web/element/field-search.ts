// field="auto": one search at a time, for the scene and the settings in force.

import { withChosenField } from "../api/auto-field.js";
import type { FieldOption } from "../api/types.js";
import { kernelOf } from "../views/dynamics.js";
import type { Scene } from "../views/scene.js";
import { checkSettings, type ViewSettings } from "../views/settings.js";
import { write } from "./readers.js";

interface Search {
  scene: Scene;
  key: string | null;
  lifetime: AbortController;
  outcome?: { field?: FieldOption | undefined; error?: unknown };
}

export class FieldSearch {
  readonly #onSettled: () => void;
  #search: Search | undefined;

  constructor(onSettled: () => void) {
    this.#onSettled = onSettled;
  }

  get pending(): boolean {
    return !!this.#search && !this.#search.outcome;
  }

  /** The settings with the chosen field in its panels, or undefined while the search goes on. */
  fill(scene: Scene, settings: ViewSettings): ViewSettings | undefined {
    const { chosen, fields, seed } = settings;
    if (!chosen) {
      this.cancel();
      return settings;
    }
    // The search starts from the scene's start, so that a drag does not change the field.
    const options = { ...kernelOf(settings, chosen[0]), field: "auto", seed, init: scene.start };
    const key = write(Object.entries(options).sort());
    if (this.#search?.scene !== scene || this.#search.key !== key) {
      this.cancel();
      checkSettings(scene, settings);
      const search: Search = { scene, key, lifetime: new AbortController() };
      const { signal } = search.lifetime;
      this.#search = search;
      withChosenField(scene.model, { ...options, signal })
        .catch((error) => ({ error }))
        .then((outcome) => {
          search.outcome = outcome;
          if (!signal.aborted) this.#onSettled();
        });
    }
    if (!this.#search.outcome) return undefined;
    const { field, error } = this.#search.outcome;
    if (field === undefined) throw error;
    return { ...settings, fields: fields.map((own, i) => (chosen.includes(i) ? field : own)) };
  }

  cancel(): void {
    this.#search?.lifetime.abort();
    this.#search = undefined;
  }
}
