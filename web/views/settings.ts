// The sampler settings that views share, and how they are put into words.

import type { FieldOption, SamplerOptions } from "../api/types.js";
import type { Heading } from "../draw/panel.js";
import type { Theme } from "../draw/theme.js";
import { clamp } from "../draw/viewport.js";
import type { FieldLook } from "./scene.js";

export interface ViewSettings extends Pick<SamplerOptions, "mass" | "preconditioner"> {
  /** One panel for each, all with the same random numbers: `[0, g]` compares with plain HMC. */
  fields: readonly FieldOption[];
  stepSize: number;
  steps: number;
  seed: number;
}

/** Enough points on each drift's arc for a smooth line, and fewer on very long paths. */
export function subdivisionsFor(steps: number): number {
  return clamp(Math.floor(1200 / steps), 1, 8);
}

export function colorOf(look: FieldLook, theme: Theme): string {
  return look.magnetic ? theme.magnetic : theme.hmc;
}

export function titleOf(look: FieldLook): string {
  return look.magnetic ? "Magnetic HMC" : "HMC";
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
  create: (item: Item) => Made,
): Made[] {
  const made: Made[] = [];
  try {
    for (const item of items) made.push(create(item));
  } catch (error) {
    for (const each of made) each.dispose();
    throw error;
  }
  return made;
}
