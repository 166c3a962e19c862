// derive on any target, and on a model's new data: every key is used or named, and the fit's summaries and labels hold.
import { describe, expect, test } from "vitest";
import { type Data, sample, type TargetOption } from "../../web/api/index.ts";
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

  test.each([
    ["mu = a + b*x; level = sum(z*mu)/sum(z)", "level", "sum"],
    ["mu = a + b*x; total = sum(z); level = sum(z*mu)/total", "level", "sum"],
    ["mu = a + b*x*z/sum(z)", "sum(z*mu)/sum(z)", "sum"],
    ["mu = a + b*(x - mean(x))", "(x - mean(x))/sd(x)", "mean"],
    ["mu = a + b*(x - mean(x))", "mu - mean(mu)", ""],
    ["mu = a + b*(x - mean(x))", "mean(a + b*(x - mean(x)))", ""],
    ["mu = a + b*(x - mean(y))", "mean(x) - mean(y)", ""],
  ])("in %s, %s warns if it sets the two kinds side by side", async (parts, expression, kept) => {
    const { warnings } = await (await fitOf(parts)).derive(expression, { x: [1, 6], z: [9, 9] });
    expect(warnings.filter(({ code }) => code === "fitted-summary")).toEqual(
      kept ? [{ code: "fitted-summary", message: expect.stringContaining(`this ${kept}`) }] : [],
    );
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

describe("without a model", () => {
  const brief = { chains: 2, warmup: 50, draws: 10, seed: 1 };
  const formula = "s = 2; -(x^2 + y^2)/s - k*x";
  const callback = { dimension: 2, logDensity: (x: Float64Array) => -(x[0] ** 2) - x[1] ** 2 };

  test.each<[TargetOption, string, number]>([
    [{ formula, constants: { k: 3 } }, "x*y", 1],
    [{ formula, constants: { k: 3 } }, "s*k*x*y", 6],
    [{ formula: "-y^2 - x^2", variables: ["y", "x"] }, "x*y", 1],
    [{ ...callback, names: ["mean", "sd"] }, "mean*sd", 1],
    [{ ...callback, names: ["e", "beta"] }, "e*beta", 1],
    [{ ...callback, names: ["log", "exp"] }, "log*exp", 1],
    [{ formula: "-a^2 - b^2", variables: ["a", "b"], lower: [0, 0] }, "a b", 1],
    ["banana", "x*y", 1],
    [{ ...callback, names: ["b[1]", "log scale"] }, "b_1*x2", 1],
  ])("%j gives %s", async (target, expression, factor) => {
    const fit = await sample({ target, ...brief });
    const [first, second] = fit.names.map((name) => fit.draws(name, 1));
    const derived = await fit.derive(expression);
    expect(derived.names).toEqual([expression]);
    const expected = first.map((x, draw) => factor * x * second[draw]);
    expect(mismatch(derived.draws(expression, 1), expected)).toBeLessThan(1e-12);
  });

  test("a comparison gives a probability, and a fault names the expression", async () => {
    const fit = await sample({ target: "gaussian", ...brief });
    const share = fit.draws("x").filter((x) => x > 0).length / 20;
    expect((await fit.derive("x > 0")).summary()[0].mean).toBeCloseTo(share, 12);
    await expectError(() => fit.derive("x + w"), "invalid-formula", "expression", '"w"');
    const parts = await sample({ target: { formula: "a = 1; a += x^2; r = a; -r" }, ...brief });
    for (const part of ["a", "r"]) {
      await expectError(() => parts.derive(part), "invalid-formula", "write out its definition");
    }
    await expectError(() => fit.derive("sqrt(-x^2)"), "invalid-option", "always finite");
    await expectError(() => fit.derive("x ~ flat()"), "invalid-formula", "expression");
  });
});

test("a label of any length is cut short in every message", async () => {
  const long = "q".repeat(100_000);
  const data = { y: [1, 2, 3], g: [long, `${long}.`, "b"] };
  const target = { formula: "y ~ normal(a[g], 1); a[g] ~ normal(0, 1)", data };
  const fit = await sample({ target, warmup: 30, draws: 10, seed: 1 });
  const faults = [async () => fit.draws("z"), () => fit.derive("log(a - 99)")];
  const errors = await Promise.all(faults.map((fault) => fault().catch((error) => error)));
  for (const { message } of [...fit.warnings, ...errors]) expect(message.length).toBeLessThan(500);
});
