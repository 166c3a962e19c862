// The result of a run.
import { MhmcError, refusal } from "../engine/errors.js";
import type { Job, JobResult } from "../engine/job.js";
import { using } from "../engine/owned.js";
import type { ChainReport, DrawStatistics } from "../engine/types.js";
import { type CsvRun, toCsv, toStanCsv } from "./csv.js";
import {
  deriveColumns,
  type Fitted,
  notFinite,
  notSimulated,
  openDerived,
  openPredicted,
  overflowWarnings,
} from "./derived.js";
import type { DrawStore } from "./draw-store.js";
import { segmentsOf } from "./moment-store.js";
import { NameIndex } from "./name-index.js";
import type { OpenTarget } from "./open-target.js";
import { usesGradient } from "./options/algorithm.js";
import { tunes } from "./options/sampler.js";
import { suggest } from "./options/suggest.js";
import {
  invalid,
  isCustomSampler,
  type Options,
  readOptions,
  readSeed,
  show,
  snapshot,
} from "./options/values.js";
import type { Settings, SummaryRow } from "./results.js";
import type { Outcome } from "./schedule.js";
import { sliceStatistics } from "./statistics.js";
import { inverseMetric, type Tuning, tuningOf } from "./tuning.js";
import type { Algorithm, CallbackTarget, Data, TargetOption } from "./types.js";
import type { Warning } from "./warning-types.js";
import { total, warningsFor } from "./warnings.js";

function resolveSettings(given: Options, job: Job, outcome: Outcome): Settings {
  const { signal: _signal, onProgress: _onProgress, ...options } = given;
  const { kernel, chains, seed, warmup, metric, targetAcceptance } = job.sampler;
  const { thin } = outcome;
  const { steps, maxDepth, jitter, persistence, tempering } = kernel;
  const reports = outcome.results.flatMap((result) => result.reports);
  return {
    ...options,
    target: options.target as Settings["target"],
    algorithm: (options.algorithm ?? "hmc") as Settings["algorithm"],
    field: (options.field ?? 0) as Settings["field"],
    stepSize:
      kernel.name === "custom"
        ? 0
        : (kernel.stepSize ?? total(reports, (report) => report.stepSize) / chains),
    metric:
      metric === "unit"
        ? metric
        : reports.some((chain) => chain.denseMetric)
          ? "dense"
          : "diagonal",
    ...{ steps, maxDepth, jitter, targetAcceptance, chains, warmup, thin, seed },
    ...{ persistence, tempering },
    adaptiveSteps: reports.some((report) => report.adaptiveSteps),
    rescale: reports.some(({ rescaled }) => rescaled),
    draws: job.draws,
    keepDraws: job.keepDraws,
    workers: outcome.workers,
  };
}

type Columns = readonly Float64Array[];

type Counts =
  "acceptanceRate" | "divergences" | "failedSolves" | "gradientEvaluations" | "densityEvaluations";

/** A fit as plain data. */
export interface FitJson<Sampler = Algorithm> extends Pick<Fit, "names" | "warnings" | Counts> {
  /** A sampler of one's own keeps only its name. */
  settings: Omit<Settings<Sampler extends Algorithm ? Algorithm : { name: string }>, "target"> & {
    target: TargetOption | Omit<CallbackTarget, "logDensity" | "gradient">;
  };
  summary: SummaryRow[];
  /** By name, then by chain. Null if none were kept, or past 20 million numbers. */
  draws: Record<string, number[][]> | null;
}

/** The draws of an expression, with a name for each of its values. */
export interface Derived
  extends Pick<Fit, "names" | "draws" | "quantile" | "summary" | "warnings"> {
  /** The results as plain data, for `JSON.stringify`. */
  toJSON(): Pick<FitJson, "names" | "warnings" | "summary" | "draws">;
}

/** New observations, with a name for each row. */
export interface Predicted extends Derived {
  /** The one that was given, or else the one that was picked at random. */
  readonly seed: number;
}

/** Past this many numbers, their JSON text could be longer than a string may be. */
const MOST_JSON_VALUES = 20_000_000;

/** A callback target without its functions, which can be neither written nor sent. */
function describedOnly(target: Settings["target"]): FitJson["settings"]["target"] {
  if (typeof target === "string" || !("logDensity" in target)) return target;
  const { dimension, names, lower, upper, checkGradient } = target;
  return { dimension, names, lower, upper, checkGradient };
}

export class Fit<Sampler = Algorithm> {
  readonly names: readonly string[];
  readonly settings: Settings<Sampler>;
  /** The share of proposals accepted; under the No-U-Turn rule, the mean acceptance, as in Stan. */
  readonly acceptanceRate: number;
  readonly divergences: number;
  /** Those of the divergences in which the implicit solve for `eBlock` failed. */
  readonly failedSolves: number;
  /** After warm-up, over all chains: one a leapfrog step, and more with `eBlock`. */
  readonly gradientEvaluations: number;
  /** After warm-up, over all chains: every evaluation of the target, with a gradient or without. */
  readonly densityEvaluations: number;
  /** Reasons not to trust the draws, gravest first. Worked out when first read. */
  declare readonly warnings: readonly Warning[];

  readonly #target: Fitted;
  readonly #index: NameIndex;
  readonly #store: DrawStore | undefined;
  readonly #results: readonly JobResult[];
  readonly #isModel: boolean;
  readonly #reports: readonly ChainReport[];
  #summary: SummaryRow[] | undefined;

  /** @internal */
  constructor(
    target: OpenTarget,
    given: Options,
    job: Job,
    outcome: Outcome,
    store: DrawStore | undefined,
    aboutOptions: Warning[],
  ) {
    const reports = outcome.results.flatMap((result) => result.reports);
    const settings = resolveSettings(given, job, outcome);
    const accepted = total(reports, (r) => (r.tree ? r.acceptanceSum : r.accepted));
    this.names = Object.freeze([...target.names]);
    this.settings = Object.freeze(settings) as Settings<Sampler>;
    this.acceptanceRate = accepted / total(reports, (report) => report.transitions);
    this.divergences = total(reports, (report) => report.divergences);
    this.failedSolves = total(reports, (report) => report.failedSolves);
    this.gradientEvaluations = total(reports, (report) => report.gradientEvaluations);
    this.densityEvaluations = total(reports, (report) => report.densityEvaluations);
    this.#target = target;
    this.#index = new NameIndex(this.names);
    this.#store = store;
    this.#results = outcome.results;
    this.#reports = reports;
    this.#isModel = target.structure !== undefined;

    // An own, listed property, so that JSON.stringify and spreading show the warnings too.
    const facts = {
      tuned: tunes(job.sampler.kernel, job.sampler.metric),
      asked: job.sampler,
      wentOn: outcome.thin > job.sampler.thin,
      summaryOfChain: (i: number, chain: number) =>
        this.#row(this.names[i] as string, i, store?.positions, chain),
      isModel: this.#isModel,
      finiteDifferences: target.spec.hasGradient === false && usesGradient(job.sampler.kernel.name),
    };
    const aboutTarget = [
      ...aboutOptions,
      ...target.warnings(),
      ...target.fieldWarnings(this.settings.field),
    ];
    let warnings: Warning[] | undefined;
    Object.defineProperty(this, "warnings", {
      enumerable: true,
      get: () => {
        warnings ??= aboutTarget.concat(
          warningsFor({ settings, reports, summary: this.summary(), ...facts }),
        );
        return warnings;
      },
    });

    // Called on a Proxy, as Vue's ref() makes, an unbound method could not reach private fields.
    for (const name of Object.getOwnPropertyNames(Fit.prototype)) {
      if (name === "constructor") continue;
      const value = (Reflect.get(this, name) as () => unknown).bind(this);
      Object.defineProperty(this, name, { value, configurable: true, writable: true });
    }
  }

  /** A copy of one coordinate's draws: of one chain, or of all end to end. */
  draws(name: string, chain?: number): Float64Array {
    if (this.#isModel && !this.#index.has(name)) {
      const { remedy, ...details } = suggest(String(name), this.names);
      const message = `name is ${show(name)}. ${remedy} For a part of the model, use derive.`;
      throw refusal(message, { option: "name", ...details });
    }
    return this.#draws(this.#index, this.#kept().positions, name, chain);
  }

  /** The value below which this share of the draws lie, interpolated as in `summary`. */
  quantile(name: string, probability: number, chain?: number): number {
    return this.#quantile(this.draws(name, chain), probability);
  }

  /** A copy of the statistics of each draw, in the order of `draws`. */
  statistics(chain?: number): DrawStatistics {
    return sliceStatistics(this.#kept().statistics, ...this.#range(chain));
  }

  /** One row for each coordinate: over one chain, or over all. */
  summary(chain?: number): SummaryRow[] {
    const summarised = () => this.#summarise(this.names, this.#store?.positions, chain);
    if (chain !== undefined) return summarised();
    this.#summary ??= summarised();
    return this.#summary.map((row) => ({ ...row }));
  }

  /** An expression of the coordinates at each draw. A model's may use its parts, and new `data`. */
  async derive(expression: string, data?: Data): Promise<Derived> {
    const { positions } = this.#kept();
    return using(openDerived(this.#target, expression, data), async (derived) =>
      this.#derived(derived, await deriveColumns(derived, positions, notFinite)),
    );
  }

  /** A new observation for each draw and each row: of a model's own data, or of new `data`. */
  async predict(data?: Data, options: { seed?: number | undefined } = {}): Promise<Predicted> {
    const { positions } = this.#kept();
    const seed = readSeed(readOptions("predict()", options, ["seed"]).seed);
    return using(openPredicted(this.#target, { seed }, data), async (predicted) => {
      const { names } = predicted;
      const columns = await deriveColumns(predicted, positions, notSimulated);
      const warnings = [...overflowWarnings(names, columns), ...predicted.warnings];
      return { ...this.#derived({ names, warnings }, columns), seed };
    });
  }

  /** The step size and F that a chain used, whether given or tuned. */
  tuning(chain = 0): Tuning {
    return tuningOf(this.#reports[this.#chain(chain)] as ChainReport, this.names.length);
  }

  /** One row for each draw of each chain, with its statistics. */
  toCsv(): string {
    return toCsv(this.#csvRun());
  }

  /** One chain in the layout of Stan's output files. */
  toStanCsv(chain = 0): string {
    return toStanCsv(this.#csvRun(), this.#chain(chain));
  }

  /** The results as plain data, for `JSON.stringify`, `structuredClone` and `postMessage`. */
  toJSON(): FitJson<Sampler> {
    const { algorithm, target } = this.settings;
    const settings = {
      ...this.settings,
      target: describedOnly(target),
      algorithm: isCustomSampler(algorithm) ? { name: algorithm.name } : algorithm,
    } as FitJson<Sampler>["settings"];
    return {
      // Spreading gives the listed properties, which are no methods.
      ...snapshot({ ...this, settings }),
      summary: this.summary(),
      draws: this.#store ? this.#plainDraws(this) : null,
    };
  }

  #plainDraws({ names, draws }: Pick<Derived, "names" | "draws">): FitJson["draws"] {
    const chains = Array.from({ length: this.settings.chains }, (_, chain) => chain);
    if (chains.length * this.settings.draws * names.length > MOST_JSON_VALUES) return null;
    const byChain = (name: string) => chains.map((chain) => Array.from(draws(name, chain)));
    return Object.fromEntries(names.map((name) => [name, byChain(name)]));
  }

  #derived({ names, warnings }: Pick<Derived, "names" | "warnings">, columns: Columns): Derived {
    const index = new NameIndex(Object.freeze(names));
    const draws: Fit["draws"] = (name, chain) => this.#draws(index, columns, name, chain);
    const plain = () => this.#plainDraws({ names, draws });
    return {
      names,
      warnings,
      draws,
      quantile: (name, probability, chain) => this.#quantile(draws(name, chain), probability),
      summary: (chain) => this.#summarise(names, columns, chain),
      toJSON() {
        return { ...snapshot({ ...this }), summary: this.summary(), draws: plain() };
      },
    };
  }

  #quantile(values: Float64Array, probability: number): number {
    if (typeof probability !== "number" || !(probability >= 0 && probability <= 1)) {
      throw invalid("probability", probability, "a number from 0 to 1, such as 0.975");
    }
    const request = { values, width: 1, probabilities: [probability] };
    return this.#target.engine.quantiles(request)[0] as number;
  }

  #draws(index: NameIndex, columns: Columns, name: string, chain?: number): Float64Array {
    return (columns[index.placeOf(name)] as Float64Array).slice(...this.#range(chain));
  }

  #summarise(names: Fit["names"], columns?: Columns, chain?: number): SummaryRow[] {
    return names.map((name, i) => this.#row(name, i, columns, chain));
  }

  #row(name: string, i: number, columns?: Columns, chain?: number): SummaryRow {
    const { engine } = this.#target;
    const range = this.#range(chain);
    const column = columns?.[i]?.subarray(...range);
    const row = column
      ? engine.diagnose({ values: column, chains: chain === undefined ? this.settings.chains : 1 })
      : engine.summariseSegments(segmentsOf(this.#results, this.names.length, i, chain));
    const { mean, sd, q5 = NaN, q50 = NaN, q95 = NaN, mcseMean, essBulk, essTail = NaN } = row;
    return { name, mean, sd, q5, q50, q95, mcseMean, essBulk, essTail, rhat: row.rhat };
  }

  #csvRun(): CsvRun {
    const { seed, warmup, thin, maxDepth } = this.settings;
    const algorithm = isCustomSampler(this.settings.algorithm)
      ? "custom"
      : String(this.settings.algorithm);
    return {
      ...{ names: this.names, store: this.#kept(), algorithm, seed, warmup, thin },
      hasVectors: this.#target.structure !== undefined,
      maxDepth: this.#reports[0]?.tree ? maxDepth : undefined,
      stepSizes: this.#reports.map((report) => report.stepSize),
      inverseMetric: (chain: number) => inverseMetric(this.tuning(chain)),
    };
  }

  #kept(): DrawStore {
    if (this.#store) return this.#store;
    throw new MhmcError(
      "draws-not-kept",
      "keepDraws is false, so this run has no draws. Use summary(), or run it again without that.",
    );
  }

  #chain(chain: number): number {
    const last = this.settings.chains - 1;
    if (Number.isInteger(chain) && chain >= 0 && chain <= last) return chain;
    throw invalid("chain", chain, `a whole number from 0 to ${last}`);
  }

  #range(chain: number | undefined): [number, number] {
    const { chains, draws } = this.settings;
    if (chain === undefined) return [0, chains * draws];
    return [this.#chain(chain) * draws, (chain + 1) * draws];
  }
}
