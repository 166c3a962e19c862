// What must be learnt about a target before it is shown: where its mass lies, and where to start.

import { type LiveTarget, presets, type Suggestion, toRows, type Warning } from "../../api/live.js";
import { gridPoints, linePoints } from "../../draw/contours.js";
import { clamp, type Range, scaleRange } from "../../draw/viewport.js";
import { complete, evaluateInSlices } from "../clock.js";
import { type Framing, framings } from "./framings.js";
import { drawCarefully, runPilot } from "./pilot.js";
import { column, quantiles, rangeOf, spreadOf } from "./ranges.js";
import { findWalls } from "./walls.js";

const SAMPLE_SIZE = 600;
/** Milliseconds for one log density, beyond which the pilot is brief. */
const COSTLY = 0.02;
const SCAN_SIZE = 64;
const SPREAD = 8;
/** Walls are looked for in up to this many coordinates. */
const MOST_WALLED = 50;

export interface Exploration {
  framing: Framing | undefined;
  suggested: Suggestion;
  sample: Float64Array;
  start: Float64Array;
  spread(): number[][];
  /** Draws of a pilot run up to `most` times as long, if the target is cheap enough, row by row. */
  moreDraws(most?: number): Promise<Float64Array>;
  /** Draws of one coordinate, good enough for a chain's histogram to be held against. */
  drawsOf(coordinate: number): Promise<Float64Array>;
  /** Milliseconds for one log density. */
  cost: number;
  costly: boolean;
  /** Warnings of the pilot run, or of walls: places where the density drops abruptly to zero. */
  warnings: Warning[];
  range(coordinate: number): Range;
}

/**
 * Milliseconds for one log density. Batches grow until a coarse timer can measure them, and the
 * quickest one counts, because an interruption can only add time.
 */
function measureCost(live: LiveTarget): number {
  const point = live.start(1);
  let cost = Infinity;
  for (let count = 1, slow = 0; count * point.length <= 4096 && slow < 2; count *= 2) {
    const rows = new Float64Array(count * point.length).map((_, k) => point[k % point.length]);
    const began = performance.now();
    live.logDensities(rows);
    const took = performance.now() - began;
    cost = Math.min(cost, (took + 0.1) / count);
    if (took > 2) slow++;
  }
  return cost;
}

/** `earlierStart` stays the start while it is a typical point. A draft skips the finer work. */
export async function explore(
  live: LiveTarget,
  signal: AbortSignal | undefined,
  earlierStart?: Float64Array,
  isDraft = false,
): Promise<Exploration> {
  const { dimension, builtIn: name } = live;
  const framing = name && live.isDefault ? framings[name] : undefined;
  const cost = measureCost(live);
  // A built-in target's pilot never depends on a timing, so it is the same everywhere.
  const costly = name ? name === "fitzhugh-nagumo" : cost > COSTLY;
  const logDensitiesOf = (rows: Float64Array) =>
    complete(
      evaluateInSlices(rows, dimension, cost, (part) => live.logDensities(part)),
      signal,
    );
  const rowsWhere = (rows: Float64Array, keep: (row: number) => boolean) =>
    rows.filter((_, index) => keep(Math.floor(index / dimension)));

  const exact = live.exactDraws(clamp(Math.floor(40_000 / dimension), SAMPLE_SIZE, 8000), 1);
  const preset = name && (framing || name === "gaussian") ? presets[name] : undefined;

  const summarize = async (starts?: Float64Array) => {
    const pilot =
      exact && preset
        ? { draws: exact, suggested: preset, warnings: [] }
        : await runPilot(live, costly, signal, starts);
    const draws = exact ?? pilot.draws;
    const sample = draws.slice(0, SAMPLE_SIZE * dimension);
    const logDensities = await logDensitiesOf(sample);
    const level = quantiles(logDensities);
    // In many dimensions, the density says little about where one coordinate lies.
    const dense = rowsWhere(sample, (row) => dimension < 4 && logDensities[row] > level(0.5) - 1.5);
    // Finding a range sorts all the draws, so it is done once for each coordinate.
    const ranges: Range[] = [];
    const range = (i: number): Range => {
      ranges[i] ??= rangeOf(
        column(draws, dimension, i),
        column(dense, dimension, i),
        live.support(i),
      );
      return ranges[i];
    };
    const { suggested, warnings } = pilot;
    return { suggested: preset ?? suggested, draws, sample, logDensities, level, range, warnings };
  };
  let found = await summarize(framing && Float64Array.from(framing.start));

  const scanned: number[][] = [];

  // Chains start near the origin and may all miss a mode, so the plane around them is scanned.
  for (const zoom of exact || costly || dimension > 2 ? [] : [5, 20]) {
    const ranges = live.names.map((_, i) => found.range(i));
    const [x, y] = ranges.map((range) => scaleRange(range, zoom));
    const points = y ? gridPoints({ x, y }, SCAN_SIZE) : linePoints(x, 8 * SCAN_SIZE);
    const logDensities = await logDensitiesOf(points);
    const floor = found.level(0.5) - 3;
    const beyond = (value: number, [low, high]: Range) => value < low || value > high;
    const dense = toRows(
      rowsWhere(points, (row) => logDensities[row] > floor && logDensities[row] < Infinity),
      dimension,
    );
    scanned.push(...dense);
    const rows = dense.filter((point) => ranges.some((range, i) => beyond(point[i], range)));
    if (rows.length === 0) continue;
    const starts = Array.from(
      { length: 10 },
      (_, k) => rows[Math.floor((k * rows.length) / 10)],
    ).flat();
    const wider = await summarize(Float64Array.of(...starts, ...found.sample.subarray(0, 12)));
    // Near a run that did not settle, the scan finds more of the same slope and not the bulk.
    found = found.warnings.length > 0 ? { ...wider, warnings: found.warnings } : wider;
    break;
  }

  // A path is more telling if it starts away from the mode. Above two dimensions, slices of the
  // density pass through the start, so we choose one of high density instead. Models are excepted:
  // the mode of a hierarchical model is the neck of its funnel, where a chain would stick.
  const { draws, sample, logDensities, level, range, suggested } = found;
  const wanted = level(dimension > 2 && !exact && !live.structure ? 0.97 : 0.3);
  const gaps = logDensities.map((value) => Math.abs(value - wanted));
  const row = Math.max(0, gaps.indexOf(Math.min(...gaps)));
  const isTypical =
    earlierStart?.length === dimension && live.logDensities(earlierStart)[0] > level(0.01);
  const start = Float64Array.from(
    framing?.start ??
      (isTypical ? earlierStart : undefined) ??
      sample.subarray(row * dimension, (row + 1) * dimension),
  );
  const settled =
    preset || costly || isDraft || dimension === 1
      ? suggested
      : await live.avoidResonance(suggested, start, signal);
  let spread: number[][] | undefined;
  const findSpread = (): number[][] => {
    const typical = rowsWhere(sample, (row) => logDensities[row] > level(0.5) - 3);
    const ranges = live.names.map((_, i) => range(i));
    return spreadOf([[...start], ...toRows(typical, dimension), ...scanned], ranges, SPREAD);
  };
  const walls = name || costly || dimension > MOST_WALLED ? [] : findWalls(live, sample);
  const lengthening = Math.min(12, Math.floor((live.hasCallbacks ? 12 : 80) / dimension));
  return {
    framing,
    // A field needs a plane to turn in.
    suggested: { ...settled, ...(dimension === 1 && { field: 0 }) },
    sample,
    start,
    spread() {
      spread ??= findSpread();
      return spread;
    },
    cost,
    costly,
    range,
    // A wall is the likely cause of a pilot that did not settle, and has its own remedy.
    warnings: walls.length > 0 ? walls : found.warnings,
    drawsOf: async (coordinate) =>
      isDraft || exact || costly
        ? column(draws, dimension, coordinate)
        : drawCarefully(live, coordinate, sample, 150 * Math.max(1, lengthening), signal),
    moreDraws: async (most = Infinity) =>
      isDraft || exact || costly || lengthening < 2
        ? draws
        : (await runPilot(live, costly, signal, sample, false, Math.min(lengthening, most))).draws,
  };
}
