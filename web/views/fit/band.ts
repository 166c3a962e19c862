// The interval in which new observations fall, over many draws of the parameters.

import { range, sum } from "d3-array";
import type { LiveTarget, OpenDerived, Warning } from "../../api/live.js";
import { clamp, remap } from "../../draw/viewport.js";

/** The share that the interval holds. The rest lies equally on both sides. */
export const BAND_PROBABILITY = 0.9;
/** How many values are simulated for one band. */
const BUDGET = 324_000;
/** A draft, as under a drag, is this many times cheaper. Along a curve it takes fewer points. */
const DRAFT_SAVING = 8;
const [FEWEST_DRAWS, MOST_DRAWS] = [300, 4800];
/** An end is the mean of these neighbouring quantiles. One alone has a kink wherever two curves cross. */
const NEARBY = [-0.01, -0.005, 0, 0.005, 0.01];

export interface Band {
  /** An interval for 0/1 data would nearly always hold both, so theirs is of the probability. */
  of: "observations" | "probability";
  /** Whether its ends are given along the curves, or for each observation's own predictors. */
  at: "grid" | "rows";
  low: Float64Array;
  high: Float64Array;
}

/** A band, or the reason that there is none where the model is at fault. */
export interface BandOutcome {
  band?: Band;
  warning?: Warning;
}

export const undefinedBand = (observed: string, isPrior: boolean): Warning => ({
  code: "no-band",
  message:
    `There is no predictive band, because the ${isPrior ? "prior" : "posterior"} sometimes gives ` +
    `the distribution of ${observed} an argument that is undefined or out of range, such as a ` +
    "negative sd or rate. Keep it in range with its prior, or with a link such as exp or inv_logit.",
});

/**
 * The low and the high ends for each of `source`'s values, over the rows of `sample`. These are thinned
 * or used several times, to suit the budget. A simulator gives the same random numbers to all its values
 * and to every call, so the ends are smooth along a curve, and move only as the draws do.
 */
export function intervalsOf(
  model: LiveTarget,
  source: OpenDerived,
  sample: Float64Array,
  { isCount, isDraft }: { isCount: boolean; isDraft: boolean },
): Float64Array[] {
  const width = source.names.length;
  const { dimension } = model;
  const draws = sample.length / dimension;
  const budget = BUDGET / (isDraft ? DRAFT_SAVING : 1);
  const affordable = clamp(Math.floor(budget / width), FEWEST_DRAWS, MOST_DRAWS);
  const count = affordable - (affordable > draws ? affordable % draws : 0);
  const points = new Float64Array(count * dimension);
  for (let k = 0; k < count; k++) {
    const row = Math.floor(k * Math.max(1, draws / count)) % draws;
    points.set(sample.subarray(row * dimension, (row + 1) * dimension), k * dimension);
  }
  const tail = (1 - BAND_PROBABILITY) / 2;
  const nearby = isCount ? [0] : NEARBY;
  const probabilities = [tail, 1 - tail].flatMap((end) => nearby.map((offset) => end + offset));
  const found = model.quantiles(source.evaluate(points), width, probabilities);
  return [Math.floor, Math.ceil].map((outward, side) =>
    new Float64Array(width).map((_, k) => {
      const end = sum(
        nearby,
        (_, n) => found[(side * nearby.length + n) * width + k] / nearby.length,
      );
      return Number.isNaN(found[k]) ? NaN : isCount ? outward(end) : end;
    }),
  );
}

/** The points of a grid of `curves` that a draft takes. They include the ends of each curve. */
export function draftKnots(length: number, curves: number, rows: number): number[] {
  const size = length / curves;
  const usual = Math.round(size / DRAFT_SAVING);
  // As many points as there are `rows` could be taken for the data.
  const count = usual + +(usual * curves === rows);
  return range(curves).flatMap((curve) =>
    range(count).map((k) => curve * size + Math.round((k * (size - 1)) / (count - 1))),
  );
}

/** Joins the `values` at `knots` by straight lines. */
export function interpolate(knots: number[], values: Float64Array): Float64Array {
  const all = new Float64Array(knots[knots.length - 1] + 1);
  knots.forEach((knot, k) => {
    all[knot] = values[k % values.length];
    const last = knots[k - 1];
    for (let at = last + 1; at < knot; at++)
      all[at] = remap(at, [last, knot], [all[last], all[knot]]);
  });
  return all;
}
