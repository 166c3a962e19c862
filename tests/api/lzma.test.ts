import fc from "fast-check";
import { compress } from "lzma1";
import { expect, test } from "vitest";
import { decodeLzma } from "../../web/engine/lzma.ts";

test("it decodes what another implementation encodes", () => {
  // Pieces that come back at all distances give every kind of match.
  const pieces = fc.array(fc.uint8Array({ minLength: 1, maxLength: 300, size: "max" }), {
    minLength: 1,
  });
  const order = fc.array(fc.nat(), { minLength: 1, maxLength: 60, size: "max" });
  fc.assert(
    fc.property(pieces, order, (parts, picks) => {
      const bytes = Buffer.concat(picks.map((pick) => parts[pick % parts.length]));
      expect(bytes.equals(decodeLzma(compress(bytes, 1)))).toBe(true);
    }),
    { seed: 1, numRuns: 25 },
  );
});
