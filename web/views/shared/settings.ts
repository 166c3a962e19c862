// The sampler settings that views share, and how they are put into words.

import { invalid, overLimit, readInteger, readVector } from "../../api/options/values.js";
import type { FieldOption, KernelOptions, Vector } from "../../api/types.js";
import type { Heading } from "../../draw/panel.js";
import type { Theme } from "../../draw/theme.js";
import { clamp } from "../../draw/viewport.js";
import type { FramedTarget } from "../target/framed-target.js";
import type { FieldLook } from "./panel.js";

/** Without `steps`, a chain follows the No-U-Turn rule and other views use the target's suggestion. */
export interface ViewSettings extends Omit<KernelOptions, "field" | "stepSize"> {
  /** One panel for each, all with the same random numbers: `[0, g]` compares with plain HMC. */
  fields: readonly FieldOption[];
  /** The panel of plain HMC in a comparison, which has no E. */
  plain?: number;
  /** The panels whose field a search chose. */
  chosen?: readonly number[];
  stepSize: number;
  seed: number;
  /** The start, in all coordinates. The target's by default. */
  position?: Vector | undefined;
  momentum?: Vector | undefined;
  /** How many proposals. */
  count?: number | undefined;
  /** The sign of the field; with "both", half the proposals take each. */
  sign?: 1 | -1 | "both" | undefined;
}

export const VIEW_LIMITS = {
  panels: 12,
  steps: 10_000,
  maxDepth: 13,
  count: 200_000,
  dimension: 1000,
  values: 1_000_000,
} as const;

/** Refuses what cannot be drawn. The engine checks the rest. */
export function checkSettings(target: FramedTarget, settings: ViewSettings): void {
  const { fields, steps, maxDepth, count, position } = settings;
  if (fields.length === 0) throw invalid("field", fields, "at least one value");
  checkLimit("The number of panels", fields.length, VIEW_LIMITS.panels);
  for (const [name, value] of [
    ["steps", steps],
    ["maxDepth", maxDepth],
    ["count", count],
  ] as const) {
    if (value === undefined) continue;
    checkLimit(`In a view, ${name}`, value, VIEW_LIMITS[name]);
    readInteger(name, value, 1, VIEW_LIMITS[name]);
  }
  const pathValues = (steps ?? 2 ** (maxDepth ?? 0)) * target.dimension * fields.length;
  checkLimit("In a view, steps × coordinates × panels", pathValues, VIEW_LIMITS.values);
  if (position && !target.supports(readVector("position", position, target.dimension))) {
    throw invalid("position", position, "a point where the density is above zero");
  }
}

export function checkLimit(what: string, value: number, limit: number): void {
  if (value > limit) throw overLimit(what, value, limit);
}

/** Enough points on each drift's arc for a smooth line, and fewer on very long paths. */
export function subdivisionsFor(steps: number): number {
  return clamp(Math.floor(1200 / steps), 1, 8);
}

export function colorOf(look: FieldLook, theme: Theme): string {
  return look.magnetic ? theme.magnetic : theme.hmc;
}

function titleOf(look: FieldLook): string {
  if (look.turns) return "Magnetic HMC";
  return look.magnetic ? "Non-canonical HMC" : "HMC";
}

/** The title, with the strength that tells one panel from another. */
export function nameOf(look: FieldLook): string {
  return [titleOf(look), look.label].filter(Boolean).join(", ");
}

export function headingOf(look: FieldLook, theme: Theme, note: string): Heading {
  return { title: titleOf(look), color: colorOf(look, theme), subtitle: look.label, note };
}

const counts = new Intl.NumberFormat("en");

export function formatCount(count: number): string {
  return counts.format(count);
}

export function formatPercent(share: number): string {
  // Rare rejections should not round away.
  return `${Number((100 * share).toFixed(share > 0.99 ? 1 : 0))}%`;
}

/** Makes one engine object for each item; if one fails, those made so far are freed. */
export function createAll<Item, Made extends { dispose(): void }>(
  items: readonly Item[],
  create: (item: Item, index: number) => Made,
): Made[] {
  const made: Made[] = [];
  try {
    for (const item of items) made.push(create(item, made.length));
  } catch (error) {
    for (const each of made) each.dispose();
    throw error;
  }
  return made;
}
