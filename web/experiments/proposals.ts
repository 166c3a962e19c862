// The appendix's three grids: where proposals from one point land as the field grows.
import { agreement, clearlyAbove, estimate, tally } from "./estimates.js";
import { formatCount, formatNumber } from "./format.js";
import { Runner, samplerName } from "./runner.js";
import type { Estimate, Experiment, Plot, Size, Table } from "./types.js";

const GAUSSIAN_FIELDS = [0, 0.5, 1, 2, 3, 4];

const GRIDS = [
  {
    title: "Isotropic Gaussian",
    target: "gaussian",
    fields: GAUSSIAN_FIELDS,
    dynamics: { stepSize: 0.1, steps: 20, position: [1.5, 0] },
  },
  {
    title: "Anisotropic Gaussian",
    target: "anisotropic",
    fields: GAUSSIAN_FIELDS,
    dynamics: { stepSize: 0.1, steps: 40, position: [2, 0.5] },
  },
  {
    title: "Banana",
    target: "banana",
    fields: [0, 0.1, 0.2, 0.3, 0.4, 0.5],
    dynamics: { stepSize: 0.4, steps: 50, position: [-10, 0] },
  },
] as const;

const COUNTS: Record<Size, number> = { quick: 4000, paper: 50_000, test: 4000 };
const describeSize = (size: Size) => `${formatCount(COUNTS[size])} proposals for each table row`;

function plotOf({ title, target, fields, dynamics }: (typeof GRIDS)[number], seed: number): Plot {
  return {
    kind: "element",
    title,
    alt: `${title}: clouds of proposals from one point, for g = ${fields.join(", ")}.`,
    attributes: {
      target,
      view: "proposals",
      field: fields.join(" "),
      "step-size": `${dynamics.stepSize}`,
      steps: `${dynamics.steps}`,
      position: dynamics.position.join(" "),
      seed: `${seed}`,
      controls: "play reset sign",
    },
  };
}

export const proposals: Experiment = {
  id: "proposals",
  title: "Proposal distributions",
  question:
    "Many trajectories leave one point with random momenta, at the paper's six field strengths. " +
    "It gives no start, step size, length or shape of target, so these are ours.",
  sizes: { quick: describeSize("quick"), paper: describeSize("paper") },
  work: (size) => 2.5e-5 * COUNTS[size],

  async run(api, options) {
    const { size, seed, signal, onProgress } = options;
    const runner = new Runner(api, options);
    const count = COUNTS[size];
    const panels = GRIDS.flatMap(({ fields }) => fields).length;
    const figures: Record<string, Estimate> = {};
    const tables: Table[] = [];
    const changed: boolean[] = [];
    const acceptances: number[] = [];

    for (const { title, target, fields, dynamics } of GRIDS) {
      const rows: [string, Estimate, Estimate][] = [];
      const [x, y] = dynamics.position;
      for (const field of fields) {
        await runner.pause();
        const cloud = await api.proposals({ target, field, ...dynamics, count, seed, signal });
        const acceptance = estimate(Array.from(cloud.acceptance));
        const jump = estimate(
          Array.from({ length: count }, (_, n) =>
            Math.hypot(cloud.positions[2 * n] - x, cloud.positions[2 * n + 1] - y),
          ),
        );
        const name = samplerName(field);
        rows.push([name, acceptance, jump]);
        figures[`${target}, ${name}: acceptance`] = acceptance;
        figures[`${target}, ${name}: jump`] = jump;
        onProgress?.(acceptances.push(acceptance.value) / panels);
      }
      const [plain, ...magnetic] = rows.map(([, , jump]) => jump);
      changed.push(
        ...magnetic.map((jump) => clearlyAbove(jump, plain) || clearlyAbove(plain, jump)),
      );
      tables.push({
        caption: `${title}: ${dynamics.steps} steps of ${dynamics.stepSize} from (${formatNumber(x)}, ${formatNumber(y)}). Errors are across ${formatCount(count)} proposals.`,
        columns: ["sampler", "mean acceptance", "mean jump"],
        rows,
      });
    }

    const reshaped = changed.filter(Boolean).length > changed.length / 2;
    return {
      plots: GRIDS.map((grid) => plotOf(grid, seed)),
      tables,
      verdict:
        `${agreement([reshaped])} in kind; the paper gives only pictures. The mean jump differs ` +
        `clearly from HMC's in ${tally(changed)} magnetic panels, and the mean acceptance is at ` +
        `least ${formatNumber(Math.min(...acceptances), 2)} in all.`,
      figures,
    };
  },
};
