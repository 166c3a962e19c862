/** The causes that an {@link MhmcError} can have. They stay the same from release to release. */
export type ErrorCode =
  | "invalid-option"
  | "unknown-option"
  | "unknown-target"
  | "limit-exceeded"
  | "no-finite-point"
  | "invalid-formula"
  | "invalid-callback"
  | "wrong-gradient"
  | "improper-density"
  | "draws-not-kept"
  | "disposed"
  | "engine-unavailable"
  | "internal";

const DETAILS = ["option", "subject", "suggestion", "reason", "place"] as const;
export type ErrorDetails = { [Key in (typeof DETAILS)[number]]?: MhmcError[Key] | undefined };

/** What the library throws. The engine still works afterwards. */
export class MhmcError extends Error {
  override readonly name = "MhmcError";
  readonly code: ErrorCode;
  /** The option or argument at fault, such as "stepSize" or "field.formula[1]". */
  declare readonly option?: string;
  /** The name at fault, such as one that is misspelt, or that a formula leaves undefined. */
  declare readonly subject?: string;
  /** What was probably meant in place of `subject`. */
  declare readonly suggestion?: string;
  /** For a fault in a formula or in reading data: the message without the option's name. */
  declare readonly reason?: string;
  /** For a fault in a formula: `formula.slice(start, end)` is the text at fault. */
  declare readonly place?: { start: number; end: number };

  constructor(code: ErrorCode, message: string, options: ErrorDetails & { cause?: unknown } = {}) {
    super(message, options);
    this.code = code;
    Object.assign(this, detailsOf(options));
  }
}

/** The details that are not empty, as plain data that a worker can send. */
export function detailsOf(error: ErrorDetails): ErrorDetails {
  return Object.fromEntries(DETAILS.filter((key) => error[key]).map((key) => [key, error[key]]));
}

/** An "invalid-option" error. */
export const refusal = (message: string, details?: ErrorDetails): MhmcError =>
  new MhmcError("invalid-option", message, details);
