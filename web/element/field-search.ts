// field="auto": one search at a time, for the target and the settings in force.

import type { FieldOption } from "../api/live.js";
import { panelOf } from "../views/shared/panel.js";
import { checkSettings, type ViewSettings } from "../views/shared/settings.js";
import type { FramedTarget } from "../views/target/framed-target.js";
import { write } from "./readers.js";

interface Search {
  target: FramedTarget;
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
  fill(target: FramedTarget, settings: ViewSettings): ViewSettings | undefined {
    const { panels, seed } = settings;
    const asked = panels.find(({ auto }) => auto);
    if (!asked) {
      this.cancel();
      return settings;
    }
    // The search starts from the target's start, so that a drag does not change the field.
    const options = { ...asked.sampler, seed, init: target.start };
    const key = write(options);
    if (this.#search?.target !== target || this.#search.key !== key) {
      this.cancel();
      checkSettings(target, settings);
      const search: Search = { target, key, lifetime: new AbortController() };
      const { signal } = search.lifetime;
      this.#search = search;
      target.model
        .chooseField({ ...options, signal })
        .then((field) => ({ field }))
        .catch((error) => ({ error }))
        .then((outcome) => {
          search.outcome = outcome;
          if (!signal.aborted) this.#onSettled();
        });
    }
    if (!this.#search.outcome) return undefined;
    const { field, error } = this.#search.outcome;
    if (field === undefined) throw error;
    const filled = panels.map((own) => (own.auto ? panelOf({ ...own.sampler, field }, true) : own));
    return { ...settings, panels: filled };
  }

  cancel(): void {
    this.#search?.lifetime.abort();
    this.#search = undefined;
  }
}
