// The states of a figure, the steps between them, and the `ready` promises that wait on them.

import { MhmcError } from "../engine/errors.js";

type State = "detached" | "loading" | "drawing" | "shown" | "failed" | "halted";
type Step = "connect" | "load" | "redraw" | "keep" | "frame" | "hide" | "fail" | "halt" | "remove";

const CONNECTED = {
  load: "loading",
  redraw: "drawing",
  keep: "shown",
  fail: "failed",
  halt: "halted",
  remove: "detached",
} as const;

/** A step that a state does not list leaves it as it is. */
const NEXT: Record<State, Partial<Record<Step, State>>> = {
  detached: { connect: "loading" },
  // It waits to be seen, for its target to be framed, or for a field to be chosen.
  loading: CONNECTED,
  // The view has the options, and has yet to paint them.
  drawing: { ...CONNECTED, keep: "drawing", frame: "shown", hide: "shown" },
  shown: CONNECTED,
  // The options were refused. Each change tries them again.
  failed: CONNECTED,
  // The view threw while it ran, and stays so until it is played or its picture changes.
  halted: { ...CONNECTED, keep: "halted" },
};

export class LifeCycle {
  state: State = "detached";
  /** The error on show. It stays while the next options load. */
  error: Error | undefined;
  readonly #waiting: { resolve(): void; reject(error: unknown): void }[] = [];

  take(step: Step, error = this.error): void {
    this.state = NEXT[this.state][step] ?? this.state;
    this.error = ["loading", "failed", "halted"].includes(this.state) ? error : undefined;
    if (step !== "remove") return;
    const removal = new MhmcError("disposed", "The element was removed before it was ready.");
    for (const { reject } of this.#waiting.splice(0)) reject(removal);
  }

  ready(): Promise<void> {
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** Answers the promises, if the state has an answer. No change of options may be pending. */
  settle(): void {
    if (!["shown", "failed", "halted"].includes(this.state)) return;
    for (const { resolve, reject } of this.#waiting.splice(0)) {
      if (this.error) reject(this.error);
      else resolve();
    }
  }
}
