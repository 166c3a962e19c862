// Decodes an .lzma file of known length. It packs the engine a sixth smaller than the browser's own
// deflate does, and the decoders on npm are larger than that saving.

// Where each group of adaptive probabilities begins. A tree never uses its first.
const IS_MATCH = 1;
const IS_REPEAT = 193;
const REPEAT_RANK = 205;
const IS_LONG_REPEAT = 241;
const SLOT = 433;
const NEAR_BITS = 688;
const ALIGN_BITS = 803;
const MATCH_LENGTH = 819;
const REPEAT_LENGTH = 1333;
const LITERAL = 1847;

export function decodeLzma(input: Uint8Array): Uint8Array<ArrayBuffer> {
  // The first byte is (phase bits * 5 + literal position bits) * 9 + literal context bits.
  const contextBits = input[0] % 9;
  const phaseMask = (1 << (input[0] / 45)) - 1;
  const header = new DataView(input.buffer, input.byteOffset);
  const output = new Uint8Array(header.getUint32(5, true));
  const odds = new Uint16Array(LITERAL + (768 << contextBits)).fill(1024);
  // The range, the code, and the place in the input, past the header, a zero and the first code.
  // In a typed array they are never boxed, which would take most of a cold run's time.
  const coder = Int32Array.of(-1, header.getInt32(14), 18);

  /**
   * Decodes `count` bits, each in the context of those before it, or at even odds if `context` is
   * negative. In a literal after a match, `expected` is more context for as long as it agrees.
   */
  function tree(context: number, count: number, expected: number): number {
    let range = coder[0];
    let code = coder[1];
    let node = 1;
    let agrees = expected < 0 ? 0 : 256;
    for (let left = count; left > 0; left--) {
      expected <<= 1;
      const at = context + node + agrees + (expected & agrees);
      const chance = context < 0 ? 0 : odds[at];
      const bound = context < 0 ? (range >>> 1) | 0 : Math.imul(range >>> 11, chance);
      // All ones for a 1, since a branch on a well-packed bit cannot be predicted.
      const one = (((code >>> 1) - (bound >>> 1) - (~code & bound & 1)) >> 31) ^ -1;
      code = (code - (bound & one)) | 0;
      if (context < 0) {
        range = bound;
      } else {
        range = (bound + ((range - bound - bound) & one)) | 0;
        odds[at] = chance + ((2048 - (2017 & one) - chance) >> 5);
      }
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | input[coder[2]++];
      }
      node = 2 * node - one;
      agrees &= expected ^ ~one;
    }
    coder[0] = range;
    coder[1] = code;
    return node - (1 << count);
  }

  const bit = (context: number): number => tree(context - 1, 1, -1);

  function lowestFirst(context: number, count: number): number {
    let reversed = 0;
    for (let bits = tree(context, count, -1); count-- > 0; bits >>= 1) {
      reversed = 2 * reversed + (bits & 1);
    }
    return reversed;
  }

  /** A match's length, less two. */
  function lengthOf(context: number, phase: number): number {
    if (!bit(context)) return tree(context + 2 + 8 * phase, 3, -1);
    if (!bit(context + 1)) return 8 + tree(context + 130 + 8 * phase, 3, -1);
    return 16 + tree(context + 258, 8, -1);
  }

  /** A match's distance, less one. */
  function distanceOf(length: number): number {
    const slot = tree(SLOT + 64 * Math.min(length, 3), 6, -1);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + lowestFirst(NEAR_BITS + base - slot, bits);
    return base + 16 * tree(-1, bits - 4, -1) + lowestFirst(ALIGN_BITS, 4);
  }

  /** The last four distances, the latest first. */
  const recent = new Int32Array(4);
  /** What the last few items were. From 7 up, the last was a match. */
  let state = 0;

  /** Decodes a literal or a match, and returns the place after it. */
  function item(at: number): number {
    const phase = at & phaseMask;
    const afterMatch = state >= 7;
    if (!bit(IS_MATCH + 16 * state + phase)) {
      const context = LITERAL + 768 * (at && output[at - 1] >> (8 - contextBits));
      output[at] = tree(context, 8, afterMatch ? output[at - recent[0] - 1] : -1);
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      return at + 1;
    }
    let length = -1;
    let rank = 0;
    let distance: number;
    if (bit(IS_REPEAT + state)) {
      while (rank < 3 && bit(REPEAT_RANK + 12 * rank + state)) rank++;
      distance = recent[rank];
      if (rank > 0 || bit(IS_LONG_REPEAT + 16 * state + phase)) {
        length = lengthOf(REPEAT_LENGTH, phase);
      }
      state = afterMatch ? 11 : length < 0 ? 9 : 8;
    } else {
      length = lengthOf(MATCH_LENGTH, phase);
      distance = distanceOf(length);
      rank = 3;
      state = afterMatch ? 10 : 7;
    }
    for (; rank > 0; rank--) recent[rank] = recent[rank - 1];
    recent[0] = distance;
    for (const end = at + length + 2; at < end; at++) output[at] = output[at - distance - 1];
    return at;
  }

  for (let at = 0; at < output.length; ) at = item(at);
  return output;
}
