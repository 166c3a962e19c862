// sample() and its Fit.
import { expect, test } from "vitest";
import { evaluate, type SampleOptions, sample } from "../../web/api/index.ts";
import { expectError, mean } from "./support.ts";

const base = { target: "mixture", field: 0.3, stepSize: 1.5, steps: 7, seed: 1 } as const;
const drawsOf = async (changes: Partial<SampleOptions>, chain?: number) =>
  (await sample({ ...base, draws: 50, ...changes })).draws("x", chain);

test("by default there are 4 chains of 1,000 draws, end to end", async () => {
  const fit = await sample(base);
  expect(fit.names).toEqual(["x", "y"]);
  expect(fit.settings).toMatchObject({
    ...base,
    target: { name: "mixture", mean: [2.5, -2.5] },
    chains: 4,
    draws: 1000,
    warmup: 0,
    thin: 1,
  });
  expect(fit.draws("y")).toBeInstanceOf(Float64Array);
  expect(fit.draws("y")).toHaveLength(4000);
  expect(fit.draws("y", 2)).toEqual(fit.draws("y").slice(2000, 3000));
  expect(fit.gradientEvaluations).toBe(4000 * 7);
});

test("settings hold the defaults of the field and the jitter too", async () => {
  const fit = await sample({ target: "gaussian", stepSize: 0.5, steps: 3, draws: 1 });
  expect(fit.settings).toMatchObject({ field: 0, jitter: 0 });
});

test("statistics line up with the draws", async () => {
  const fit = await sample({ ...base, draws: 200 });
  const [x, y] = [fit.draws("x", 3), fit.draws("y", 3)];
  const { accepted, acceptance, energyError, fieldSign, logDensity, stepSize, steps } =
    fit.statistics(3);
  for (let n = 1; n < 200; n++) {
    expect(x[n] !== x[n - 1]).toBe(accepted[n] === 1);
    expect(fieldSign[n]).toBe(accepted[n - 1] ? fieldSign[n - 1] : -fieldSign[n - 1]);
    expect(acceptance[n]).toBeCloseTo(Math.min(1, Math.exp(-energyError[n])), 12);
    expect(logDensity[n]).toBe((await evaluate("mixture", [x[n], y[n]])).logDensity);
    expect([stepSize[n], steps[n]]).toEqual([1.5, 7]);
  }
  expect(fit.acceptanceRate).toBe(mean(fit.statistics().accepted));
});

test("a seed that was left out is random, and its report repeats the run", async () => {
  const options = { ...base, seed: undefined, draws: 20 };
  const [first, second] = [await sample(options), await sample(options)];
  expect(first.settings.seed).not.toBe(second.settings.seed);
  expect((await sample(first.settings)).draws("x")).toEqual(first.draws("x"));
});

test("no chain of one seed is a chain of another", async () => {
  const ends = new Set<number>();
  for (const seed of [0, 1, 2, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER]) {
    const fit = await sample({ ...base, seed, chains: 8, draws: 50, init: [1, 1] });
    for (let chain = 0; chain < 8; chain++) ends.add(fit.draws("x", chain)[49]);
  }
  expect(ends.size).toBe(5 * 8);
});

test("a chain's draws do not depend on how many chains run", async () => {
  // These counts cut the draws into different batches.
  const many = await sample({ ...base, chains: 37, draws: 3000 });
  for (const chains of [1, 3, 18]) {
    const few = await sample({ ...base, chains, draws: 3000 });
    expect(few.draws("y", chains - 1)).toEqual(many.draws("y", chains - 1));
    expect(few.statistics(chains - 1)).toEqual(many.statistics(chains - 1));
  }
});

test("runs that overlap in time do not disturb each other", async () => {
  const run = (seed: number) => drawsOf({ seed, draws: 2000, thin: 50 }, 3);
  const together = await Promise.all([run(1), run(2)]);
  expect(together).toEqual([await run(1), await run(2)]);
});

test("warm-up and thinning drop draws", async () => {
  const all = await drawsOf({ draws: 35 }, 1);
  const fit = await sample({ ...base, warmup: 5, thin: 3, draws: 10 });
  expect(fit.draws("x", 1)).toEqual(all.slice(5).filter((_, n) => n % 3 === 2));
  expect(fit.gradientEvaluations).toBe(4 * 30 * 7);
});

test("the spellings of a field agree, and 0 is the default", async () => {
  const target = { name: "gaussian", dimension: 3 } as const;
  const expected = await drawsOf({ target, field: 0.3 });
  const matrix = [
    [0, 0.3, 0],
    [-0.3, 0, 0],
    [0, 0, 0],
  ];
  for (const field of [
    matrix,
    matrix.map((entries) => Float64Array.from(entries)),
    { planes: [[1, 0, -0.3]] },
    { vector: [0, 0, 0.3] },
  ]) {
    expect(await drawsOf({ target, field })).toEqual(expected);
  }
  const plain = await drawsOf({ target, field: undefined });
  expect(plain).not.toEqual(expected);
  expect(await drawsOf({ target, field: 0 })).toEqual(plain);
  expect(await drawsOf({ target, field: { planes: [] } })).toEqual(plain);
});

test.each([10, 500])("a step far too large repeats the draw, over %i steps", async (steps) => {
  const init = [
    [1, 2],
    [3, 4],
  ];
  const fit = await sample({
    target: "gaussian",
    stepSize: 50,
    steps,
    chains: 2,
    draws: 3,
    init,
    seed: 1,
  });
  expect([fit.acceptanceRate, fit.divergences]).toEqual([0, 6]);
  expect([...fit.draws("y")]).toEqual([2, 2, 2, 4, 4, 4]);
  for (const column of Object.values(fit.statistics())) expect([...column]).not.toContain(NaN);
});

test("a fit is not changed through the arrays that it hands out", async () => {
  const fit = await sample({ ...base, draws: 5 });
  fit.draws("x").fill(NaN);
  fit.statistics().energy.fill(NaN);
  expect([...fit.draws("x"), ...fit.statistics().energy]).not.toContain(NaN);
});

test("a fit refuses a name or a chain that it does not have", async () => {
  const fit = await sample({ ...base, draws: 5 });
  await expectError(() => fit.draws("X"), "invalid-option", '"x"');
  await expectError(() => fit.draws("x", -1), "invalid-option", "chain");
  expect(() => fit.draws("x", 4)).toThrow("chain is 4");
  expect(() => fit.toStanCsv(4)).toThrow("chain is 4");
});

test("a signal stops a run, before it starts or in the middle", async () => {
  const reason = new Error("stop");
  await expect(sample({ ...base, signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  const controller = new AbortController();
  const endless = sample({ ...base, steps: 1e6, thin: 1e6, signal: controller.signal });
  setTimeout(() => controller.abort(reason), 20);
  await expect(endless).rejects.toBe(reason);
  expect(await drawsOf({})).toHaveLength(200);
});
