// The G and E of each panel: what goes to the engine, and how it looks.

import type { FieldOption } from "../../api/types.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { ViewSettings } from "./settings.js";
import { VaryingField } from "./varying-field.js";

/** The most characters of a formula in a heading. */
const LONGEST_FORMULA = 26;

/** How a panel's dynamics look from the shown plane. */
export interface FieldLook {
  /** False for plain HMC. */
  magnetic: boolean;
  /** Whether there is a G. */
  turns: boolean;
  /** 1 out of the screen, -1 into it, 0 if it turns nothing in this plane. */
  facing: number;
  label: string;
  /** A formula, whose local value multiplies `facing`. */
  varying?: VaryingField | undefined;
}

/** The text of a formula field, or its three texts. */
const formulasOf = (field: unknown): string[] => [Object(field).formula ?? []].flat();

/** The options that go to the engine for one panel: all but the views' own. */
export function kernelOf(settings: ViewSettings, panel: number) {
  const { fields, plain, chosen, position, momentum, count, sign, seed, ...kernel } = settings;
  return { ...kernel, field: fields[panel], eBlock: panel === plain ? undefined : kernel.eBlock };
}

function labelOf(field: FieldOption, chosen: boolean): string {
  const texts = formulasOf(field);
  if (texts.length > 0) {
    const text = texts.join(", ").replace(/\s+/g, " ").trim();
    const short = text.length > LONGEST_FORMULA ? `${text.slice(0, LONGEST_FORMULA - 1)}…` : text;
    if (texts.length > 1) return `B = (${short})`;
    return text.includes("=") ? short : `g = ${short}`;
  }
  if (typeof field !== "number") return chosen ? "auto: a matrix G" : "";
  if (!chosen) return field ? `g = ${field}` : "";
  return field ? `auto: g = ${Number(field.toPrecision(3))}` : "auto: no field helped";
}

export function lookOf(target: FramedTarget, settings: ViewSettings, panel: number): FieldLook {
  const { field, eBlock } = kernelOf(settings, panel);
  const [i, j] = target.coordinates;
  const matrix = target.model.fieldMatrix(field);
  const texts = formulasOf(field);
  const turns = texts.length > 0 || matrix.some(Boolean);
  const labels = [
    labelOf(field, !!settings.chosen?.includes(panel)),
    eBlock && (typeof eBlock === "number" ? `e = ${eBlock}` : "with E"),
  ];
  return {
    magnetic: turns || !!eBlock,
    turns,
    facing: Math.sign(texts.length > 1 ? 1 : matrix[i * target.dimension + j]),
    label: labels.filter(Boolean).join(", ").replaceAll("-", "−"),
    varying: texts.length > 0 ? new VaryingField(target, texts, matrix) : undefined,
  };
}
