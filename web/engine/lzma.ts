// Decodes an .lzma file of known length. It packs the engine a sixth smaller than the browser's own
// deflate does, and the decoders on npm are larger than that saving.

// Where each group of adaptive probabilities begins.
const IS_MATCH = 0;
const IS_REPEAT = 192;
const REPEAT_RANK = 204;
const IS_LONG_REPEAT = 240;
const SLOT = 432;
const NEAR_BITS = 687;
const ALIGN_BITS = 802;
const MATCH_LENGTH = 818;
const REPEAT_LENGTH = 1332;
const LITERAL = 1846;

class RangeDecoder {
  readonly #input: Uint8Array;
  readonly #odds: Uint16Array;
  /** Past the header of 13 bytes, a zero, and the first code. */
  #at = 18;
  // Both are unsigned, but held as signed integers, which engines do not box.
  #range = -1;
  #code: number;

  constructor(input: Uint8Array, contexts: number) {
    this.#input = input;
    this.#odds = new Uint16Array(contexts).fill(1024);
    this.#code = new DataView(input.buffer, input.byteOffset).getInt32(14);
  }

  /** A negative context gives even odds. */
  bit(context: number): number {
    const odds = this.#odds;
    const bound = context < 0 ? this.#range >>> 1 : Math.imul(this.#range >>> 11, odds[context]);
    const bit = this.#code >>> 0 < bound >>> 0 ? 0 : 1;
    if (bit) this.#code = (this.#code - bound) | 0;
    this.#range = bit && context >= 0 ? (this.#range - bound) | 0 : bound;
    if (context >= 0) odds[context] += bit ? -(odds[context] >> 5) : (2048 - odds[context]) >> 5;
    if (this.#range >>> 24 === 0) {
      this.#range <<= 8;
      this.#code = (this.#code << 8) | this.#input[this.#at++];
    }
    return bit;
  }

  /** A number of `count` bits, each in the context of those before it. */
  tree(context: number, count: number, lowestFirst = false): number {
    let node = 1;
    let reversed = 0;
    for (let i = 0; i < count; i++) {
      node = 2 * node + this.bit(context < 0 ? -1 : context + node);
      reversed |= (node & 1) << i;
    }
    return lowestFirst ? reversed : node - (1 << count);
  }

  /** A match's length, less two. */
  length(context: number, phase: number): number {
    if (!this.bit(context)) return this.tree(context + 2 + 8 * phase, 3);
    if (!this.bit(context + 1)) return 8 + this.tree(context + 130 + 8 * phase, 3);
    return 16 + this.tree(context + 258, 8);
  }

  /** A match's distance, less one. */
  distance(length: number): number {
    const slot = this.tree(SLOT + 64 * Math.min(length, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + this.tree(NEAR_BITS + base - slot, bits, true);
    return base + 16 * this.tree(-1, bits - 4) + this.tree(ALIGN_BITS, 4, true);
  }

  /** After a match, the byte that would have continued it is context for as long as it agrees. */
  literal(context: number, expected: number | undefined): number {
    let node = 1;
    let agrees = expected !== undefined;
    for (let place = 7; place >= 0; place--) {
      const hint = ((expected ?? 0) >> place) & 1;
      const bit = this.bit(context + (agrees ? 256 + 256 * hint : 0) + node);
      agrees &&= bit === hint;
      node = 2 * node + bit;
    }
    return node - 256;
  }
}

export function decodeLzma(input: Uint8Array): Uint8Array<ArrayBuffer> {
  // The first byte is (phase bits * 5 + literal position bits) * 9 + literal context bits.
  const contextBits = input[0] % 9;
  const phaseMask = (1 << (input[0] / 45)) - 1;
  const output = new Uint8Array(new DataView(input.buffer, input.byteOffset).getUint32(5, true));
  const decoder = new RangeDecoder(input, LITERAL + (768 << contextBits));
  /** The last four distances, the latest first. */
  const recent = [0, 0, 0, 0];
  /** What the last few items were. From 7 up, the last was a match. */
  let state = 0;
  for (let at = 0; at < output.length; ) {
    const phase = at & phaseMask;
    const afterMatch = state >= 7;
    if (!decoder.bit(IS_MATCH + 16 * state + phase)) {
      const context = LITERAL + 768 * (at && output[at - 1] >> (8 - contextBits));
      output[at] = decoder.literal(context, afterMatch ? output[at - recent[0] - 1] : undefined);
      at++;
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      continue;
    }
    let length = -1;
    if (decoder.bit(IS_REPEAT + state)) {
      let rank = 0;
      while (rank < 3 && decoder.bit(REPEAT_RANK + 12 * rank + state)) rank++;
      recent.unshift(...recent.splice(rank, 1));
      if (rank > 0 || decoder.bit(IS_LONG_REPEAT + 16 * state + phase)) {
        length = decoder.length(REPEAT_LENGTH, phase);
      }
      state = afterMatch ? 11 : length < 0 ? 9 : 8;
    } else {
      length = decoder.length(MATCH_LENGTH, phase);
      recent.pop();
      recent.unshift(decoder.distance(length));
      state = afterMatch ? 10 : 7;
    }
    for (const end = at + length + 2; at < end; at++) output[at] = output[at - recent[0] - 1];
  }
  return output;
}
