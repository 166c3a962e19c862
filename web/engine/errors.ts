/** The causes that an {@link MhmcError} can have. They stay the same from release to release. */
export type ErrorCode =
  | "invalid-option"
  | "unknown-option"
  | "unknown-target"
  | "limit-exceeded"
  | "no-finite-point"
  | "disposed"
  | "engine-unavailable"
  | "internal";

/** What the library throws. The engine still works afterwards. */
export class MhmcError extends Error {
  override readonly name = "MhmcError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
