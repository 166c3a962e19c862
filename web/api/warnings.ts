// Says in plain words why a run's draws may not be trusted, and what to do about it.
import { excerpt } from "../engine/show.js";
import type { ChainReport, SamplerSpec } from "../engine/types.js";
import { LIMITS } from "./options/values.js";
import type { Settings, SummaryRow } from "./results.js";
import type { RunWarningCode, Warning, WarningCode } from "./warning-types.js";

export interface Evidence {
  settings: Settings;
  reports: readonly ChainReport[];
  summary: readonly SummaryRow[];
  /** The summary of one coordinate over one chain. */
  summaryOfChain(coordinate: number, chain: number): SummaryRow;
  /** The options as the engine got them, before warm-up chose anything. */
  asked: SamplerSpec;
  /** Whether warm-up tuned anything. */
  tuned: boolean;
  /** Whether the run went on past its first draws. */
  wentOn: boolean;
  finiteDifferences: boolean;
  /** A model takes its bounds from its priors. */
  isModel: boolean;
}

// The thresholds of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
const HIGH_RHAT = 1.01;
const LEAST_ESS = 400;
/** Chains that each mix well alone, and yet reach this R-hat, are in separate modes. */
const MODES_RHAT = 1.1;
const SHORT_WARMUP = 100;
/** A difference of log densities that leaves the lower place next to no mass. */
const FAR_BELOW = 8;
/** Divergences are put down to a wall if this share of them met one. */
const WALL_SHARE = 0.8;

export function total(reports: readonly ChainReport[], count: (r: ChainReport) => number): number {
  return reports.reduce((sum, report) => sum + count(report), 0);
}

function listed(items: readonly (string | number)[]): string {
  const more = items.length > 5 ? ` and ${items.length - 5} more` : "";
  return items.slice(0, 5).map(String).map(excerpt).join(", ") + more;
}

function chainsWhere(reports: readonly ChainReport[], test: (r: ChainReport) => boolean): string {
  const chains = reports.flatMap((report, chain) => (test(report) ? [chain] : []));
  return chains.length > 0 ? `Chain${chains.length > 1 ? "s" : ""} ${listed(chains)}` : "";
}

function share(reports: readonly ChainReport[], count: number): string {
  return `${count} of ${total(reports, (report) => report.transitions)} trajectories`;
}

const hardlyMoved = ({ accepted, transitions }: ChainReport): boolean =>
  transitions >= 5 && accepted <= transitions / 100;

function smallerStep({ asked, settings, reports }: Evidence): string {
  if (asked.kernel.name === "custom")
    return "Shorten the transition's moves, and check them for NaN";
  if (settings.tempering > 1) return "Give more steps or less tempering, so that paths can cool";
  const couldAdapt =
    !asked.kernel.eBlock && reports.some((r) => r.tree && r.divergences > 0 && !r.adaptiveSteps);
  if (asked.kernel.stepSize !== undefined) {
    const tune = "leave it out to have it tuned";
    return `Lower stepSize, ${couldAdapt ? "give adaptiveSteps: true, " : ""}or ${tune}`;
  }
  if (reports.some((report) => report.failedWarmup)) return "Mend the warm-up first";
  if (couldAdapt) return "Give adaptiveSteps: true";
  return `Raise targetAcceptance toward ${settings.targetAcceptance < 0.95 ? 0.95 : 0.999}`;
}

/** A given step may overflow at once, and a halved one fail, as they would at a wall. */
function meetsWall({ asked, reports }: Evidence): boolean {
  const hits = total(reports, (report) => (report.adaptiveSteps ? 0 : report.wallHits));
  const isTuned = asked.kernel.stepSize === undefined && !asked.kernel.eBlock;
  return isTuned && hits > WALL_SHARE * total(reports, (report) => report.divergences);
}

/** What to change in a target whose scale varies from place to place. */
function evenerScale({ isModel, asked, settings }: Evidence): string {
  if (!isModel) return "rewrite the density in coordinates whose scale varies less";
  if (settings.rescale) return "give the scales priors that keep them from extreme values";
  return asked.rescale
    ? "give weakly determined parameters tighter priors"
    : "if the model has group effects, give rescale: true";
}

function inSeparateModes({ summary, summaryOfChain, reports }: Evidence): boolean {
  const worst = summary.reduce((a, b) => (b.rhat > a.rhat ? b : a));
  const mixesAlone = (_: unknown, chain: number) =>
    summaryOfChain(summary.indexOf(worst), chain).essBulk >= LEAST_ESS / 4;
  return worst.rhat > MODES_RHAT && reports.every(mixesAlone);
}

/** The remedy for a high R-hat or a low ESS. */
function betterMixing(evidence: Evidence): string {
  const { reports, settings, wentOn } = evidence;
  if (reports.some((report) => report.failedWarmup)) return "Mend the warm-up first.";
  if (reports.some(hardlyMoved)) return "Get the chains moving first.";
  if (inSeparateModes(evidence)) {
    return (
      "Each chain mixes well alone, so they keep to separate modes, and the draws cannot weigh " +
      "those. More draws help only if the modes are close. Choose one with init, or rule the " +
      `others out with ${evidence.isModel ? "priors" : "bounds"}.`
    );
  }
  return wentOn
    ? `The chains mix slowly: the run went on to thin: ${settings.thin}, and needs more work than ` +
        `a default run may take. Give a larger thin, such as ${8 * settings.thin}; or ` +
        `${evenerScale(evidence)}.`
    : "Take more draws, or give a larger thin, which runs longer in the same memory.";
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
    const stuck = chainsWhere(evidence.reports, hardlyMoved);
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
    if (count === 0) return false;
    const fact = `${share(evidence.reports, count)} diverged and were cut off`;
    if (meetsWall(evidence)) {
      const remedy = evidence.isModel
        ? "Give priors that keep the parameters to what the data and each distribution allow, or " +
          "use a link, as bernoulli_logit and poisson_log do"
        : "Give bounds, or rewrite the density so that it is defined everywhere";
      return `${fact} where the density is zero or undefined, which slows mixing. ${remedy}.`;
    }
    const inRange = evidence.isModel
      ? "keep each distribution's arguments in range, as bernoulli_logit and poisson_log do"
      : "give bounds if the density is undefined somewhere";
    return (
      `${fact}, so the draws may miss part of the density. ${smallerStep(evidence)}; ` +
      `${inRange}; or ${evenerScale(evidence)}.`
    );
  },

  "high-rhat"(evidence) {
    const { summary, settings } = evidence;
    const resonance =
      settings.steps !== undefined && settings.jitter === 0
        ? " Paths of one length can also resonate: give jitter, or other steps."
        : "";
    const rows = summary.filter(({ rhat }) => rhat > HIGH_RHAT).sort((a, b) => b.rhat - a.rhat);
    return (
      rows.length > 0 &&
      `The chains disagree about ${listed(rows.map(({ name }) => name))}: R-hat is up to ` +
        `${rows[0]?.rhat.toFixed(3)}, above ${HIGH_RHAT}. ${betterMixing(evidence)}` +
        resonance
    );
  },

  "low-ess"(evidence) {
    const { summary } = evidence;
    const rows = summary.filter((row) => !(leastEss(row) >= LEAST_ESS));
    const least = Math.min(...rows.map(leastEss));
    const size = Number.isNaN(least) ? "cannot be told" : `is as low as ${Math.floor(least)}`;
    return (
      rows.length > 0 &&
      `The effective sample size of ${listed(rows.map(({ name }) => name))} ${size}; estimates ` +
        `and their errors need ${LEAST_ESS}. ${betterMixing(evidence)}`
    );
  },

  "depth-limit"(evidence) {
    const { reports, settings, summary, asked } = evidence;
    const count = total(reports, (report) => report.depthLimitHits);
    // A cut trajectory biases nothing, and a run that went on until it mixed has paid its price.
    const mixed = summary.every((row) => row.rhat <= HIGH_RHAT && leastEss(row) >= LEAST_ESS);
    if (evidence.wentOn && mixed) return false;
    const couldBeDense =
      settings.metric !== "dense" &&
      !(asked.kernel.scaling || asked.kernel.eBlock) &&
      summary.length > 1 &&
      summary.length <= LIMITS.denseDimension;
    const ofTuned = couldBeDense ? 'tune with metric: "dense"' : evenerScale(evidence);
    const remedy =
      asked.kernel.stepSize === undefined ? ofTuned : "leave stepSize out to have it tuned";
    return (
      count > total(reports, (report) => report.transitions) / 100 &&
      `${share(reports, count)} reached the limit of ${2 ** settings.maxDepth - 1} steps, which ` +
        `slows mixing. Raise maxDepth, or ${remedy}.`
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
    const centre = reports.some((report) => report.rescaled)
      ? ""
      : "; or centre columns such as years, as in x - mean(x)";
    const message =
      warmup === 0
        ? `${failed} started outside the bulk of the density, and the way in is among the draws: ` +
          "with a given stepSize, warmup is 0 by default. Give warmup, such as 1000, or give init " +
          "a point where the density is high."
        : `${failed} had not settled in the bulk of the density when warm-up ended, so the draws ` +
          "are not to be trusted. Give init a point where the density is high, or a longer " +
          (isModel
            ? `warmup${centre}. If the data fit exactly, the sd goes to 0: give it a number.`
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
