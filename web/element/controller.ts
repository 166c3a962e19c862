// Takes a figure through its life cycle: it loads when seen, follows its options, and sends events.

import { prepareEngine } from "../engine/load.js";
import { finishBeforePrinting } from "../engine/printing.js";
import { TurningView } from "../views/orbit/turning.js";
import type { View, ViewChanges } from "../views/shared/view.js";
import { formulaAtFault, type Key, misspelling, type Options, readOptions } from "./attributes.js";
import { Recordings } from "./capture.js";
import { ChildData } from "./child-data.js";
import { Choices, VALUE_KEYS } from "./choices.js";
import { SlidePacer } from "./constant-sliders.js";
import { Controls } from "./controls.js";
import { create } from "./dom.js";
import { Frame } from "./frame.js";
import { keepKey, onKey } from "./keys.js";
import { LifeCycle } from "./life-cycle.js";
import { customOf } from "./lineup.js";
import { Narrator } from "./narrator.js";
import { PageTheme } from "./page-theme.js";
import { Source } from "./source.js";
import { defaultsFor, Stage } from "./stage.js";
import { adoptStyles } from "./styles.js";
import type { FigureEventMap, MagneticHmcElement } from "./types.js";

export class Controller {
  /** The text of each attribute, or the value of its property. */
  readonly given = new Map<Key, unknown>();
  readonly choices: Choices;
  readonly frame: Frame;
  readonly stage: Stage;
  readonly colors: PageTheme;
  readonly recordings: Recordings;
  /** Whether the reader prefers reduced motion, and has not pressed Play since. */
  reducedMotion = false;
  /** Whether a picture was asked for, so that the figure loads even out of sight. */
  wanted = false;

  readonly #host: MagneticHmcElement;
  readonly #root: ShadowRoot;
  readonly #slot = create("slot");
  readonly #controls: Controls;
  readonly #narrator: Narrator;
  readonly #life = new LifeCycle();
  readonly #known = new Map<Key, [unknown, unknown]>();
  readonly #childData: ChildData;
  readonly #source: Source;
  readonly #pacer = new SlidePacer();
  #isSliding = false;
  #options: Options = {};
  #connection: AbortController | undefined;
  /** The last view that had its first frame. */
  #drawn: View | undefined;
  #seen = false;
  #printing = false;
  #dirty = false;
  /** Whether a view is taking its settings. What listeners change meanwhile must wait. */
  #configuring = false;
  #wasPaused: boolean | undefined;

  constructor(host: MagneticHmcElement) {
    this.#host = host;
    this.#childData = new ChildData(host);
    this.#source = new Source(host, () => this.schedule());
    this.choices = new Choices(host, this.given, () => {
      // A notebook reads `value` before it shows the element.
      if (this.#life.state === "detached") this.#childData.read();
      return this.#read().options;
    });
    const reset = () => this.reset(true);
    this.#controls = new Controls(host, {
      change: (changes) => {
        this.choices.make(changes);
        this.flush();
        this.#tell(changes);
      },
      slide: (isSliding) => {
        if (isSliding !== this.#isSliding) this.schedule();
        this.#isSliding = isSliding;
      },
      reset,
    });
    this.frame = new Frame(this.#controls);
    const { canvas, element } = this.frame;
    this.stage = new Stage(canvas, () => this.schedule());
    this.recordings = new Recordings(canvas);
    this.colors = new PageTheme(host, element, (theme) => this.stage.view?.setTheme(theme));
    this.#narrator = new Narrator(this.stage, () => ({
      ...this.#options,
      failed: !!this.#life.error,
    }));
    element.append(this.#narrator.status, this.colors.probes);
    this.#root = host.attachShadow({ mode: "open" });
    this.#root.append(element, this.#slot);
    canvas.addEventListener("keydown", (event) => onKey(host, event, reset));
    element.addEventListener("keydown", keepKey);
  }

  connect(): void {
    // Learning whether the figure is in sight takes a frame, during which the engine can compile.
    prepareEngine();
    const motion = matchMedia("(prefers-reduced-motion: reduce)");
    if (this.#life.state === "detached") this.reducedMotion = motion.matches;
    this.#life.take("connect");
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
    addEventListener("beforeprint", () => this.#print(true), { signal });
    addEventListener("afterprint", () => this.#print(false), { signal });
    // Only now has the page the paper's width.
    matchMedia("print").addEventListener("change", (paper) => this.#print(paper.matches), {
      signal,
    });
    const visibility = new IntersectionObserver((entries) => {
      this.#seen = entries.at(-1)?.isIntersecting ?? false;
      if (this.#seen) this.colors.refresh();
      this.schedule();
    });
    visibility.observe(this.frame.canvas);
    const resizes = new ResizeObserver(() => this.#showParts());
    resizes.observe(this.frame.element, { box: "border-box" });
    const misspellings = new MutationObserver((records) => {
      if (records.some(({ attributeName }) => misspelling(attributeName ?? ""))) this.schedule();
    });
    misspellings.observe(this.#host, { attributes: true });
    signal.addEventListener("abort", () => {
      visibility.disconnect();
      resizes.disconnect();
      misspellings.disconnect();
    });
    this.#controls.keepInputs(signal);
    this.#childData.watch(() => this.schedule(), signal);
    this.colors.watch(() => this.#seen, signal);
    adoptStyles(this.#root);
    this.frame.arrange(this.#read().options, this.#host.paused === true);
    this.schedule();
  }

  release(): void {
    this.#connection?.abort();
    this.#source.clear();
    this.#pacer.clear();
    this.stage.clear();
    this.recordings.stop();
    this.frame.setEmpty(true);
    this.frame.showError(undefined);
    this.frame.showWarnings([]);
    this.#wasPaused = this.#drawn = undefined;
    this.#seen = this.wanted = this.#printing = this.#isSliding = false;
    this.#life.take("remove");
  }

  /** Changes made together are applied together. */
  schedule(): void {
    if (!this.#dirty) queueMicrotask(() => this.flush());
    this.#dirty = true;
  }

  flush(): void {
    if (!this.#dirty || this.#configuring) return;
    this.#dirty = false;
    if (this.#life.state === "detached") return;
    // <magnetic-hmc /> takes in the rest of its parent, which must show. If text follows, the
    // element was closed, and its children are for browsers that run no script.
    this.#slot.hidden = this.#host.nextSibling instanceof Text;
    // Points that were dragged in one file must not hide the next.
    const isNewFile = this.stage.view && this.#host.src !== this.#options.src;
    if (isNewFile) this.choices.undo((key) => key === "data");
    const { options, error } = this.#read();
    const paused = this.#host.paused === true;
    this.#options = options;
    this.frame.arrange(options, paused);
    this.colors.choose(this.#printing ? "light" : options.theme);
    try {
      const fault = error ?? this.#host.getAttributeNames().map(misspelling).find(Boolean);
      if (fault) throw fault;
      this.#apply(paused);
    } catch (thrown) {
      this.#configuring = false;
      // A slider may already have left the value that failed.
      if (this.#pacer.arrive()) this.schedule();
      else this.#fail("fail", thrown);
    }
    this.#narrator.now();
    const toggled = this.#wasPaused === !paused;
    this.#wasPaused = paused;
    if (toggled) this.#emit(paused ? "pause" : "play", null);
  }

  ready(): Promise<void> {
    this.schedule();
    return this.#life.ready();
  }

  /** Goes back to the beginning, and to the page's data, constants, camera and start of the proposals. */
  reset(isByReader = false): void {
    const { view } = this;
    const changes = this.choices.undo((_, isUndoneByReset) => isUndoneByReset);
    this.#pacer.clear();
    this.stage.freeAxes();
    this.schedule();
    this.flush();
    view.reset();
    if (Object.keys(changes).length > 0) this.#tell(changes, isByReader);
    this.#emit("reset", null);
  }

  /** The view, with all changes so far applied. */
  get view(): View {
    this.flush();
    if (this.stage.view) return this.stage.view;
    const message = "The figure is not ready. Wait for its ready promise or event.";
    throw this.#life.error ?? new DOMException(message, "InvalidStateError");
  }

  #read(): ReturnType<typeof readOptions> {
    const { src } = this.#host;
    const data =
      this.given.get("data") ??
      (src === undefined ? this.#childData.text : this.#source.bytesOf(src));
    return readOptions(new Map(this.given).set("data", data), this.#known);
  }

  #apply(paused: boolean): void {
    const [stage, life] = [this.stage, this.#life];
    const mayLoad = this.#seen || this.wanted || this.#printing || !!stage.view;
    const awaitsFile = this.#source.isAwaited(this.#options);
    if (!stage.view) this.#pacer.clear();
    const options = this.#pacer.pace({ ...this.#options, isSliding: this.#isSliding });
    const loaded =
      !awaitsFile && stage.load(options, mayLoad && !this.#childData.isAwaited(options));
    if (!loaded) {
      // A picture that is out of date holds still until the new one comes, unless it follows a drag.
      stage.view?.[stage.follower && !paused ? "play" : "pause"]();
      life.take("load");
      return;
    }

    const [target, wanted] = loaded;
    const known = target === stage.target && JSON.stringify(stage.warnings);
    this.#configuring = true;
    const outcome = stage.show(target, options, wanted);
    this.#configuring = false;
    const view = stage.view as View;
    const hasNews = known !== JSON.stringify(stage.warnings);
    if (hasNews) this.frame.showWarnings(stage.warnings);
    if (outcome === "opened") this.#mount(view);
    const isNewValue = this.choices.learn(options, stage.sliderValues);
    const hadError = life.error !== undefined;
    const resumes = life.state === "halted" && !paused;
    life.take(outcome || resumes || view !== this.#drawn ? "redraw" : "keep");
    if (!this.#seen) life.take("hide");
    if (this.#pacer.arrive()) this.schedule();
    else life.settle();
    if (life.state === "halted") return;

    view.speed = options.speed ?? 1;
    if (view instanceof TurningView) view.lookFrom(options.camera);
    view.zoomable = options.zoomable ?? false;
    if (outcome && this.reducedMotion) view.showStill();
    if (view.playing === paused || hadError) view[paused ? "pause" : "play"]();
    if (hadError) this.frame.showError(undefined);
    const { settings } = stage;
    const defaults = defaultsFor(options, target);
    const stepSize = stage.fairStep ?? defaults.stepSize;
    if (settings) this.#controls.show(settings, { ...defaults, stepSize }, view.speed);
    this.#showParts();
    this.#controls.showConstants(stage.sliderValues);
    // Draws that listeners hold came from the view that this one replaced.
    if (outcome === "opened") this.#emit("restart", null);
    if (isNewValue) this.#emit("input", null);
    const { warnings } = this.#host;
    if (hasNews && warnings.length > 0) this.#emit("warning", { warnings });
    if (!this.#printing) return;
    // A picture that the reader paused on is printed as it stands.
    if (!paused || view !== this.#drawn) view.showStill();
    view.catchUp();
  }

  #showParts(): void {
    const { hide = [] } = this.#options;
    const leastPlotHeight = this.frame.fit();
    this.stage.view?.setParts(this.#printing ? [...hide, "handles"] : hide, leastPlotHeight);
  }

  #print(begins: boolean): void {
    const { view } = this.stage;
    // A figure that was finished only for the paper goes back to its beginning.
    if (this.#printing && !begins && view !== this.#drawn && !this.reducedMotion) view?.reset();
    this.#printing = begins;
    if (begins && this.#life.state === "loading") finishBeforePrinting();
    this.schedule();
    this.flush();
  }

  #mount(view: View): void {
    this.frame.setEmpty(false);
    if (this.#seen) view.assumeSeen();
    view.setTheme(this.colors.theme);
    view.onDraws = (panels) => this.#emit("draw", { panels });
    view.onRestart = () => this.#emit("restart", null);
    view.onChange = (changes) => this.#onDrag(changes);
    // A view may fail while it takes its settings, and is halted once it has them.
    view.onError = (error) =>
      queueMicrotask(() => {
        if (view !== this.stage.view) return;
        this.#host.pause();
        this.#fail("halt", error);
      });
    view.onFrame = () => {
      this.recordings.update(view, this.colors.theme.page);
      this.#narrator.soon();
      if (this.#life.state !== "drawing") return;
      const isFirst = view !== this.#drawn;
      this.#drawn = view;
      this.#life.take("frame");
      this.#narrator.now();
      // Listeners may change anything, so they run once the frame is over.
      queueMicrotask(() => {
        if (!this.#dirty) this.#life.settle();
        if (isFirst) this.#emit("ready", null);
      });
    };
  }

  #fail(step: "fail" | "halt", thrown: unknown): void {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
    const isNew = error.message !== this.#life.error?.message;
    if (this.stage.view?.playing) this.stage.view.pause();
    this.#life.take(step, error);
    this.#life.settle();
    if (!isNew) return;
    // What a transition throws does not say where it came from.
    const culprit = step === "halt" ? customOf(this.#options)?.name : undefined;
    this.frame.showError(error, formulaAtFault(error, this.#options), culprit);
    this.#emit("error", { error });
  }

  #onDrag({ bounds, ...points }: ViewChanges): void {
    const ranges = bounds && { xRange: bounds.x, yRange: bounds.y };
    const changes = this.choices.make({ ...points, ...ranges });
    this.stage.adopt({ ...this.#options, ...changes });
    this.#tell(changes);
  }

  #tell(changes: Options, isByReader = true): void {
    if (isByReader && VALUE_KEYS.some((key) => key in changes)) this.#emit("input", null);
    this.#emit("change", changes);
  }

  #emit<Type extends keyof FigureEventMap>(
    type: Type,
    detail: FigureEventMap[Type]["detail"],
  ): void {
    const bubbles = type === "input";
    this.#host.dispatchEvent(new CustomEvent(type, { detail, bubbles, composed: bubbles }));
  }
}
