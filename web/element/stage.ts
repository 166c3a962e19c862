// Owns the framed target and the view, and remakes only those that new options put out of date.

import {
  type CustomSampler,
  type FieldOption,
  type LiveTarget,
  openTarget,
  refusal,
  type Warning,
} from "../api/live.js";
import { suggest } from "../api/options/suggest.js";
import type { Bounds } from "../draw/viewport.js";
import { show } from "../engine/show.js";
import { ChainView } from "../views/chain/chain-view.js";
import { DensityView } from "../views/density/density-view.js";
import { FitView } from "../views/fit/fit-view.js";
import { LandscapeView } from "../views/orbit/landscape-view.js";
import { PARTICLE_DEFAULTS, ParticleView } from "../views/orbit/particle-view.js";
import { TrajectoryView } from "../views/orbit/trajectory-view.js";
import { ProposalsView } from "../views/proposals/proposals-view.js";
import { type FairStep, findFairStep } from "../views/shared/fair-step.js";
import { optionsOf } from "../views/shared/panel.js";
import { checkSettings, type ViewSettings } from "../views/shared/settings.js";
import type { View } from "../views/shared/view.js";
import { FramedTarget } from "../views/target/framed-target.js";
import { type Options, optionsFor, showsOnlyData, targetOf, vectorOf } from "./attributes.js";
import { type Asked, checkSliders, explainSliders, isSlide } from "./constant-sliders.js";
import { checkLineup, customOf, type Entry, isHmc, lineupOf, runsChains } from "./lineup.js";
import { refuse, write } from "./readers.js";
import { Task } from "./task.js";
import { panelsFor, pilotOf, type Tuning } from "./tuning.js";
import type { FigureSettings, FigureSnapshot, ViewName } from "./types.js";

type ViewClass = new (
  canvas: HTMLCanvasElement,
  target: FramedTarget,
  settings: ViewSettings,
) => View;

const VIEWS: Record<ViewName, ViewClass> = {
  chain: ChainView,
  trajectory: TrajectoryView,
  proposals: ProposalsView,
  particle: ParticleView,
  landscape: LandscapeView,
  density: DensityView,
  fit: FitView,
};

/** Its first few kicks are strong, so the first trajectories are large enough to follow. */
const DEFAULT_SEED = 8;
/** Dragged data are framed once they have rested this long. */
const REST_MILLISECONDS = 200;

function coordinatesOf(live: LiveTarget, { coordinates, view, marks }: Options) {
  const { names, dimension, structure } = live;
  const isSpatial = view === "particle";
  const needed = isSpatial ? 3 : view === "landscape" ? 2 : 1;
  if (dimension < needed) {
    const message = `view="${view}" needs ${needed} coordinates, and the target has ${dimension}.`;
    throw refusal(`${message} Leave out the target, or add a coordinate.`, { option: "view" });
  }
  if (!coordinates) return undefined;
  const count = isSpatial ? 3 : Math.min(2, dimension);
  const marksPlane = view === "proposals" && (marks ?? "points") !== "points";
  const needsPlane = marksPlane || view === "trajectory" || view === "landscape";
  if (coordinates.length === 1 && count === 2) {
    const cause = marksPlane ? `marks="${marks}"` : `view="${view}"`;
    const remedy = `${cause} draws in a plane, so give two names, such as "${names.slice(0, 2).join(" ")}".`;
    if (needsPlane) throw refuse("coordinates", coordinates[0], remedy);
  } else if (coordinates.length !== count || new Set(coordinates).size !== count) {
    const remedy = `Give ${count === 2 && !needsPlane ? "one name or " : ""}${count} different names, such as "${names.slice(0, count).join(" ")}".`;
    throw refuse("coordinates", coordinates.join(" "), remedy);
  }
  return coordinates.map((name) => {
    if (!names.includes(name)) {
      const { remedy, ...details } = suggest(name, names);
      const rule = `Only ${structure ? "a model's parameters" : "the target's coordinates"} can be plotted.`;
      const isQuantity = structure && !details.suggestion;
      const other = isQuantity ? " For other quantities, call sample() and then fit.derive()." : "";
      const message = `coordinates names ${show(name)}. ${rule} ${remedy}${other}`;
      throw refusal(message, { option: "coordinates", ...details });
    }
    return names.indexOf(name);
  });
}

export type Defaults = Omit<FramedTarget["suggested"], "field"> & {
  field: FieldOption;
} & Pick<ViewSettings, "position" | "momentum">;

export function defaultsFor(options: Options, target: FramedTarget): Defaults {
  const { target: gaussian, ...spiral } = PARTICLE_DEFAULTS;
  const { view, field = spiral.field } = options;
  const suits =
    view === "particle" && vectorOf(field) && write(targetOf(options)) === write(gaussian);
  return suits ? spiral : target.suggested;
}

/** The panels' samplers, with the F that the target suggests. */
function entriesFor(options: Options, target: FramedTarget): Entry[] {
  const { field, preconditioner } = defaultsFor(options, target);
  const scaled = options.mass ? options : { ...(preconditioner && { preconditioner }), ...options };
  // One coordinate has no field, so bare `compare` would show plain HMC twice.
  const { compare, tempering, persistence, adaptiveSteps } = options;
  const isPlain = isHmc(options) && !tempering && !persistence && !adaptiveSteps;
  const repeats = target.dimension === 1 && compare === true && isPlain;
  if (options.view !== "density")
    return lineupOf(repeats ? { ...scaled, compare: false } : scaled, field);
  return lineupOf({ ...scaled, compare: false }, field).slice(-1);
}

const rangesOf = ({ xRange: x, yRange: y }: Options): Partial<Bounds> | undefined =>
  (x || y) && { ...(x && { x: [...x] }), ...(y && { y: [...y] }) };

/** Those of the parameters' plane, unless they go to the data's plot. */
const planeRangesOf = (options: Options) =>
  showsOnlyData(options) ? undefined : rangesOf(options);

/** Fills in what the options leave out. `auto` is the field that a search chose. */
function settingsFor(
  options: Options,
  target: FramedTarget,
  tuning: Tuning,
  auto: FieldOption = 0,
): ViewSettings {
  const { position, momentum, ...suggested } = defaultsFor(options, target);
  return {
    panels: panelsFor(tuning, suggested, auto, options.view),
    seed: DEFAULT_SEED,
    ...(position && { position, momentum }),
    ...(optionsFor("view", options) as Partial<ViewSettings>),
    dataRanges: showsOnlyData(options) ? rangesOf(options) : undefined,
  };
}

/** The same for the same values, in whatever order the attributes were set. Code has no text. */
function fingerprint({ panels, ...settings }: ViewSettings): string | null {
  return write([panels.map(({ custom, ...panel }) => panel), Object.entries(settings).sort()]);
}

export class Stage {
  target: FramedTarget | undefined;
  view: View | undefined;
  /** Of the target on show, its view, and its panels' fields. */
  warnings: Warning[] = [];
  /** The tuned step size of the element's own sampler, if it has one. */
  fairStep: number | undefined;
  readonly #tuning: Task<FairStep[]>;
  readonly #framing: Task<FramedTarget>;
  readonly #search: Task<FieldOption>;
  readonly #band: Task<void>;
  #name: ViewName = "chain";
  #applied: ViewSettings | undefined;
  #ranges: string | null = null;
  #dragged = false;
  #sliders: string[] = [];
  /** The options of the target on show, whose axes a slider keeps. */
  #framedFor: Options | undefined;
  /** The user's sampler on show and its transition, which may be replaced in the same object. */
  #code: unknown[] = [];

  /** `onLoad` is called when `load` has more to give. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    onLoad: () => void,
  ) {
    this.#framing = new Task(onLoad);
    this.#tuning = new Task(onLoad);
    this.#search = new Task(onLoad);
    this.#band = new Task(onLoad);
  }

  get settings(): FigureSettings<CustomSampler> | undefined {
    const { target, view } = this;
    const applied = this.#applied;
    if (!target || !view || !applied) return undefined;
    const { panels, seed, position = target.start } = applied;
    const samplers = panels.map(optionsOf);
    const own = samplers.filter((_, index) => panels[index].own);
    return {
      ...Object.assign({}, ...own),
      seed,
      target: target.live.option,
      fields: samplers.map(({ field }) => field),
      position: Array.from(position),
      ...view.chosen,
      view: this.#name,
      coordinates: target.axes.map((index) => target.live.names[index]),
      xRange: [...view.bounds.x],
      yRange: [...view.bounds.y],
    };
  }

  /** The constants that have sliders, with their values in the target on show. */
  get sliderValues(): Record<string, number> {
    const { constants = {} } = this.target?.live ?? {};
    return Object.fromEntries(this.#sliders.map((name) => [name, constants[name]]));
  }

  /** The view, while it runs ahead of its target on data that the reader drags. */
  get follower(): FitView | undefined {
    return this.view instanceof FitView && this.view.following ? this.view : undefined;
  }

  /** What the options ask for, once the target is framed and any field="auto" is chosen. */
  load(options: Asked, mayStart: boolean): [FramedTarget, ViewSettings] | undefined {
    const asked = targetOf(options);
    // Plain targets are compared by value, and callbacks and a model's data by identity.
    const { data, ...model } = Object(asked);
    const identity = model.formula ? [write(model), data] : [write(asked) ?? asked, undefined];
    const key = [
      ...identity,
      write(options.coordinates),
      options.view === "particle",
      options.isSliding,
    ];
    const frame = (signal: AbortSignal) => this.#frame(options, signal);
    checkLineup(options);
    const target = this.#framing.poll(key, mayStart ? frame : undefined);
    // A framed target outlives a change of view.
    if (target) coordinatesOf(target.live, options);
    if (target) checkSliders(options, target.live.constants);
    const awaitsBand = options.view === "fit" && target?.isReadyForBand === false;
    if (awaitsBand) this.#band.poll([target], () => target.prepareBand());
    else this.#band.cancel();
    const fair = target && this.#tune(target, entriesFor(options, target));
    const settings = fair && settingsFor(options, target, fair);
    const automatic = settings?.panels.findLast(({ auto }) => auto);
    if (!automatic) this.#search.cancel();
    if (!target || !fair || !settings || awaitsBand) return undefined;
    if (!automatic) return [target, settings];
    // The search starts from the target's start, so that a drag does not change the field.
    const search = { ...automatic.sampler, seed: settings.seed, init: target.start };
    const field = this.#search.poll([target, write(search)], (signal) => {
      checkSettings(target, settings);
      return target.live.chooseField({ ...search, signal });
    });
    return field === undefined ? undefined : [target, settingsFor(options, target, fair, field)];
  }

  /** Each entry with its tuned steps, if it takes them, once all are found. */
  #tune(target: FramedTarget, entries: Entry[]): Tuning | undefined {
    const tuned = entries.filter((entry) => entry.tuned);
    const pilots = new Map(tuned.map(pilotOf).map((pilot) => [write(pilot), pilot]));
    const keys = [...pilots.keys()];
    const find = async (signal: AbortSignal) => {
      const found: FairStep[] = [];
      for (const pilot of pilots.values()) found.push(await findFairStep(target, pilot, signal));
      return found;
    };
    if (tuned.length === 0) this.#tuning.cancel();
    const found = tuned.length > 0 ? this.#tuning.poll([target, write(keys)], find) : [];
    const foundFor = (entry: Entry) => found?.[keys.indexOf(write(pilotOf(entry)))];
    const own = tuned.find(({ own }) => own);
    this.fairStep = own && foundFor(own)?.stepSize;
    return found && new Map(entries.map((entry) => [entry, foundFor(entry)]));
  }

  /** Shows `target`, and owns it from then on. If this throws, the last picture stays. */
  show(
    target: FramedTarget,
    options: Options,
    settings: ViewSettings,
  ): "opened" | "configured" | undefined {
    const { view: name = "chain" } = options;
    const ranges = planeRangesOf(options);
    const isNewTarget = target !== this.target;
    let outcome: ReturnType<Stage["show"]>;
    // A start that is dragged into the close-up must not make the plot jump.
    const mayClose = target.close || isNewTarget || name !== this.#name;
    target.showsPaths = !runsChains(name) && name !== "density";
    const close = mayClose && target.showsPaths && target.isInCloseUp(options.position);
    if (close !== target.close || (isNewTarget ? ranges : this.#ranges !== write(ranges))) {
      target.close = close;
      target.setBounds(ranges);
      outcome = "configured";
      if (!isNewTarget) this.#ranges = write(ranges);
    }
    const isSlid = isNewTarget && target.keepsAxes && this.view instanceof FitView;
    const follower = isSlid ? (this.view as FitView) : this.follower;
    const code = [customOf(options), customOf(options)?.transition];
    const isNewCode = code.some((part, i) => part !== this.#code[i]);
    const isSameView =
      name === this.#name && write(settings.dataRanges) === write(this.#applied?.dataRanges);
    if (isSameView && follower?.takeOver(target, settings)) {
      if (isNewTarget) this.target?.live.dispose();
      this.target = target;
      outcome = "configured";
    } else if (isNewTarget || isNewCode || !isSameView) {
      const view = new VIEWS[name](this.canvas, target, settings);
      this.view?.dispose();
      if (isNewTarget) this.target?.live.dispose();
      [this.target, this.view, this.#name] = [target, view, name];
      // As under the other sliders, a path shows whole, so that it is seen to bend.
      if (isNewTarget && target.keepsAxes) view.configure(settings);
      outcome = "opened";
    } else if (this.#applied && fingerprint(settings) !== fingerprint(this.#applied)) {
      // A view keeps a dragged start until its setting changes, so it must learn of that setting.
      if (this.#dragged) this.view?.configure(this.#applied);
      this.#dragged = false;
      this.view?.configure(settings);
      outcome = "configured";
    }
    if (outcome) {
      const fields = settings.panels.map(({ sampler }) => target.live.fieldWarnings(sampler.field));
      this.warnings = [target.warnings, this.view?.warnings ?? [], ...fields].flat();
    }
    this.#applied = settings;
    this.#framedFor = options;
    this.#sliders = Object.keys(options.sliders ?? {});
    this.#code = code;
    this.#ranges = write(ranges);
    return outcome;
  }

  /** The view's numbers for each panel, with its sampler. */
  snapshot(view: View): FigureSnapshot<CustomSampler>[] {
    return view.snapshot().map((numbers, index) => {
      const panel = (this.#applied as ViewSettings).panels[index];
      const { algorithm, color, title, label } = panel;
      return { algorithm, sampler: color, title, label, options: optionsOf(panel), ...numbers };
    });
  }

  /** Notes options that the view already shows, as after a drag. */
  adopt(options: Options): void {
    const { position, momentum } = options;
    this.#applied &&= {
      ...this.#applied,
      ...(position && { position }),
      ...(momentum && { momentum }),
    };
    this.#dragged ||= position !== undefined || momentum !== undefined;
    this.#ranges = write(planeRangesOf(options));
  }

  /** Frames the target afresh, if a slider has held its axes. */
  freeAxes(): void {
    this.#framedFor = undefined;
    if (this.target?.keepsAxes) this.#framing.cancel();
  }

  clear(): void {
    this.#band.cancel();
    this.#search.cancel();
    this.#tuning.cancel();
    this.#framing.cancel();
    this.view?.dispose();
    this.target?.live.dispose();
    this.target = this.view = this.#applied = this.#framedFor = undefined;
    this.warnings = [];
  }

  async #frame(options: Asked, signal: AbortSignal): Promise<FramedTarget> {
    if (this.follower) await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
    signal.throwIfAborted();
    const live = await openTarget(targetOf(options)).catch((error) => {
      throw explainSliders(error, options);
    });
    try {
      signal.throwIfAborted();
      live.checkGradient({ init: undefined, seed: DEFAULT_SEED });
      const coordinates = coordinatesOf(live, options);
      const target = await FramedTarget.open(live, {
        coordinates,
        spatial: options.view === "particle",
        earlier: isSlide(this.#framedFor, options) ? this.target : undefined,
        isDraft: options.isSliding,
        signal,
      });
      signal.throwIfAborted();
      // A target on show is freed when it is replaced.
      signal.addEventListener("abort", () => target === this.target || live.dispose());
      return target;
    } catch (error) {
      live.dispose();
      throw live.explain(error);
    }
  }
}
