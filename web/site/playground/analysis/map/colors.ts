// The map's log colour scales. Each is a straight path in Oklab, so equal ratios look equal.

type Lab = readonly [number, number, number];

export interface ColorScale {
  /** The legend's marks, evenly spaced from end to end. */
  ticks: number[];
  /** A CSS image of the whole scale. */
  gradient: string;
  colors(value: number): { fill: string; text: string };
}

/** Violet through green to yellow, at a steady gain in lightness: neither sampler's colour. */
const SEQUENTIAL: Lab[] = [
  [0.29, 0.07, -0.09],
  [0.45, -0.01, -0.08],
  [0.61, -0.1, -0.01],
  [0.77, -0.13, 0.1],
  [0.93, -0.04, 0.16],
];
/** HMC's orange where the field loses, and magnetic HMC's blue where it gains. */
const DIVERGING: Lab[] = [
  [0.53, 0.11, 0.11],
  [0.96, 0, 0],
  [0.53, -0.04, -0.18],
];
const DARK_DIVERGING: Lab[] = [
  [0.8, 0.06, 0.13],
  [0.28, 0, -0.02],
  [0.8, -0.07, -0.11],
];
const RATIO_REACH = 9;
/** Under one decade, noise would look like a pattern. */
const DECADES = { fewest: 1, most: 4 };
const TICK_SHARES = [0, 0.25, 0.5, 0.75, 1];
/** Black and white text have equal contrast at about this lightness. */
const MIDDLE_LIGHTNESS = 0.57;

const fillOf = (lab: readonly number[]) => `oklab(${lab.join(" ")})`;
const textOn = (lab: readonly number[]) => (lab[0] > MIDDLE_LIGHTNESS ? "#000" : "#fff");

function along(stops: Lab[], share: number): number[] {
  const place = Math.min(1, Math.max(0, share)) * (stops.length - 1);
  const index = Math.min(stops.length - 2, Math.floor(place));
  return stops[index].map((from, i) => from + (place - index) * (stops[index + 1][i] - from));
}

function logScale(light: Lab[], dark: Lab[], low: number, high: number): ColorScale {
  const themed = (paint: typeof fillOf, share: number) =>
    `color-mix(in oklab, ${paint(along(light, share))}, ${paint(along(dark, share))} var(--dark))`;
  const stops = TICK_SHARES.map((share) => themed(fillOf, share));
  return {
    ticks: TICK_SHARES.map((share) => low * (high / low) ** share),
    gradient: `linear-gradient(to right in oklab, ${stops.join(", ")})`,
    colors(value) {
      const share = Math.log(value / low) / Math.log(high / low);
      return { fill: themed(fillOf, share), text: themed(textOn, share) };
    },
  };
}

export const ratioScale = logScale(DIVERGING, DARK_DIVERGING, 1 / RATIO_REACH, RATIO_REACH);

/** Ends at the greatest of `values`, which are positive. */
export function absoluteScale(values: number[]): ColorScale {
  const high = values.length > 0 ? Math.max(...values) : 1;
  const low = Math.min(high / 10 ** DECADES.fewest, ...values);
  return logScale(SEQUENTIAL, SEQUENTIAL, Math.max(low, high / 10 ** DECADES.most), high);
}
