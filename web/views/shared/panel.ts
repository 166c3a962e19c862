// A panel is one sampler: its options, and the words and the colour that tell it from the others.

import {
  type Algorithm,
  type CustomSampler,
  type FieldOption,
  formulasOf,
  type KernelOptions,
} from "../../api/live.js";
import type { Heading, Wording } from "../../draw/panel.js";
import type { Theme } from "../../draw/theme.js";
import type { FramedTarget } from "../target/framed-target.js";
import { VaryingField } from "./varying-field.js";

/** The most characters of a formula in a heading. */
const LONGEST_FORMULA = 26;

export type SamplerKind =
  Panel["algorithm"] | "nuts" | "magnetic" | "tempered" | "tempered-magnetic";

export type PathSetting = "stepSize" | "steps";

/** Where space is short, the path's length goes first, then the step size, and then all but a caveat. */
const SHED_IN_TURN = [/^L = /, /^(\u03b5 =|width) /, /^(?!not tuned)/];

const JUMP_TITLES = { "random-walk": "Random walk", mala: "MALA", gibbs: "Gibbs" };

export interface Panel {
  algorithm: Algorithm | "custom";
  /** The user's code, if the algorithm is "custom". `sampler` then sets nothing. */
  custom?: CustomSampler;
  /** With a field and no steps it is "magnetic". */
  color: SamplerKind;
  noUTurn: boolean;
  /** Without `steps`, "hmc" follows the No-U-Turn rule. */
  sampler: KernelOptions & { field: FieldOption; stepSize: number };
  title: string;
  label: string;
  /** The parts of the label that come from a list, and so matter most. */
  listed: string[];
  /** Whether the field is left to a search. It is 0 until that is done. */
  auto: boolean;
  /** Whether it shows the element's own sampler, and not one that is compared with it. */
  own?: boolean | undefined;
}

/** A panel, with how its field looks from the shown plane. */
export interface ShownPanel extends Panel {
  /** Whether there is a G. */
  turns: boolean;
  /** 1 out of the screen, -1 into it, 0 if it turns nothing in this plane. */
  facing: number;
  /** A formula, whose local value multiplies `facing`. */
  varying: VaryingField | undefined;
}

/** This sees a field before the API has checked it, and so assumes no shape. */
export function isNonZero(field: unknown): boolean {
  if (typeof field !== "object" || !field) return !!field;
  const { planes } = Object(field);
  return (Array.isArray(planes) ? planes.map((p) => p?.[2]) : Object.values(field)).some(isNonZero);
}

function labelOf(field: FieldOption, auto: boolean): string {
  const texts = formulasOf(field);
  if (texts.length > 0) {
    const text = texts.join(", ").replace(/\s+/g, " ").trim();
    const short = text.length > LONGEST_FORMULA ? `${text.slice(0, LONGEST_FORMULA - 1)}…` : text;
    if (texts.length > 1) return `B = (${short})`;
    return text.includes("=") ? short : `g = ${short}`;
  }
  if (typeof field !== "number") return auto ? "auto: a matrix G" : "";
  if (!auto) return field ? `g = ${field}` : "";
  return field ? `auto: g = ${Number(field.toPrecision(3))}` : "auto: no field helped";
}

interface Labelling {
  auto?: boolean;
  /** Given where the panels are tuned, and so differ in their steps: whether this one is too. */
  tuned?: boolean | undefined;
  listed?: PathSetting[] | undefined;
}

export function panelOf(sampler: Panel["sampler"], labelling: Labelling = {}): Panel {
  const { auto = false, tuned, listed = [] } = labelling;
  const { algorithm = "hmc", field, eBlock, stepSize, steps, persistence, tempering = 1 } = sampler;
  const isHmc = algorithm === "hmc";
  const noUTurn = isHmc && steps === undefined;
  const turns = isNonZero(field);
  const tempered = tempering !== 1;
  const showsSteps = tuned !== undefined;
  const path = {
    stepSize: `${algorithm === "gibbs" ? "width" : "ε ="} ${stepSize}`,
    steps: steps ? `L = ${steps}` : "",
  };
  const labels = [
    labelOf(field, auto),
    eBlock && (typeof eBlock === "number" ? `e = ${eBlock}` : "with E"),
    tempered && `T = ${tempering}`,
    persistence && `persistence ${persistence}`,
    sampler.adaptiveSteps && "adaptive steps",
    tuned === false && "not tuned",
    (showsSteps || !isHmc || listed.includes("stepSize")) && path.stepSize,
    (showsSteps || listed.includes("steps")) && path.steps,
  ];
  const dynamics = turns ? "Magnetic " : eBlock ? "Non-canonical " : "";
  const title = tempered ? `Tempered ${dynamics.toLowerCase()}` : dynamics;
  const hot = dynamics ? "tempered-magnetic" : "tempered";
  const ofHmc = tempered ? hot : dynamics ? "magnetic" : noUTurn ? "nuts" : "hmc";
  return {
    algorithm,
    noUTurn,
    sampler,
    title: isHmc ? title + (noUTurn ? "No-U-Turn" : "HMC") : JUMP_TITLES[algorithm],
    label: labels.filter(Boolean).join(", ").replaceAll("-", "−"),
    listed: listed.map((key) => path[key].replaceAll("-", "−")).filter(Boolean),
    color: isHmc ? ofHmc : algorithm,
    auto,
  };
}

/** No warm-up can reach the settings of a user's sampler, and beside tuned rivals it says so. */
export function customPanelOf(custom: CustomSampler, hasRivals: boolean): Panel {
  return {
    algorithm: "custom",
    custom,
    noUTurn: false,
    sampler: { field: 0, stepSize: 0 },
    title: custom.name,
    label: hasRivals ? "not tuned" : "",
    listed: [],
    color: "custom",
    auto: false,
  };
}

/** A copy of what the API needs to run the panel's sampler. The user's code is not copied. */
export function optionsOf({ sampler, custom }: Panel) {
  return { ...structuredClone(sampler), ...(custom && { algorithm: custom }) };
}

export function showPanel(target: FramedTarget, panel: Panel): ShownPanel {
  const { field } = panel.sampler;
  const [i, j] = target.coordinates;
  const matrix = target.live.fieldMatrix(field);
  const texts = formulasOf(field);
  return {
    ...panel,
    turns: isNonZero(field),
    facing: i === j ? 0 : Math.sign(texts.length > 1 ? 1 : matrix[i * target.dimension + j]),
    varying: texts.length > 0 ? new VaryingField(target, texts, matrix) : undefined,
  };
}

/** A formula's own commas do not divide it. */
const partsOf = ({ label }: Panel) => label.split(/, (?![^(]*\))/).filter(Boolean);

/** The parts of a panel's label that tell it from the other `panels` with its title. */
function tellingOf(panel: Panel, panels: readonly Panel[]): string[] {
  const namesakes = panels.filter(({ title }) => title === panel.title);
  if (namesakes.length < 2) return panel.listed;
  const differs = (part: string) => namesakes.some((each) => !partsOf(each).includes(part));
  return [...new Set([...panel.listed, ...partsOf(panel)])].filter(differs);
}

/** The title, with as much of the label as tells the panel from the others. */
export function nameOf(panel: Panel, panels: readonly Panel[]): string {
  return [panel.title, ...tellingOf(panel, panels)].join(", ");
}

/** What tells the panel from the other `panels` of the figure comes first, and is never shed. */
export function headingOf(
  panel: Panel,
  panels: readonly Panel[],
  theme: Theme,
  note = "",
): Heading {
  const { title } = panel;
  const brief = title.replace(/ HMC$/, "");
  const telling = tellingOf(panel, panels);
  let rest = partsOf(panel).filter((part) => !telling.includes(part));
  const wordings: Wording[] = [];
  for (const shed of [undefined, ...SHED_IN_TURN]) {
    rest = rest.filter((part) => !shed?.test(part));
    const subtitle = [...telling, ...rest].join(", ");
    wordings.push([title, subtitle], [brief, subtitle]);
  }
  // Last to go are the words of the title that some other title lacks.
  const isOwn = (word: string) => panels.some((each) => !each.title.split(" ").includes(word));
  const own = brief.split(" ").filter(isOwn).join(" ") || brief;
  const hasNamesake = panels.filter((each) => each.title === title).length > 1;
  const told = telling.join(", ");
  wordings.push(
    [own, [...telling, ...rest].join(", ")],
    [title, told],
    [brief, told],
    [own, told],
    [(hasNamesake && told) || own, ""],
  );
  return { wordings, color: theme[panel.color], note };
}

/** The heading as a sentence, for screen readers. */
export function describePanel({ title, label }: Panel, note: string): string {
  return `${[title, label].filter(Boolean).join(", ")}: ${note.replaceAll(" ·", ",")}.`;
}
