// The appendix's three grids: where proposals from one point land as the field grows.
import { clearlyAbove, estimate } from "./estimates.js";
import { formatCount, formatNumber } from "./format.js";
import { Runner, samplerName } from "./runner.js";
import type { Estimate, Experiment, Plot, Size, Table, Verdict } from "./types.js";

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

/** `jumps` are those of the first grid, which is the one on show. */
function verdictOf(jumps: Estimate[], acceptances: number[]): Verdict {
  const [plain, strongest] = [jumps[0], jumps[jumps.length - 1]];
  const isReined = clearlyAbove(plain, strongest);
  return {
    headline: isReined
      ? "A field swings the cloud round, and a strong one reins it in."
      : "The strongest field does not shorten the jumps here.",
    text:
      `On the round Gaussian the mean jump is ${formatNumber(plain.value, 2)} with no field and ` +
      `${formatNumber(strongest.value, 2)} at g = ${GAUSSIAN_FIELDS.at(-1)}` +
      `${isReined ? ", where the particle runs in tight circles" : ""}. On all three targets and ` +
      `in every field, at least ${Math.floor(100 * Math.min(...acceptances))}% of proposals would ` +
      "be accepted. The paper gives only pictures.",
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
    const jumps: Estimate[][] = [];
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
        acceptances.push(acceptance.value);
        onProgress?.(acceptances.length / panels);
      }
      jumps.push(rows.map(([, , jump]) => jump));
      tables.push({
        caption: `${title}: ${dynamics.steps} steps of ${dynamics.stepSize} from (${formatNumber(x)}, ${formatNumber(y)}). Errors are across ${formatCount(count)} proposals.`,
        columns: ["sampler", "mean acceptance", "mean jump"],
        rows,
      });
    }

    const [shown, ...morePlots] = GRIDS.map((grid) => plotOf(grid, seed));
    const verdict = verdictOf(jumps[0], acceptances);
    return { plots: [shown], morePlots, tables, verdict, figures };
  },
};
