// What crosses the WebAssembly boundary for diagnostics.

/** A summary of one quantity's draws. What the draws cannot tell is NaN. */
export interface Diagnostics {
  mean: number;
  sd: number;
  q5: number;
  q50: number;
  q95: number;
  /** The Monte Carlo standard error of the mean. */
  mcseMean: number;
  /** The effective sample size of the rank-normalised, split chains. */
  essBulk: number;
  /** The lesser of the effective sample sizes of the 5% and 95% quantiles. */
  essTail: number;
  /** The effective sample size of the draws as they are: not split, and not ranked. */
  essRaw: number;
  /** Rank-normalised, folded split R-hat. Above 1.01, the chains disagree. */
  rhat: number;
}

/** The least `essRaw` of the coordinates and of their squared deviations from their means. */
export interface LeastEss {
  /** 0 if the chains have plainly not mixed, and NaN if they are too short to tell. */
  ess: number;
  /** The index of the coordinate that has it. */
  coordinate: number;
  /** Whether it is that of the squared deviations. */
  squared: boolean;
}

/** Chains of one length, end to end. */
export interface ChainsSpec {
  values: Float64Array;
  chains: number;
}

/** Draws by coordinate, then by draw; or their moments, with the covariance row by row. */
export type DistributionSpec =
  { columns: Float64Array } | { mean: Float64Array; covariance: Float64Array };

export interface DiagnosticsEngine {
  diagnose(request: ChainsSpec): Diagnostics;
  /** `values` are rows of `width`. Gives a row for each probability: NaN where a column has one. */
  quantiles(request: {
    values: Float64Array;
    width: number;
    probabilities: number[];
  }): Float64Array;
  autocorrelation(request: ChainsSpec & { maxLag: number }): Float64Array;
  leastEss(request: ChainsSpec): LeastEss;
  RunningEss: new (
    dimension: number,
  ) => {
    add(rows: Float64Array): void;
    read(): LeastEss;
    delete(): void;
  };
  mmd(request: { dimension: number; draws: DistributionSpec; reference: DistributionSpec }): number;
}
