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

export const cases = Object.keys(workloads).flatMap((name) => [
  againstBaseline(name, { chains: 16, goal: 4 }),
  againstBaseline(name, { chains: 4 }),
  againstBaseline(name, { chains: 1, goal: 1 }),
]);
