// Sets an observed column beside data sets that the model simulated. Nothing here needs a DOM.

/** An observed column, and simulated ones of the same length. */
export interface Replicated {
  /** The left side of the "~". */
  name: string;
  observed: Float64Array;
  sets: Float64Array[];
}

/** At each place `x`, a number from the data, and the same number's spread over the simulations. */
export interface Comparison {
  /**
   * What a place is. "bins" are of a histogram, "counts" are whole numbers, "rows" are single rows,
   * and "groups" hold rows of 0 and 1 that the model finds about as likely to be 1.
   */
  form: "bins" | "counts" | "rows" | "groups";
  x: number[];
  /** The distance between places. */
  width: number;
  observed: number[];
  /** The median, and the ends of the middle 90%. */
  middle: number[];
  low: number[];
  high: number[];
  /** How many data sets those are from. */
  sets: number;
  /** The shares of the observed and the simulated values that lie beyond the bins. */
  beyond: [observed: number, simulated: number];
}

/** A histogram of so few shows little. */
const MOST_SHOWN_SINGLY = 30;
const MOST_BINS = 40;
const MOST_GROUPS = 10;
/** Enough to place the axis. */
const MOST_SORTED = 20_000;
/** Differences of larger numbers could overflow. */
const LARGEST = 1e300;

type Places = Pick<Comparison, "form" | "x" | "width"> & Partial<Pick<Comparison, "beyond">>;

const counting = (length: number) => Array.from({ length }, (_, i) => i);

function compareBy(
  measure: (values: Float64Array) => ArrayLike<number>,
  { observed, sets }: Omit<Replicated, "name">,
  places: Places,
): Comparison {
  const measured = sets.map(measure);
  const sorted = places.x.map((_, at) => Float64Array.from(measured, (each) => each[at]).sort());
  const ranked = (rank: number) => sorted.map((values) => values[rank]);
  const tail = Math.floor(sets.length / 20);
  return {
    beyond: [0, 0],
    ...places,
    observed: Array.from(measure(observed)),
    middle: ranked(sets.length >> 1),
    low: ranked(tail),
    high: ranked(sets.length - 1 - tail),
    sets: sets.length,
  };
}

/** Any model with an intercept matches the overall share of ones, so that would check nothing. */
function byGroup({ observed, sets }: Replicated): Comparison {
  // Sets that had chosen the order would agree with it too well, so half of them only do that.
  const half = sets.length >> 1;
  const ones = new Float64Array(observed.length);
  for (const set of sets.slice(0, half)) for (let i = 0; i < set.length; i++) ones[i] += set[i];
  const order = counting(observed.length).sort((a, b) => ones[a] - ones[b]);
  const count = Math.max(1, Math.min(MOST_GROUPS, Math.floor(Math.sqrt(order.length / 2))));
  const edge = (group: number) => Math.round((group * order.length) / count);
  const groups = counting(count).map((group) => order.slice(edge(group), edge(group + 1)));
  return compareBy(
    (values) => groups.map((rows) => (100 * rows.reduce((n, i) => n + values[i], 0)) / rows.length),
    { observed, sets: sets.slice(half) },
    { form: "groups", x: groups.map((_, group) => group + 1), width: 1 },
  );
}

/** The range of the values, short of a tail so long that it would squeeze the rest into one bin. */
function rangeOf(columns: Float64Array[]): number[] {
  const [{ length }] = columns;
  const stride = Math.ceil((columns.length * length) / MOST_SORTED);
  const sorted = Float64Array.from(
    counting(Math.floor((columns.length * length) / stride)),
    (n) => columns[Math.floor((n * stride) / length)][(n * stride) % length],
  ).sort();
  const at = (share: number) => sorted[Math.round(share * (sorted.length - 1))];
  const reach = at(0.95) - at(0.05) || Number.POSITIVE_INFINITY;
  const [low, high] = [
    Math.max(at(0.001), at(0.05) - reach),
    Math.min(at(0.999), at(0.95) + reach),
  ];
  return [sorted.find((value) => value >= low), sorted.findLast((value) => value <= high)].map(
    (end = 0) => Math.max(-LARGEST, Math.min(LARGEST, end)),
  );
}

/** What the values were rounded to, or 0. Bins that ignored it would give the data a false comb. */
function roundingOf(values: Float64Array): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let millionths = 0;
  for (const value of values) {
    const scaled = Math.abs(1e6 * value);
    if (Math.abs(scaled - Math.round(scaled)) > 1e-3) return 0;
    millionths = divisor(Math.round(scaled), millionths);
  }
  return millionths / 1e6;
}

function byBin(replicated: Replicated): Comparison {
  const { observed, sets } = replicated;
  const isWhole = observed.every(Number.isInteger) && sets[0].every(Number.isInteger);
  const ends = [...rangeOf([observed]), ...rangeOf(sets)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const wanted = isWhole && high - low < MOST_BINS ? MOST_BINS : 4 * Math.cbrt(observed.length);
  const rough = (high - low) / Math.min(MOST_BINS, wanted) || 1;
  const unit = isWhole ? 1 : roundingOf(observed);
  const width = unit ? unit * Math.ceil(rough / unit) : rough;
  const start = unit ? unit * (Math.round(low / unit) - 0.5) : low;
  const x = counting(Math.floor((high - start) / width) + 1).map((n) => start + (n + 0.5) * width);
  function countsOf(values: Float64Array): Float64Array {
    const counts = new Float64Array(x.length);
    for (const value of values) {
      const bin = Math.floor((value - start) / width);
      if (bin >= 0 && bin < x.length) counts[bin]++;
    }
    return counts;
  }
  const shareBeyond = (columns: Float64Array[]) => {
    const within = columns.flatMap((values) => [...countsOf(values)]).reduce((a, b) => a + b);
    return 1 - within / (columns.length * observed.length);
  };
  const form = isWhole && width === 1 ? "counts" : "bins";
  const beyond: Comparison["beyond"] = [shareBeyond([observed]), shareBeyond(sets)];
  return compareBy(countsOf, replicated, { form, x, width, beyond });
}

export function compare(replicated: Replicated): Comparison {
  const { observed, sets } = replicated;
  const isBinary = (values: Float64Array) => values.every((value) => value === 0 || value === 1);
  if (isBinary(observed) && sets.every(isBinary)) return byGroup(replicated);
  if (observed.length > MOST_SHOWN_SINGLY) return byBin(replicated);
  const x = counting(observed.length).map((row) => row + 1);
  return compareBy((values) => values, replicated, { form: "rows", x, width: 1 });
}

/** At how many places the data fall outside the simulations' middle 90%. */
export const countMisses = ({ observed, low, high }: Comparison): number =>
  observed.filter((value, at) => value < low[at] || value > high[at]).length;

/** Whether the misses are three standard deviations above a binomial count of one in ten. */
export const isMisfit = (comparison: Comparison): boolean =>
  countMisses(comparison) > 0.1 * comparison.x.length + 0.9 * Math.sqrt(comparison.x.length);
