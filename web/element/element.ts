// The <magnetic-hmc> element's public face: attributes, their properties, and methods.

import type { CustomSampler } from "../api/custom-types.js";
import { isPlain, isRecord } from "../api/options/values.js";
import type { Warning } from "../api/warning-types.js";
import { toSvg } from "../draw/svg-surface.js";
import { refusal } from "../engine/errors.js";
import { OrbitView } from "../views/orbit/orbit-view.js";
import { ATTRIBUTES, attributeOf, isFlag, KEYS, type Key, readOption } from "./attributes.js";
import { captioned, type Picture } from "./caption.js";
import { printRatio, toPng } from "./capture.js";
import { Controller } from "./controller.js";
import { flag, oneOf, write } from "./readers.js";
import type { FigureSettings, FigureSnapshot, FigureValue, MagneticHmcElement } from "./types.js";

const TAG = "magnetic-hmc";
const readUnit = oneOf(["draw", "leapfrog"] as const);

/** Data are compared by identity, and may be edited and set again. */
function renewed(key: Key, value: unknown): unknown {
  const copy = (data: unknown) =>
    Array.isArray(data) ? [...data] : isRecord(data) && isPlain(data) ? { ...data } : data;
  const { formula, data } = Object(value);
  if (key === "target" && formula) return { ...(value as object), data: copy(data) };
  return key === "data" ? copy(value) : value;
}

/** Does nothing on a server, which has no HTMLElement to extend, or if the tag is taken. */
export function defineElement(): void {
  if (typeof customElements === "undefined" || customElements.get(TAG)) return;

  class MagneticHmc extends HTMLElement {
    static observedAttributes = ATTRIBUTES;
    declare paused: boolean;
    readonly #controller = new Controller(this as unknown as MagneticHmcElement);

    static {
      for (const key of KEYS) {
        Object.defineProperty(MagneticHmc.prototype, key, {
          configurable: true,
          enumerable: true,
          get(this: MagneticHmc) {
            return this.#get(key);
          },
          set(this: MagneticHmc, value: unknown) {
            this.#set(key, value);
          },
        });
      }
    }

    connectedCallback(): void {
      // Properties that were set before the element was defined hide its accessors.
      for (const key of [...KEYS, "value"].filter((each) => Object.hasOwn(this, each))) {
        const value = Reflect.get(this, key);
        Reflect.deleteProperty(this, key);
        Reflect.set(this, key, value);
      }
      this.#controller.connect();
    }

    disconnectedCallback(): void {
      // A move is a removal and an insertion, one straight after the other.
      queueMicrotask(() => this.isConnected || this.#controller.release());
    }

    attributeChangedCallback(name: string, _old: string | null, text: string | null): void {
      this.#controller.given.set(KEYS[ATTRIBUTES.indexOf(name)], text);
      this.#controller.schedule();
    }

    get ready(): Promise<void> {
      const promise = this.#controller.ready();
      // Debuggers and frameworks read properties without handling them.
      promise.catch(() => {});
      return promise;
    }

    get settings(): FigureSettings<CustomSampler> | undefined {
      this.#controller.flush();
      return this.#controller.stage.settings;
    }

    get value(): FigureValue {
      return this.#controller.choices.value;
    }

    set value(value: unknown) {
      this.#controller.choices.value = value;
    }

    get warnings(): Warning[] {
      return structuredClone(this.#controller.stage.warnings);
    }

    play(): void {
      this.#controller.reducedMotion = false;
      this.paused = false;
      this.#controller.flush();
    }

    pause(): void {
      this.paused = true;
      this.#controller.flush();
    }

    step(unit?: unknown): void {
      const chosen = unit === undefined ? unit : readUnit(unit, "The unit of step()");
      this.pause();
      this.#controller.view.step(chosen);
    }

    reset(): void {
      this.#controller.reset();
    }

    finish(): void {
      this.pause();
      this.#controller.view.showStill();
    }

    reverse({ flipField = true } = {}): void {
      const { view, reducedMotion } = this.#controller;
      if (!(view instanceof OrbitView)) {
        throw refusal('reverse() needs view="trajectory", "particle" or "landscape".');
      }
      view.reverse({ flipField: flag(flipField, "flipField") });
      if (reducedMotion) view.showStill();
      this.#controller.schedule();
    }

    snapshot(): FigureSnapshot<CustomSampler>[] {
      return this.#controller.stage.snapshot(this.#controller.view);
    }

    toSvg(): string {
      const picture = this.#picture();
      return toSvg(picture, picture.width, picture.height, this.#controller.colors.theme);
    }

    async toPng(): Promise<Blob> {
      if (!this.isConnected) {
        const message = "The figure is in no page, so it has no size. Append it first.";
        throw new DOMException(message, "InvalidStateError");
      }
      this.#controller.wanted = true;
      await this.ready;
      const { view, colors } = this.#controller;
      const isSharp = await view.sharpen(printRatio(this.#picture()));
      // The view may have been replaced meanwhile.
      return isSharp ? toPng(this.#picture(), colors.theme.page) : this.toPng();
    }

    captureStream(frameRate?: number): MediaStream {
      const { recordings, stage, colors } = this.#controller;
      return recordings.start(stage.view, colors.theme.page, frameRate);
    }

    #picture(): Picture {
      const { view, frame, stage, colors } = this.#controller;
      return captioned(view, frame.canvas, stage.sliderValues, colors.theme);
    }

    #get(key: Key): unknown {
      const { given, reducedMotion } = this.#controller;
      if (key === "paused" && reducedMotion) return true;
      try {
        return readOption(key, given.get(key)) ?? (isFlag(key) ? false : undefined);
      } catch {
        // The figure shows what is wrong with it.
        return given.get(key);
      }
    }

    #set(key: Key, value: unknown): void {
      const isUnwritten = (key === "data" || key === "algorithm") && typeof value !== "string";
      const text = isUnwritten ? null : write(value);
      if (text === null) this.removeAttribute(attributeOf(key));
      else this.setAttribute(attributeOf(key), text);
      // Text is a copy, so an array may be edited and set again. A callback has no text.
      this.#controller.given.set(key, text ?? renewed(key, value));
      this.#controller.schedule();
    }
  }

  customElements.define(TAG, MagneticHmc);
}
