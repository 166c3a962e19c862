// Browsers print without waiting for asynchronous work, so on `beforeprint` we finish it
// synchronously. Promise callbacks still run before the page is printed, but new tasks do not.

/** After this long the page is printed as it stands, so that a slow target cannot freeze it. */
const LONGEST_BLOCK_MS = 8000;

let synchronousUntil = 0;
/** The synchronous form of each piece of work that is under way. */
const pending = new Set<() => void>();

/** The result of `asynchronous`, or of its equivalent `synchronous` if the page prints meanwhile. */
export function unlessPrinting<Value>(
  asynchronous: () => Promise<Value>,
  synchronous: () => Value,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    // A browser may refuse the synchronous form. The asynchronous one then still gives its answer.
    const finishNow = (): void => {
      Promise.resolve()
        .then(synchronous)
        .then(resolve, () => {});
    };
    if (performance.now() < synchronousUntil) finishNow();
    else pending.add(finishNow);
    asynchronous()
      .finally(() => pending.delete(finishNow))
      .then(resolve, reject);
  });
}

/** Finishes pending work, and any work that follows from it, within the present task. */
export function finishBeforePrinting(): void {
  synchronousUntil ||= performance.now() + LONGEST_BLOCK_MS;
  for (const finishNow of pending) finishNow();
  pending.clear();
  setTimeout(() => {
    synchronousUntil = 0;
  });
}
