// Workers, progress, abort, and runs that keep no draws.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { type Progress, type SampleOptions, sample } from "../../web/api/index.ts";
import { loadEngine } from "../../web/engine/load.ts";
import { expectError, expectEstimate } from "./support.ts";

const fixed = { target: "banana", field: 0.5, stepSize: 0.3, steps: 10, seed: 1 } as const;
const endless = { ...fixed, chains: 8, draws: 1e9, keepDraws: false };

afterEach(() => vi.restoreAllMocks());

/** Replaces the clock by one that gains `tick` ms at each reading, whatever the machine's load. */
function useClock(tick: number): void {
  let now = performance.now();
  vi.spyOn(performance, "now").mockImplementation(() => (now += tick));
}

/** A function that is called for each thread that starts during this test. */
function watchWorkers(): () => void {
  const spawned = vi.fn();
  process.on("worker", spawned);
  onTestFinished(() => void process.off("worker", spawned));
  return spawned;
}

describe("workers", () => {
  const bounded = { formula: "2 log(x) - x - (y - x)^2", lower: [0, -Infinity] };
  const init = Array.from({ length: 37 }, (_, chain) => [chain / 10, 1]);

  test.each<[string, SampleOptions]>([
    ["fixed settings", { ...fixed, chains: 37, init, draws: 600, thin: 2 }],
    ["tuned steps", { target: "mixture", field: 0.3, steps: 8, chains: 9, draws: 50, seed: 2 }],
    ["a tuned formula", { target: bounded, field: 0.3, chains: 10, draws: 50, seed: 3 }],
  ])("0, 1 and 2 give the same bits with %s", async (_, options) => {
    const texts = new Set<string>();
    for (const workers of [0, 1, 2]) {
      const fit = await sample({ ...options, workers });
      expect(fit.settings.workers).toBe(workers);
      texts.add(fit.toCsv() + fit.toStanCsv(8) + fit.acceptanceRate + fit.gradientEvaluations);
    }
    expect(texts.size).toBe(1);
  });

  test("none starts for a short run", async () => {
    useClock(0.01);
    const spawned = watchWorkers();
    expect((await sample(fixed)).settings.workers).toBe(0);
    expect(spawned).not.toHaveBeenCalled();
  });

  test("a run that turns out long moves to them, with the same bits", async () => {
    const options = { ...fixed, chains: 8, steps: 200 };
    const here = await sample({ ...options, workers: 0 });
    useClock(5);
    const spawned = watchWorkers();
    const moved = await sample(options);
    expect(spawned).toHaveBeenCalled();
    expect(moved.toCsv() === here.toCsv()).toBe(true);
  });
});

describe.each([0, 2])("with %i workers", (workers) => {
  test("progress only rises, and ends at 1", async () => {
    useClock(1);
    const seen: Progress[] = [];
    const options = { ...fixed, chains: 37, warmup: 100, draws: 2000, thin: 2, workers };
    await sample({ ...options, onProgress: (progress) => seen.push(progress) });
    const total = 37 * (100 + 2000 * 2);
    expect(seen.at(-1)).toEqual({ done: total, total, fraction: 1 });
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.every(({ done }, i) => done > (seen[i - 1]?.done ?? 0))).toBe(true);
  });

  test("an abort rejects with the signal's reason, and ends the progress", async () => {
    const controller = new AbortController();
    const reason = new Error("enough");
    const onProgress = vi.fn(() => controller.abort(reason));
    const running = sample({ ...endless, workers, onProgress, signal: controller.signal });
    await expect(running).rejects.toBe(reason);
    expect(onProgress).toHaveBeenCalledOnce();
  });

  test("an abort is heard while the run is starting", async () => {
    const signal = AbortSignal.timeout(1);
    await expect(sample({ ...endless, workers, signal })).rejects.toHaveProperty(
      "name",
      "TimeoutError",
    );
  });

  test("what onProgress throws ends the run", async () => {
    const thrown = new Error("mine");
    const onProgress = () => {
      throw thrown;
    };
    await expect(sample({ ...endless, workers, onProgress })).rejects.toBe(thrown);
  });

  test("running moments equal those of kept draws", async () => {
    const options = { ...fixed, chains: 18, draws: 3001, workers };
    const [kept, running] = [await sample(options), await sample({ ...options, keepDraws: false })];
    for (const chain of [undefined, 0, 17]) {
      const expected = kept.summary(chain).map(({ mean, sd }) => ({
        mean: expect.closeTo(mean, 10),
        sd: expect.closeTo(sd, 10),
        q50: NaN,
      }));
      expect(running.summary(chain)).toMatchObject(expected);
    }
    expect(running.acceptanceRate).toBe(kept.acceptanceRate);
    await expectError(() => running.draws("x"), "draws-not-kept", "summary()");
    await expectError(() => running.toCsv(), "draws-not-kept");
  });
});

test("a callback's run lets timers fire, so it can be aborted", async () => {
  const target = { dimension: 1, logDensity: (x: Float64Array) => -(x[0] ** 2) };
  const running = sample({ ...endless, target, field: 0, signal: AbortSignal.timeout(30) });
  await expect(running).rejects.toHaveProperty("name", "TimeoutError");
});

test("without draws, memory does not grow with the length of the run", async () => {
  const engine = await loadEngine();
  const options = { ...endless, target: "gaussian", stepSize: 1, steps: 1, workers: 0 } as const;
  await sample({ ...options, draws: 20_000 });
  const [wasm, buffers] = [engine.memorySize(), process.memoryUsage().arrayBuffers];
  const fit = await sample({ ...options, draws: 500_000 });
  expect(engine.memorySize()).toBe(wasm);
  // Keeping one coordinate alone would take 32 MB.
  expect(process.memoryUsage().arrayBuffers - buffers).toBeLessThan(4e6);
  for (const { mean, mcseMean } of fit.summary()) {
    expectEstimate({ mean, standardError: mcseMean }, 0, 0.002);
  }
});

test.each([
  ["a run", `sample({ ...${JSON.stringify(endless)}, draws: 100, workers: 2 })`, "2"],
  [
    "an abort",
    `sample({ ...${JSON.stringify(endless)}, workers: 2, signal, onProgress: () => stop.abort() })`,
    "AbortError",
  ],
])("Node exits by itself after %s with workers", async (_, call, printed) => {
  const contents = `import { sample } from "./index.ts";
    const stop = new AbortController(), { signal } = stop;
    console.log(await ${call}.then((fit) => String(fit.settings.workers), (error) => error.name));`;
  const resolveDir = fileURLToPath(new URL("../../web/api", import.meta.url));
  const stdin = { contents, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const exit = promisify(execFile)(process.execPath, ["--input-type=module"], { timeout: 30_000 });
  exit.child.stdin?.end(outputFiles[0].text);
  expect(await exit).toEqual({ stdout: `${printed}\n`, stderr: "" });
});

test("Deno is asked for module workers, the only kind that it has", async () => {
  const kinds: unknown[] = [];
  vi.stubGlobal("Deno", {});
  vi.stubGlobal("Worker", function refuse(_url: string, { type }: WorkerOptions) {
    kinds.push(type);
    throw new Error("Not started");
  });
  await sample({ target: "banana", draws: 10, workers: 1 }).finally(vi.unstubAllGlobals);
  expect(kinds).toEqual(["module"]);
});
