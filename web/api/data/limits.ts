// How much data is read. docs/limits.md gives the reasons.
import { MhmcError } from "../../engine/errors.js";
import { kMaxDataCells, kMaxDataRows } from "../../engine/generated/limits.js";

const MOST_BYTES = 250_000_000;

function requireAtMost(count: number, limit: number, unit: string): void {
  if (count <= limit) return;
  throw new MhmcError(
    "limit-exceeded",
    `data has over ${limit.toLocaleString("en")} ${unit}, which is the limit. Give a part of it.`,
  );
}

export function requireTableFits(rows: number, cells: number): void {
  requireAtMost(rows, kMaxDataRows, "rows");
  requireAtMost(cells, kMaxDataCells, "cells");
}

export const requireFileFits = (bytes: number): void => requireAtMost(bytes, MOST_BYTES, "bytes");
