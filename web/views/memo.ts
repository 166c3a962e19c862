/** Keeps one value, until it is asked for with another key. */
export class Memo<Value> {
  #last: { key: unknown[]; value: Value } | undefined;

  get(key: unknown[], compute: () => Value): Value {
    if (!this.#last?.key.every((part, i) => part === key[i]))
      this.#last = { key, value: compute() };
    return this.#last.value;
  }
}
