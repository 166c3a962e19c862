// Two separated Gaussians: draws, the MMD against their number, and errors of moments.
import {
  agreement,
  clearlyAbove,
  consistentWith,
  estimate,
  matchesPaper,
  mean,
  meanCurve,
  spread,
  tally,
} from "./estimates.js";
import { formatCount } from "./format.js";
import { type Moment, type MomentStudy, PAPER_MOMENT_RUN, studyMoments } from "./moments.js";
import { acceptanceOf, type Chains, Runner, roleOf, samplerName, workOf } from "./runner.js";
import type { Cell, ChartPlot, Estimate, Experiment, Size } from "./types.js";

const target = "mixture" as const;
const PAPER_FIELD = 0.1;
const DRAWS = 15_000;
const SHOWN_DRAWS = 500;
const CHECKPOINTS = [100, 200, 500, 1000, 2000, 3000, 5000, 7500, 10_000, DRAWS];

/** With the paper's acceptance rates, for HMC and for any field. The first is its main setting. */
const SETTINGS = [
  { stepSize: 1.5, steps: 33, paper: [0.74, 0.74] },
  { stepSize: 1.9, steps: 40, paper: [0.43, 0.34] },
  { stepSize: 1, steps: 50, paper: [0.87, 0.87] },
  { stepSize: 0.5, steps: 110, paper: [0.95, 0.95] },
];
/** The paper's rates are given as "about", to two digits. */
const ACCEPTANCE_ROUNDING = 0.01;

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
  quick: { chains: 8, fields: PAIR, moments: { chains: 32, draws: 10_000 } },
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

/** The modes lie on either side of the line x = y. */
function countSwitches(x: Float64Array, y: Float64Array): number {
  let count = 0;
  for (let n = 1; n < x.length; n++) if (x[n] > y[n] !== x[n - 1] > y[n - 1]) count++;
  return count;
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
      shown: { x: [...x.subarray(0, SHOWN_DRAWS)], y: [...y.subarray(0, SHOWN_DRAWS)] },
      acceptance: acceptanceOf(fit, chain),
      switches: countSwitches(x, y),
      centre: mean(x),
    };
  });
  return {
    field: run.field,
    shown: rows[0].shown,
    curve: meanCurve(rows.map(({ curve }) => curve)),
    acceptance: estimate(rows.map(({ acceptance }) => acceptance)),
    switches: estimate(rows.map(({ switches }) => switches)),
    scatter: spread(rows.map(({ centre }) => centre)),
    mmd: estimate(rows.map(({ curve }) => curve[curve.length - 1])),
  };
}

type Measured = Awaited<ReturnType<typeof measure>>;

function drawsPlot({ field, shown }: Measured): ChartPlot {
  const label = samplerName(field);
  const switches = countSwitches(Float64Array.from(shown.x), Float64Array.from(shown.y));
  return {
    kind: "chart",
    title: `${label}: the first ${SHOWN_DRAWS} draws of the first chain`,
    alt: `A scatter of ${SHOWN_DRAWS} draws. Switches between the modes: ${switches}.`,
    x: { label: "x", range: [-7, 7] },
    y: { label: "y", range: [-7, 7] },
    series: [{ label, role: roleOf(field), mark: "points", ...shown }],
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

function verdictOf(pairs: Measured[][], chains: number, study: MomentStudy): string {
  const better = pairs.map(([plain, magnetic]) => clearlyAbove(plain.mmd, magnetic.mmd));
  const unclear = SETTINGS.filter((_, i) => !better[i]).map(({ stepSize }) => stepSize);
  const rates = pairs.flatMap((pair, i) =>
    pair.map(({ acceptance }, k) =>
      matchesPaper(acceptance, chains, SETTINGS[i].paper[k], ACCEPTANCE_ROUNDING),
    ),
  );
  const gains = study.gains.map(({ ours, paper }) => consistentWith(ours, paper));
  return (
    `${agreement([...better, ...rates, ...gains])}. Over ${chains} chains, the MMD with g = ` +
    `${PAPER_FIELD} is clearly below HMC's at ${tally(better)} settings` +
    `${unclear.length > 0 ? ` (not at step ${unclear.join(" or ")})` : ""}, where the paper finds ` +
    `a gain at all four. ${tally(rates)} acceptance rates match its own. The field divides the ` +
    `MCSE by ${study.gains.map(({ text }) => text).join(" and by ")}, and ` +
    `${tally(study.unbiased)} biases are within error of 0.`
  );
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
      plots: [...pairs[0].map(drawsPlot), ...curves],
      tables: [{ caption, columns, rows }, study.table],
      verdict: verdictOf(pairs, chains, study),
      figures: { ...figures, ...study.figures },
    };
  },
};
