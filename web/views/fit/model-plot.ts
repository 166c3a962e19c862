// Chooses the plot that suits a model, by trying what its mean depends on.

import { mean } from "d3-array";
import {
  type Column,
  type FormulaTarget,
  type LiveTarget,
  type OpenDerived,
  refusal,
} from "../../api/live.js";
import { linePoints } from "../../draw/contours.js";
import { type Bounds, type Range, scaleRange } from "../../draw/viewport.js";
import { Memo } from "../memo.js";
import { column, quantiles, widenedFor } from "../target/ranges.js";
import { type BandOutcome, draftKnots, interpolate, intervalsOf, undefinedBand } from "./band.js";
import { withBand, withPrior } from "./heights.js";
import { CURVE_SIZE, holding, holds, type Plot, rangeOver, repeat } from "./plot.js";
import { MOST_POINTS, rowsToDraw } from "./thinning.js";

const MOST_CURVES = 4;
/** A fitted value is the average over this many draws. */
const TYPICAL = 40;
/** The axis's name stands above 1, even in a small plot. */
const PROBABILITIES: Range = [-0.07, 1.19];

type Cells = (number | string)[];
type Columns = Record<string, Column | undefined>;
type Layout = Pick<Plot, "kind" | "xs" | "grid" | "labels" | "series"> & {
  name: string;
  /** The columns that give the mean at the grid. */
  at: Columns;
};

const listOf = (values: unknown) => (Object(values).map ? Array.from(values as Cells) : []);

/** The distinct values: numbers in ascending order, or labels in order of appearance. */
const levelsOf = (cells: Cells) =>
  [...new Set(cells)].sort((a, b) => (typeof a === "number" ? a - +b : 0));

function mapColumns(columns: Columns, change: (cells: Cells) => unknown): Columns {
  const entries = Object.entries(columns);
  return Object.fromEntries(
    entries.map(([name, values]) => [name, Object(values).map ? change(values as Cells) : values]),
  ) as Columns;
}

/** What `open` gives, unless it needs other columns than those it was given, which have `size` rows. */
function attempt(open: () => OpenDerived, size: number): OpenDerived | undefined {
  let derived: OpenDerived | undefined;
  try {
    derived = open();
  } catch {
    // Its lengths differ, or a number on the grid is no index or is outside a function's domain.
  }
  if (derived && [1, size].includes(derived.names.length)) return derived;
  return void derived?.dispose();
}

export interface AxisChoices {
  /** The writer's ranges, which the axes must include. */
  given?: Partial<Bounds> | undefined;
  /** Earlier bounds. They stay if they hold the data, unless they `mayWiden` for curves that have left them. */
  kept?: Bounds | undefined;
  mayWiden?: boolean;
}

/** `sample` holds typical points, row by row. */
export function modelPlot(
  model: LiveTarget,
  sample: Float64Array,
  { given = {}, kept, mayWiden = false }: AxisChoices = {},
): Plot {
  const predictions = model.predictions();
  const drawn = predictions.findIndex(({ centre }) => centre !== "");
  const observation = model.structure?.observations[drawn];
  if (!observation) {
    throw refusal(
      'view="fit" has no observations to draw. Give a model with a column of data on the left of ' +
        'a "~", such as "y ~ normal(a + b*x, sigma)", or use view="chain".',
      { option: "view" },
    );
  }
  const { texts, predictors } = observation;
  const { centre, meaning, sd: noise, trials: trialsText, isDiscrete } = predictions[drawn];
  const { dimension, names } = model;
  const isPrior = (model.option as FormulaTarget).prior === true;

  const used = model.columns();
  const longest = Math.max(0, ...Object.values(used).map((values) => Object(values).length ?? 0));
  const isThinned = longest > MOST_POINTS;
  const drawnRows = isThinned ? rowsToDraw(Object.values(used), longest) : undefined;
  const thin = (cells: Cells) =>
    cells.length < longest ? cells : drawnRows?.map((row) => cells[row]);
  const columns: Columns = isThinned ? mapColumns(used, thin) : model.allColumns();

  const onDrawnRows = (changes?: Columns) => ({ ...(isThinned && columns), ...changes });
  const derive = (expression: string, changes?: Columns) =>
    model.openDerived(expression, onDrawnRows(changes));
  const valuesOf = (expression: string, draws = 1) => {
    const derived = derive(expression);
    const values = derived.evaluate(sample.subarray(0, draws * dimension));
    derived.dispose();
    return values;
  };
  const countOf = (changes: Columns, size: number) => {
    const derived = attempt(() => derive(centre, changes), size);
    derived?.dispose();
    return derived?.names.length;
  };

  const isShare = trialsText !== "";
  const trials = isShare ? valuesOf(trialsText) : [1];
  const trialsOf = (row: number) => trials[row % trials.length];
  const observed = valuesOf(texts[0]);
  const draws = Math.min(TYPICAL, sample.length / dimension);
  const typical = valuesOf(centre, draws);
  const width = typical.length / draws;
  const count = Math.max(observed.length, width);
  const ys = repeat(observed, count / observed.length).map((y, row) => y / trialsOf(row));
  const fitted = ys.map((_, row) => mean(column(typical, width, row % width)) ?? NaN);
  const numbering = ys.map((_, row) => row);

  const cellsOf = (name: string) => listOf(columns[name]);
  const isColumn = (name: string) =>
    cellsOf(name).length === count && typeof cellsOf(name)[0] !== "object";
  const candidates = width > 1 ? predictors.filter(isColumn) : [];

  const dependsOn = (name: string) =>
    countOf({ [name]: cellsOf(name).slice(1) as string[] }, count) !== count;

  /** A curve over `name`, or one for each level of the column `by`. */
  const curveOver = (name: string, by?: string): Layout | undefined => {
    const xs = Float64Array.from(cellsOf(name) as number[]);
    const levels = by ? levelsOf(cellsOf(by)) : [""];
    if (xs.some(Number.isNaN) || new Set(xs).size < 3 || levels.length > MOST_CURVES) return;
    const axis = holding(given.x, xs) ?? kept?.x;
    for (const range of [axis ? scaleRange(axis, 1.01) : rangeOver(xs, 1.15), rangeOver(xs, 1)]) {
      // A grid as long as the data could be taken for them.
      const size = CURVE_SIZE + +(count === CURVE_SIZE * levels.length);
      const grid = repeat(linePoints(range, size), levels.length);
      const groups = Array.from(grid, (_, k) => levels[Math.floor(k / size)]);
      const at = { [name]: grid, ...(by && { [by]: groups as string[] }) };
      if (countOf(at, grid.length) !== grid.length) continue;
      const labels = levels.map((level) =>
        typeof level === "number" ? `${by} = ${level}` : level,
      );
      const series = by ? cellsOf(by).map((cell) => levels.indexOf(cell)) : undefined;
      return { kind: "curve", name, xs, grid, at, labels, series };
    }
    return;
  };

  /** A level for each value of `name`, if the mean is the same in all of a value's rows. */
  const groupsOf = (name: string): Layout | undefined => {
    const cells = cellsOf(name);
    const levels = levelsOf(cells);
    const isNamed = (cell: unknown) => names.some((each) => each.endsWith(`[${cell}]`));
    // Groups are evenly spaced, which would distort any numbers but an index, or a mere pair.
    const isMeasure = typeof cells[0] === "number" && levels.length > Math.min(2, count - 1);
    if (isMeasure && !(levels.every(isNamed) && dependsOn(name))) return;
    const xs = Float64Array.from(cells, (cell) => levels.indexOf(cell));
    const firsts = levels.map((level) => cells.indexOf(level));
    if (fitted.some((value, row) => value !== fitted[firsts[xs[row]]])) return;
    return { kind: "groups", name, xs, grid: xs, at: {}, labels: levels.map(String) };
  };

  /** One mean for all rows, or a parameter of its own for each. */
  const byRow = (): Layout | undefined => {
    // A prior has fitted nothing, so its rows stand in their order.
    if (width > 1 && !isPrior && predictors.some(dependsOn)) return;
    const isLabels = (name: string) =>
      isColumn(name) &&
      typeof cellsOf(name)[0] === "string" &&
      new Set(cellsOf(name)).size === count;
    const name = Object.keys(columns).find(isLabels);
    const xs = numbering.map((row) => 1 + (drawnRows?.[row] ?? row));
    if (width === 1 && count > 1) {
      const grid = Float64Array.from(holding(given.x, xs) ?? rangeOver(xs, 1.14));
      return { kind: "curve", name: "row", xs, grid, at: {}, labels: [""] };
    }
    const labels = Array.from(name ? cellsOf(name) : xs, String);
    return { kind: "groups", name: name ?? "row", xs: numbering, grid: numbering, at: {}, labels };
  };

  let layout: Layout | undefined;
  for (const name of candidates) layout ??= curveOver(name);
  for (const name of candidates) layout ??= groupsOf(name);
  for (const name of candidates.length < 4 ? candidates : [])
    for (const by of candidates) layout ??= by === name ? undefined : curveOver(name, by);
  layout ??= byRow();
  const name = `fitted ${meaning}`;
  layout ??= { kind: "fitted", name, xs: fitted, grid: fitted, at: {}, labels: [] };
  const { kind, xs, grid, at, labels } = layout;
  if (kept && !(holds(kept.x, xs) && holds(kept.y, ys))) return modelPlot(model, sample, { given });

  const noises = noise ? valuesOf(noise, 2) : [];
  const half = noises.length / 2;
  const isKnown = half > 0 && noises.every((sd, k) => sd === noises[k % half]);
  const errors = isKnown && kind === "groups" ? ys.map((_, row) => noises[row % half]) : undefined;
  const reach = [...ys].flatMap((y, row) => [-1, 1].map((way) => y + way * (errors?.[row] ?? 0)));
  const isProbability = meaning === "probability";
  const isBinary = isProbability && trials.every((each) => each === 1);

  /** A column that is the same in all rows, as a number of trials often is, holds along the grid too. */
  const alongGrid = (knots: number[]): Columns => {
    const isFixed = (name: string) => isColumn(name) && new Set(cellsOf(name)).size === 1;
    const fixed = Object.keys(used).filter(isFixed);
    const filled = fixed.map((name) => [name, knots.map(() => cellsOf(name)[0])]);
    return {
      ...Object.fromEntries(filled),
      ...mapColumns(at, (cells) => knots.map((k) => cells[k])),
    };
  };
  const simulate = (changes?: Columns) =>
    isBinary ? derive(centre, changes) : model.openPredicted(drawn, onDrawnRows(changes));
  const findBand = (points: Float64Array, isDraft: boolean): BandOutcome => {
    const knots = isDraft ? draftKnots(grid.length, labels.length, count) : [...grid.keys()];
    const onGrid = layout.name in at && attempt(() => simulate(alongGrid(knots)), knots.length);
    const source = onGrid || attempt(simulate, count);
    if (!source) return {};
    // A term of the likelihood censors or truncates the data, which the simulator cannot follow.
    const isUnlike = source.warnings.some(({ code }) => code === "suspect-statement");
    const isCount = isDiscrete && !isBinary;
    const found = isUnlike ? [] : intervalsOf(model, source, points, { isCount, isDraft });
    source.dispose();
    if (isUnlike) return {};
    const [low, high] = found.map((ends) =>
      interpolate(onGrid ? knots : [...ys.keys()], ends).map((end, k) => end / trialsOf(k)),
    );
    // A curve runs on past the data, where the model need not make sense.
    const observedRange = rangeOver(xs, 1);
    const isAmongData = (k: number) => !onGrid || holds(observedRange, grid.subarray(k, k + 1));
    if (low.some((end, k) => Number.isNaN(end) && isAmongData(k))) {
      return { warning: undefinedBand(texts[0], isPrior) };
    }
    const of = isBinary ? "probability" : "observations";
    const isLevel = kind === "curve" && [low, high].every((ends) => new Set(ends).size === 1);
    if (!isLevel) return { band: { of, at: onGrid ? "grid" : "rows", low, high } };
    return { band: { of, at: "grid", low: grid.map(() => low[0]), high: grid.map(() => high[0]) } };
  };
  const bands = new Memo<BandOutcome>();
  const predict = (points: Float64Array, isDraft = false) =>
    bands.get([points, isDraft], () => findBand(points, isDraft));

  const heights = (): Range => {
    const room = errors || isProbability || isThinned ? 1.22 : 1.4;
    if (isProbability && (isBinary || isPrior)) return PROBABILITIES;
    if (isPrior) return withPrior(rangeOver(reach, 1), typical, width, predict(sample).band);
    const own = rangeOver([...reach, ...[0.02, 0.98].map(quantiles(typical))], room);
    return withBand(own, predict(sample).band);
  };
  const keptHeights = () => kept && (mayWiden ? widenedFor(typical, kept.y, heights()) : kept.y);
  const bounds: Bounds = {
    x:
      kind === "groups"
        ? [-0.5, labels.length - 0.5]
        : (holding(given.x, xs) ?? kept?.x ?? rangeOver(xs, 1.14)),
    y: holding(given.y, ys) ?? keptHeights() ?? heights(),
  };

  const log = /^log\((.*)\)$/.exec(texts[0]);
  const response = (log?.[1] ?? texts[0]).trim().replaceAll("`", "");
  const moved = (row: number, newX: number, newY: number) => {
    const changed = mapColumns(columns, listOf) as Record<string, Cells | number>;
    const value = isDiscrete ? Math.max(0, Math.round(newY * trialsOf(row))) : newY;
    const cell = log ? +Math.exp(value).toPrecision(6) : value;
    if (count > 1 || Array.isArray(changed[response])) (changed[response] as Cells)[row] = cell;
    else changed[response] = cell;
    if (layout.name in at) (changed[layout.name] as Cells)[row] = newX;
    return changed;
  };

  return {
    ...layout,
    names: [layout.name, isShare ? `${texts[0]} / ${trialsText}` : texts[0]].map((text) =>
      text.replaceAll("`", ""),
    ) as [string, string],
    bounds,
    ys,
    rows: isThinned && count === MOST_POINTS ? longest : count,
    expected: derive(centre, at),
    meaning,
    isPrior,
    predict,
    errors,
    ...(noise !== "" && { noise }),
    moved:
      !isThinned && !isPrior && Object.hasOwn(columns, response) && observed.length === count
        ? moved
        : undefined,
    unit: (row) => +isDiscrete / trialsOf(row),
  };
}
