// Ill-conditioned Gaussians in 2 and 10 dimensions: autocorrelation, ESS, and errors of moments.
import { clearlyAbove, estimate, mean, meanCurve, pooled, ratio, scaled } from "./estimates.js";
import { formatChange, formatCount, formatNumber } from "./format.js";
import { type Moment, type MomentStudy, PAPER_MOMENT_RUN, studyMoments } from "./moments.js";
import { acceptanceOf, type Chains, Runner, roleOf, samplerName, workOf } from "./runner.js";
import type { Cell, ChartPlot, Estimate, Experiment, Size, Verdict } from "./types.js";

const FIELDS = [0, 0.2];
const WIDE_VARIANCE = 1e6;
const MAX_LAG = 200;
const ESS_PER = 100_000;
const TRACED_DRAWS = 300;
/** A change in ESS by less than this factor is slight. */
const SLIGHT = 1.5;
/** An ESS this many times below the field's is put down to resonance. */
const RESONANT = 20;

/** The paper gives no settings. In the second of these, HMC resonates in the narrow direction. */
const MIXING = [
  { title: "2-D", target: "multiscale-2d", stepSize: 1.7, steps: 100 },
  { title: "2-D", target: "multiscale-2d", stepSize: 1.5, steps: 50 },
  { title: "10-D", target: "multiscale-10d", stepSize: 1, steps: 50 },
] as const;
const RESONANT_SETTING = 1;

const wide = { label: "x₁²", coordinate: 0, power: 2, exact: WIDE_VARIANCE } as const;
const narrow = { power: 2, exact: 1 } as const;

/** Ten steps keep 2 billion draws affordable. The step sizes follow the paper's rule for acceptance. */
const LONG_RUNS: {
  title: string;
  target: Chains["target"];
  stepSize: number;
  moments: Moment[];
}[] = [
  {
    title: "2-D",
    target: "multiscale-2d",
    stepSize: 1.5,
    moments: [
      {
        ...wide,
        paper: { bias: ["0.947", "0.657"], mcse: ["41.7", "22.5"] },
      },
      {
        ...narrow,
        label: "x₂²",
        coordinate: 1,
        paper: { bias: ["0.00108", "0.000280"], mcse: ["0.0247", "0.00438"] },
      },
    ],
  },
  {
    title: "10-D",
    target: "multiscale-10d",
    stepSize: 1.1,
    moments: [
      {
        ...wide,
        paper: { bias: ["24.7", "9.68"], mcse: ["46.6", "32.7"] },
      },
      {
        ...narrow,
        label: "x₁₀²",
        coordinate: 9,
        paper: { bias: ["0.00376", "0.00127"], mcse: ["0.0249", "0.0132"] },
      },
    ],
  },
];
const LONG_RUN_STEPS = 10;

const SIZES = {
  quick: { mixing: { chains: 8, draws: 50_000 }, moments: { chains: 16, draws: 50_000 } },
  paper: { mixing: { chains: 100, draws: ESS_PER }, moments: PAPER_MOMENT_RUN },
  test: { mixing: { chains: 4, draws: ESS_PER }, moments: { chains: 2048, draws: 250 } },
};

function planOf(size: Size) {
  const { mixing, moments } = SIZES[size];
  const mixingPairs = MIXING.map(({ target, stepSize, steps }) =>
    FIELDS.map((field) => ({ target, stepSize, steps, field, ...mixing })),
  );
  const longPairs = LONG_RUNS.map(({ target, stepSize }) =>
    FIELDS.map((field) => ({ target, stepSize, steps: LONG_RUN_STEPS, field, ...moments })),
  );
  return { mixingPairs, longPairs, all: [...mixingPairs.flat(), ...longPairs.flat()] };
}

function describeSize(size: Size): string {
  const { mixing, moments } = SIZES[size];
  return (
    `${mixing.chains} chains of ${formatCount(mixing.draws)} draws for the autocorrelation, ` +
    `and ${moments.chains} of ${formatCount(moments.draws)} for the moments`
  );
}

async function measureMixing(runner: Runner, run: Chains & { field: number }) {
  const { rows } = await runner.eachChain(run, async (fit, chain) => {
    const columns = fit.names.map((name) => fit.draws(name, chain));
    const curves = [];
    for (const column of columns) {
      await runner.pause();
      curves.push(await runner.api.autocorrelation(column, { maxLag: MAX_LAG }));
    }
    const essOfSquare = (column: Float64Array) => runner.ess(column.map((x) => x * x));
    return {
      curve: meanCurve(curves).y,
      traces: [0, columns.length - 1].map((i) => [...columns[i].subarray(0, TRACED_DRAWS)]),
      acceptance: acceptanceOf(fit, chain),
      wide: await essOfSquare(columns[0]),
      narrow: await essOfSquare(columns[columns.length - 1]),
    };
  });
  const ess = (key: "wide" | "narrow") =>
    scaled(estimate(rows.map((row) => row[key])), ESS_PER / run.draws);
  return {
    field: run.field,
    traces: rows[0].traces,
    curve: meanCurve(rows.map(({ curve }) => curve)),
    correlation: estimate(rows.map(({ curve }) => mean(curve.slice(1)))),
    acceptance: estimate(rows.map(({ acceptance }) => acceptance)),
    wide: ess("wide"),
    narrow: ess("narrow"),
  };
}

type Mixing = Awaited<ReturnType<typeof measureMixing>>;

function plotOf(setting: string, pair: Mixing[]): ChartPlot {
  return {
    kind: "chart",
    title: setting,
    alt: `Autocorrelation against lag for both samplers, averaged over coordinates and chains: ${setting}.`,
    x: { label: "lag" },
    y: { label: "averaged autocorrelation" },
    series: pair.map(({ field, curve }) => ({
      label: samplerName(field),
      role: roleOf(field),
      mark: "line",
      x: curve.y.map((_, lag) => lag),
      ...curve,
    })),
  };
}

/** The first chain's wide coordinate, and then its narrow one. */
function tracePlots(setting: string, pair: Mixing[]): ChartPlot[] {
  const reaches = [3 * Math.sqrt(WIDE_VARIANCE), 3];
  return ["wide", "narrow"].map((direction, i) => ({
    kind: "chart",
    title: `The ${direction} direction: ${setting}`,
    alt: `The first ${TRACED_DRAWS} draws of the ${direction} coordinate, for both samplers.`,
    x: { label: "draw" },
    y: { label: i === 0 ? "x₁" : "x₂", range: [-reaches[i], reaches[i]] },
    // HMC is drawn last, so that the field's wider scatter does not hide it.
    series: [...pair].reverse().map(({ field, traces }) => ({
      label: samplerName(field),
      role: roleOf(field),
      mark: "points",
      x: traces[i].map((_, draw) => draw),
      y: traces[i],
    })),
  }));
}

function verdictOf(pairs: Mixing[][], studies: MomentStudy[]): Verdict {
  const wideGain = pooled(pairs.map(([plain, field]) => ratio(field.wide, plain.wide)));
  const isSlight = wideGain.value < SLIGHT && wideGain.value > 1 / SLIGHT;
  const [plain, field] = pairs[RESONANT_SETTING].map(({ narrow }) => narrow.value);
  const resonates = field > RESONANT * plain;
  const drawsFor = (ess: number, digits: number) => formatNumber(ESS_PER / ess, digits);
  const momentGain = pooled(studies.flatMap(({ gains }) => gains));
  // The paper's errors are 1.4 to 5.6 times smaller, so a gain of a few percent is not that one.
  const isCloser = clearlyAbove(momentGain, { value: SLIGHT, error: 0 });
  return {
    headline:
      isSlight && resonates
        ? "The field cures a resonance, but does not speed up the wide direction."
        : "This run is unusual: see its tables.",
    text:
      "Both samplers crawl along the wide direction. Over three settings, the field changes the ESS " +
      `there by ${formatChange(wideGain)}. ` +
      (resonates
        ? "In the narrow one, at the setting shown, each HMC glide ends almost exactly opposite " +
          "its start, so the chain hops between a point and its mirror image. It needs "
        : "In the narrow one, at the setting shown, HMC needs ") +
      `some ${drawsFor(plain, 1)} draws for one independent value of x₂², and a magnetic chain ` +
      `${drawsFor(field, 2)}. The paper also reports far smaller errors in the moments; ` +
      `away from resonance, this run ${isCloser ? "finds them too" : "does not find them"}.`,
  };
}

export const multiscale: Experiment = {
  id: "multiscale",
  title: "Multiscale Gaussians",
  question:
    "Gaussians with variances of a million and of 1, and a field of 0.2 between the wide and the " +
    "narrow directions. The paper gives no step size or length, so we show several of our own.",
  sizes: { quick: describeSize("quick"), paper: describeSize("paper") },
  work: (size) => workOf(planOf(size).all),

  async run(api, options) {
    const plan = planOf(options.size);
    const runner = new Runner(api, options, plan.all);
    const figures: Record<string, Estimate> = {};
    const [pairs, rows]: [Mixing[][], Cell[][]] = [[], []];
    const [plots, morePlots]: ChartPlot[][] = [[], []];
    for (const [i, { title, steps, stepSize }] of MIXING.entries()) {
      const setting = `${title}, ${steps} steps of ${stepSize}`;
      const pair: Mixing[] = [];
      for (const run of plan.mixingPairs[i]) pair.push(await measureMixing(runner, run));
      for (const { field, acceptance, correlation, wide, narrow } of pair) {
        const name = `${setting}, ${samplerName(field)}`;
        rows.push([name, acceptance, correlation, wide, narrow]);
        figures[`${name}: wide ESS`] = wide;
        figures[`${name}: narrow ESS`] = narrow;
      }
      pairs.push(pair);
      morePlots.push(plotOf(setting, pair));
      if (i === RESONANT_SETTING) plots.push(...tracePlots(setting, pair));
    }

    const studies: MomentStudy[] = [];
    for (const [i, { title, moments }] of LONG_RUNS.entries()) {
      studies.push(await studyMoments(runner, title, plan.longPairs[i], moments));
      Object.assign(figures, studies[i].figures);
    }

    const { chains, draws } = SIZES[options.size].mixing;
    const caption =
      `${chains} chains of ${formatCount(draws)} draws. ESS is of the square of the first (wide) and ` +
      `last (narrow) coordinate, per ${formatCount(ESS_PER)} draws. The paper gives only plots.`;
    const lags = `mean autocorrelation, lags 1 to ${MAX_LAG}`;
    const columns = ["run", "acceptance", lags, "wide ESS", "narrow ESS"];
    const tables = [{ caption, columns, rows }, ...studies.map(({ table }) => table)];
    return { plots, morePlots, tables, verdict: verdictOf(pairs, studies), figures };
  },
};
