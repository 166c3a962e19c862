// The page: one target, seen in the chain view and the proposals view, under shared controls.

import { Model } from "../api/model.js";
import { presets } from "../api/presets.js";
import type { TargetName } from "../api/types.js";
import { darkTheme, lightTheme } from "../draw/theme.js";
import { loadEngine } from "../engine/load.js";
import type { Engine } from "../engine/types.js";
import { ChainView } from "../views/chain-view.js";
import { framings } from "../views/framings.js";
import { ProposalsView } from "../views/proposals-view.js";
import { Scene } from "../views/scene.js";
import { addChoice, chosenIn, element, evenValues, ratioValues, Slider } from "./controls.js";
import { exhibits } from "./exhibits.js";

const OPENING_TARGET: TargetName = "gaussian";
/** Its first few kicks are strong, so the first flights are large enough to follow. */
const SEED = 8;
const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10, 30, 100, 300, 1000, 3000, 10_000];
const DESCRIPTION_MILLISECONDS = 400;

const darkScheme = matchMedia("(prefers-color-scheme: dark)");
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

function showProblem(error: unknown): void {
  const problem = element("problem");
  problem.textContent = error instanceof Error ? error.message : String(error);
  problem.hidden = false;
}

/** Runs an action of the reader's, and shows its failure on the page. */
function attempt(action: () => void): void {
  element("problem").hidden = true;
  try {
    action();
  } catch (error) {
    showProblem(error);
  }
}

/** Keeps a canvas's label in step with its view, at a pace that a screen reader can bear. */
function narrate(view: ChainView | ProposalsView, canvas: HTMLElement): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  view.onFrame = () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      canvas.setAttribute("aria-label", view.describe());
    }, DESCRIPTION_MILLISECONDS);
  };
  return () => clearTimeout(timer);
}

class Page {
  private readonly engine: Engine;
  private readonly field = new Slider("field", () => this.configure());
  private readonly stepSize = new Slider("step-size", () => this.configure());
  private readonly steps = new Slider("steps", () => this.configure());
  private readonly speed = new Slider("speed", () => this.applySpeed(), "×");
  private playing = !reducedMotion.matches;
  private chain?: ChainView;
  private proposals?: ProposalsView;
  /** Undoes `open`, last first. */
  private readonly cleanups: (() => void)[] = [];

  constructor(engine: Engine) {
    this.engine = engine;
    const targets = element("targets");
    for (const [name, { label }] of Object.entries(exhibits)) {
      addChoice(targets, name, label, name === OPENING_TARGET);
    }
    this.speed.offer(SPEEDS, 1);

    const on = (id: string, type: string, action: () => void) =>
      element(id).addEventListener(type, () => attempt(action));
    on("targets", "change", () => this.open(chosenIn(targets) as TargetName));
    on("signs", "change", () => this.proposals?.configure({ sign: this.sign }));
    on("play", "click", () => this.setPlaying(!this.playing));
    on("step", "click", () => {
      this.setPlaying(false);
      for (const view of this.views) view.step();
    });
    on("reset", "click", () => {
      for (const view of this.views) view.reset();
    });
    on("skip", "click", () => this.chain?.skip(1000));
    darkScheme.addEventListener("change", () => this.applyTheme());
    this.open(OPENING_TARGET);
  }

  private get views(): (ChainView | ProposalsView)[] {
    return [this.chain, this.proposals].filter((view) => view !== undefined);
  }

  private get settings() {
    return {
      fields: [0, this.field.value],
      stepSize: this.stepSize.value,
      steps: this.steps.value,
    };
  }

  private get sign(): 1 | -1 | "both" {
    const chosen = chosenIn(element("signs"));
    if (chosen === "both") return chosen;
    return chosen === "-1" ? -1 : 1;
  }

  private open(name: TargetName): void {
    for (const cleanup of this.cleanups.splice(0).reverse()) cleanup();
    this.chain = this.proposals = undefined;

    const exhibit = exhibits[name];
    const { field, stepSize, steps } = presets[name];
    const mostSteps = Math.max(100, 2 * steps);
    this.field.offer(evenValues(0, exhibit.strongestField, 200), field);
    this.stepSize.offer(ratioValues(stepSize / 10, stepSize * 10, 120), stepSize);
    this.steps.offer(evenValues(1, mostSteps, mostSteps - 1), steps);
    element("caption").textContent = exhibit.caption;

    const model = new Model(this.engine, name);
    this.cleanups.push(() => model.dispose());
    const scene = new Scene(model, framings[name]);
    const settings = { ...this.settings, seed: SEED };
    const cloud = { ...settings, count: framings[name].proposals, sign: this.sign };
    this.chain = this.mount("chain", (canvas) => new ChainView(canvas, scene, settings));
    this.proposals = this.mount("proposals", (canvas) => new ProposalsView(canvas, scene, cloud));

    this.applyTheme();
    this.applySpeed();
    this.setPlaying(this.playing);
    if (!this.playing) for (const view of this.views) view.showStill();
  }

  private mount<Made extends ChainView | ProposalsView>(
    id: string,
    create: (canvas: HTMLCanvasElement) => Made,
  ): Made {
    const canvas = element<HTMLCanvasElement>(id);
    const view = create(canvas);
    view.onError = (error) => {
      this.setPlaying(false);
      showProblem(error);
    };
    this.cleanups.push(() => view.dispose(), narrate(view, canvas));
    return view;
  }

  private configure(): void {
    attempt(() => {
      for (const view of this.views) view.configure(this.settings);
    });
  }

  private setPlaying(playing: boolean): void {
    this.playing = playing;
    element("play").textContent = playing ? "Pause" : "Play";
    for (const view of this.views) view[playing ? "play" : "pause"]();
  }

  private applySpeed(): void {
    if (this.chain) this.chain.speed = this.speed.value;
    // A cloud that spread any faster could not be followed.
    if (this.proposals) this.proposals.speed = Math.min(this.speed.value, 4);
  }

  private applyTheme(): void {
    for (const view of this.views) view.setTheme(darkScheme.matches ? darkTheme : lightTheme);
  }
}

loadEngine()
  .then((engine) => new Page(engine))
  .catch(showProblem);
