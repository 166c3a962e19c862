// field="auto": one search at a time, for the target and the settings in force.

import { withChosenField } from "../api/auto-field.js";
import type { FieldOption } from "../api/types.js";
import { kernelOf } from "../views/shared/panel.js";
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
    const { chosen, fields, seed } = settings;
    if (!chosen) {
      this.cancel();
      return settings;
    }
    // The search starts from the target's start, so that a drag does not change the field.
    const options = { ...kernelOf(settings, chosen[0]), field: "auto", seed, init: target.start };
    const key = write(Object.entries(options).sort());
    if (this.#search?.target !== target || this.#search.key !== key) {
      this.cancel();
      checkSettings(target, settings);
      const search: Search = { target, key, lifetime: new AbortController() };
      const { signal } = search.lifetime;
      this.#search = search;
      withChosenField(target.model, { ...options, signal })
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
