// Properties of the integrator, for arbitrary fields, preconditioners and starts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { trajectory } from "../../web/api/index.ts";
import { expectError, mismatch, row } from "./support.ts";

const RUNS = { seed: 2017, numRuns: 300 };

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const list = <Item>(item: fc.Arbitrary<Item>, length: number) =>
  fc.array(item, { minLength: length, maxLength: length });
/** fc.double favours tiny numbers, so ordinary ones are mixed in. */
const within = (size: number) =>
  fc.oneof(
    between(-size, size),
    fc.integer({ min: -20, max: 20 }).map((n) => (n * size) / 20),
  );

const problems = fc.integer({ min: 2, max: 7 }).chain((dimension) => {
  const square = (size: number) => list(list(within(size), dimension), dimension);
  return fc.record({
    target: list(between(0.5, 4), dimension).map((variances) => ({
      name: "anisotropic" as const,
      variances,
    })),
    field: square(2).map((a) => a.map((entries, i) => entries.map((entry, j) => entry - a[j][i]))),
    // A dominant diagonal keeps F invertible.
    preconditioner: fc.oneof(
      list(between(0.5, 1.5), dimension),
      square(0.1).map((a) =>
        a.map((entries, i) => entries.map((entry, j) => entry + Number(i === j))),
      ),
    ),
    stepSize: between(0.01, 0.2),
    steps: fc.integer({ min: 1, max: 30 }),
    position: list(within(3), dimension),
    momentum: list(within(3), dimension),
  });
});

const times = (matrix: number[][], x: number[]) =>
  matrix.map((entries) => entries.reduce((sum, entry, j) => sum + entry * x[j], 0));
const plus = (a: number[], scale: number, b: number[]) => a.map((value, i) => value + scale * b[i]);

test("a step is a half kick, the drift by the series of exp(G t), and a half kick", () =>
  fc.assert(
    fc.asyncProperty(problems, async (dynamics) => {
      const { target, field, preconditioner, stepSize, position, momentum } = dynamics;
      const f = preconditioner.map((entry, i) =>
        typeof entry === "number" ? position.map((_, j) => (i === j ? entry : 0)) : entry,
      );
      const transposed = f.map((_, i) => f.map((entries) => entries[i]));
      const kick = (p: number[], x: number[]) =>
        plus(
          p,
          -stepSize / 2,
          times(
            transposed,
            x.map((value, i) => value / target.variances[i]),
          ),
        );

      let term = kick(momentum, position);
      let [x, p] = [position, term];
      for (let n = 1; n < 40; n++) {
        x = plus(x, stepSize / n, times(f, term));
        term = times(field, term).map((value) => (value * stepSize) / n);
        p = plus(p, 1, term);
      }
      const { positions, momenta } = await trajectory({ ...dynamics, steps: 1 });
      expect(mismatch(positions, [...position, ...x])).toBeLessThan(1e-11);
      expect(mismatch(momenta, [...momentum, ...kick(p, x)])).toBeLessThan(1e-11);
    }),
    RUNS,
  ));

test("a path continued from its middle is the same path, and the arc passes through it", () =>
  fc.assert(
    fc.asyncProperty(problems, async (dynamics) => {
      const width = dynamics.position.length;
      const whole = await trajectory({ ...dynamics, steps: 2 * dynamics.steps, subdivisions: 3 });
      const position = row(whole.positions, dynamics.steps, width);
      const rest = await trajectory({
        ...dynamics,
        position,
        momentum: row(whole.momenta, dynamics.steps, width),
      });
      expect(rest.positions).toEqual(whole.positions.slice(dynamics.steps * width));
      expect(row(whole.arc, 3 * dynamics.steps, width)).toEqual(position);
    }),
    RUNS,
  ));

test.each([
  [{ field: { formula: "r_1 = 2*x\n-r1 + 1" } }, { field: { formula: "2*x - 1" } }],
  [
    { field: 0.7, eBlock: 0.2 },
    { field: -0.7, eBlock: -0.2 },
  ],
])("sign: -1 negates %j", async (dynamics, negative) => {
  const start = { position: [1, 0.5], momentum: [0.3, 1] };
  const options = { target: "gaussian", stepSize: 0.1, steps: 20, ...start } as const;
  const { positions } = await trajectory({ ...options, ...dynamics, sign: -1 });
  const wanted = await trajectory({ ...options, ...negative });
  expect(mismatch(positions, wanted.positions)).toBeLessThan(1e-12);
  await expectError(() => trajectory({ ...options, sign: 0 as 1 }), "invalid-option", "1 or -1");
});
