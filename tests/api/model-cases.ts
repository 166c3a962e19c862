// Seeded regressions in the units that people use, each with a posterior found by quadrature.
import { type Random, seededRandom } from "./known-answers.ts";
import { mean, meanProduct } from "./support.ts";

/** A posterior's moments. A scale's are those of its log. */
export interface Exact {
  name: string;
  isScale: boolean;
  mean: number;
  sd: number;
}

interface ModelCase {
  formula: string;
  data: Record<string, number[]>;
  exact: Exact[];
}

const times = <Item>(count: number, item: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => item(index));
const dot = (a: number[], b: number[]) => a.length * meanProduct(a, b);

const NODES = 32;

/** The log density at a point, and the mean and variance of each quantity given that point. */
type Integrand = (point: number[]) => { logDensity: number; moments: [number, number][] };

/** The midpoint rule over a box, which converges fast on a smooth density that dies out within it. */
function integrate(box: [number, number][], at: Integrand): { mean: number; sd: number }[] {
  const nodes = times(NODES ** box.length, (index) =>
    at(
      box.map(([low, high], axis) => {
        const place = Math.floor(index / NODES ** axis) % NODES;
        return low + ((high - low) * (place + 0.5)) / NODES;
      }),
    ),
  );
  const top = nodes.reduce((most, node) => Math.max(most, node.logDensity), -Infinity);
  const weights = nodes.map((node) => Math.exp(node.logDensity - top));
  const average = (values: number[]) => meanProduct(weights, values) / mean(weights);
  return nodes[0].moments.map((_, k) => {
    const centre = average(nodes.map(({ moments }) => moments[k][0]));
    const squares = nodes.map(({ moments }) => (moments[k][0] - centre) ** 2 + moments[k][1]);
    return { mean: centre, sd: Math.sqrt(average(squares)) };
  });
}

/** Overwrites the lower triangle with its Cholesky factor. */
function factorise(a: number[][]): void {
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < j; k++) a[i][j] -= a[i][k] * a[j][k];
      a[i][j] = i === j ? Math.sqrt(a[i][j]) : a[i][j] / a[j][j];
    }
  }
}

/** An uncentred column, such as a year or a concentration, and priors that are wide for it. */
function predictor(random: Random, rows: number, effect: number) {
  const [centre, spread] = random.pick([
    [0, 1],
    [2010, 8],
    [5e4, 2e4],
    [3e-6, 1e-6],
  ]);
  const z = times(rows, random.normal);
  const [interceptSd, slopeSd] = [10 * effect * (1 + centre / spread), (10 * effect) / spread];
  const priors = `a ~ normal(0, ${interceptSd}); b ~ normal(0, ${slopeSd})`;
  const x = z.map((value) => centre + spread * value);
  return { x, z, centre, spread, interceptSd, slopeSd, priors };
}

/** Effects that vary over the groups of `by`: intercepts, or slopes on the column t. */
interface Effect {
  name: string;
  by: "g" | "h";
  isSlope?: boolean;
}

/** Normal outcomes. Given the scales, the coefficients and the effects are integrated out exactly. */
function normalCase(random: Random, effects: Effect[]): ModelCase {
  const rows = 60;
  const unit = random.pick([1, 2e4, 1e-6]);
  const isCentred = random.pick([true, false]);
  const { x, z, interceptSd, slopeSd, priors } = predictor(random, rows, unit);
  const groups = { g: times(rows, (i) => 1 + (i % 6)), h: times(rows, (i) => 1 + (i % 5)) };
  const t = times(rows, random.normal);
  const y = z.map((value) => unit * (5 + value + random.normal()));
  const blocks = effects.map(({ by, isSlope }) => {
    const tau = unit * random.pick([0.3, 1, 3]);
    return times(Math.max(...groups[by]), (level) => {
      const column = groups[by].map(
        (label, i) => Number(label === level + 1) * (isSlope ? t[i] : 1),
      );
      const value = tau * random.normal();
      for (let i = 0; i < rows; i++) y[i] += value * column[i];
      return column;
    });
  });

  // With y as a last column, the factor's last row solves for b, and its corner is the residual.
  const columns = [...blocks.flat(), times(rows, () => 1), x, y];
  const products = columns.map((left) => columns.map((right) => dot(left, right)));
  const box = [[-1, 1], ...effects.map(() => [-7, 3])] as [number, number][];
  const [slope, ...logScales] = integrate(box, (logs) => {
    const [sigma, ...taus] = logs.map((log) => unit * Math.exp(log));
    const sds = [...blocks.flatMap((block, k) => block.map(() => taus[k])), interceptSd, slopeSd];
    const factor = products.map((row) => row.map((product) => product / sigma ** 2));
    for (const [j, sd] of sds.entries()) factor[j][j] += 1 / sd ** 2;
    factorise(factor);
    const last = sds.length;
    let logDensity = -rows * Math.log(sigma) - factor[last][last] ** 2 / 2;
    for (const [j, sd] of sds.entries()) logDensity -= Math.log(sd * factor[j][j]);
    for (const log of logs) logDensity += log - Math.exp(log) ** 2 / 8;
    const root = factor[last - 1][last - 1];
    const ofScales = logs.map((log): [number, number] => [log + Math.log(unit), 0]);
    return { logDensity, moments: [[factor[last][last - 1] / root, 1 / root ** 2], ...ofScales] };
  });

  const scales = ["sigma", ...effects.map(({ name }) => `tau_${name}`)];
  const terms = effects.map(
    ({ name, by, isSlope }) =>
      ` + ${isCentred ? "" : `tau_${name}*`}${name}[${by}]${isSlope ? "*t" : ""}`,
  );
  const statements = [
    `y ~ normal(a + b*x${terms.join("")}, sigma)`,
    priors,
    ...effects.map(
      ({ name, by }) => `${name}[${by}] ~ normal(0, ${isCentred ? `tau_${name}` : 1})`,
    ),
    ...scales.map((name) => `${name} ~ half_normal(${2 * unit})`),
  ];
  return {
    formula: statements.join("; "),
    data: { x, y, t, ...groups },
    exact: [
      { name: "b", isScale: false, ...slope },
      ...scales.map((name, k) => ({ name, isScale: true, ...logScales[k] })),
    ],
  };
}

function logisticCase(random: Random): ModelCase {
  const { x, z, centre, spread, interceptSd, slopeSd, priors } = predictor(random, 100, 1);
  const y = z.map((value) => Number(random.uniform() < 1 / (1 + Math.exp(-0.5 * value))));
  const box = times(2, (): [number, number] => [-2.5, 2.5]);
  const moments = integrate(box, ([level, rise]) => {
    const [a, b] = [level - (rise * centre) / spread, rise / spread];
    const terms = x.map((value, i) => -Math.log1p(Math.exp((1 - 2 * y[i]) * (a + b * value))));
    const prior = -((a / interceptSd) ** 2 + (b / slopeSd) ** 2) / 2;
    return { logDensity: x.length * mean(terms) + prior, moments: [a, b].map((v) => [v, 0]) };
  });
  return {
    formula: `y ~ bernoulli_logit(a + b*x); ${priors}`,
    data: { x, y },
    exact: ["a", "b"].map((name, k) => ({ name, isScale: false, ...moments[k] })),
  };
}

const INTERCEPTS: Effect = { name: "u", by: "g" };
const FAMILIES: ((random: Random) => ModelCase)[] = [
  (random) => normalCase(random, []),
  logisticCase,
  (random) => normalCase(random, [INTERCEPTS]),
  (random) => normalCase(random, [INTERCEPTS, { name: "v", by: "g", isSlope: true }]),
  (random) => normalCase(random, [INTERCEPTS, { name: "v", by: "h" }]),
];

/** The families take turns. */
export function modelCases(count: number, seed: number): ModelCase[] {
  const random = seededRandom(seed);
  return times(count, (index) => FAMILIES[index % FAMILIES.length](random));
}
