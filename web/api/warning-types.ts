// A warning, and the codes that it can have.

/** What a run's evidence can show. */
export type RunWarningCode =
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
  | "no-band"
  | "short-warmup"
  | "unused-part"
  | "unused-data"
  | "unused-option"
  | "skipped-lines"
  | "suspect-row"
  | "suspect-column"
  | "similar-labels"
  | "unseen-label"
  | "fitted-summary"
  | "overflow"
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
