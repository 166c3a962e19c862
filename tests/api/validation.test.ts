// Bad input is an MhmcError that names the option and the value, and the engine works afterwards.
import { describe, expect, test } from "vitest";
import {
  createSampler,
  type ErrorCode,
  evaluate,
  MhmcError,
  proposals,
  sample,
  trajectory,
} from "../../web/api/index.ts";
import { expectError } from "./support.ts";

/** Changes to good options, the code of their error, and words of its message. */
type Case = [changes: object, code: ErrorCode, ...words: string[]];

const invalid = (changes: object, ...words: string[]): Case => [
  changes,
  "invalid-option",
  ...words,
];
const tooLarge = (changes: object, option: string): Case => [
  changes,
  "limit-exceeded",
  option,
  "limit is",
];
const neuron = (options: object) => ({ target: { name: "fitzhugh-nagumo", ...options } });

const LINE = { name: "gaussian", dimension: 1 };

const EVERYWHERE: Case[] = [
  [{ target: "bananna" }, "unknown-target", '"bananna"', '"banana"'],
  [{ target: "constructor" }, "unknown-target", "mixture"],
  [{ stepsize: 0.1 }, "unknown-option", '"stepsize"', '"stepSize"'],
  [{ step_size: 0.1 }, "unknown-option", '"stepSize"'],
  [{ target: { name: "banana", curvatur: 1 } }, "unknown-option", '"curvature"'],
  [{ field: { plane: [] } }, "unknown-option", '"planes"'],
  invalid({ target: undefined }, "target", "missing"),
  invalid({ target: null }, "target", "null"),
  invalid({ target: { name: "gaussian", dimension: 0 } }, "dimension is 0"),
  tooLarge({ target: { name: "gaussian", dimension: 1e9 } }, "dimension"),
  invalid({ target: { name: "anisotropic", variances: [1, -2] } }, "variances", "-2"),
  invalid({ target: { name: "anisotropic", variances: [] } }, "variances"),
  invalid({ target: { name: "mixture", mean: [1] } }, "mean"),
  invalid({ target: { name: "banana", variance: 0 } }, "variance is 0"),
  invalid(neuron({ observe: "v" }), "observe", '"V"'),
  invalid(neuron({ data: { t: [1, 0], V: [0, 0] } }), "data.t"),
  invalid(neuron({ data: { t: [0, 1], V: [0] } }), "data.V"),
  invalid(neuron({ data: { t: [0, 1], V: [0, 0] }, observe: "both" }), "data.R"),
  invalid({ stepSize: NaN }, "stepSize is NaN"),
  invalid({ stepSize: 0 }, "stepSize is 0"),
  invalid({ stepSize: Infinity }, "stepSize is Infinity"),
  invalid({ stepSize: "0.1" }, 'stepSize is "0.1"'),
  invalid({ steps: 2.5 }, "steps is 2.5"),
  invalid({ steps: -1 }, "steps is -1"),
  tooLarge({ steps: 2 ** 32 + 1 }, "steps"),
  invalid({ field: NaN }, "field is NaN"),
  invalid({ field: null }, "field is null"),
  invalid({ field: "0.3" }, 'field is "0.3"'),
  invalid(
    {
      field: [
        [0, 1],
        [1, 0],
      ],
    },
    "field",
    "antisymmetric",
  ),
  invalid(
    {
      field: [
        [0, 1, 0],
        [-1, 0, 0],
        [0, 0, 0],
      ],
    },
    "field",
    "2 rows",
  ),
  invalid({ field: [[0, 1], [-1]] }, "field[1]"),
  invalid({ field: { planes: [[0, 2, 1]] } }, "field", "(0, 2)", "from 0 to 1"),
  invalid({ field: { planes: [[0.5, 1, 1]] } }, "field.planes[0][0] is 0.5"),
  invalid({ field: { planes: [[1, 1, 1]] } }, "field", "(1, 1)"),
  invalid({ field: { vector: [0, 0, 1] } }, "field.vector", "3"),
  invalid({ field: {} }, "field"),
  invalid(
    {
      mass: [
        [1, 2],
        [2, 1],
      ],
    },
    "mass",
    "positive definite",
  ),
  invalid({ mass: [1, 0] }, "mass is 0"),
  invalid({ mass: [1, 1, 1] }, "mass", "2 numbers"),
  invalid({ mass: [1, 1], preconditioner: [1, 1] }, "mass and preconditioner"),
];

const RANDOM: Case[] = [
  invalid({ seed: -1 }, "seed is -1"),
  invalid({ seed: 0.5 }, "seed is 0.5"),
  invalid({ seed: 1n }, "seed is 1n"),
  tooLarge({ seed: 2 ** 53 }, "seed"),
  invalid({ signal: new AbortController() }, "signal", "controller.signal"),
];

const CHAINS: Case[] = [
  invalid({ steps: 0 }, "steps is 0"),
  invalid({ chains: 0 }, "chains is 0"),
  tooLarge({ chains: 1e9 }, "chains"),
  tooLarge({ chains: 10_000, target: { name: "gaussian", dimension: 10_000 } }, "chains"),
  invalid({ warmup: -1 }, "warmup is -1"),
  invalid({ jitter: 1 }, "jitter is 1"),
  invalid({ init: [1] }, "init", "2 numbers"),
  invalid({ init: [1, NaN] }, "init[1] is NaN"),
  invalid(
    {
      init: [
        [1, 2],
        [3, 4],
      ],
    },
    "init",
    "4 rows",
  ),
  invalid({ target: LINE, field: 1 }, "field needs two coordinates"),
  invalid({ target: LINE, field: { formula: "x" } }, "field needs two coordinates"),
  invalid({ target: LINE, eBlock: 1 }, "eBlock needs two coordinates"),
  [{ init: [1e200, 0] }, "no-finite-point", "init"],
];

const DRAWS: Case[] = [
  invalid({ draws: 0 }, "draws is 0"),
  tooLarge({ draws: 1e12 }, "draws"),
  tooLarge({ draws: 1e8 }, "draws"),
  invalid({ thin: 0 }, "thin is 0"),
  invalid({ workers: -1 }, "workers is -1"),
];

const POINT: Case[] = [
  invalid({ position: undefined }, "position is missing"),
  invalid({ position: [1, "2"] }, 'position[1] is "2"'),
  [{ position: [1e200, 0] }, "no-finite-point", "position"],
];

const PATH: Case[] = [
  invalid({ momentum: [1] }, "momentum"),
  invalid({ subdivisions: 0 }, "subdivisions is 0"),
  tooLarge({ steps: 1e6, subdivisions: 64 }, "steps"),
];

const CLOUD: Case[] = [
  invalid({ count: 0 }, "count is 0"),
  tooLarge({ count: 1e9 }, "count"),
  invalid({ sign: 0 }, "sign is 0"),
];

const dynamics = { target: "gaussian", stepSize: 0.5, steps: 3 };
const position = [1, 2];

describe.each([
  { call: sample, good: { ...dynamics, draws: 5 }, cases: [EVERYWHERE, RANDOM, CHAINS, DRAWS] },
  { call: createSampler, good: dynamics, cases: [EVERYWHERE, RANDOM, CHAINS] },
  {
    call: trajectory,
    good: { ...dynamics, position, momentum: [1, 0] },
    cases: [EVERYWHERE, POINT, PATH],
  },
  {
    call: proposals,
    good: { ...dynamics, position, count: 5 },
    cases: [EVERYWHERE, RANDOM, POINT, CLOUD],
  },
])("$call.name", ({ call, good, cases }) => {
  test.each(cases.flat())("refuses %o", async (changes, code, ...words) => {
    await expectError(() => call({ ...good, ...changes } as never), code, ...words);
    await expect(call(good as never)).resolves.toBeDefined();
  });

  test("rejects, and does not throw, when it is not given options", async () => {
    for (const options of [undefined, null, "banana", []]) {
      await expect(call(options as never)).rejects.toMatchObject({ code: "invalid-option" });
    }
  });
});

test("evaluate refuses a bad target or position", async () => {
  await expectError(() => evaluate("Funnel" as never, [0]), "unknown-target", '"funnel"');
  await expectError(() => evaluate("funnel", [0, 0]), "invalid-option", "position", "11");
  await expectError(() => evaluate("banana", [0, Infinity]), "invalid-option", "position[1]");
});

test("an MhmcError is an Error with a name and a code", () => {
  const error = new MhmcError("invalid-option", "text");
  expect(error).toBeInstanceOf(Error);
  expect([String(error), error.code]).toEqual(["MhmcError: text", "invalid-option"]);
});

test("misplaced and foreign option names point to ours, and null is an open bound", async () => {
  const target = { formula: "log(x) - x - y^2", lower: [0, null] } as never;
  await expect(sample({ target, lower: [0] } as never)).rejects.toThrow("inside target");
  await expect(sample({ target, prior: true } as never)).rejects.toThrow("inside target");
  await expect(sample({ target, adapt_delta: 0.9 } as never)).rejects.toThrow('"targetAcceptance"');
  const fit = await sample({ target, seed: 1, draws: 50 });
  expect(Math.min(...fit.draws("x"))).toBeGreaterThan(0);
  expect(Math.min(...fit.draws("y"))).toBeLessThan(0);
});
