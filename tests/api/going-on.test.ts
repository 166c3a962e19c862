// A default run that has not mixed goes on and thins.
import { expect, test } from "vitest";
import { type Fit, type Progress, sample } from "../../web/api/index.ts";
import { ProgressMeter } from "../../web/api/progress.ts";
import { expectWarning } from "./support.ts";

/** A mixture whose modes a chain crosses between about once in a hundred transitions. */
const slow = { target: { formula: "logsumexp(-(x - 3)^2/2, -(x + 3)^2/2) - y^2/2" }, seed: 1 };

const results = (fit: Fit) => ({
  thin: fit.settings.thin,
  x: fit.draws("x"),
  statistics: fit.statistics(),
  gradients: fit.gradientEvaluations,
  acceptance: fit.acceptanceRate,
});

test("the paper's mixture comes out right, with a margin over the warnings", async () => {
  const fit = await sample({ target: "mixture", seed: 1, workers: 0 });
  expect(fit.warnings).toEqual([]);
  expect(fit.settings.thin).toBeGreaterThan(16);
  expect(fit.draws("x")).toHaveLength(4000);
  for (const { mean, mcseMean, essBulk, rhat } of fit.summary()) {
    expect(Math.abs(mean)).toBeLessThan(4 * mcseMean);
    expect(essBulk).toBeGreaterThanOrEqual(800);
    expect(rhat).toBeLessThanOrEqual(1.007);
  }
  expect(fit.toStanCsv()).toContain(`thin = ${fit.settings.thin}\n`);
});

test("the banana's errors are as large as its MCSE says, though its tails are slow", async () => {
  const seeds = 24;
  let squares = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const [, y] = (await sample({ target: "banana", seed, workers: 0 })).summary();
    squares += (y.mean / y.mcseMean) ** 2;
  }
  // The exact mean is 0, so this is chi-squared, here allowed three of its sds.
  expect(squares).toBeLessThan(seeds + 3 * Math.sqrt(2 * seeds));
});

test("it gives the results of its final thin, with any number of workers", async () => {
  const options = { ...slow, chains: 18 };
  const here = results(await sample({ ...options, workers: 0 }));
  expect(here.thin).toBeGreaterThan(2);
  for (const more of [{ workers: 1 }, { workers: 2 }, { workers: 0, thin: here.thin }]) {
    const there = results(await sample({ ...options, ...more }));
    expect(there.thin).toBe(here.thin);
    expect(JSON.stringify(there) === JSON.stringify(here)).toBe(true);
  }
});

test("without draws it goes as far, and gives the moments of that thin", async () => {
  const { thin } = (await sample(slow)).settings;
  const fit = await sample({ ...slow, keepDraws: false });
  const given = await sample({ ...slow, keepDraws: false, thin });
  expect(fit.settings).toMatchObject({ thin, draws: 1000, keepDraws: false });
  expect([fit.summary(), fit.summary(2)]).toEqual([given.summary(), given.summary(2)]);
  expect(() => fit.draws("x")).toThrow("keepDraws");
});

test.each([{ draws: 1000 }, { thin: 1 }, { stepSize: 0.5 }])("%o keeps it short", async (given) => {
  const fit = await sample({ ...slow, ...given });
  expect(fit.settings.thin).toBe(1);
  expectWarning(fit, "low-ess", "Take more draws");
});

test("a run that mixes at once does not go on", async () => {
  expect((await sample({ target: "gaussian", seed: 1 })).settings.thin).toBe(1);
});

test("chains in far modes do not go on, and are told that more draws will not do", async () => {
  const target = { formula: "logsumexp(-(x - 10)^2/2, -(x + 10)^2/2)" };
  const fit = await sample({ target, init: [[10], [10], [10], [-10]], seed: 1 });
  expect(fit.settings.thin).toBe(1);
  expectWarning(fit, "high-rhat", "separate modes");
});

test("a run that cannot mix within its budget stops, and says how far it went", async () => {
  // A callback counts as costly, so it is allowed too few steps to cross this valley often.
  const logDensity = ([x]: Float64Array) => -((Math.abs(x) - 3) ** 2) / 2;
  const fit = await sample({ target: { dimension: 1, logDensity }, maxDepth: 1, seed: 1 });
  expect(fit.settings.thin).toBeGreaterThan(1);
  expect(fit.densityEvaluations).toBeLessThan(1e6);
  expectWarning(fit, "low-ess", `went on to thin: ${fit.settings.thin}`);
});

test.each([0, 1])(
  "with %i workers, progress only rises, and an abort is heard",
  async (workers) => {
    const seen: Progress[] = [];
    const options = { target: "mixture", seed: 1, workers } as const;
    const { settings } = await sample({
      ...options,
      onProgress: (progress) => seen.push(progress),
    });
    const done = 4 * (1000 + 1000 * settings.thin);
    expect(seen.at(-1)).toEqual({ done, total: done, fraction: 1 });
    expect(seen.some((progress) => progress.done > 8000 && progress.fraction < 1)).toBe(true);
    seen.slice(1).forEach((progress, before) => {
      expect(progress.fraction).toBe(progress.done / progress.total);
      expect(progress.fraction).toBeGreaterThan(seen[before].fraction);
      expect(progress.done).toBeGreaterThan(seen[before].done);
    });

    const controller = new AbortController();
    const onProgress = (progress: Progress) => progress.done > 8000 && controller.abort("enough");
    await expect(sample({ ...options, signal: controller.signal, onProgress })).rejects.toBe(
      "enough",
    );
  },
);

test("progress ends at 1 even if the last round's end was reported", () => {
  const seen: Progress[] = [];
  const meter = new ProgressMeter(100, true, (progress) => seen.push(progress));
  meter.extendTo(1000);
  meter.report(200);
  meter.finish(200);
  expect(seen).toHaveLength(2);
  expect(seen[1]).toEqual({ done: 200, total: 200, fraction: 1 });
});
