// The bias and Monte Carlo standard error of moments, from long chains that keep no draws.
import { estimate, ratio, spread } from "./estimates.js";
import { formatCount } from "./format.js";
import { type Chains, type Runner, samplerName } from "./runner.js";
import type { Cell, Estimate, Table } from "./types.js";

/** The size of every such run in the paper. */
export const PAPER_MOMENT_RUN = { chains: 50, draws: 10_000_000 };

export interface Moment {
  label: string;
  coordinate: number;
  power: 1 | 2;
  exact: number;
  /** The paper's absolute bias and MCSE: for HMC, then for magnetic HMC. */
  paper: Record<"bias" | "mcse", [string, string]>;
}

export interface MomentStudy {
  table: Table;
  figures: Record<string, Estimate>;
  /** For each moment, HMC's MCSE over magnetic HMC's. */
  gains: Estimate[];
}

/** `runs` is HMC, then magnetic HMC. */
export async function studyMoments(
  runner: Runner,
  title: string,
  runs: (Chains & { field: number })[],
  moments: Moment[],
): Promise<MomentStudy> {
  const { chains, draws, steps, stepSize } = runs[0];
  const samplers = [];
  for (const run of runs) {
    const fit = await runner.sample(run, false);
    const summaries = Array.from({ length: chains }, (_, chain) => fit.summary(chain));
    samplers.push({ name: samplerName(run.field), acceptance: fit.acceptanceRate, summaries });
  }

  const rows: Cell[][] = [];
  const study: Omit<MomentStudy, "table"> = { figures: {}, gains: [] };
  for (const { label, coordinate, power, exact, paper } of moments) {
    const spreads = samplers.map(({ name, acceptance, summaries }, i) => {
      const errors = summaries.map((summary) => {
        const { mean, sd } = summary[coordinate];
        return (power === 1 ? mean : mean ** 2 + sd ** 2 * (1 - 1 / draws)) - exact;
      });
      const [bias, scatter] = [estimate(errors), spread(errors)];
      study.figures[`${title}, ${name}: bias of ${label}`] = bias;
      const printed = `${paper.bias[i]} ± ${paper.mcse[i]}`;
      rows.push([`${label}, ${name}`, bias, { paper: printed }, scatter, acceptance]);
      return scatter;
    });
    study.gains.push(ratio(spreads[0], spreads[1]));
  }
  const caption =
    `${title}: moments from ${chains} chains of ${formatCount(draws)} draws, with ${steps} steps ` +
    `of ${stepSize}. The paper ran 50 chains of 10 million, and drops the sign of the bias.`;
  const columns = ["moment", "bias ± MCSE", "paper", "MCSE of one chain", "acceptance"];
  return { ...study, table: { caption, columns, rows } };
}
