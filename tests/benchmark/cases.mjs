// What the benchmark measures. A case races a `subject` against a `reference`: each does some
// sampling and returns how many leapfrog steps it took. `goal` is the least ratio of their speeds.
import { runChain, workloads } from "./baseline.mjs";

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

function againstBaseline(name, { chains, goal }) {
  return {
    name: `${name}, ${chains} ${chains === 1 ? "chain" : "chains"}`,
    subject: engine({ ...workloads[name].options, chains }),
    reference: baseline(workloads[name]),
    goal,
  };
}

// Thinned, because on two cores the thread that stores the draws would compete with the workers.
const longRun = (workers) => engine({ ...workloads.funnel.options, chains: 32, thin: 10, workers });

export const cases = [
  ...Object.keys(workloads).flatMap((name) => [
    againstBaseline(name, { chains: 16, goal: 4 }),
    againstBaseline(name, { chains: 4 }),
    againstBaseline(name, { chains: 1, goal: 1 }),
  ]),
  {
    name: "banana formula, 16 chains",
    subject: engine({
      ...workloads.banana.options,
      target: { formula: "-x^2 / 200 - (y + 0.03 * (x^2 - 100))^2 / 2" },
      chains: 16,
    }),
    reference: baseline(workloads.banana),
    goal: 1.5,
  },
  { name: "two workers against one", subject: longRun(2), reference: longRun(1), goal: 1.7 },
];
