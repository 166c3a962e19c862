// Holds an object in the engine's memory, and frees it even if its owner is never disposed.
import { MhmcError } from "./errors.js";
import type { Handle } from "./types.js";

const forgotten = new FinalizationRegistry<Handle>((handle) => handle.delete());

export class Owned<T extends Handle> {
  #handle: T | undefined;
  /** The collector cannot see the engine's memory, so a buffer of like size prompts it to run. */
  memoryPressure: ArrayBuffer | undefined;

  /** `bytes` estimates the size of an object that a user may forget to dispose. */
  constructor(handle: T, bytes = 0) {
    this.#handle = handle;
    if (bytes > 0) this.memoryPressure = new ArrayBuffer(Math.min(2 ** 17 + 4 * bytes, 2 ** 26));
    forgotten.register(this, handle, this);
  }

  get handle(): T {
    if (this.#handle) return this.#handle;
    throw new MhmcError("disposed", "This was used after dispose(). Create a new one.");
  }

  dispose(): void {
    forgotten.unregister(this);
    this.#handle?.delete();
    this.#handle = undefined;
    this.memoryPressure = undefined;
  }
}

/** Runs `work`, then disposes of `resource` whatever happens. */
export async function using<T extends { dispose(): void }, Result>(
  resource: T,
  work: (resource: T) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work(resource);
  } finally {
    resource.dispose();
  }
}

/** Makes one resource for each item; if one fails, those made so far are disposed of. */
export function openAll<Item, T extends { dispose(): void }>(
  items: readonly Item[],
  open: (item: Item) => T,
): T[] {
  const made: T[] = [];
  try {
    for (const item of items) made.push(open(item));
  } catch (error) {
    for (const each of made) each.dispose();
    throw error;
  }
  return made;
}
