// What users of the element see of it.

import type { CustomSampler } from "../api/custom-types.js";
import type { ParseOptions } from "../api/data/types.js";
import type { SamplerName } from "../api/race/types.js";
import type { ChainDraws } from "../api/sampler.js";
import type {
  Algorithm,
  ConstantField,
  Data,
  FieldOption,
  KernelOptions,
  Matrix,
  TargetOption,
  Transition,
  Vector,
} from "../api/types.js";
import type { Warning } from "../api/warning-types.js";

export type ViewName =
  "chain" | "trajectory" | "proposals" | "particle" | "landscape" | "density" | "fit";

/** A word of `compare`. Each has its colour, `--mhmc-` and the word. */
export type { SamplerName };

export type ControlName =
  | "play"
  | "step"
  | "leapfrog"
  | "reset"
  | "reverse"
  | "field"
  | "step-size"
  | "steps"
  | "tempering"
  | "persistence"
  | "count"
  | "speed"
  | "sign";

/** A word of `hide`. */
export type PartName =
  "heading" | "legend" | "verdict" | "marginals" | "handles" | "energy" | "glyphs" | "chain";

/** One for each attribute. Each property also takes its attribute's text. */
export interface FigureOptions {
  target: TargetOption;
  formula: string;
  variables: readonly string[];
  constants: Readonly<Record<string, number>>;
  /** A model's data. Only text is written to the attribute. */
  data: Data;
  /** The address of a CSV or JSON file of data, which `data` overrides. */
  src: string;
  /** Overrules what is guessed in reading the data. */
  parse: ParseOptions;
  /** Leaves a model's observations out. */
  prior: boolean;
  /** An infinity or null is an open end. */
  lower: ArrayLike<number | null>;
  upper: ArrayLike<number | null>;
  /** A sampler of your own is code, so it is never written to the attribute. */
  algorithm: Algorithm | CustomSampler;
  /** A list gives one panel for each item, unless it is a matrix. */
  field: FieldOption | "auto" | readonly (FieldOption | "auto")[];
  eBlock: ConstantField;
  /** A list gives one panel for each item. Lists go together, item by item. */
  stepSize: number | readonly number[];
  steps: number | "nuts" | readonly (number | "nuts")[];
  maxDepth: number;
  adaptiveSteps: boolean;
  jitter: number;
  persistence: number;
  tempering: number;
  mass: Matrix | Vector;
  preconditioner: Matrix | Vector;
  seed: number;
  position: Vector;
  momentum: Vector;
  count: number;
  sign: 1 | -1 | "both";
  /** How the proposals view draws them. */
  marks: "points" | "density" | "mesh";
  coordinates: readonly string[];
  xRange: readonly [number, number];
  yRange: readonly [number, number];
  /** A turned view's angles in degrees: the turn about the upright axis, and the eye's height. */
  camera: readonly [turn: number, height: number];
  zoomable: boolean;
  view: ViewName;
  /** True adds plain HMC. */
  compare: boolean | readonly SamplerName[];
  controls: readonly (ControlName | "all" | "none")[];
  /** Parts to leave out, on screen and in exports. */
  hide: readonly PartName[];
  /** A slider for each of these constants. */
  sliders: Readonly<Record<string, readonly [low: number, high: number, step?: number]>>;
  paused: boolean;
  speed: number;
  theme: "auto" | "light" | "dark";
  alt: string;
}

/** What the reader can change, as the page or the reader set it. What the figure chose is left out. */
export interface FigureValue
  extends Partial<
    Pick<
      FigureOptions,
      "constants" | "field" | "stepSize" | "steps" | "tempering" | "persistence" | "count" | "sign"
    >
  > {
  /** Columns, in whatever form the data were given. */
  data?: Record<string, unknown>;
  position?: number[];
  momentum?: number[];
}

interface PanelOptions<Own> extends Omit<KernelOptions, "algorithm"> {
  algorithm?: Algorithm | Own | undefined;
}

type KindOf<Own> = Own extends object ? "custom" : never;

/** The values in force, given or found, under the API's names. The sampler is the element's own. */
export interface FigureSettings<Own = never> extends PanelOptions<Own> {
  target: TargetOption;
  /** Of the last panel that shows the element's own sampler. */
  field: FieldOption;
  /** One for each panel, with what was chosen in place of "auto". */
  fields: FieldOption[];
  /** 0 for a sampler of your own. */
  stepSize: number;
  seed: number;
  position: number[];
  momentum?: number[];
  count?: number;
  sign?: 1 | -1 | "both";
  view: ViewName;
  coordinates: string[];
  xRange: [number, number];
  yRange: [number, number];
}

/** What the chain and fit views add to a snapshot. */
interface ChainNumbers {
  tally: {
    draws: number;
    accepted: number;
    divergent: number;
    evaluations: number;
    acceptance: number;
    ess: number;
    essCoordinate: string;
    essSquared: boolean;
  };
  modeSwitches: number | undefined;
  histogramError: number | undefined;
  /** The shown coordinates of the latest draws, row by row. */
  draws: Float64Array;
  divergences: Float64Array;
  flight: Transition | undefined;
  /** In the proposals view too. */
  pending: boolean;
  /** Only in the fit view. */
  fit: Pick<FigureSnapshot, "plot" | "bounds"> & {
    kind: "curve" | "groups" | "fitted";
    names: [x: string, y: string];
    labels: string[];
    xs: Vector;
    ys: Vector;
    rows: number;
    grid: Vector;
    position: Vector | undefined;
    values: Vector | undefined;
    /** A central interval. Its ends are given at each point of `grid`, or for each of `xs`. */
    band:
      | {
          probability: number;
          of: "observations" | "probability";
          at: "grid" | "rows";
          low: Vector;
          high: Vector;
        }
      | undefined;
  };
}

/** What the proposals view adds. The trajectory view's `start` is the pixel of its handle. */
interface CloudNumbers {
  start: Vector;
  positions: Float64Array;
  acceptance: Float64Array;
  steps: number;
  /** In place of `positions` and `acceptance`, under `marks="density"` or `"mesh"`. */
  sheet:
    | (Pick<FigureSnapshot, "bounds"> & {
        start: Vector;
        size: readonly [columns: number, rows: number];
        density: Vector;
        rejected: Vector;
        acceptance: number;
        divergent: number;
        smoothed: boolean;
        lines: { kick: number; sign: 1 | -1; points: Vector }[];
      })
    | undefined;
}

/** What the trajectory, particle and landscape views add. */
interface OrbitNumbers {
  path: number[];
  energies: number[];
  time: number;
  finished: boolean;
  /** In the proposals view, 1 for each proposal that diverged. */
  divergent: boolean | Uint8Array;
  reversed: { flipField: boolean; turn: number; path: number[]; miss: number };
  /** These two only in the landscape view. */
  potential: number;
  hidden: boolean;
}

/** What one panel shows, as plain data. Each view adds numbers of its own. */
export interface FigureSnapshot<Own = never>
  extends Partial<ChainNumbers & CloudNumbers & OrbitNumbers> {
  algorithm: Algorithm | KindOf<Own>;
  /** The kind of sampler, which sets the colour. */
  sampler: SamplerName | "tempered-magnetic" | KindOf<Own>;
  /** The heading: the sampler's name, and the settings that tell it from the others. */
  title: string;
  label: string;
  /** What the API needs, beside the target, the seed and the start, to run this sampler. */
  options: PanelOptions<Own>;
  field: FieldOption;
  /** In CSS pixels from the canvas's corner. */
  plot: { x: number; y: number; width: number; height: number };
  /** The coordinates at the plot's edges. */
  bounds: { x: readonly [number, number]; y: readonly [number, number] };
  /** Up to eight typical points that lie far apart: one in each mode that was found. */
  spread: number[][];
  [more: string]: unknown;
}

/** Only `input` bubbles. */
export interface FigureEventMap {
  ready: CustomEvent<null>;
  draw: CustomEvent<{ panels: ChainDraws[] }>;
  restart: CustomEvent<null>;
  reset: CustomEvent<null>;
  /** The reader changed `value`, or it gained a slider's value from the formula. */
  input: CustomEvent<null>;
  change: CustomEvent<Partial<FigureOptions>>;
  play: CustomEvent<null>;
  pause: CustomEvent<null>;
  warning: CustomEvent<{ warnings: Warning[] }>;
  /** An `MhmcError`, or whatever a callback target or a transition threw. */
  error: CustomEvent<{ error: Error }>;
}

/** A property takes its value or its attribute's text. Of one that is a word, only its own words. */
type Properties = {
  [Key in Exclude<keyof FigureOptions, "algorithm">]:
    | FigureOptions[Key]
    | (Key extends "view" | "theme" | "marks"
        ? never
        : Key extends "target"
          ? `{${string}`
          : string)
    | undefined;
};

/** As in `RaceOptions`, `Own` is `CustomSampler` where a sampler of one's own is to be read back. */
export interface MagneticHmcElement<Own = never> extends HTMLElement, Properties {
  get algorithm(): Algorithm | Own | undefined;
  set algorithm(value: Algorithm | Own | CustomSampler | undefined);
  /** Setting it sends no event, and what it leaves out goes back to what the page gave. */
  value: FigureValue;
  /** Settles once the present options are in force. An element loads only when it is seen. */
  readonly ready: Promise<void>;
  /** Undefined until the element is ready. */
  readonly settings: FigureSettings<Own> | undefined;
  /** Doubts about the target and fields on show, which the notice under the figure repeats. */
  readonly warnings: Warning[];
  play(): void;
  pause(): void;
  /** Pauses, and moves on by one draw or one leapfrog step. */
  step(unit?: "draw" | "leapfrog"): void;
  /** Goes back to the beginning; the same seed then gives the same animation. */
  reset(): void;
  /** Pauses on a finished picture. */
  finish(): void;
  /** Negates the particle's momentum, and the field too unless `flipField` is false. */
  reverse(options?: { flipField?: boolean }): void;
  snapshot(): FigureSnapshot<Own>[];
  toSvg(): string;
  toPng(): Promise<Blob>;
  /** Live video of the figure on the page's colour. Stop its track when done. */
  captureStream(frameRate?: number): MediaStream;

  addEventListener<Type extends keyof FigureEventMap>(
    type: Type,
    listener: (this: MagneticHmcElement, event: FigureEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (this: MagneticHmcElement, event: HTMLElementEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...parameters: Parameters<HTMLElement["addEventListener"]>): void;
  removeEventListener<Type extends keyof FigureEventMap>(
    type: Type,
    listener: (this: MagneticHmcElement, event: FigureEventMap[Type]) => void,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (this: MagneticHmcElement, event: HTMLElementEventMap[Type]) => void,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener(...parameters: Parameters<HTMLElement["removeEventListener"]>): void;
}
