// The columns of per-draw statistics.
import type { DrawStatistics } from "../engine/types.js";

const COLUMNS = {
  logDensity: Float64Array,
  energy: Float64Array,
  energyError: Float64Array,
  acceptance: Float64Array,
  stepSize: Float64Array,
  steps: Uint32Array,
  treeDepth: Uint8Array,
  fieldSign: Int8Array,
  accepted: Uint8Array,
  divergent: Uint8Array,
} as const satisfies Record<keyof DrawStatistics, unknown>;

export const STATISTICS = Object.keys(COLUMNS) as (keyof DrawStatistics)[];

/** The space that one draw's statistics take, in doubles. */
export const STATISTICS_WIDTH = 6;

function columns(make: (name: keyof DrawStatistics) => ArrayLike<number>): DrawStatistics {
  const entries = STATISTICS.map((name) => [name, make(name)]);
  return Object.fromEntries(entries) as DrawStatistics;
}

export function emptyStatistics(length: number): DrawStatistics {
  return columns((name) => new COLUMNS[name](length));
}

export function sliceStatistics(from: DrawStatistics, start: number, end: number): DrawStatistics {
  return columns((name) => from[name].slice(start, end));
}
