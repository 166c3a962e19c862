// The parts of a figure that it can do without. The layout and the painters read a set of them.

/** Those that a writer can hide. */
export const PARTS = [
  "heading",
  "legend",
  "verdict",
  "marginals",
  "handles",
  "energy",
  "glyphs",
  "chain",
] as const;

/** Without "readout", a heading is one small line, with only as much of its note as fits there. */
export type Part = (typeof PARTS)[number] | "readout";
export type Parts = ReadonlySet<Part>;

/** What a small figure gives up for its plots, in this order. */
export const LESSER_PARTS: readonly Part[] = ["legend", "marginals", "energy", "readout"];

export const ALL_PARTS: Parts = new Set([...PARTS, "readout"] as const);

export const without = (parts: Parts, ...gone: readonly Part[]): Parts =>
  new Set([...parts].filter((part) => !gone.includes(part)));
