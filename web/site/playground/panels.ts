// The blocks G and E of each of the figure's panels. Nothing here needs a DOM.

import type { FieldOption, FigureSettings } from "../api.js";

export type Blocks = Pick<FigureSettings, "field" | "eBlock">;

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

export const isMagnetic = ({ field, eBlock }: Blocks): boolean =>
  isNonZero(field) || isNonZero(eBlock);

/** In a comparison, the first panel without a field is plain HMC, which has no E either. */
export function panelsOf({ fields, eBlock }: FigureSettings, compare = false): Blocks[] {
  const plain = compare ? fields.indexOf(0) : -1;
  return fields.map((field, i) => (i === plain ? { field } : { field, eBlock }));
}
