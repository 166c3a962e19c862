// Two separated Gaussians: draws, the MMD against their number, and errors of moments.
import { countSwitches } from "./crossings.js";
import { clearlyAbove, estimate, mean, meanCurve, pooled, ratio, spread } from "./estimates.js";
import { formatCount, formatNumber, formatPercent } from "./format.js";
import { type Moment, PAPER_MOMENT_RUN, studyMoments } from "./moments.js";
import { acceptanceOf, type Chains, Runner, roleOf, samplerName, workOf } from "./runner.js";
import type { Cell, ChartPlot, Estimate, Experiment, Series, Size, Verdict } from "./types.js";

const target = "mixture" as const;
const PAPER_FIELD = 0.1;
const DRAWS = 15_000;
const SHOWN_CHAINS = 16;
/** A chain's balance is plotted after this many draws. */
const BALANCE_AT = Array.from({ length: 100 }, (_, i) => ((i + 1) * DRAWS) / 100);
const CHECKPOINTS = [100, 200, 500, 1000, 2000, 3000, 5000, 7500, 10_000, DRAWS];

/** With the paper's acceptance rates, for HMC and for any field. The first is its main setting. */
const SETTINGS = [
  { stepSize: 1.5, steps: 33, paper: [0.74, 0.74] },
  { stepSize: 1.9, steps: 40, paper: [0.43, 0.34] },
  { stepSize: 1, steps: 50, paper: [0.87, 0.87] },
  { stepSize: 0.5, steps: 110, paper: [0.95, 0.95] },
];

const MOMENTS: Moment[] = [
  {
    label: "x",
    coordinate: 0,
    power: 1,
    exact: 0,
    paper: { bias: ["0.0132", "0.00239"], mcse: ["0.0644", "0.012"] },
  },
  {
    label: "x²",
    coordinate: 0,
    power: 2,
    exact: 7.25,
    paper: { bias: ["0.00264", "0.000596"], mcse: ["0.0114", "0.00365"] },
  },
];

const PAIR = [0, PAPER_FIELD];
const FIELDS = [0, 0.05, PAPER_FIELD, 0.2];
const SIZES = {
  quick: { chains: 32, fields: PAIR, moments: { chains: 32, draws: 10_000 } },
  paper: { chains: 100, fields: FIELDS, moments: PAPER_MOMENT_RUN },
  test: { chains: 48, fields: PAIR, moments: { chains: 32, draws: 5000 } },
};

function planOf(size: Size) {
  const { chains, fields, moments } = SIZES[size];
  const grid = SETTINGS.map(({ stepSize, steps }) =>
    fields.map((field) => ({ target, stepSize, steps, field, chains, draws: DRAWS })),
  );
  const long = PAIR.map((field) => ({ ...grid[0][0], field, ...moments }));
  return { grid, long, all: [...grid.flat(), ...long] };
}

function describeSize(size: Size): string {
  const { chains, moments } = SIZES[size];
  return (
    `${chains} chains of ${formatCount(DRAWS)} draws for each curve, and ${moments.chains} of ` +
    `${formatCount(moments.draws)} for the moments`
  );
}

/** The percentage of the draws so far that lie in the lower right mode. */
function balanceOf(x: Float64Array, y: Float64Array): number[] {
  let [n, count] = [0, 0];
  return BALANCE_AT.map((draws) => {
    for (; n < draws; n++) if (x[n] > y[n]) count++;
    return (100 * count) / draws;
  });
}

async function measure(runner: Runner, run: Chains & { field: number }) {
  const { moments } = await runner.api.describe(target);
  if (!moments) throw new Error("The mixture has no exact moments to compare with.");
  const { rows } = await runner.eachChain(run, async (fit, chain) => {
    const [x, y] = fit.names.map((name) => fit.draws(name, chain));
    const curve = [];
    for (const n of CHECKPOINTS) {
      curve.push(await runner.api.mmd([x.subarray(0, n), y.subarray(0, n)], moments));
    }
    return {
      curve,
      balance: balanceOf(x, y),
      acceptance: acceptanceOf(fit, chain),
      switches: countSwitches(x, y),
      centre: mean(x),
    };
  });
  return {
    field: run.field,
    balances: rows.slice(0, SHOWN_CHAINS).map(({ balance }) => balance),
    curve: meanCurve(rows.map(({ curve }) => curve)),
    acceptance: estimate(rows.map(({ acceptance }) => acceptance)),
    switches: estimate(rows.map(({ switches }) => switches)),
    scatter: spread(rows.map(({ centre }) => centre)),
    mmd: estimate(rows.map(({ curve }) => curve[curve.length - 1])),
  };
}

type Measured = Awaited<ReturnType<typeof measure>>;

/** Many chains, because any one may be lucky. */
function balancePlot(setting: string, { field, balances }: Measured): ChartPlot {
  const label = samplerName(field);
  const line = (y: number[]): Series => ({
    label,
    role: roleOf(field),
    mark: "line",
    x: BALANCE_AT,
    y,
  });
  return {
    kind: "chart",
    title: `${label}, ${setting}: ${balances.length} chains`,
    alt: `${label}: each chain's share of draws in the lower right mode, which is truly one half.`,
    x: { label: "draws" },
    y: { label: "% of draws in one mode", range: [0, 100] },
    series: [
      ...balances.map(line),
      { ...line(BALANCE_AT.map(() => 50)), label: "truth", role: "data", mark: "dashed" },
    ],
  };
}

function mmdPlot(setting: string, runs: Measured[]): ChartPlot {
  return {
    kind: "chart",
    title: `MMD, ${setting}`,
    alt: `The discrepancy from the target against the number of draws, for each field: ${setting}.`,
    x: { label: "draws", log: true },
    y: { label: "MMD", log: true },
    series: runs.map(({ field, curve }, i) => ({
      label: samplerName(field),
      role: roleOf(field),
      shade: field === 0 ? 1 : i / (runs.length - 1),
      mark: "line",
      x: CHECKPOINTS,
      ...curve,
    })),
  };
}

function verdictOf(pairs: Measured[][]): Verdict {
  const [plain, magnetic] = pairs[0].map(({ switches }) => formatNumber(switches.value, 2));
  const helped = pairs.filter(([plain, field]) => clearlyAbove(field.switches, plain.switches));
  const hurt = SETTINGS.filter((_, i) => clearlyAbove(pairs[i][0].switches, pairs[i][1].switches));
  const shown =
    `In ${formatCount(DRAWS)} draws an HMC chain changes mode about ${plain} times, and a magnetic ` +
    `one about ${magnetic}`;
  if (helped[0] !== pairs[0]) {
    return { headline: "This run does not show the paper's gain.", text: `${shown}.` };
  }
  const error = pooled(helped.map(([plain, field]) => ratio(field.mmd, plain.mmd)));
  const exceptions = hurt.map(({ steps, stepSize }) => `${steps} steps of ${stepSize}`);
  return {
    headline: "The field evens out the two modes sooner, as the paper says.",
    text:
      `${shown}, so the magnetic lines close in on one half faster. At ${helped.length} of the ` +
      `paper's ${SETTINGS.length} settings the field wins like this, and leaves about ` +
      `${formatPercent(Math.round(20 * error.value) / 20)} of HMC's error in the moments.` +
      (hurt.length > 0
        ? ` At ${exceptions.join(" and ")}, where the paper also reports a gain, it is HMC that changes mode more often.`
        : ""),
  };
}

export const mixture: Experiment = {
  id: "mixture",
  title: "Mixture of Gaussians",
  question:
    "Two round Gaussians with a barrier between them, at the paper's four settings. The maximum " +
    "mean discrepancy (MMD) gathers a chain's errors in the first two moments into one distance.",
  sizes: { quick: describeSize("quick"), paper: describeSize("paper") },
  work: (size) => workOf(planOf(size).all),

  async run(api, options) {
    const plan = planOf(options.size);
    const runner = new Runner(api, options, plan.all);
    const figures: Record<string, Estimate> = {};
    const plots: ChartPlot[] = [];
    const [pairs, curves, rows]: [Measured[][], ChartPlot[], Cell[][]] = [[], [], []];
    for (const [i, { steps, stepSize, paper }] of SETTINGS.entries()) {
      const setting = `${steps} steps of ${stepSize}`;
      const runs: Measured[] = [];
      for (const run of plan.grid[i]) runs.push(await measure(runner, run));
      const pair = runs.filter(({ field }) => PAIR.includes(field));
      for (const [k, { field, acceptance, switches, scatter, mmd }] of pair.entries()) {
        const name = `${setting}, ${samplerName(field)}`;
        rows.push([name, acceptance, { paper: `${paper[k]}` }, switches, scatter, mmd]);
        for (const [key, figure] of Object.entries({ acceptance, switches, scatter, mmd })) {
          figures[`${name}: ${key}`] = figure;
        }
      }
      pairs.push(pair);
      if (i === 0) plots.push(...pair.map((run) => balancePlot(setting, run)));
      curves.push(mmdPlot(setting, runs));
    }
    const study = await studyMoments(runner, "Mixture", plan.long, MOMENTS);

    const { chains } = SIZES[options.size];
    const caption = `${chains} chains of ${formatCount(DRAWS)} draws. The paper gives the MMD only as plots.`;
    const columns = [
      "run",
      "acceptance",
      "paper",
      "mode switches",
      "sd of a chain's mean of x",
      "MMD",
    ];
    return {
      plots,
      morePlots: curves,
      tables: [{ caption, columns, rows }, study.table],
      verdict: verdictOf(pairs),
      figures: { ...figures, ...study.figures },
    };
  },
};
