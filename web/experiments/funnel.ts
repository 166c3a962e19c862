// Neal's funnel: ESS, and the squared errors of the moments of v.
import { estimate, mean, pooled, ratio, scaled } from "./estimates.js";
import { beside, formatChange, formatCount, formatPercent, formatRange } from "./format.js";
import { type Chains, Runner, roleOf, samplerName, workOf } from "./runner.js";
import type { Cell, ChartPlot, Experiment, Size, Verdict } from "./types.js";

const DRAWS = 10_000;
const VARIANCE_OF_V = 9;
/** The picture of a sampler takes this many evenly spaced draws from all of its chains. */
const SHOWN_DRAWS = 2400;
/** A change in ESS by less than this factor is slight. */
const SLIGHT = 1.5;
/** One exact draw in 150 lies so deep in the neck that a step of 0.05 is unstable and never leaves. */
const START = [...Array<number>(10).fill(1), 0];
const CHAINS: Record<Size, number> = { quick: 24, paper: 100, test: 16 };

/** Each pair of the paper's figures is for x and v, or for E[v] and E[v²]. */
const ROWS = [
  { steps: 100, field: 0, seconds: 225, ess: [414, 85], rate: [1.84, 0.38], mse: [0.59, 1.57] },
  { steps: 100, field: 0.2, seconds: 270, ess: [463, 97], rate: [1.71, 0.36], mse: [0.29, 1.17] },
  { steps: 300, field: 0, seconds: 705, ess: [1342, 118], rate: [1.9, 0.17], mse: [0.35, 1.15] },
  { steps: 300, field: 0.2, seconds: 837, ess: [1554, 122], rate: [1.86, 0.15], mse: [0.15, 1.05] },
];

function planOf(size: Size): Chains[] {
  const shared = { stepSize: 0.05, chains: CHAINS[size], draws: DRAWS, warmup: 1000, init: START };
  return ROWS.map(({ steps, field }) => ({ target: "funnel", steps, field, ...shared }));
}

const describeSize = (size: Size) =>
  `${CHAINS[size]} chains of ${formatCount(DRAWS)} draws for each row`;

async function measure(runner: Runner, run: Chains) {
  const stride = Math.ceil((run.chains * run.draws) / SHOWN_DRAWS);
  const thin = (draws: Float64Array) => [...draws.filter((_, n) => n % stride === stride - 1)];
  const { rows, seconds } = await runner.eachChain(run, async (fit, chain) => {
    const sizes = [];
    for (const name of fit.names) sizes.push(await runner.ess(fit.draws(name, chain)));
    const v = fit.draws("v", chain);
    return {
      x: thin(fit.draws("x1", chain)),
      v: thin(v),
      ess: [Math.min(...sizes.slice(0, -1)), sizes[sizes.length - 1]],
      mse: [mean(v) ** 2, (mean(v.map((value) => value * value)) - VARIANCE_OF_V) ** 2],
    };
  });
  const both = (key: "ess" | "mse") => [0, 1].map((i) => estimate(rows.map((row) => row[key][i])));
  const shown = { x: rows.flatMap(({ x }) => x), y: rows.flatMap(({ v }) => v) };
  return { seconds, shown, ess: both("ess"), mse: both("mse") };
}

type Measured = Awaited<ReturnType<typeof measure>>;

function plotOf({ shown }: Measured, { field, steps }: (typeof ROWS)[number]): ChartPlot {
  const label = samplerName(field);
  return {
    kind: "chart",
    title: `${label}, ${steps} steps: draws from all chains`,
    alt: "Draws of x₁ and v form a funnel: wide where v is low, and a thin neck where it is high.",
    x: { label: "x₁", range: [-15, 15] },
    y: { label: "v", range: [-10, 10] },
    series: [{ label, role: roleOf(field), mark: "points", ...shown }],
  };
}

function verdictOf(results: Measured[]): Verdict {
  const gain = pooled([0, 2].map((row) => ratio(results[row + 1].ess[1], results[row].ess[1])));
  const paperGain = mean([0, 2].map((row) => ROWS[row + 1].ess[1] / ROWS[row].ess[1]));
  const shareOfPaper = mean(results.map(({ ess }, row) => ess[0].value / ROWS[row].ess[0]));
  const isSlight = gain.value < SLIGHT && gain.value > 1 / SLIGHT;
  return {
    headline: isSlight
      ? "The funnel is hard for both samplers, and the field is no cure."
      : `In this run the field ${gain.value > 1 ? "helps" : "hurts"} on the funnel.`,
    text:
      "Both fill the same shape, but a chain takes so long to travel between neck and mouth that " +
      `its ${formatCount(DRAWS)} draws of v are worth only ` +
      `${formatRange(results.map(({ ess }) => ess[1].value))} independent ones. The field changes ` +
      `that by ${formatChange(gain)}; the paper has +${Math.round(100 * (paperGain - 1))}%. For the ` +
      `slowest x, we get about ${formatPercent(Math.round(10 * shareOfPaper) / 10)} of the paper's ESS.`,
  };
}

export const funnel: Experiment = {
  id: "funnel",
  title: "Gaussian funnel",
  question:
    "Ten coordinates x whose scale is set by an eleventh, v, with a field of 0.2 between v and " +
    "each x. The step size is 0.05, and each chain drops its first 1,000 draws.",
  sizes: { quick: describeSize("quick"), paper: describeSize("paper") },
  work: (size) => workOf(planOf(size)),

  async run(api, options) {
    const plan = planOf(options.size);
    const runner = new Runner(api, options, plan);
    const results: Measured[] = [];
    for (const run of plan) results.push(await measure(runner, run));

    const names = ROWS.map(({ steps, field }) => `${steps} steps, ${samplerName(field)}`);
    const rowsOf = (cells: (ours: Measured, paper: (typeof ROWS)[number]) => Cell[]) =>
      results.map((result, i) => [names[i], ...cells(result, ROWS[i])]);
    return {
      plots: [2, 3].map((row) => plotOf(results[row], ROWS[row])),
      tables: [
        {
          caption: `ESS of one chain, from ${describeSize(options.size)}.`,
          columns: ["run", "least ESS of x", "paper", "ESS of v", "paper"],
          rows: rowsOf((ours, paper) => beside(ours.ess, paper.ess)),
        },
        {
          caption: "Mean squared error of one chain's estimate.",
          columns: ["run", "E[v]", "paper", "E[v²]", "paper"],
          rows: rowsOf((ours, paper) => beside(ours.mse, paper.mse)),
        },
        {
          caption:
            "Speed, which depends on the machine and its load. The errors are those of the ESS.",
          columns: [
            "run",
            "seconds a chain",
            "paper",
            "ESS of x a second",
            "paper",
            "ESS of v a second",
            "paper",
          ],
          rows: rowsOf(({ seconds, ess }, paper) => [
            seconds,
            { paper: `${paper.seconds}` },
            ...beside(
              ess.map((size) => scaled(size, 1 / seconds)),
              paper.rate,
            ),
          ]),
        },
      ],
      verdict: verdictOf(results),
      figures: Object.fromEntries(
        results.flatMap(({ ess, mse }, i) => [
          [`${names[i]}: least ESS of x`, ess[0]],
          [`${names[i]}: ESS of v`, ess[1]],
          [`${names[i]}: squared error of v`, mse[0]],
        ]),
      ),
    };
  },
};
