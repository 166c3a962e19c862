// Chooses the vertical axis of the data's panel, so that it shows the model without losing the data.

import { extent, median } from "d3-array";
import { clamp, type Range, scaleRange } from "../../draw/viewport.js";
import { quantiles, union } from "../target/ranges.js";
import type { Band } from "./band.js";
import { rangeOver } from "./plot.js";

/** The axis grows by at most this factor for a posterior's band, whose tails may be heavy. */
const MOST_FOR_BAND = 1.5;
/** Under a vague prior the data keep one part in this many of the height. */
const MOST_FOR_PRIOR = 8;

function including(range: Range, values: number[], limit: Range): Range {
  const shown = values.map((value) => clamp(value, ...limit));
  return shown.some(Number.isFinite) ? union(range, rangeOver(shown, 1.08)) : range;
}

const endsOf = (band?: Band) => (band ? [...band.low, ...band.high] : []);

export const withBand = (range: Range, band: Band | undefined): Range =>
  including(range, endsOf(band), scaleRange(range, MOST_FOR_BAND));

/** `curves` has a row of `width` values for each draw from the prior. */
export function withPrior(data: Range, curves: Float64Array, width: number, band?: Band): Range {
  const middle = (data[0] + data[1]) / 2;
  const distances = Array.from({ length: curves.length / width }, (_, draw) => {
    const [low = NaN, high = NaN] = extent(curves.subarray(draw * width, (draw + 1) * width));
    return Math.abs(clamp(middle, low, high) - middle);
  });
  // The data give way if most curves would otherwise miss the plot, which would then look empty.
  const reach = 2.5 * (median(distances) ?? 0);
  const limit = union(scaleRange(data, MOST_FOR_PRIOR), [middle - reach, middle + reach]);
  const bulk = [0.02, 0.98].map(quantiles(curves));
  return including(scaleRange(data, 1.2), [...bulk, ...endsOf(band)], limit);
}
