// What the benchmark measures. A case races a `subject` against a `reference`: each does some
// sampling and returns how many leapfrog steps it took, or `{ steps, seconds }` if it times itself.
// `goal` is the least ratio of their speeds.
import { execFileSync } from "node:child_process";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { runChain, workloads } from "./baseline.mjs";

export const nativeFolder = fromRoot("build/benchmark");

const stepsPerRun = 1e7;

const drawsPerChain = ({ steps }, chains) => Math.ceil(stepsPerRun / (steps * chains));

const baseline = (workload) => () => {
  const draws = drawsPerChain(workload.options, 1);
  runChain(workload, draws);
  return draws * workload.options.steps;
};

const engine = (options) => async () => {
  const { sample } = await import("../../dist/index.js");
  const draws = drawsPerChain(options, options.chains);
  const fit = await sample({ draws, seed: 1, workers: 0, ...options });
  return fit.gradientEvaluations;
};

const native = (options, chains) => () => {
  const { target, field, stepSize, steps } = options;
  const draws = drawsPerChain(options, chains);
  const words = [target, field, stepSize, steps, chains, draws].map(String);
  const seconds = Number(execFileSync(`${nativeFolder}/native_sample`, words));
  return { steps: steps * chains * draws, seconds };
};

/** The baseline's own functions, which are of the potential, as a user's target. */
function asCallbacks({ start, gradient, potential }) {
  return {
    dimension: start.length,
    logDensity: (x) => -potential(x),
    gradient(x, out) {
      gradient(x, out);
      for (let i = 0; i < out.length; i++) out[i] = -out[i];
    },
  };
}

function casesOf([name, workload]) {
  const { options, start } = workload;
  const race = (label, changes, goal, reference = baseline(workload)) => ({
    name: `${name}, ${label}`,
    subject: engine({ ...options, chains: 16, ...changes }),
    reference,
    goal,
  });
  const planes = Array.from({ length: 10 }, (_, i) => [10, i, options.field]);
  const field = name === "funnel" ? { planes } : options.field;
  const unkept = { keepDraws: false };
  return [
    race("16 chains", {}, 6),
    race("16 chains, draws not kept", unkept),
    race("4 chains", { chains: 4 }, 3),
    race("1 chain", { chains: 1 }, 1),
    race("callbacks", { target: asCallbacks(workload), field, init: start, chains: 4 }, 0.5),
    race("against native", unkept, 0.65, native(options, 16)),
  ];
}

// Thinned, because on two cores the thread that stores the draws would compete with the workers.
const longRun = (workers) => engine({ ...workloads.funnel.options, chains: 32, thin: 10, workers });

export const cases = [
  ...Object.entries(workloads).flatMap(casesOf),
  {
    name: "banana, formula",
    subject: engine({
      ...workloads.banana.options,
      target: { formula: "-x^2 / 200 - (y + 0.03 * (x^2 - 100))^2 / 2" },
      chains: 16,
    }),
    reference: baseline(workloads.banana),
    goal: 2.5,
  },
  { name: "two workers against one", subject: longRun(2), reference: longRun(1), goal: 1.7 },
];
