// How much data is read, as docs/limits.md states.
import { MhmcError } from "../../engine/errors.js";
import { maxDataCells, maxDataRows } from "../../engine/generated/constants.js";

export const MOST_BYTES = 250_000_000;
const MOST_LINES = 5_000_000;

function requireAtMost(count: number, limit: number, unit: string): void {
  if (count <= limit) return;
  const reason = `has over ${limit.toLocaleString("en")} ${unit}, which is the limit. Give a part of it.`;
  throw new MhmcError("limit-exceeded", `data ${reason}`, { option: "data", reason });
}

export function requireTableFits(rows: number, cells: number): void {
  requireAtMost(rows, maxDataRows, "rows");
  requireAtMost(cells, maxDataCells, "cells");
}

export const requireFileFits = (bytes: number): void => requireAtMost(bytes, MOST_BYTES, "bytes");

export const requireLinesFit = (lines: number): void => requireAtMost(lines, MOST_LINES, "lines");
