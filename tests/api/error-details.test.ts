// What an error says in its fields, so that no program has to read its message.
import { expect, test } from "vitest";
import { describe, isModel, MhmcError, sample } from "../../web/api/index.ts";

async function errorOf(work: Promise<unknown>): Promise<MhmcError> {
  const error = await work.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MhmcError);
  return error as MhmcError;
}

const run = { target: "gaussian", stepSize: 0.1, steps: 2, draws: 5, seed: 1 } as const;
const symmetric = [
  [0, 1],
  [1, 0],
];

test.each([
  [{ stepsize: 1 }, { option: "stepsize", subject: "stepsize", suggestion: "stepSize" }],
  [{ target: "bananna" }, { option: "target", subject: "bananna", suggestion: "banana" }],
  [{ metric: "dens" }, { option: "metric", subject: "dens", suggestion: "dense" }],
  [{ steps: 2e6 }, { option: "steps" }],
  [{ stepSize: -1 }, { option: "stepSize" }],
  [{ algorithm: "mala" }, { option: "steps" }],
  [{ field: symmetric }, { option: "field" }],
  [{ eBlock: symmetric }, { option: "eBlock" }],
  [{ target: { formula: "-x^2", constants: { a: 1 } } }, { option: "constants", subject: "a" }],
  [
    { target: { formula: "rate = 2; -rat * x^2" } },
    { option: "formula", subject: "rat", suggestion: "rate" },
  ],
  [
    { target: { name: "gaussian", dimension: 3 }, field: { formula: ["x", "sqr(y)", "z"] } },
    { option: "field.formula[1]", subject: "sqr", suggestion: "sqrt" },
  ],
])("%j is blamed as %j", async (options, details) => {
  const error = await errorOf(sample({ ...run, ...options } as never));
  const { option, subject, suggestion } = error;
  expect({ option, subject, suggestion }).toEqual(details);
  expect(error.message).toContain(option);
});

test("the details come through a worker", async () => {
  const options = { ...run, field: { formula: "1 + sqr(x)" }, chains: 8 };
  const [here, there] = await Promise.all(
    [0, 2].map((workers) => errorOf(sample({ ...options, workers }))),
  );
  expect(here.message).toBe(`field.formula, ${here.reason}`);
  expect(there).toMatchObject({ ...here, suggestion: "sqrt", place: { start: 4, end: 7 } });
});

test("derive blames the text that holds the fault", async () => {
  const formula = "line = mu * x; y ~ normal(line, 1); mu ~ flat()";
  const fit = await sample({ ...run, target: { formula, data: { x: [1, 2], y: [1, 2] } } });
  expect(await errorOf(fit.derive("mu + other"))).toMatchObject({ option: "expression" });
  expect(await errorOf(fit.derive("line", { x: ["low", "high"] }))).toMatchObject({
    option: "formula",
  });
});

test("a misspelt column's suggestion can be written in its place", async () => {
  const target = {
    formula: "mu ~ flat(); y ~ normal(mu * Dose, 1)",
    data: { y: 1, "Dose (mg)": 2 },
  };
  const { place = { start: 0, end: 0 }, suggestion } = await errorOf(describe(target));
  const formula =
    target.formula.slice(0, place.start) + suggestion + target.formula.slice(place.end);
  expect((await describe({ ...target, formula })).names).toEqual(["mu"]);
});

test.each([
  ["y ~ normal(mu, 1)", true],
  ["y ~ (", true],
  ["-x^2 # x ~ normal", false],
  ["", false],
])("isModel(%j) is %s", async (formula, expected) => {
  expect(await isModel(formula)).toBe(expected);
});
