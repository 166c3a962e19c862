// Finds a coordinate by its name, in constant time.
import { readChoice } from "./options/values.js";

const withPlainNumber = (name: string): string =>
  name.replace(/\[([^[]*)\]$/, (index, code) => (Number.isNaN(+code) ? index : `[${+code}]`));

export class NameIndex {
  readonly #names: readonly string[];
  readonly #places = new Map<string, number>();
  /** A group that is spelt as a code, such as a[007], also answers to its number, unless two do. */
  #byNumber: Map<string, number | undefined> | undefined;

  constructor(names: readonly string[]) {
    this.#names = names;
    for (const [i, name] of names.entries()) this.#places.set(name, i);
  }

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** Refuses an unknown name, and suggests the nearest. */
  placeOf(name: string): number {
    return this.#find(name) ?? this.#names.indexOf(readChoice("name", name, this.#names));
  }

  #find(name: string): number | undefined {
    if (this.#places.has(name)) return this.#places.get(name);
    // Made on first need, since a prediction has a name for every row of its data.
    if (!this.#byNumber) {
      this.#byNumber = new Map();
      for (const [spelt, i] of this.#places) {
        const plain = withPlainNumber(spelt);
        this.#byNumber.set(plain, this.#byNumber.has(plain) ? undefined : i);
      }
    }
    return this.#byNumber.get(name);
  }
}
