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
const RATIO_REACH = 9;
const MOST_DECADES = 5;
/** Black and white text have equal contrast at about this lightness. */
const MIDDLE_LIGHTNESS = 0.57;

const css = (lab: readonly number[]) => `oklab(${lab.join(" ")})`;

function logScale(stops: Lab[], ticks: number[]): ColorScale {
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  return {
    ticks,
    gradient: `linear-gradient(to right in oklab, ${stops.map(css).join(", ")})`,
    colors(value) {
      const share = Math.min(1, Math.max(0, Math.log(value / low) / Math.log(high / low)));
      const place = share * (stops.length - 1);
      const index = Math.min(stops.length - 2, Math.floor(place));
      const lab = stops[index].map(
        (from, i) => from + (place - index) * (stops[index + 1][i] - from),
      );
      return { fill: css(lab), text: lab[0] > MIDDLE_LIGHTNESS ? "#000" : "#fff" };
    },
  };
}

export const ratioScale = logScale(
  DIVERGING,
  [-1, -0.5, 0, 0.5, 1].map((power) => RATIO_REACH ** power),
);

/** Whole decades around `values`, which are positive. */
export function absoluteScale(values: number[]): ColorScale {
  const powers = values.length > 0 ? values.map(Math.log10) : [0, 2];
  const top = Math.ceil(Math.max(...powers));
  const decades = Math.min(MOST_DECADES, Math.max(1, top - Math.floor(Math.min(...powers))));
  return logScale(
    SEQUENTIAL,
    Array.from({ length: decades + 1 }, (_, i) => 10 ** (top - decades + i)),
  );
}
