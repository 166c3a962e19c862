// What the page needs to know of the figure's panels and their samplers. Nothing here needs a DOM.

import type { FieldOption, FigureSnapshot, KernelOptions } from "../api.js";

export type Panel = Pick<FigureSnapshot, "sampler" | "title" | "label" | "options">;

/** The one or three formulas of a field that varies, and none for any other. */
export function formulasOf(field: unknown): string[] {
  return [Object(field).formula ?? []].flat();
}

export function isNonZero(block: FieldOption = 0): boolean {
  if (typeof block === "number") return block !== 0;
  if ("formula" in block) return true;
  if ("planes" in block) return block.planes.some((plane) => plane[2] !== 0);
  const rows = "vector" in block ? [block.vector] : block;
  return rows.some((row) => Array.from(row).some((entry) => entry !== 0));
}

export const isHmc = ({ algorithm = "hmc" }: { algorithm?: string | undefined }): boolean =>
  algorithm === "hmc";

export const usesGradient = ({ algorithm }: KernelOptions): boolean =>
  algorithm !== "random-walk" && algorithm !== "gibbs";
