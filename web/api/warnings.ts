// Says in plain words why a run's draws may not be trusted, and what to do about it.
import type { ChainReport } from "../engine/types.js";
import type { Settings, SummaryRow } from "./results.js";

/** What a run's evidence can show. */
type RunWarningCode =
  | "improper-density"
  | "minor-mode"
  | "stuck-chain"
  | "failed-solves"
  | "divergences"
  | "high-rhat"
  | "low-ess"
  | "depth-limit"
  | "finite-differences";

export type WarningCode =
  | RunWarningCode
  | "failed-warmup"
  | "hard-wall"
  | "short-warmup"
  | "unused-part"
  | "unused-data"
  | "unused-option"
  | "skipped-lines"
  | "suspect-row"
  | "suspect-column"
  | "similar-labels"
  | "unseen-label"
  | "suspect-comment"
  | "suspect-statement"
  | "transposed-draws"
  | "array-as-number";

export interface Warning {
  code: WarningCode;
  message: string;
  /** With "suspect-column" and "similar-labels": the column's name. */
  column?: string;
  /** With "hard-wall", from the element, unless for a model: the bounds, with the walls among them. */
  detail?: { lower: number[]; upper: number[] };
}

export interface Evidence {
  settings: Settings;
  reports: readonly ChainReport[];
  summary: readonly SummaryRow[];
  /** Whether warm-up tuned anything. */
  tuned: boolean;
  stepSizeGiven: boolean;
  finiteDifferences: boolean;
  /** A model takes its bounds from its priors. */
  isModel: boolean;
}

// The thresholds of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
const HIGH_RHAT = 1.01;
const LEAST_ESS = 400;
const SHORT_WARMUP = 100;
/** A difference of log densities that leaves the lower place next to no mass. */
const FAR_BELOW = 8;

export function total(reports: readonly ChainReport[], count: (r: ChainReport) => number): number {
  return reports.reduce((sum, report) => sum + count(report), 0);
}

function listed(items: readonly (string | number)[]): string {
  const more = items.length > 5 ? ` and ${items.length - 5} more` : "";
  // A group's label, and so a parameter's name, may be of any length.
  const short = items.slice(0, 5).map((item) => `${item}`.replace(/^(.{60}).+/s, "$1…"));
  return short.join(", ") + more;
}

function chainsWhere(reports: readonly ChainReport[], test: (r: ChainReport) => boolean): string {
  const chains = reports.flatMap((report, chain) => (test(report) ? [chain] : []));
  return chains.length > 0 ? `Chain${chains.length > 1 ? "s" : ""} ${listed(chains)}` : "";
}

function share(reports: readonly ChainReport[], count: number): string {
  return `${count} of ${total(reports, (report) => report.transitions)} trajectories`;
}

function smallerStep({ stepSizeGiven, settings, reports }: Evidence): string {
  if (settings.tempering > 1) return "Give more steps or less tempering, so that paths can cool";
  if (stepSizeGiven) return "Lower stepSize, or leave it out to have it tuned";
  if (reports.some((report) => report.failedWarmup)) return "Mend the warm-up first";
  return `Raise targetAcceptance toward ${settings.targetAcceptance < 0.95 ? 0.95 : 0.999}`;
}

const leastEss = ({ essBulk, essTail }: SummaryRow): number =>
  Number.isNaN(essTail) ? essBulk : Math.min(essBulk, essTail);

/** The log mass about a chain, up to a constant: a low but wide mode may hold the most. */
function logMass({ meanLogDensity, preconditioner, dense }: ChainReport): number {
  // A tuned F is triangular, so its determinant is the product of its diagonal.
  const stride = dense ? Math.sqrt(preconditioner.length) + 1 : 1;
  return preconditioner.reduce(
    (sum, entry, k) => (k % stride === 0 && entry > 0 ? sum + Math.log(entry) : sum),
    meanLogDensity,
  );
}

/** Each check gives its message, or false. The gravest come first. */
const CHECKS: Record<RunWarningCode, (evidence: Evidence) => string | false> = {
  "improper-density"({ reports, summary, isModel }) {
    // A chain that has met a wall, which counts as a divergence, may be on a flat but proper one.
    const flat = reports[0]?.flatCoordinate;
    return (
      flat !== undefined &&
      reports.every((r) => r.flatCoordinate === flat && r.accepted >= 20 && r.divergences === 0) &&
      `The density looks improper: its slope along ${listed([summary[flat]?.name ?? ""])} never changed. Make ` +
        `it fall to zero in every direction, or give ${isModel ? "it a prior" : "bounds"}.`
    );
  },

  "minor-mode"({ reports, summary }) {
    if (!summary.some(({ rhat }) => rhat > HIGH_RHAT)) return false;
    const best = reports.reduce((a, b) => (logMass(b) > logMass(a) ? b : a));
    const drop = (report: ChainReport) => best.meanLogDensity - report.meanLogDensity;
    const isLow = (report: ChainReport) =>
      Math.min(drop(report), logMass(best) - logMass(report)) >
      FAR_BELOW + 2 * (best.sdLogDensity + report.sdLogDensity);
    const low = reports.filter(isLow);
    return (
      low.length > 0 &&
      `${chainsWhere(reports, isLow)} settled where the log density is at least ` +
        `${Math.floor(Math.min(...low.map(drop)))} below that of chain ${reports.indexOf(best)}. ` +
        "Such a place holds next to no mass, so the summaries are wrong, and more draws will not " +
        `help. Give init a draw of chain ${reports.indexOf(best)}.`
    );
  },

  "stuck-chain"(evidence) {
    const stuck = chainsWhere(
      evidence.reports,
      ({ accepted, transitions }) => transitions >= 5 && accepted <= transitions / 100,
    );
    return (
      stuck !== "" &&
      `${stuck} hardly moved, so the draws repeat. ` +
        `${smallerStep(evidence)}; or start elsewhere with init.`
    );
  },

  "failed-solves"(evidence) {
    const count = total(evidence.reports, (report) => report.failedSolves);
    return (
      count > 0 &&
      `${share(evidence.reports, count)} were cut off because a step's implicit solve failed, so ` +
        `the draws may miss where the density is steep. ${smallerStep(evidence)}; or weaken eBlock.`
    );
  },

  divergences(evidence) {
    const count = total(evidence.reports, (report) => report.divergences - report.failedSolves);
    const remedies = evidence.isModel
      ? "keep each distribution's arguments in range, as bernoulli_logit and poisson_log do; or " +
        "write group effects in non-centred form"
      : "give bounds if the density is undefined somewhere; or rewrite it in coordinates whose " +
        "scale varies less";
    return (
      count > 0 &&
      `${share(evidence.reports, count)} diverged and were cut off, so the draws may miss part ` +
        `of the density. ${smallerStep(evidence)}; ${remedies}.`
    );
  },

  "high-rhat"({ summary, settings }) {
    const resonance =
      settings.steps !== undefined && settings.jitter === 0
        ? " Paths of one length can also resonate: give jitter, or other steps."
        : "";
    const rows = summary.filter(({ rhat }) => rhat > HIGH_RHAT).sort((a, b) => b.rhat - a.rhat);
    return (
      rows.length > 0 &&
      `The chains disagree about ${listed(rows.map(({ name }) => name))}: R-hat is up to ` +
        `${rows[0]?.rhat.toFixed(3)}, above ${HIGH_RHAT}. Take more draws and warmup. If it stays ` +
        "high, the density may have separate modes, which init can choose among, or be improper." +
        resonance
    );
  },

  "low-ess"({ summary }) {
    const rows = summary.filter((row) => !(leastEss(row) >= LEAST_ESS));
    const least = Math.min(...rows.map(leastEss));
    const size = Number.isNaN(least) ? "cannot be told" : `is as low as ${Math.floor(least)}`;
    return (
      rows.length > 0 &&
      `The effective sample size of ${listed(rows.map(({ name }) => name))} ${size}; estimates ` +
        `and their errors need ${LEAST_ESS}. Take more draws, or make the chains move farther.`
    );
  },

  "depth-limit"({ reports, settings, summary }) {
    const count = total(reports, (report) => report.depthLimitHits);
    return (
      count > total(reports, (report) => report.transitions) / 100 &&
      `${share(reports, count)} reached the limit of ${2 ** settings.maxDepth - 1} steps, which ` +
        `slows mixing. Raise maxDepth, or ${
          settings.metric === "dense" || summary.length === 1
            ? "rewrite the density in coordinates whose scale varies less"
            : 'tune with metric: "dense"'
        }.`
    );
  },

  "finite-differences": ({ finiteDifferences }) =>
    finiteDifferences &&
    "No gradient was given, so finite differences stood in. The draws are still exact, but each " +
      "step calls logDensity twice for every coordinate. Give gradient, or a formula, for speed.",
};

/** What can be told before any draw. */
export function warmupWarnings(
  reports: readonly ChainReport[],
  warmup: number,
  tuned: boolean,
  isModel: boolean,
): Warning[] {
  const warnings: Warning[] = [];
  const failed = chainsWhere(reports, (report) => report.failedWarmup);
  if (failed) {
    const message =
      warmup === 0
        ? `${failed} started outside the bulk of the density, and the way in is among the draws: ` +
          "with a given stepSize, warmup is 0 by default. Give warmup, such as 1000, or give init " +
          "a point where the density is high."
        : `${failed} had not settled in the bulk of the density when warm-up ended, so the draws ` +
          "are not to be trusted. Give init a point where the density is high, or a longer " +
          (isModel
            ? "warmup; or centre columns such as years, as in x - mean(x). If the data fit " +
              "exactly, the sd goes to 0: give it a number."
            : "warmup; or shift and scale the coordinates so that their values are near 1.");
    warnings.push({ code: "failed-warmup", message });
  }
  if (tuned && warmup < SHORT_WARMUP) {
    const message =
      `A warmup of ${warmup} is too short to tune well, so the chains may mix slowly. Give at ` +
      `least ${SHORT_WARMUP}, or leave it out.`;
    warnings.push({ code: "short-warmup", message });
  }
  return warnings;
}

export function warningsFor(evidence: Evidence): Warning[] {
  const ofDraws = Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(evidence);
    return message ? [{ code: code as WarningCode, message }] : [];
  });
  return [
    ...warmupWarnings(evidence.reports, evidence.settings.warmup, evidence.tuned, evidence.isModel),
    ...ofDraws,
  ];
}
