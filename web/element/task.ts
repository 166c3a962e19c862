// Asynchronous work that follows the options: a new key cancels it, and starts it afresh.

export class Task<Result> {
  #key: readonly unknown[] | undefined;
  #lifetime = new AbortController();
  #outcome: { result: Result } | { error: unknown } | undefined;

  constructor(readonly onSettled: () => void) {}

  /** The result for `key`, or its error thrown. Undefined until then, or while there is no `work`. */
  poll(key: readonly unknown[], work?: (signal: AbortSignal) => Promise<Result>) {
    if (key.some((part, index) => part !== this.#key?.[index])) {
      this.cancel();
      if (!work) return undefined;
      const { signal } = this.#lifetime;
      const finish = (outcome: { result: Result } | { error: unknown }) => {
        if (signal.aborted) return;
        this.#outcome = outcome;
        this.onSettled();
      };
      work(signal).then(
        (result) => finish({ result }),
        (error) => finish({ error }),
      );
      this.#key = key;
    }
    if (this.#outcome && "error" in this.#outcome) throw this.#outcome.error;
    return this.#outcome?.result;
  }

  cancel(): void {
    this.#lifetime.abort();
    this.#lifetime = new AbortController();
    this.#key = this.#outcome = undefined;
  }
}
