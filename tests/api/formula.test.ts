// Formulas through the public interface: examples, then seeded properties.
import fc from "fast-check";
import { expect, test } from "vitest";
import { describe, evaluate, MhmcError } from "../../web/api/index.ts";
import { expectError, mismatch } from "./support.ts";

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => undefined,
    (error) => error,
  );

test("the banana as a formula has the gradient of the built-in one", async () => {
  const formula = "b = 0.03\n−x²/200 − (y + b·(x² − 100))²/2";
  const typed = await evaluate({ formula }, [7, -2]);
  const builtIn = await evaluate("banana", [7, -2]);
  expect(mismatch(typed.gradient, builtIn.gradient)).toBeLessThan(1e-15);
});

test("a formula reports its coordinates and constants", async () => {
  const target = {
    formula: "m = 1; s = 2; -((θ - m) / s)^2",
    variables: ["θ"],
    constants: { m: 5 },
  };
  expect(await describe(target)).toMatchObject({
    dimension: 1,
    names: ["θ"],
    constants: { m: 5, s: 2 },
  });
  expect((await evaluate(target, [9])).logDensity).toBe(-4);
});

test("the place of an error indexes the JavaScript string", async () => {
  const formula = "a = 𝑥²\r\nπ + sqr(a)";
  const error = await failureOf(describe({ formula }));
  expect(error.code).toBe("invalid-formula");
  expect(formula.slice(error.place.start, error.place.end)).toBe("sqr");
  expect(error.message).toContain('line 2, column 5: "sqr" is not defined. Did you mean "sqrt"?');
});

test("the deepest formula fits the stack, and a deeper one is refused", async () => {
  const nested = (depth: number) => `${"sinh(".repeat(depth)}x${")".repeat(depth)}`;
  await expectError(() => describe({ formula: nested(100_000) }), "limit-exceeded", "limit");
  await expectError(() => describe({ formula: nested(201) }), "limit-exceeded", "200");
  expect((await evaluate({ formula: nested(200) }, [0])).gradient[0]).toBe(1);
});

test("the length of a formula has one limit, in bytes", async () => {
  const padded = (count: number, filler = " ") => ({ formula: `x#${filler.repeat(count)}` });
  expect((await describe(padded(249_998))).dimension).toBe(1);
  await expectError(() => describe(padded(249_999)), "limit-exceeded", "limit is 250000");
  await expectError(() => describe(padded(2e6, "é")), "limit-exceeded", "4000002 bytes");
});

test("any text gives a result or an MhmcError", async () => {
  const words =
    "x y x1 e π θ 2 .5 1e3 ² ⁻ + - − * / ^ ( ) , ; = # exp( max( np. a a= a+= f(x)= => <- gamma( return // \n \r \t";
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(" ", ...words.split(" ")), maxLength: 8 }),
  );
  const outcomes = new Set<string>();
  const isHandled = fc.asyncProperty(text, async (formula) => {
    const error = await failureOf(
      describe({ formula }).then(({ dimension }) =>
        evaluate({ formula }, Array(dimension).fill(1)),
      ),
    );
    outcomes.add(error?.code ?? "result");
    if (error === undefined) return;
    expect(error).toBeInstanceOf(MhmcError);
    expect(["invalid-formula", "invalid-option", "limit-exceeded"]).toContain(error.code);
    if (error.code !== "invalid-formula") return;
    expect(error.place.start).toBeLessThanOrEqual(error.place.end);
    expect(error.place.end).toBeLessThanOrEqual(formula.length);
  });
  await fc.assert(isHandled, { seed: 1, numRuns: 2000 });
  expect([...outcomes]).toEqual(expect.arrayContaining(["result", "invalid-formula"]));
});

interface Expression {
  text: string;
  at: (point: number[]) => number;
}

/** Each is defined everywhere and grows slowly, so that nesting keeps differences meaningful. */
const forms: [string, (a: number, b: number) => number][] = [
  ["A + B", (a, b) => a + b],
  ["A - B", (a, b) => a - b],
  ["A * B", (a, b) => a * b],
  ["A B - A", (a, b) => a * b - a],
  ["-A^2 / 3", (a) => -(a * a) / 3],
  ["A / (1 + B²)", (a, b) => a / (1 + b * b)],
  ["(2 + sin(A))^cos(B)", (a, b) => (2 + Math.sin(a)) ** Math.cos(b)],
  ["exp(-A**2)", (a) => Math.exp(-a * a)],
  ["log1p(A^2) - ln(2 + B^4)", (a, b) => Math.log1p(a * a) - Math.log(2 + b ** 4)],
  ["sqrt(1 + A^2)", (a) => Math.sqrt(1 + a * a)],
  ["hypot(A, 1, B)", (a, b) => Math.hypot(a, 1, b)],
  ["atan(A) + sinh(tanh(B))", (a, b) => Math.atan(a) + Math.sinh(Math.tanh(b))],
  ["atan2(A, 1 + B^2)", (a, b) => Math.atan2(a, 1 + b * b)],
  ["asinh(A) + atanh(sin(B)/2)", (a, b) => Math.asinh(a) + Math.atanh(Math.sin(b) / 2)],
  ["sigmoid(A)", (a) => 1 / (1 + Math.exp(-a))],
  ["logsumexp(A, B)", (a, b) => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)))],
  ["max(A, B) + min(A, B)", (a, b) => a + b],
];

const leaf = fc.oneof(
  fc.nat(2).map((i): Expression => ({ text: "xyz"[i], at: (point) => point[i] })),
  fc
    .integer({ min: -20, max: 20 })
    .map((n): Expression => ({ text: `${n / 10}`, at: () => n / 10 })),
);

function expressions(depth: number): fc.Arbitrary<Expression> {
  if (depth === 0) return leaf;
  const operand = expressions(depth - 1);
  const compound = fc.tuple(fc.constantFrom(...forms), operand, operand).map(
    ([[form, apply], a, b]): Expression => ({
      text: form.replace(/[AB]/g, (slot) => `(${slot === "A" ? a.text : b.text})`),
      at: (point) => apply(a.at(point), b.at(point)),
    }),
  );
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: compound, weight: 5 });
}

test("random formulas match JavaScript and finite differences", async () => {
  const coordinate = fc.integer({ min: -150, max: 150 }).map((n) => n / 100);
  const points = fc.tuple(coordinate, coordinate, coordinate);
  const agrees = fc.asyncProperty(expressions(4), points, async ({ text, at }, point) => {
    const target = { formula: text, variables: ["x", "y", "z"] };
    const { logDensity, gradient } = await evaluate(target, point);
    const moved = (i: number, step: number) => at(point.map((x, j) => (i === j ? x + step : x)));
    const differences = point.map((_, i) => (moved(i, 1e-6) - moved(i, -1e-6)) / 2e-6);
    expect(mismatch([logDensity], [at(point)]), text).toBeLessThan(1e-12);
    expect(mismatch(gradient, differences), text).toBeLessThan(1e-6);
  });
  await fc.assert(agrees, { seed: 1, numRuns: 500 });
});
