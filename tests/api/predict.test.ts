// New observations: against conjugate closed forms, for new groups, and where none can be simulated.
import { describe, expect, test } from "vitest";
import { type Data, type Derived, sample } from "../../web/api/index.ts";
import { openTarget } from "../../web/api/live.ts";
import { expectDraws, expectError, mismatch, normalCdf, readFixture } from "./support.ts";

const fitOf = (formula: string, data?: Data, draws = 10) =>
  sample({
    target: { formula, data },
    chains: 2,
    warmup: 200,
    draws,
    thin: 1,
    seed: 1,
    workers: 0,
  });
const codesOf = ({ warnings }: Derived) => warnings.map(({ code }) => code);
const seed = { seed: 1 };

/** The distribution function of counts, from P(0) and P(k + 1) / P(k). */
const countCdf = (first: number, ratio: (k: number) => number) => (count: number) => {
  let [chance, sum] = [first, first];
  for (let k = 0; k < count; k++) {
    chance *= ratio(k);
    sum += chance;
  }
  return sum;
};

describe("the predictive distribution is the closed form of", () => {
  const predicted = async (formula: string, data: Data, fresh: Data) => {
    const result = await (await fitOf(formula, data, 5000)).predict(fresh, seed);
    return result.draws(result.names[0]);
  };

  test("the beta-binomial", async () => {
    // The posterior is beta(5, 10).
    const k = await predicted("k ~ binomial(n, p); p ~ beta(2, 3)", { k: 3, n: 10 }, { n: 20 });
    let first = 1;
    for (let i = 0; i < 20; i++) first *= (10 + i) / (15 + i);
    const cdf = countCdf(first, (j) => ((20 - j) * (5 + j)) / ((j + 1) * (29 - j)));
    expectDraws(k, { mean: 20 / 3, variance: (20 * 50 * 35) / (225 * 16), cdf, at: [0, 6, 14] });
  });

  test("the gamma-Poisson", async () => {
    // The posterior is gamma(6, 4), so the count is negative binomial with a chance of 4 / 14.
    const data = { k: [1, 3], t: [1, 2] };
    const k = await predicted("k ~ poisson(r*t); r ~ gamma(2, 1)", data, { t: [10] });
    const cdf = countCdf((4 / 14) ** 6, (j) => ((6 + j) / (j + 1)) * (10 / 14));
    expectDraws(k, { mean: 15, variance: 52.5, cdf, at: [2, 14, 36] });
  });

  test("a normal with a known variance", async () => {
    const y = await predicted("y ~ normal(m, 2); m ~ normal(0, 2)", { y: [3, 6] }, { y: [0] });
    const variance = 4 + 4 / 3;
    const cdf = (x: number) => normalCdf((x - 3) / Math.sqrt(variance));
    expectDraws(y, { mean: 3, variance, cdf, at: [-2.5, 3, 8.5] });
  });

  test("a normal with an unknown variance", async () => {
    // The posterior has v ~ inv_gamma(5, 12), and m ~ normal(2, sqrt(v / 4)): a t with 10 df.
    const formula = "y ~ normal(m, sqrt(v)); m ~ normal(0, sqrt(v)); v ~ inv_gamma(3.5, 7)";
    const y = await predicted(formula, { y: [1, 4, 3] }, { y: [0] });
    const scale = Math.sqrt((12 / 5) * 1.25);
    const cdf = (x: number) => {
      const [sine, c] = [
        (x - 2) / Math.hypot(x - 2, scale * Math.sqrt(10)),
        10 / (10 + ((x - 2) / scale) ** 2),
      ];
      return (
        0.5 + (sine / 2) * (1 + c / 2 + (3 * c ** 2) / 8 + (5 * c ** 3) / 16 + (35 * c ** 4) / 128)
      );
    };
    expectDraws(y, { mean: 2, variance: scale ** 2 * 1.25, cdf, at: [-3, 2, 7] });
  });

  test.each([
    "y ~ normal(a[g], 1); a[g] ~ normal(m, 2)",
    "y ~ normal(a[g], 1); a = m + 2*z; z[g] ~ std_normal()",
  ])("a new group in %s", async (model) => {
    // Under its flat prior, m is normal with a mean of 4 and a variance of 5 / 3.
    const data = { y: [1, 3, 8], g: ["A", "B", "C"] };
    const y = await predicted(`${model}; m ~ flat()`, data, { g: ["D"] });
    const variance = 5 / 3 + 5;
    const cdf = (x: number) => normalCdf((x - 4) / Math.sqrt(variance));
    expectDraws(y, { mean: 4, variance, cdf, at: [-2, 4, 10] });
  });
});

describe("groups", () => {
  const table = {
    g: ["A", "A", "B", "B", "C", "C"],
    h: [1, 2, 1, 2, 1, 2],
    school: ["S", "S", "S", "S", "T", "T"],
    u: [1, 1, 2, 2, 4, 4],
    x: [0, 1, 0, 1, 0, 1],
    y: [1, 2, 2, 4, 3, 5],
  };
  const HYPER = "; m ~ normal(3, 1); t ~ lognormal(0, 0.3)";

  /** With next to no noise, an observation is its mean. The prior has no data to be pinned by. */
  async function meansOf(mean: string, priors: string, fresh: Data, data: Data = table) {
    const formula = `y ~ normal(${mean}, 1e-12); ${priors}${HYPER}`;
    const fit = await sample({
      target: { formula, data, prior: true },
      chains: 2,
      draws: 1000,
      thin: 1,
      seed: 1,
      workers: 0,
    });
    const predicted = await fit.predict(fresh, seed);
    const of = async (expression: string) => (await fit.derive(expression)).draws(expression);
    const rows = predicted.names.map((name) => predicted.draws(name));
    /** Checks that the values are normal, given the draws' own mean and sd. */
    const expectNormal = async (values: Float64Array, centre: string, sd: string) => {
      const [centres, sds] = [await of(centre), await of(sd)];
      const scores = values.map((value, draw) => (value - centres[draw]) / sds[draw]);
      expectDraws(scores, { mean: 0, variance: 1, cdf: normalCdf, at: [-2, 0, 2] });
    };
    return { predicted, rows, of, expectNormal };
  }
  const minus = (a: Float64Array, b: Float64Array) => a.map((value, k) => value - b[k]);

  test.each([
    ["centred", "a[g]", "a[g] ~ normal(m + 2*u, t)", "a[B]"],
    ["non-centred", "m + 2*u + t*z[g]", "z[g] ~ std_normal()", "m + 4 + t*z[B]"],
  ])(
    "a %s effect is shared by a new label's rows, and kept by a seen one",
    async (_, mean, priors, seen) => {
      const fresh = { g: ["N", "B", "O", "N"], u: [10, 2, -5, 10] };
      const { predicted, rows, of, expectNormal } = await meansOf(mean, priors, fresh);
      expect(mismatch(rows[1], await of(seen))).toBeLessThan(1e-9);
      expect(mismatch(rows[0], rows[3])).toBeLessThan(1e-9);
      await expectNormal(rows[0], "m + 20", "t");
      await expectNormal(minus(rows[0], rows[2]), "30", "sqrt(2)*t");
      expect(codesOf(predicted)).toEqual(["unseen-label"]);
      expect(predicted.warnings[0].message).toContain('"N", "O"');
    },
  );

  test("slopes and crossed groups draw their own effects", async () => {
    const priors = "a[g] ~ normal(m, t); b[g] ~ normal(1, 3); c[h] ~ normal(0, 2)";
    const fresh = { g: ["N", "N", "A", "N"], h: [1, 1, 7, 7], x: [0, 1, 0, 0] };
    const { rows, expectNormal } = await meansOf("a[g] + b[g]*x + c[h]", priors, fresh);
    await expectNormal(rows[0], "m + c[1]", "t");
    await expectNormal(minus(rows[1], rows[0]), "1", "3");
    await expectNormal(rows[2], "a[A]", "2");
    await expectNormal(rows[3], "m", "sqrt(t^2 + 4)");
  });

  test("a nested group draws from its parent, which may be new too", async () => {
    const priors = "a[g] ~ normal(s[school], 1); s[school] ~ normal(m, t)";
    const fresh = { g: ["N", "O", "P"], school: ["T", "U", "U"] };
    const { rows, expectNormal } = await meansOf("a[g]", priors, fresh);
    await expectNormal(rows[0], "s[T]", "1");
    await expectNormal(rows[1], "m", "sqrt(t^2 + 1)");
    await expectNormal(minus(rows[1], rows[2]), "0", "sqrt(2)");
  });

  test("a second table gives a new group its predictor, in any order", async () => {
    const data = { ...table, name: ["C", "A", "B"], u: [4, 1, 2] };
    const fresh = { g: ["N", "O"], name: ["O", "N"], u: [-5, 10] };
    for (const priors of [
      "a[name] ~ normal(m + 2*u, t)",
      "a = m + 2*u + t*z; z[name] ~ std_normal()",
    ]) {
      const { rows, expectNormal } = await meansOf("a[g]", priors, fresh, data);
      await expectNormal(rows[0], "m + 20", "t");
    }
  });

  test("a vector with no index follows the rows of the new table", async () => {
    const data = { g: ["A", "B"], y: [0, 0] };
    const { rows, of } = await meansOf("a", "a[g] ~ normal(m, t)", { g: ["B", "A"] }, data);
    expect(mismatch(rows[0], await of("a[B]"))).toBeLessThan(1e-9);
    const fit = await fitOf("y ~ normal(dot(Z, a), 1); a[g] ~ std_normal()", {
      ...data,
      Z: [
        [1, 0],
        [1, 1],
      ],
    });
    await expect(fit.predict({ g: ["B", "A"], Z: [[1, 0]] })).rejects.toThrow("by position");
  });

  test("a label may be new in a second index, and moves no fitted mean", async () => {
    const data = { g: ["A", "B", "A"], away: ["B", "A", "B"], y: [0, 0, 0] };
    const priors = "c = a - mean(a); a[g] ~ normal(m, t)";
    const fresh = { g: ["A", "A"], away: ["B", "N"] };
    const { rows, of, expectNormal } = await meansOf("c[g] - 2*c[away]", priors, fresh, data);
    expect(mismatch(rows[0], await of("c[A] - 2*c[B]"))).toBeLessThan(1e-9);
    await expectNormal(rows[1], "c[A] - 2*(m - mean(a))", "2*t");
  });

  const six = ["N", "A", "A", "A", "A", "A"];
  test.each<[string, Data, string]>([
    ["a[g] ~ flat()", { g: ["N"] }, "flat prior"],
    ["a[g] ~ normal(0, 5); -sum(a^4)", { g: ["N"] }, "may be part of the prior"],
    ["a[g] ~ normal(u, 1)", { g: six }, "has no value for it"],
    ["a[g] ~ normal(u, 1)", { g: ["N", "N"], u: [1, 2] }, "differs between rows"],
    ["a[g] ~ normal(u, 1)", { g: ["N"], u: ["high"] }, "number"],
    ["a[g] ~ normal(a[A]/2, 1)", { g: ["N"] }, "itself"],
    ["a = v + z; z[g] ~ std_normal()", { g: ["N", "A", "B"] }, "by position"],
  ])("%s refuses the new group of %j", async (priors, fresh, words) => {
    const fit = await fitOf(`y ~ normal(a[g], 1); ${priors}`, { ...table, v: [1, 2, 4] });
    await expect(fit.predict(fresh)).rejects.toThrow(words);
  });
});

describe("predict", () => {
  const data = { x: [1, 2, 3], k: [0, 2, 1], y: [2, 3, 5] };
  const LINE = "y ~ normal(b*x, 1); b ~ normal(0, 5)";

  test("simulates each left side as it is written, from its seed", async () => {
    const fit = await fitOf(
      "log(y) ~ normal(b*x, 1); k ~ poisson(2*exp(b)); y - x ~ normal(b, 9); b ~ normal(0, 1)",
      data,
    );
    const predicted = await fit.predict();
    expect(predicted.names).toEqual(
      ["log(y)", "k", "(y - x)"].flatMap((left) => [1, 2, 3].map((row) => `${left}[${row}]`)),
    );
    expect(predicted.warnings).toEqual([]);
    const again = async (seed?: number) =>
      (await fit.predict(undefined, { seed })).draws("log(y)[2]");
    expect(await again(predicted.seed)).toEqual(predicted.draws("log(y)[2]"));
    expect(await again()).not.toEqual(predicted.draws("log(y)[2]"));
  });

  test("adds noise that is independent of the draws, and from row to row", async () => {
    const fit = await fitOf(LINE, data, 1000);
    const predicted = await fit.predict({ x: [0, 0] }, seed);
    const [first, second] = predicted.names.map((name) => predicted.draws(name));
    const { mean, sd } = fit.summary()[0];
    for (const other of [second, fit.draws("b").map((b) => (b - mean) / sd)]) {
      expectDraws(
        first.map((y, draw) => y * other[draw]),
        { mean: 0, variance: 1 },
      );
    }
  });

  test("takes its rows from the predictors, or else from the observed column", async () => {
    const [line, level] = [
      await fitOf(LINE, data),
      await fitOf("y ~ normal(b, 1); b ~ flat()", data),
    ];
    const outcome = (result: Derived) => [result.names.length, ...codesOf(result)];
    expect(outcome(await line.predict({ x: [1, 2] }))).toEqual([2]);
    expect(outcome(await line.predict({ x: [1, 2], y: [NaN, NaN] }))).toEqual([2]);
    expect(outcome(await line.predict({ x: [1, 2], y: [1] }))).toEqual([2, "unused-data"]);
    expect((await line.predict({ x: 4 })).names).toEqual(["y"]);
    expect(outcome(await level.predict({ y: [0, 0, 0, 0, 0] }))).toEqual([5]);
    await expect(level.predict({ x: [1] })).rejects.toThrow("has no predictor");
    await expect(line.predict({ X: [1] })).rejects.toThrow('Did you mean "x"');
    await expect(line.predict({ y: [1] })).rejects.toThrow('the fitted "x"');
    const plane = await fitOf("y ~ normal(b*x + k, 1); b ~ flat()", data);
    await expect(plane.predict({ x: [1, 2] })).rejects.toThrow('"k" still has its fitted rows');
  });

  test("is conditional on the observed values that stand on the right", async () => {
    const formula =
      "y[2:3] ~ normal(y[1:2], 1e-12); k ~ normal(y, 1e-12); x ~ normal(b, 1); b ~ std_normal()";
    const fit = await sample({
      target: { formula, data, prior: true },
      draws: 10,
      seed: 1,
      workers: 0,
    });
    const firsts = (result: Derived) =>
      result.names.slice(0, 5).map((name) => result.draws(name)[0]);
    expect(mismatch(firsts(await fit.predict()), [2, 3, 2, 3, 5])).toBeLessThan(1e-9);
    expect(mismatch(firsts(await fit.predict({ y: [7, 8, 9] })), [7, 8, 7, 8, 9])).toBeLessThan(
      1e-9,
    );
    const { warnings } = await fit.predict({ x: [0] });
    expect(warnings[1].message).toContain('"k" is predicted from the values of "y"');
    // Under the prior, those values may be placeholders.
    expect(codesOf(await fit.predict())).toEqual(["unused-data", "unused-data"]);
  });

  test("names a forgotten column that happens to have as many rows", async () => {
    const plane = await fitOf("y ~ normal(b*x + k, 1); b ~ flat()", data);
    expect((await plane.predict({ x: [7, 8, 9] })).warnings).toEqual([
      { code: "unused-data", message: expect.stringContaining('values of "k"') },
    ]);
    expect(codesOf(await plane.predict({ x: [7, 8, 9], k: data.k }))).toEqual([]);
    expect(codesOf(await plane.predict({ x: 7 }))).toEqual([]);
  });

  test("knows a group that only a second table lists", async () => {
    const tables = { name: ["A", "B", "C"], u: [1, 2, 3], c: ["A", "A", "B"], y: [2, 2, 4] };
    const fit = await fitOf("y ~ normal(a[c], 1); a[name] ~ normal(u, 1)", tables);
    expect(codesOf(await fit.predict({ c: ["C"] }))).toEqual([]);
  });

  test("keeps its draws and its seed in JSON", async () => {
    const predicted = await (await fitOf(LINE, data)).predict({ x: 4 }, seed);
    expect(JSON.parse(JSON.stringify(predicted))).toMatchObject({
      ...{ names: ["y"], warnings: [], seed: 1, summary: [{ name: "y" }] },
      draws: { y: [0, 1].map((chain) => [...predicted.draws("y", chain)]) },
    });
  });

  test("warns of a term beside the observations, unless it is a prior", async () => {
    const codes = async (term: string) =>
      codesOf(await (await fitOf(`${LINE}; ${term}`, data)).predict());
    expect(await codes("-sum(normal_lccdf(0 | b*x, 1))")).toEqual(["suspect-statement"]);
    expect(await codes("-3*normal_lccdf(0 | b, 1)")).toEqual(["suspect-statement"]);
    expect(await codes("-b^4")).toEqual([]);
  });

  test.each([
    ["sum(normal_lpdf(y | b, 1))", "written as a term"],
    ["c = b*x", "observes nothing"],
    ["y ~ flat()", "improper"],
    ["y ~ normal(b, 1); y ~ cauchy(b, 1)", "observed twice"],
  ])("refuses %s", async (statement, words) => {
    await expect((await fitOf(`${statement}; b ~ normal(0, 1)`, data)).predict()).rejects.toThrow(
      words,
    );
  });

  test("refuses a target that is no model, an unknown option and a rate below 0", async () => {
    await expectError((await fitOf("-x^2")).predict, "invalid-option", "needs a model");
    const fit = await fitOf("k ~ poisson(b*x); b ~ exponential(1)", data);
    await expectError(() => fit.predict(data, { sed: 1 } as object), "unknown-option", "seed");
    await expectError(
      () => fit.predict({ x: [1, -1] }),
      "invalid-option",
      '"k[2]" is NaN at draw 0',
    );
  });

  test("warns of values that overflow, and keeps their quantiles", async () => {
    const target = { formula: "k ~ poisson_log(b); b ~ normal(0, 1000)", data, prior: true };
    const predicted = await (await sample({ target, seed: 1, workers: 0 })).predict(
      undefined,
      seed,
    );
    expect(codesOf(predicted)).toEqual(["overflow"]);
    expect(predicted.summary()[0]).toMatchObject({ q5: 0, q95: Number.MAX_VALUE });
  });
});

test("quantile agrees with the summary, on a fit and on what it gives", async () => {
  const fit = await fitOf("y ~ normal(b, 1); b ~ normal(0, 5)", { y: [1, 2] }, 101);
  for (const result of [fit, await fit.derive("exp(b)"), await fit.predict()]) {
    const [name] = result.names;
    for (const chain of [undefined, 1]) {
      const { q5, q50, q95 } = result.summary(chain)[0];
      const sorted = result.draws(name, chain).sort();
      const quantiles = [0, 0.05, 0.5, 0.95, 1].map((p) => result.quantile(name, p, chain));
      expect(quantiles).toEqual([sorted[0], q5, q50, q95, sorted.at(-1)]);
    }
    for (const bad of [95, NaN, "0.5", undefined]) {
      expect(() => result.quantile(name, bad as number)).toThrow("from 0 to 1");
    }
  }
});

test("a figure's band has the same noise in every row, and the quantiles of each", async () => {
  const formula = "k ~ poisson(2); y ~ normal(b*x, 2); b ~ flat()";
  const target = await openTarget({ formula, data: { k: [1], x: [1], y: [1] } });
  const predicted = target.openPredicted(1, { x: [0, 10] });
  const values = predicted.evaluate(new Float64Array(4000).fill(1));
  const [low, nextLow, high, nextHigh] = target.quantiles(values, 2, [0.05, 0.95]);
  predicted.dispose();
  target.dispose();
  expect(mismatch([nextLow - low, nextHigh - high], [10, 10])).toBeLessThan(1e-12);
  const error = Math.sqrt((0.05 * 0.95) / 4000);
  expect(mismatch([normalCdf(low / 2), normalCdf(high / 2)], [0.05, 0.95])).toBeLessThan(
    4.5 * error,
  );
});

test("every simulator gives the same bits as the native build", async () => {
  const expected = readFixture<Record<string, number>>("simulators.json");
  const checksums: Record<string, number> = {};
  for (const call of Object.keys(expected)) {
    const formula = `m ~ std_normal(); y ~ ${call}`;
    const target = await openTarget({ formula, data: { y: [0] }, prior: true });
    const predicted = target.openPredicted(0);
    const words = new Uint32Array(predicted.evaluate(new Float64Array(100)).buffer);
    predicted.dispose();
    target.dispose();
    const add = (sum: number, word: number, k: number) =>
      k % 2 ? (31 * sum + (word ^ words[k - 1])) >>> 0 : sum;
    checksums[call] = words.reduce(add, 0);
  }
  expect(checksums).toEqual(expected);
});
