// Owns the framed target and the view, and remakes only those that new options put out of date.

import {
  type FieldOption,
  type KernelOptions,
  type LiveModel,
  MhmcError,
  openModel,
  type Warning,
} from "../api/live.js";
import { suggest } from "../api/options/suggest.js";
import { ChainView } from "../views/chain/chain-view.js";
import { DensityView } from "../views/density/density-view.js";
import { PARTICLE_DEFAULTS, ParticleView } from "../views/orbit/particle-view.js";
import { TrajectoryView } from "../views/orbit/trajectory-view.js";
import { ProposalsView } from "../views/proposals/proposals-view.js";
import { type Panel, panelOf } from "../views/shared/panel.js";
import { checkSettings, type ViewSettings } from "../views/shared/settings.js";
import type { View } from "../views/shared/view.js";
import { FramedTarget } from "../views/target/framed-target.js";
import { fieldsOf, type Options, optionsFor, targetOf, vectorOf } from "./attributes.js";
import { refuse, write } from "./readers.js";
import { Task } from "./task.js";
import type { FigureSettings, ViewName } from "./types.js";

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
  density: DensityView,
};

/** Its first few kicks are strong, so the first trajectories are large enough to follow. */
const DEFAULT_SEED = 8;

function coordinatesOf({ names, dimension }: LiveModel, { coordinates, view }: Options) {
  const isSpatial = view === "particle";
  if (isSpatial && dimension < 3) {
    const message = `view="particle" needs 3 coordinates, and the target has ${dimension}.`;
    throw new MhmcError("invalid-option", `${message} Leave out the target, or add a coordinate.`);
  }
  if (!coordinates) return undefined;
  const count = isSpatial ? 3 : Math.min(2, dimension);
  if (coordinates.length !== count || new Set(coordinates).size !== count) {
    const remedy = `Give ${count} different names, such as "${names.slice(0, count).join(" ")}".`;
    throw refuse("coordinates", coordinates.join(" "), remedy);
  }
  return coordinates.map((name) => {
    if (!names.includes(name)) throw refuse("A coordinate", name, suggest(name, names));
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

/** Fills in what the options leave out. Panels with "auto" hold 0 until a search fills them. */
function settingsFor(options: Options, target: FramedTarget): ViewSettings {
  const { field, position, momentum, preconditioner, ...usual } = defaultsFor(options, target);
  const { view = "chain", steps = usual.steps, mass, compare } = options;
  const { eBlock, ...shared } = {
    stepSize: usual.stepSize,
    steps: steps !== "nuts" ? steps : view === "chain" ? undefined : usual.steps,
    ...(preconditioner && !mass && { preconditioner }),
    ...(optionsFor("sampler", options) as Omit<KernelOptions, "stepSize">),
  };
  const fields = fieldsOf(options, field);
  // The panel of plain HMC in a comparison has no E either.
  const plain = compare && view !== "density" ? fields.indexOf(0) : -1;
  const panels = fields.map((each, index) => {
    const own = { ...(index !== plain && eBlock !== undefined && { eBlock }) };
    return panelOf({ ...shared, ...own, field: each === "auto" ? 0 : each }, each === "auto");
  });
  return {
    panels: panels.slice(view === "density" ? -1 : 0),
    seed: DEFAULT_SEED,
    ...(position && { position, momentum }),
    ...(optionsFor("view", options) as Partial<ViewSettings>),
  };
}

/** The same for the same values, in whatever order the attributes were set. */
const fingerprint = (settings: ViewSettings) => write(Object.entries(settings).sort());

export class Stage {
  target: FramedTarget | undefined;
  view: View | undefined;
  /** Of the target on show, and of its panels' fields. */
  warnings: Warning[] = [];
  readonly #framing: Task<FramedTarget>;
  readonly #search: Task<FieldOption>;
  #name: ViewName = "chain";
  #applied: ViewSettings | undefined;
  #ranges: string | null = null;
  #dragged = false;

  /** `onLoad` is called when `load` has more to give. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    onLoad: () => void,
  ) {
    this.#framing = new Task(onLoad);
    this.#search = new Task(onLoad);
  }

  get settings(): FigureSettings | undefined {
    const { target, view } = this;
    const applied = this.#applied;
    if (!target || !view || !applied) return undefined;
    const { panels, seed, position = target.start } = structuredClone(applied);
    const samplers = panels.map(({ sampler }) => sampler);
    return {
      ...samplers.reduce((all, own) => Object.assign(all, own), { ...samplers[0] }),
      seed,
      target: target.model.option,
      fields: samplers.map(({ field }) => field),
      position: Array.from(position),
      ...view.chosen,
      view: this.#name,
      coordinates: target.axes.map((index) => target.model.names[index]),
      xRange: [...target.bounds.x],
      yRange: [...target.bounds.y],
    };
  }

  /** What the options ask for, once the target is framed and any field="auto" is chosen. */
  load(options: Options, mayStart: boolean): [FramedTarget, ViewSettings] | undefined {
    const asked = targetOf(options);
    // Plain targets are compared by value, and callbacks by identity.
    const key = [write(asked) ?? asked, write(options.coordinates), options.view === "particle"];
    const frame = (signal: AbortSignal) => this.#frame(options, signal);
    const target = this.#framing.poll(key, mayStart ? frame : undefined);
    const settings = target && settingsFor(options, target);
    const automatic = settings?.panels.find(({ auto }) => auto);
    if (!automatic) this.#search.cancel();
    if (!target || !settings) return undefined;
    if (!automatic) return [target, settings];
    // The search starts from the target's start, so that a drag does not change the field.
    const search = { ...automatic.sampler, seed: settings.seed, init: target.start };
    const field = this.#search.poll([target, write(search)], (signal) => {
      checkSettings(target, settings);
      return target.model.chooseField({ ...search, signal });
    });
    if (field === undefined) return undefined;
    const fill = (own: Panel) => (own.auto ? panelOf({ ...own.sampler, field }, true) : own);
    return [target, { ...settings, panels: settings.panels.map(fill) }];
  }

  /** Shows `target`, and owns it from then on. If this throws, the last picture stays. */
  show(
    target: FramedTarget,
    options: Options,
    settings: ViewSettings,
  ): "opened" | "configured" | undefined {
    const { view: name = "chain", xRange: x, yRange: y } = options;
    const isNewTarget = target !== this.target;
    let outcome: ReturnType<Stage["show"]>;
    const close = name !== "chain" && name !== "density";
    if (close !== target.close || (isNewTarget ? x || y : this.#ranges !== write([x, y]))) {
      target.close = close;
      target.setBounds({ ...(x && { x: [...x] }), ...(y && { y: [...y] }) });
      outcome = "configured";
      if (!isNewTarget) this.#ranges = write([x, y]);
    }
    if (isNewTarget || name !== this.#name) {
      const view = new VIEWS[name](this.canvas, target, settings);
      this.view?.dispose();
      if (isNewTarget) this.target?.model.dispose();
      [this.target, this.view, this.#name] = [target, view, name];
      outcome = "opened";
    } else if (this.#applied && fingerprint(settings) !== fingerprint(this.#applied)) {
      // A view keeps a dragged start until its setting changes, so it must learn of that setting.
      if (this.#dragged) this.view?.configure(this.#applied);
      this.#dragged = false;
      this.view?.configure(settings);
      outcome = "configured";
    }
    if (outcome) {
      const fields = settings.panels.map(({ sampler }) =>
        target.model.fieldWarnings(sampler.field),
      );
      this.warnings = [target.warnings, ...fields].flat();
    }
    this.#applied = settings;
    this.#ranges = write([x, y]);
    return outcome;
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
    this.#ranges = write([options.xRange, options.yRange]);
  }

  clear(): void {
    this.#search.cancel();
    this.#framing.cancel();
    this.view?.dispose();
    this.target?.model.dispose();
    this.target = this.view = this.#applied = undefined;
    this.warnings = [];
  }

  async #frame(options: Options, signal: AbortSignal): Promise<FramedTarget> {
    const model = await openModel(targetOf(options));
    try {
      signal.throwIfAborted();
      model.checkGradient({ init: undefined, seed: DEFAULT_SEED });
      const coordinates = coordinatesOf(model, options);
      const target = await FramedTarget.open(model, {
        coordinates,
        spatial: options.view === "particle",
        signal,
      });
      signal.throwIfAborted();
      // A target on show is freed when it is replaced.
      signal.addEventListener("abort", () => target === this.target || model.dispose());
      return target;
    } catch (error) {
      model.dispose();
      throw model.explain(error);
    }
  }
}
