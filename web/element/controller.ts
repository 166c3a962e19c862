// The life of a figure: it loads when seen, follows its options, and reports what happens.

import { MhmcError } from "../engine/errors.js";
import type { View, ViewChanges } from "../views/shared/view.js";
import { formulaAtFault, type Key, misspelling, type Options, readOptions } from "./attributes.js";
import { Recordings } from "./capture.js";
import { Controls } from "./controls.js";
import { FieldSearch } from "./field-search.js";
import { Frame } from "./frame.js";
import { PageTheme } from "./page-theme.js";
import { Stage, sameKey, settingsFor, suggestionFor, TargetRequest, targetKey } from "./stage.js";
import { adoptStyles } from "./styles.js";
import type { FigureEventMap, MagneticHmcElement } from "./types.js";

const DESCRIPTION_MILLISECONDS = 400;

export class Controller {
  /** The text of each attribute, or the value of its property. */
  readonly given = new Map<Key, unknown>();
  readonly frame: Frame;
  readonly stage: Stage;
  readonly colors: PageTheme;
  readonly recordings: Recordings;
  /** Whether the reader prefers reduced motion, and has not pressed Play since. */
  reducedMotion = false;

  readonly #host: MagneticHmcElement;
  readonly #root: ShadowRoot;
  readonly #controls: Controls;
  #options: Options = {};
  #connection: AbortController | undefined;
  #request: TargetRequest | undefined;
  readonly #search = new FieldSearch(() => this.schedule());
  #error: Error | undefined;
  #waiting: { resolve(): void; reject(error: Error): void }[] = [];
  /** What is left to do before the present options are on show. */
  #awaited: "target" | "first frame" | "frame" | undefined = "target";
  #seen = false;
  #dirty = false;
  /** Whether the view failed while it ran. Its message stays until it plays or changes. */
  #halted = false;
  #wasPaused: boolean | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(host: MagneticHmcElement) {
    this.#host = host;
    this.#controls = new Controls(host, (changes) => {
      Object.assign(host, changes);
      this.flush();
      this.#emit("change", changes);
    });
    this.frame = new Frame(this.#controls);
    const { canvas, element } = this.frame;
    this.stage = new Stage(canvas);
    this.recordings = new Recordings(canvas);
    this.colors = new PageTheme(host, element);
    element.append(this.colors.probes);
    this.#root = host.attachShadow({ mode: "open" });
    this.#root.append(element);
    canvas.addEventListener("keydown", (event) => this.#onKey(event));
  }

  connect(): void {
    const motion = matchMedia("(prefers-reduced-motion: reduce)");
    if (!this.#connection) this.reducedMotion = motion.matches;
    // A move keeps the figure, but the page round it may differ.
    this.#connection?.abort();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    const onMotion = () => {
      this.reducedMotion = motion.matches;
      if (this.reducedMotion) this.stage.view?.showStill();
      this.schedule();
    };
    motion.addEventListener("change", onMotion, { signal });
    const sightings = new IntersectionObserver((entries) => {
      this.#seen = entries.at(-1)?.isIntersecting ?? false;
      if (this.#seen) this.#followTheme();
      this.schedule();
    });
    sightings.observe(this.frame.canvas);
    const strays = new MutationObserver((records) => {
      if (records.some(({ attributeName }) => misspelling(attributeName ?? ""))) this.schedule();
    });
    strays.observe(this.#host, { attributes: true });
    signal.addEventListener("abort", () => {
      sightings.disconnect();
      strays.disconnect();
    });
    this.colors.watch(() => this.#seen && this.#followTheme(), signal);
    adoptStyles(this.#root);
    this.frame.arrange(readOptions(this.given).options, this.#host.paused === true);
    this.schedule();
  }

  release(): void {
    this.#connection?.abort();
    this.#search.cancel();
    this.#request?.cancel(this.stage);
    this.stage.clear();
    this.recordings.stop();
    this.frame.setEmpty(true);
    this.frame.showError(undefined);
    this.frame.showWarnings([]);
    clearTimeout(this.#timer);
    this.#connection = this.#request = this.#error = this.#timer = this.#wasPaused = undefined;
    this.#awaited = "target";
    this.#seen = false;
    const error = new MhmcError("disposed", "The element was removed before it was ready.");
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }

  /** Changes made together are applied together. */
  schedule(): void {
    if (!this.#dirty) queueMicrotask(() => this.flush());
    this.#dirty = true;
  }

  flush(): void {
    if (!this.#dirty) return;
    this.#dirty = false;
    if (!this.#connection) return;
    const { options, error } = readOptions(this.given);
    const paused = this.#host.paused === true;
    const isNewTheme = options.theme !== this.#options.theme;
    this.#options = options;
    this.frame.arrange(options, paused);
    if (isNewTheme) this.#followTheme();
    try {
      const fault = error ?? this.#host.getAttributeNames().map(misspelling).find(Boolean);
      if (fault) throw fault;
      this.#apply(paused);
    } catch (thrown) {
      this.#fail(thrown);
    }
    this.#narrate();
    const toggled = this.#wasPaused === !paused;
    this.#wasPaused = paused;
    if (toggled) this.#emit(paused ? "pause" : "play", null);
  }

  ready(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.schedule();
    });
  }

  /** The view, with all changes so far applied. */
  get view(): View {
    this.flush();
    if (this.stage.view) return this.stage.view;
    const message = "The figure is not ready. Wait for its ready promise or event.";
    throw this.#error ?? new DOMException(message, "InvalidStateError");
  }

  #apply(paused: boolean): void {
    const { stage } = this;
    const options = this.#options;
    const key = targetKey(options);
    if (!sameKey(key, this.#request?.key)) {
      this.#search.cancel();
      this.#request?.cancel(stage);
      this.#request = this.#seen
        ? new TargetRequest(key, options, () => this.schedule())
        : undefined;
      this.#awaited = "target";
    }
    if (this.#request?.failure) throw this.#request.failure.error;
    const target = this.#request?.target;
    const wanted = target && this.#search.fill(target, settingsFor(options, target));
    if (!target || !wanted) {
      // A picture that is out of date holds still until the new one comes.
      stage.view?.pause();
      return;
    }

    const isNewTarget = target !== stage.target;
    const outcome = stage.show(target, options, wanted);
    if (isNewTarget) this.frame.showWarnings(target.warnings);
    const view = stage.view as View;
    if (outcome === "opened") this.#mount(view);
    else if (outcome && this.#seen) this.#awaited ??= "frame";
    if (this.#awaited === "frame" && !this.#seen) this.#awaited = undefined;
    this.#halted &&= paused && !outcome;
    if (this.#halted && this.#error) throw this.#error;
    view.speed = options.speed ?? 1;
    view.zoomable = options.zoomable ?? false;
    if (outcome && this.reducedMotion) view.showStill();
    if (view.playing === paused || this.#error) view[paused ? "pause" : "play"]();
    if (this.#error) this.frame.showError(undefined);
    this.#error = undefined;
    const { settings } = stage;
    if (settings) this.#controls.show(settings, suggestionFor(options, target), view.speed);
    if (!this.#awaited) this.#settle();
    // Draws that listeners hold came from the view that this one replaced.
    if (outcome === "opened") this.#emit("restart", null);
    const { warnings } = this.#host;
    if (isNewTarget && warnings.length > 0) this.#emit("warning", { warnings });
  }

  #mount(view: View): void {
    this.#awaited = "first frame";
    this.frame.setEmpty(false);
    view.setTheme(this.colors.theme);
    view.onDraws = (panels) => this.#emit("draw", { panels });
    view.onRestart = () => this.#emit("restart", null);
    view.onChange = (changes) => this.#onDrag(changes);
    view.onError = (error) => {
      this.#host.pause();
      this.#fail(error);
      this.#halted = true;
    };
    view.onFrame = () => {
      const awaited = this.#awaited;
      this.recordings.update(this.colors.theme.page);
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        this.#narrate();
      }, DESCRIPTION_MILLISECONDS);
      if (!awaited || awaited === "target" || this.#error) return;
      this.#awaited = undefined;
      this.#narrate();
      // Listeners may change anything, so they run once the frame is over.
      queueMicrotask(() => {
        if (!this.#awaited && !this.#dirty) this.#settle();
        if (awaited === "first frame") this.#emit("ready", null);
      });
    };
  }

  #settle(): void {
    if (this.#search.pending) return;
    for (const { resolve } of this.#waiting.splice(0)) resolve();
  }

  #fail(thrown: unknown): void {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
    const isNew = error.message !== this.#error?.message;
    this.#error = error;
    this.#halted &&= !isNew;
    if (this.stage.view?.playing) this.stage.view.pause();
    for (const { reject } of this.#waiting.splice(0)) reject(error);
    if (!isNew) return;
    this.frame.showError(error, formulaAtFault(error, this.#options));
    this.#emit("error", { error });
  }

  #followTheme(): void {
    if (this.colors.refresh(this.#options.theme)) this.stage.view?.setTheme(this.colors.theme);
  }

  #narrate(): void {
    const { view, settings } = this.stage;
    const { alt, view: name = "chain" } = this.#options;
    const axes = settings ? `, over ${settings.coordinates.join(" and ")}` : "";
    const state = view && !this.#error ? view.describe() : "";
    const announce = !view?.playing && this.#root.activeElement !== null;
    this.frame.describe(alt ?? `Hamiltonian Monte Carlo, ${name} view${axes}.`, state, announce);
  }

  #onDrag({ bounds, ...points }: ViewChanges): void {
    const changes: Options = { ...points, ...(bounds && { xRange: bounds.x, yRange: bounds.y }) };
    Object.assign(this.#host, changes);
    this.stage.adopt({ ...this.#options, ...changes });
    this.#emit("change", changes);
  }

  #onKey(event: KeyboardEvent): void {
    const host = this.#host;
    const action = {
      " ": () => (host.paused ? host.play() : host.pause()),
      ".": () => host.step(),
      r: () => host.reset(),
    }[event.key];
    if (!action || !this.stage.view || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  #emit<Type extends keyof FigureEventMap>(
    type: Type,
    detail: FigureEventMap[Type]["detail"],
  ): void {
    this.#host.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
