// The code that the engine emits for a formula has the interpreter's bits.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { createSampler, describe, type SampleOptions, sample } from "../../web/api/index.ts";
import { loadEngine } from "../../web/engine/load.ts";

const Module = WebAssembly.Module;
afterEach(() => vi.unstubAllGlobals());

/** Counts the modules that load from now on, or refuses them as an old browser might. */
async function watchModules(refuses = false): Promise<{ offered: number; loaded: number }> {
  await loadEngine();
  const counts = { offered: 0, loaded: 0 };
  function Watched(bytes: BufferSource): WebAssembly.Module {
    counts.offered++;
    if (refuses) throw new RangeError("Too large to compile here.");
    const module = new Module(bytes);
    counts.loaded++;
    return module;
  }
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Module: { value: Watched } }));
  return counts;
}

async function expectSameBits(options: SampleOptions): Promise<void> {
  const run = async (): Promise<unknown> => {
    const fit = await sample({ seed: 1, workers: 0, ...options });
    return [fit.names.map((name) => fit.draws(name)), fit.statistics().energyError];
  };
  await watchModules(true);
  const interpreted = await run();
  const counts = await watchModules();
  expect(await run()).toEqual(interpreted);
  expect(counts.loaded).toBeGreaterThan(0);
  expect(counts.loaded).toBe(counts.offered);
}

/** Some have kinks or poles, or are undefined in places, so that paths diverge too. */
const FORMS = [
  ...["A + B", "A - B", "A * B", "-A", "A / (1 + B^2)", "A / B", "abs(A)", "sqrt(max(A, 0))"],
  ...["exp(-A^2)", "log(4 + A)", "sin(A) * cos(B)", "logsumexp(A, B)", "softplus(A)", "A^3"],
  ...["atan2(A, B)", "hypot(A, B)", "(2 + sin(A))^B", "tanh(A)", "lgamma(1 + A^2)", "(A < B)"],
  ...["Phi(A)", "log(Phi(A) - Phi(B))", "log(1 + exp(A) + exp(B))"],
];

function expressions(leaves: string[], depth: number): fc.Arbitrary<string> {
  if (depth === 0) return fc.constantFrom(...leaves);
  const operand = expressions(leaves, depth - 1);
  return fc
    .tuple(fc.constantFrom(...FORMS), operand, operand)
    .map(([form, a, b]) => form.replace(/[AB]/g, (slot) => `(${slot === "A" ? a : b})`));
}

const isFiniteAt = (target: SampleOptions["target"], init: number[]): Promise<boolean> =>
  sample({ target, init, stepSize: 0.1, steps: 1, draws: 1 }).then(
    () => true,
    () => false,
  );

test.each([
  { variables: ["x", "y"], steps: 20, chains: 7, draws: 150 },
  { variables: ["x", "y"], steps: undefined, chains: 4, draws: 700 },
  { variables: ["x", "y", "z"], steps: 20, chains: 16, draws: 70 },
])("random formulas in $variables with steps $steps", async ({ variables, ...length }) => {
  const init = variables.map((_, i) => 0.3 + 0.4 * i);
  const agrees = fc.asyncProperty(expressions([...variables, "1.5"], 3), async (term) => {
    const formula = `tanh(${term}) - (${variables.map((name) => `${name}^2`).join(" + ")})`;
    const target = { formula, variables };
    fc.pre(await isFiniteAt(target, init));
    await expectSameBits({
      target,
      init,
      stepSize: 0.1,
      field: 0.4,
      maxDepth: length.steps ? undefined : 4,
      ...length,
    });
  });
  await fc.assert(agrees, { seed: 1, numRuns: 20 });
});

test("random models, with rows that fill the last group or not", async () => {
  const mean = expressions(["a", "b*x", "x", "u[group]"], 2);
  const likelihood = fc.constantFrom(
    "y ~ normal(m, 1 + a^2)",
    "k ~ bernoulli_logit(m)",
    "k ~ poisson_log(tanh(m))",
    "sum(logsumexp(normal_lpdf(y | m, 1), normal_lpdf(y | b, 2)))",
  );
  const rowCount = fc.constantFrom(7, 64, 513, 1030);
  const agrees = fc.asyncProperty(mean, likelihood, rowCount, async (m, statement, length) => {
    const column = (at: (row: number) => number) => Array.from({ length }, (_, row) => at(row));
    const data = {
      x: column((row) => Math.sin(row + 1)),
      y: column((row) => Math.cos(row * row)),
      k: column((row) => row % 2),
      group: column((row) => (row < 32 ? row >> 4 : row) % 3),
    };
    const priors = "a ~ normal(0, 1); b ~ normal(0, 1); u[group] ~ normal(0, 1)";
    const target = { formula: `m = ${m} + a*x; ${statement}; ${priors}`, data };
    const init = [0.3, 0.7, 0.2, 0.4, 0.6].slice(0, length < 32 ? 3 : 5);
    fc.pre(await isFiniteAt(target, init));
    // A normal likelihood may have no loop over rows, and then needs more draws to be compiled.
    const draws = statement.startsWith("y") ? 420 : Math.ceil(1200 / length) + 2;
    await expectSameBits({ target, init, stepSize: 0.01, steps: 10, chains: 3, draws });
  });
  await fc.assert(agrees, { seed: 1, numRuns: 30 });
});

test("a formula that is used briefly is never compiled, and a refused one is offered once", async () => {
  const target = { formula: "-x^2/2 - y^2/2 - z^2/2" };
  const counts = await watchModules(true);
  await describe(target);
  const sampler = await createSampler({ target, stepSize: 0.1, steps: 50, seed: 1 });
  sampler.run(10);
  expect(counts.offered).toBe(0);
  sampler.run(1000);
  expect(counts.offered).toBe(1);
  sampler.dispose();
});

test("the code of a finished run gives its place in the table to the next", async () => {
  const run = () =>
    sample({ target: { formula: "-x^2 - y^2" }, stepSize: 0.1, steps: 50, draws: 100, workers: 0 });
  await run();
  const grow = vi.spyOn(WebAssembly.Table.prototype, "grow");
  const counts = await watchModules();
  for (let repeat = 0; repeat < 3; repeat++) await run();
  expect(counts.loaded).toBe(3);
  expect(grow).not.toHaveBeenCalled();
  grow.mockRestore();
});
