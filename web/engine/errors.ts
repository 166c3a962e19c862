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

/** What the library throws. The engine still works afterwards. */
export class MhmcError extends Error {
  override readonly name = "MhmcError";
  readonly code: ErrorCode;
  /** For a fault in a formula: `formula.slice(start, end)` is the text at fault. */
  declare readonly place?: { start: number; end: number };

  constructor(
    code: ErrorCode,
    message: string,
    options: { cause?: unknown; place?: MhmcError["place"] } = {},
  ) {
    super(message, options);
    this.code = code;
    if (options.place) this.place = options.place;
  }
}

export const refusal = (message: string): MhmcError => new MhmcError("invalid-option", message);
