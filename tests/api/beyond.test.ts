// The field that tunes itself, the field that varies, and the E block.
import { describe, expect, test } from "vitest";
import {
  createSampler,
  type ErrorCode,
  type Fit,
  proposals,
  type SampleOptions,
  sample,
  trajectory,
} from "../../web/api/index.ts";
import { expectError, expectWarning, summaryOf } from "./support.ts";

const MIXTURE = { formula: "logsumexp(-((x-2.5)^2 + (y+2.5)^2)/2, -((x+2.5)^2 + (y-2.5)^2)/2)" };
const SPACE = { name: "gaussian", dimension: 3 } as const;
const LONG = { stepSize: 1.5, steps: 33, warmup: 1000, seed: 1, workers: 0 };
const SHORT = { target: "banana", stepSize: 0.3, steps: 5, draws: 40, seed: 1 } as const;
const FAILING = { eBlock: 1, stepSize: 1, steps: undefined };

const bitsOf = (fit: Fit) => [fit.toCsv(), fit.gradientEvaluations, fit.failedSolves];

describe("bad options", () => {
  const invalid = "invalid-option";
  test.each<[changes: object, code: ErrorCode, words: string]>([
    [{ field: "Auto" }, invalid, 'field is "Auto"'],
    [{ field: "auto", warmup: 0 }, invalid, "warmup is 0"],
    [{ field: { formula: 0.5 } }, invalid, "field.formula is 0.5"],
    [{ field: { formula: ["x", "y", "1"] } }, invalid, "three for a vector in 3-D"],
    [{ target: SPACE, field: { formula: ["x", "y"] } }, invalid, "field.formula"],
    [{ field: { formula: "x", planes: [] } }, invalid, "{ formula }"],
    [{ field: { formula: "x+".repeat(1e6) } }, "limit-exceeded", "field.formula"],
    [{ field: { formulas: "x" } }, "unknown-option", '"formula"'],
    [{ eblock: 0.3 }, "unknown-option", '"eBlock"'],
    [{ eBlock: NaN }, invalid, "eBlock is NaN"],
    [{ eBlock: "auto" }, invalid, 'eBlock is "auto"'],
    [{ eBlock: { formula: "x" } }, "unknown-option", "eBlock"],
    [{ eBlock: { vector: [0, 0, 1] } }, invalid, "eBlock.vector needs 3"],
    [{ eBlock: { planes: [[0, 2, 1]] } }, invalid, "eBlock has the plane (0, 2)"],
    [{ eBlock: { planes: [[1, 1, 1]] } }, invalid, "eBlock"],
    [{ eBlock: [0, 1].map((i) => [i, 1 - i]) }, invalid, "eBlock"],
    [{ eBlock: 0.5, field: 2 }, invalid, "singular"],
    [{ eBlock: 0.5, field: { formula: "x" } }, invalid, "eBlock needs a constant field"],
  ])("case %# is an error that names the option", (changes, code, words) =>
    expectError(() => sample({ ...SHORT, ...changes }), code, words),
  );

  test("a mistake in a field's formula is placed within that text", async () => {
    await expect(sample({ ...SHORT, field: { formula: "1+q" } })).rejects.toMatchObject({
      message: expect.stringMatching(/^field\.formula, line 1, column 3:/),
      place: { start: 2, end: 3 },
    });
    const field = { formula: ["x", "y*w", "z"] } as const;
    await expect(sample({ ...SHORT, target: SPACE, field })).rejects.toMatchObject({
      message: expect.stringMatching(/^field\.formula\[1\], line 1, column 3:/),
      place: { start: 2, end: 3 },
    });
  });

  test("only a run that has a warm-up takes auto", async () => {
    const auto: object = { field: "auto" };
    const kernel = { target: "banana", stepSize: 0.3, steps: 5 } as const;
    const start = { ...kernel, position: [0, 0], ...auto };
    const sampler = await createSampler(kernel);
    for (const call of [() => trajectory(start), () => proposals(start), () => sampler.set(auto)]) {
      await expectError(call, invalid, "sample() and createSampler()");
    }
    sampler.dispose();
  });
});

describe('field: "auto"', () => {
  const x = (point: number[]) => point[0];
  const resonant = { target: "multiscale-2d", steps: 50 } as const;

  test.each<[string, number, SampleOptions, (point: number[]) => number]>([
    ["the mixture", 3, { target: "mixture" }, x],
    ["the mixture, rotated", 3, { target: { name: "mixture", mean: [3.4, 0.97] } }, x],
    ["the mixture as a formula", 3, { target: MIXTURE }, x],
    ["a resonant narrow coordinate", 20, resonant, (point) => point[1] ** 2],
  ])("on %s, it gains %i times in ESS per gradient", async (_, gain, options, quantity) => {
    const rate = async (field: "auto" | 0) => {
      const fit = await sample({ ...LONG, chains: 8, draws: 4000, ...options, field });
      return (await summaryOf(fit, quantity)).essBulk / fit.gradientEvaluations;
    };
    expect((await rate("auto")) / (await rate(0))).toBeGreaterThan(gain);
  });

  test.each([
    ["a number", MIXTURE, false],
    ["a matrix", { formula: `${MIXTURE.formula} - z^2/2` }, true],
  ])("%s is chosen whatever the chains and workers, and replays", async (_, target, isMatrix) => {
    const options = { ...LONG, target, field: "auto", chains: 5, draws: 30 } as const;
    const fit = await sample(options);
    const { field } = fit.settings;
    expect(field).not.toBe(0);
    expect(Array.isArray(field)).toBe(isMatrix);
    const other = await sample({ ...options, chains: 9, workers: 2 });
    expect(other.settings.field).toEqual(field);
    expect(other.draws("x", 4)).toEqual(fit.draws("x", 4));
    expect(bitsOf(await sample(JSON.parse(JSON.stringify(fit.settings))))).toEqual(bitsOf(fit));
  });

  test("a sampler reports the same choice", async () => {
    const { workers, ...options } = { ...LONG, target: "mixture", field: "auto" } as const;
    const sampler = await createSampler(options);
    expect(sampler.field).toBe((await sample({ ...options, workers, draws: 1 })).settings.field);
    sampler.dispose();
  });

  test("it is the default only for a user's target, with given steps and something to tune", async () => {
    const fieldOf = async (options: SampleOptions) =>
      (await sample({ seed: 1, draws: 1, workers: 0, ...options })).settings.field ?? 0;
    const tuned = { steps: 33, metric: "unit" } as const;
    for (const target of [MIXTURE, "mixture"] as const) {
      const chosen = await fieldOf({ ...tuned, target, field: "auto" });
      expect(chosen).not.toBe(0);
      expect(await fieldOf({ ...tuned, target })).toBe(target === MIXTURE ? chosen : 0);
    }
    expect(await fieldOf({ ...LONG, target: MIXTURE })).toBe(0);
    expect(await fieldOf({ ...tuned, target: MIXTURE, field: 0 })).toBe(0);
    expect(await fieldOf({ ...tuned, target: MIXTURE, eBlock: 0 })).toBe(0);
  });

  test("under the No-U-Turn rule, it searches only when asked", async () => {
    // The pilot chains show as gradients that the same run with no field does not need.
    const gradientsOf = async (options: Partial<SampleOptions>) => {
      let calls = 0;
      const gradient = ([x, y]: Float64Array) => {
        calls++;
        return [-x, -y];
      };
      const logDensity = ([x, y]: Float64Array) => -(x * x + y * y) / 2;
      const target = { dimension: 2, logDensity, gradient };
      await sample({ target, warmup: 200, draws: 1, seed: 1, ...options });
      return calls;
    };
    const plain = await gradientsOf({ field: 0 });
    expect(await gradientsOf({})).toBe(plain);
    expect(await gradientsOf({ field: "auto" })).toBeGreaterThan(1.5 * plain);
    const fixed = await gradientsOf({ steps: 5, field: 0 });
    expect(await gradientsOf({ steps: 5 })).toBeGreaterThan(1.5 * fixed);
  });

  test.each([1, 2, 5])("a tuned Gaussian of dimension %i gets no field", async (dimension) => {
    const options = { target: { name: "gaussian", dimension }, draws: 20, seed: 1 } as const;
    const fit = await sample({ ...options, field: "auto" });
    expect(fit.settings.field).toBe(0);
    expect(bitsOf(fit)).toEqual(bitsOf(await sample({ ...options, field: 0 })));
  });

  test("an abort is heard during the search", async () => {
    const endless = { target: "mixture", field: "auto", stepSize: 1, steps: 1e6 } as const;
    for (const call of [sample, createSampler]) {
      const running = call({ ...endless, signal: AbortSignal.timeout(20) });
      await expect(running).rejects.toHaveProperty("name", "TimeoutError");
    }
  });
});

describe("formula fields and eBlock", () => {
  test.each<[string, Partial<SampleOptions>]>([
    ["a strength", { field: { formula: "0.5*x" } }],
    ["a vector", { target: SPACE, field: { formula: ["-x*z", "-y*z", "1+z^2"] } }],
    ["E and G", { field: 0.5, eBlock: 0.3 }],
    ["E under No-U-Turn", FAILING],
  ])("%s acts, and gives the same bits in workers and on replay", async (_, changes) => {
    const options = { ...SHORT, chains: 9, ...changes, workers: 0 } as SampleOptions;
    const fit = await sample(options);
    expect(bitsOf(await sample({ ...fit.settings, workers: 2 }))).toEqual(bitsOf(fit));
    const plain = await sample({ ...options, field: 0, eBlock: undefined });
    expect(plain.draws("x")).not.toEqual(fit.draws("x"));
  });

  test("failed solves are divergences with a warning of their own", async () => {
    const fit = await sample({ ...SHORT, target: "gaussian", stepSize: 1, eBlock: 3 });
    expect([fit.failedSolves, fit.divergences, fit.acceptanceRate]).toEqual([160, 160, 0]);
    expectWarning(fit, "failed-solves", "eBlock");
    expect(fit.warnings.map(({ code }) => code)).not.toContain("divergences");
  });

  test("under No-U-Turn too, each failed solve is a divergence", async () => {
    const fit = await sample({ ...SHORT, ...FAILING });
    expect(fit.failedSolves).toBeGreaterThan(0);
    expect(fit.failedSolves).toBeLessThanOrEqual(fit.divergences);
  });
});
