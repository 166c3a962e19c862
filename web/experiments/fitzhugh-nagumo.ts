// The posterior of a neuron model's parameters: ESS for HMC and for a field in each plane.
import { consistentWith, estimate, mean, pooled, ratio, scaled } from "./estimates.js";
import { dataPlots, slicePlot } from "./fitzhugh-nagumo-plots.js";
import { beside, formatChange, formatCount, formatNumber, formatPercent } from "./format.js";
import { acceptanceOf, type Chains, Runner, workOf } from "./runner.js";
import type { Cell, Estimate, Experiment, Size, Verdict } from "./types.js";

const NAMES = ["a", "b", "c"];
const FIELD = 0.1;
const STEPS = 10;
const PAPER_STEP = 0.015;
/** Stable, with about the acceptance of 0.8 that the paper reports. */
const STEP = 0.002;
/** The paper's chains are this long, and it cuts ESS off there. */
const PAPER_DRAWS = 1000;
const CURVES = 8;

const inPlane = (i: number, j: number) => ({ planes: [[i, j, FIELD]] });
/** With the paper's ESS, and ESS a second, of a, b and c. */
const SAMPLERS = [
  { name: "HMC", field: 0, ess: [1000, 318, 606], rate: [4.2, 1.33, 2.55] },
  { name: "field in ab", field: inPlane(0, 1), ess: [1000, 349, 658], rate: [4.2, 1.47, 2.77] },
  { name: "field in ac", field: inPlane(0, 2), ess: [1000, 336, 628], rate: [4.2, 1.42, 2.64] },
  { name: "field in bc", field: inPlane(1, 2), ess: [1000, 326, 649], rate: [4.2, 1.37, 2.73] },
];

const SIZES = {
  quick: { chains: 8, draws: 300 },
  paper: { chains: 100, draws: PAPER_DRAWS },
  test: { chains: 8, draws: 150 },
};

function planOf(size: Size) {
  const shared = { target: "fitzhugh-nagumo", steps: STEPS } as const;
  const stated: Chains = { ...shared, field: 0, stepSize: PAPER_STEP, chains: 8, draws: 50 };
  const runs = SAMPLERS.map(
    ({ field }): Chains => ({ ...shared, field, stepSize: STEP, warmup: 10, ...SIZES[size] }),
  );
  return { stated, runs, all: [stated, ...runs] };
}

function describeSize(size: Size): string {
  return `${SIZES[size].chains} chains of ${formatCount(SIZES[size].draws)} draws for each sampler`;
}

async function measure(runner: Runner, run: Chains) {
  const { rows, seconds } = await runner.eachChain(run, async (fit, chain) => {
    const columns = NAMES.map((name) => fit.draws(name, chain));
    const ess = [];
    for (const column of columns) ess.push(await runner.ess(column));
    return { columns, ess, acceptance: acceptanceOf(fit, chain) };
  });
  const ess = NAMES.map((_, i) => estimate(rows.map((row) => row.ess[i])));
  return {
    chains: rows.map(({ columns }) => columns),
    acceptance: estimate(rows.map(({ acceptance }) => acceptance)),
    ess: ess.map((size) => scaled(size, PAPER_DRAWS / run.draws)),
    rate: ess.map((size) => scaled(size, 1 / seconds)),
  };
}

type Measured = Awaited<ReturnType<typeof measure>>;

/** Over the chains of every sampler. */
function posteriorOf(results: Measured[]): { means: Estimate[]; sds: Estimate[] } {
  const chains = results.flatMap((result) => result.chains);
  const means = NAMES.map((_, i) => estimate(chains.map((columns) => mean(columns[i]))));
  const sds = means.map(({ value: centre }, i) => {
    const variance = estimate(
      chains.map((columns) => mean(columns[i].map((x) => (x - centre) ** 2))),
    );
    const value = Math.sqrt(variance.value);
    return { value, error: variance.error / (2 * value) };
  });
  return { means, sds };
}

function verdictOf(results: Measured[], statedAcceptance: number): Verdict {
  const [plain, ...magnetic] = results;
  const [paperPlain, ...paperMagnetic] = SAMPLERS;
  // The paper cuts off the ESS of a, so only b and c can be compared.
  const gain = pooled(
    [1, 2].map((i) => ratio(pooled(magnetic.map(({ ess }) => ess[i])), plain.ess[i])),
  );
  const paperGain = mean(
    [1, 2].flatMap((i) => paperMagnetic.map(({ ess }) => ess[i] / paperPlain.ess[i])),
  );
  return {
    headline: consistentWith(gain, 1)
      ? "The model fits, and the field makes no difference that this run can measure."
      : `The model fits, and in this run the field ${gain.value > 1 ? "helps" : "hurts"}.`,
    text:
      `The field changes the ESS of b and c by ${formatChange(gain)}; the paper has ` +
      `+${Math.round(100 * (paperGain - 1))}%. The posterior is so narrow that glides must be very short, ` +
      `and the field turns the momentum by only ${formatNumber(FIELD * STEP * STEPS)} radians in each. ` +
      `We use a step of ${STEP}, which accepts ${formatPercent(plain.acceptance.value)} of proposals, ` +
      `because the paper's ${PAPER_STEP} accepts ` +
      `${statedAcceptance === 0 ? "none" : formatPercent(statedAcceptance)} here.`,
  };
}

export const fitzhughNagumo: Experiment = {
  id: "fitzhugh-nagumo",
  title: "FitzHugh–Nagumo",
  question:
    "The three parameters of a spiking neuron, inferred from 200 noisy readings, with a field of " +
    `0.1 in each plane in turn. We try the paper's step of ${PAPER_STEP}, then use ${STEP}.`,
  sizes: { quick: describeSize("quick"), paper: describeSize("paper") },
  work: (size) => workOf(planOf(size).all),

  async run(api, options) {
    const plan = planOf(options.size);
    const runner = new Runner(api, options, plan.all);
    const stated = estimate(
      (await runner.eachChain(plan.stated, async (fit, chain) => acceptanceOf(fit, chain))).rows,
    );
    const results: Measured[] = [];
    for (const run of plan.runs) results.push(await measure(runner, run));
    const { means, sds } = posteriorOf(results);
    const lastDraws = results[1].chains
      .slice(0, CURVES)
      .map((columns) => columns.map((column) => column[column.length - 1]));

    const figures: Record<string, Estimate> = { "acceptance at the paper's step": stated };
    for (const [i, name] of NAMES.entries()) {
      figures[`mean of ${name}`] = means[i];
      figures[`sd of ${name}`] = sds[i];
    }
    for (const [row, { acceptance, ess }] of results.entries()) {
      figures[`${SAMPLERS[row].name}: acceptance`] = acceptance;
      for (const [i, name] of NAMES.entries())
        figures[`${SAMPLERS[row].name}: ESS of ${name}`] = ess[i];
    }

    const columns = ["sampler", ...NAMES.flatMap((name) => [name, "paper"])];
    const rowsOf = (key: "ess" | "rate"): Cell[][] =>
      SAMPLERS.map((sampler, row) => [sampler.name, ...beside(results[row][key], sampler[key])]);
    return {
      plots: await dataPlots(runner, lastDraws),
      morePlots: [await slicePlot(runner, means, sds)],
      tables: [
        {
          caption: `HMC's acceptance with ${STEPS} steps.`,
          columns: ["step size", "acceptance", "paper"],
          rows: [
            [`${PAPER_STEP}, as stated`, stated, { paper: "about 0.8" }],
            [`${STEP}, used below`, results[0].acceptance, "not run"],
          ],
        },
        {
          caption: `ESS per 1,000 draws, from ${describeSize(options.size)}. The paper cuts it off at 1,000.`,
          columns,
          rows: rowsOf("ess"),
        },
        {
          caption:
            "ESS a second, which depends on the machine and its load. The errors are those of the ESS.",
          columns,
          rows: rowsOf("rate"),
        },
      ],
      verdict: verdictOf(results, stated.value),
      figures,
    };
  },
};
