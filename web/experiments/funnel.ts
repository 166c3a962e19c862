// Neal's funnel: ESS, and the squared errors of the moments of v.
import {
  agreement,
  clearlyAbove,
  estimate,
  matchesPaper,
  mean,
  scaled,
  tally,
} from "./estimates.js";
import { beside, formatCount } from "./format.js";
import { type Chains, Runner, samplerName, workOf } from "./runner.js";
import type { Cell, Experiment, Size } from "./types.js";

const DRAWS = 10_000;
const VARIANCE_OF_V = 9;
/** One exact draw in 150 lies so deep in the neck that a step of 0.05 is unstable and never leaves. */
const START = [...Array<number>(10).fill(1), 0];
const CHAINS: Record<Size, number> = { quick: 8, paper: 100, test: 16 };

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
  const { rows, seconds } = await runner.eachChain(run, async (fit, chain) => {
    const sizes = [];
    for (const name of fit.names) sizes.push(await runner.ess(fit.draws(name, chain)));
    const v = fit.draws("v", chain);
    return {
      ess: [Math.min(...sizes.slice(0, -1)), sizes[sizes.length - 1]],
      mse: [mean(v) ** 2, (mean(v.map((value) => value * value)) - VARIANCE_OF_V) ** 2],
    };
  });
  const both = (key: "ess" | "mse") => [0, 1].map((i) => estimate(rows.map((row) => row[key][i])));
  return { seconds, ess: both("ess"), mse: both("mse") };
}

type Measured = Awaited<ReturnType<typeof measure>>;

function verdictOf(results: Measured[], chains: number): string {
  const matches = (key: "ess" | "mse", i: number) =>
    results.map((result, row) => matchesPaper(result[key][i], chains, ROWS[row][key][i]));
  const [x, v] = [matches("ess", 0), matches("ess", 1)];
  const errors = [...matches("mse", 0), ...matches("mse", 1)];
  const pairs = [results.slice(0, 2), results.slice(2)];
  const faster = pairs.map(([plain, magnetic]) => clearlyAbove(magnetic.ess[1], plain.ess[1]));
  const closer = pairs.map(([plain, magnetic]) => clearlyAbove(plain.mse[0], magnetic.mse[0]));
  return (
    `${agreement([...v, ...x, ...errors, ...closer])}. Within error of the paper's figures are the ` +
    `ESS of v in ${tally(v)} rows, the least ESS of x in ${tally(x)}, and ${tally(errors)} squared ` +
    `errors. The field clearly raises the ESS of v at ${tally(faster)} lengths, and clearly lowers ` +
    `the squared error of E[v] at ${tally(closer)}, where the paper has it halved at both.`
  );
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
      plots: [],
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
      verdict: verdictOf(results, CHAINS[options.size]),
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
