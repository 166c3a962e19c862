// Shares a run's chains among workers, or runs them here in slices.
import { type Batch, type Job, type JobListener, type JobResult, runJob } from "../engine/job.js";
import { EngineWorker } from "../engine/worker.js";
import type { OpenTarget } from "./open-target.js";
import type { Progress } from "./types.js";

/** Four chains share the vector lanes and cost no more than one, unless rows of data fill those. */
const GROUP = 4;
const BLOCK = 16;

/** A run is timed for this long, and moves to workers if this much more of it is left. */
const TRIAL_MS = 60;
const WORTH_WORKERS_MS = 600;
const PROGRESS_MS = 50;

export interface RunControl {
  /** Left out, it depends on the length of the run. */
  workers: number | undefined;
  signal: AbortSignal | undefined;
  onProgress: ((progress: Progress) => void) | undefined;
  onBatch(batch: Batch): void;
}

/** Once refused, workers are not asked for again: each refusal is an error in the console. */
let workersRefused = false;

function split(run: Job, workers: number, group = GROUP): Job[] {
  const { chains, init } = run.sampler;
  const size = Math.min(BLOCK, group * Math.ceil(chains / group / workers));
  return Array.from({ length: Math.ceil(chains / size) }, (_, index) => {
    const firstChain = index * size;
    const count = Math.min(size, chains - firstChain);
    const rows = [firstChain * run.dimension, (firstChain + count) * run.dimension];
    const own = init?.length === run.dimension ? init : init?.slice(...rows);
    return { ...run, sampler: { ...run.sampler, firstChain, chains: count, init: own } };
  });
}

function coreCount(): number {
  type Os = { availableParallelism(): number };
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): Os } };
  const cores = globalThis.navigator?.hardwareConcurrency;
  return Math.min(16, cores ?? process?.getBuiltinModule?.("node:os").availableParallelism() ?? 1);
}

class Run {
  readonly #target: OpenTarget;
  readonly #whole: Job;
  readonly #control: RunControl;
  readonly #perChain: number;
  readonly #total: number;
  #shown = 0;
  #shownAt = 0;

  constructor(target: OpenTarget, whole: Job, control: RunControl) {
    this.#target = target;
    this.#whole = whole;
    this.#control = control;
    this.#perChain = whole.sampler.warmup + whole.draws * whole.sampler.thin;
    this.#total = this.#perChain * whole.sampler.chains;
  }

  /** `watch` sees the finished share after each slice, and stops the run by throwing. */
  async here(watch?: (fraction: number) => void): Promise<JobResult[]> {
    const { engine, handle } = this.#target;
    const results: JobResult[] = [];
    for (const job of split(this.#whole, 1)) {
      const onSlice = (transitions: number): void => {
        const done = job.sampler.firstChain * this.#perChain + transitions;
        this.report(done);
        watch?.(done / this.#total);
      };
      results.push(await runJob(engine, handle, job, { onBatch: this.#control.onBatch, onSlice }));
    }
    return results;
  }

  /** Nothing if no worker starts. */
  async inWorkers(count: number): Promise<Outcome | undefined> {
    const { signal, onBatch } = this.#control;
    const jobs = split(
      this.#whole,
      count,
      (this.#target.spec.data as unknown[] | undefined)?.length ? 1 : GROUP,
    );
    const workers = jobs.slice(0, count).map(() => new EngineWorker());
    const stopAll = (): void => {
      for (const worker of workers) worker.stop(signal?.reason);
    };
    const results: JobResult[] = [];
    let [next, done, started] = [0, 0, 0];

    const work = async (worker: EngineWorker): Promise<void> => {
      if (!(await worker.start(this.#target.spec))) return;
      started++;
      for (let index = next++; index < jobs.length; index = next++) {
        const job = jobs[index] as Job;
        let counted = 0;
        const onSlice: JobListener["onSlice"] = (transitions) => {
          done += transitions - counted;
          counted = transitions;
          this.report(done);
        };
        results[index] = await worker.run(job, { onBatch, onSlice });
        onSlice(job.sampler.chains * this.#perChain);
      }
    };
    signal?.addEventListener("abort", stopAll);
    try {
      await Promise.all(workers.map(work));
    } finally {
      signal?.removeEventListener("abort", stopAll);
      stopAll();
    }
    signal?.throwIfAborted();
    workersRefused = started === 0;
    return workersRefused ? undefined : { results, workers: started };
  }

  report(done: number): void {
    const { signal, onProgress } = this.#control;
    signal?.throwIfAborted();
    const total = this.#total;
    const due = done === total || performance.now() - this.#shownAt >= PROGRESS_MS;
    if (!due || done <= this.#shown) return;
    [this.#shown, this.#shownAt] = [done, performance.now()];
    onProgress?.({ done, total, fraction: done / total });
  }
}

export interface Outcome {
  /** In the order of the chains. */
  results: JobResult[];
  /** How many workers did the run. */
  workers: number;
}

export async function runChains(
  target: OpenTarget,
  whole: Job,
  control: RunControl,
): Promise<Outcome> {
  const run = new Run(target, whole, control);
  // A function cannot be sent to a worker.
  let workers = workersRefused || target.hasCallbacks ? 0 : control.workers;
  if (workers === undefined) {
    // Draws do not depend on where they are made, so a long run can simply begin again.
    const tooLong = new Error();
    const began = performance.now();
    try {
      const results = await run.here((fraction) => {
        const spent = performance.now() - began;
        const left = (spent * (1 - fraction)) / fraction;
        if (spent > TRIAL_MS && left > Math.max(WORTH_WORKERS_MS, 4 * spent)) throw tooLong;
      });
      return { results, workers: 0 };
    } catch (error) {
      if (error !== tooLong) throw error;
      workers = coreCount();
    }
  }
  const outcome = workers > 0 ? await run.inWorkers(workers) : undefined;
  return outcome ?? { results: await run.here(), workers: 0 };
}
