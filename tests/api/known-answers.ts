// Seeded targets with known means and sds, at the places, scales and bounds that people use.
import type { FormulaTarget } from "../../web/api/index.ts";

/** One coordinate: its term of the log density, its bounds and its moments. */
interface Part {
  term: string;
  mean: number;
  sd: number;
  lower: number;
  upper: number;
}

export function seededRandom(seed: number) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return {
    /** 10^u for a uniform u, in four digits, as a person would type it. */
    magnitude: (a: number, b: number) => Number((10 ** (a + (b - a) * next())).toPrecision(4)),
    normal: () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
    uniform: next,
    pick: <Item>(list: Item[]) => list[Math.floor(next() * list.length)],
  };
}
export type Random = ReturnType<typeof seededRandom>;

/** The log density of u, with its mean and sd. */
const SHAPES: [(u: string) => string, number, number][] = [
  [(u) => `-${u}^2/2`, 0, 1],
  [(u) => `-4.5*log1p(${u}^2/8)`, 0, Math.sqrt(8 / 6)],
  [(u) => `-${u} - 2*softplus(-${u})`, 0, Math.PI / Math.sqrt(3)],
  [(u) => `-abs(${u})`, 0, Math.SQRT2],
  // Gumbel, exp(-u^4), and a Laplace that falls 1 a unit on the left and 3 on the right.
  [(u) => `-${u} - exp(-${u})`, 0.5772156649, Math.PI / Math.sqrt(6)],
  [(u) => `-${u}^4`, 0, 0.5813683],
  [(u) => `-${u} - 2*abs(${u})`, -2 / 3, Math.sqrt(10) / 3],
];

function onTheLine(random: Random, x: string): Part {
  const [term, mean, sd] = random.pick(SHAPES);
  const scale = random.magnitude(-3, 3);
  const side = random.pick([1, 1, -1]);
  const distance = scale * random.magnitude(-1, 6);
  const clear = distance > 50 * scale;
  const ends = random.pick([
    [-Infinity, Infinity],
    clear ? [0, Infinity] : [-1e4 * scale, Infinity],
    clear ? [0, distance * random.magnitude(1, 5)] : [-1e6 * scale, 1e6 * scale],
  ]);
  const [lower, upper] = ends.map((end) => side * end).sort((a, b) => a - b);
  return {
    term: term(`((${x} - ${side * distance})/${scale})`),
    ...{ mean: side * distance + scale * mean, sd: scale * sd, lower, upper },
  };
}

/** Gamma, half-normal, inverse gamma and lognormal. */
function positive(random: Random, x: string): Part {
  const k = random.magnitude(0, 6);
  const s = random.magnitude(-4, 4);
  const a = k + 9;
  const v = random.magnitude(-6, -1);
  const [term, mean, sd] = random.pick<[string, number, number]>([
    [`${k - 1}*log(${x}) - ${x}/${s}`, k, Math.sqrt(k)],
    [`-(${x}/${s})^2/2`, Math.sqrt(2 / Math.PI), Math.sqrt(1 - 2 / Math.PI)],
    [`-${a + 1}*log(${x}) - ${s}/${x}`, 1 / (a - 1), 1 / (a - 1) / Math.sqrt(a - 2)],
    [
      `-log(${x}) - log(${x}/${s})^2/${2 * v}`,
      Math.exp(v / 2),
      Math.sqrt(Math.exp(v) * Math.expm1(v)),
    ],
  ]);
  return { term, mean: s * mean, sd: s * sd, lower: 0, upper: Infinity };
}

function proportion(random: Random, x: string): Part {
  const [a, b] = [random.magnitude(0, 5), random.magnitude(0, 5)];
  const sd = Math.sqrt((a * b) / (a + b + 1)) / (a + b);
  const term = `${a - 1}*log(${x}) + ${b - 1}*log1p(-${x})`;
  return { term, mean: a / (a + b), sd, lower: 0, upper: 1 };
}

/** A normal about a line in an earlier coordinate, with a correlation of up to 0.9995. */
function correlatedWith(random: Random, x: string, other: string, { mean, sd }: Part): Part {
  const noise = random.magnitude(-3, 3);
  const gain = random.pick([1, -1]) * random.magnitude(0, 1.5);
  const centre = noise * random.magnitude(-1, 4);
  return {
    term: `-((${x} - ${centre})/${noise} - ${gain}*(${other} - ${mean})/${sd})^2/2`,
    ...{ mean: centre, sd: noise * Math.hypot(1, gain), lower: -Infinity, upper: Infinity },
  };
}

export function knownAnswers(count: number, seed: number) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => {
    const parts: Part[] = [];
    for (let i = 0, size = random.pick([1, 2, 2, 3, 5]); i < size; i++) {
      const correlated = (_: Random, x: string) => correlatedWith(random, x, `x${i}`, parts[i - 1]);
      // Near a bound the line would be a thin curve where particles move, which no metric suits.
      const { mean, sd, lower, upper } = parts[i - 1] ?? {};
      const clear = Math.min(mean - lower, upper - mean) > 50 * sd;
      const makers = [onTheLine, onTheLine, positive, proportion, ...(clear ? [correlated] : [])];
      parts.push(random.pick(makers)(random, `x${i + 1}`));
    }
    const target: FormulaTarget = {
      formula: parts.map(({ term }) => `(${term})`).join(" + "),
      lower: parts.map(({ lower }) => lower),
      upper: parts.map(({ upper }) => upper),
    };
    return { parts, target };
  });
}
