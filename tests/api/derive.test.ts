// derive on new data: every key is used or named, and the fit's summaries and labels hold.
import { describe, expect, test } from "vitest";
import { type Data, sample } from "../../web/api/index.ts";
import { expectError, mismatch } from "./support.ts";

const PRIORS = "; a ~ normal(0, 100); b ~ normal(0, 100)";
const table = {
  x: [1, 2, 3, 6],
  z: [1, 0, 1, 0],
  sex: ["f", "m", "f", "m"],
  code: ["01", "02", "X", "01"],
  y: [10, 20, 30, 50],
};

const fitOf = (parts: string) =>
  sample({
    target: { formula: `y ~ normal(mu, 1); ${parts}${PRIORS}`, data: table },
    ...{ chains: 1, warmup: 100, draws: 10, seed: 1 },
  });

/** Checks that the first value of `expression` on new data is a + b*`factor` at each draw. */
async function expectLine(parts: string, data: Data, factor: number, expression = "mu") {
  const fit = await fitOf(parts);
  const derived = await fit.derive(expression, data);
  const b = fit.draws("b");
  const expected = fit.draws("a").map((a, draw) => a + b[draw] * factor);
  expect(mismatch(derived.draws(derived.names[0]), expected)).toBeLessThan(1e-12);
  return derived.warnings;
}

describe("a summary of the fitted data stays fixed", () => {
  test.each([
    ["mu = a + b*(x - x[1])", 9],
    ["mu = a + b*(x - x[4])", 4],
    ["last = x[4]; mu = a + b*x/last", 10 / 6],
    ["mu = a + b*(x - mean(x*z))", 9],
    ["mu = a + b*(x - sum(x)/sum(z))", 4],
    ["w = 2*x; mu = a + b*(w - w[2])", 16],
    ["eta = b*x; centre = mean(eta); mu = a + eta - centre", 7],
    ["eta = b*x; mu = a + eta - eta[3]", 7],
  ])("%s", async (parts, factor) => {
    expect(await expectLine(parts, { x: [10, 20] }, factor)).toEqual([]);
  });

  test("also where the expression repeats it", async () => {
    await expectLine("mu = a + b*(x - x[1])", { x: [10, 20] }, 9, "a + b*(x - (x)[ 1 ])");
  });

  test("but a total that no row uses is over the new rows", async () => {
    await expectLine("mu = a + b*x; level = mean(mu)", { x: [10, 20] }, 15, "level");
  });
});

describe("each key is used or named", async () => {
  const fit = await fitOf("xc = x - mean(x); mu = a + b*xc*z");

  test.each([
    ["mu", { xc: [1] }, '"xc" is a part'],
    ["mu", { xc: [1, 1, 1, 1], z: [1, 1, 1, 1] }, '"xc" is a part'],
    ["mu", { X: [3], y: [0] }, 'Did you mean "x" for "X"'],
    ["mu", { x: [1, 1, 1, 1], Z: [0, 0, 0, 0] }, 'Did you mean "z" for "Z"'],
    ["mu", { weight: [3] }, 'only "weight"'],
    ["y", { x: [4, 5, 6, 7] }, "does not predict"],
  ])("%s on %j is refused", async (expression, data, words) => {
    await expectError(() => fit.derive(expression, data), "invalid-option", words);
  });

  test("a column that is left over is named in a warning", async () => {
    const warnings = await expectLine("mu = a + b*x", { x: [7], id: ["new"], y: [0] }, 7);
    expect(warnings).toEqual([
      { code: "unused-data", message: expect.stringContaining('"id", "y"') },
    ]);
  });

  test("so is a line of the new file that was passed over", async () => {
    const warnings = await expectLine("mu = a + b*x", "x\n7\n# 8\n9", 7);
    expect(warnings.map(({ code }) => code)).toEqual(["skipped-lines"]);
  });

  test("a column that is not given stays, with no warning", async () => {
    expect(await expectLine("mu = a + b*x*z", { x: [7, 7, 7, 7] }, 7)).toEqual([]);
  });

  test("a column of another length is named", async () => {
    await expectError(() => fit.derive("mu", { x: [1, 2] }), "invalid-formula", '"z"');
  });
});

describe("labels are read as the fit read them", () => {
  test("one that the fit never saw is told", async () => {
    const parts = 'mu = a + b*(sex == "m")';
    expect(await expectLine(parts, { sex: ["f"] }, 0)).toEqual([]);
    expect(await expectLine(parts, { sex: ["M"] }, 0)).toEqual([
      { code: "unseen-label", message: expect.stringContaining('"M"') },
    ]);
  });

  test("so is one in the expression", async () => {
    const fit = await fitOf("mu = a + b*x");
    await expectError(() => fit.derive('mean(mu*(sex == "M"))'), "invalid-formula", '"M"');
  });

  test.each([{ code: ["01"] }, "code\n01", [{ code: "01" }]])("%j stays a label", async (data) => {
    expect(await expectLine('mu = a + b*(code == "01")', data, 1)).toEqual([]);
  });
});
