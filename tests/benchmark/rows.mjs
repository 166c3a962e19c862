// Processor time and peak memory of a logistic regression against its rows, each size in its own process.
// node tests/benchmark/rows.mjs [ROWS...]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, sample } from "../../dist/index.js";

const priors = "a ~ normal(0, 10); b ~ normal(0, 10)";
const formula = `y ~ bernoulli_logit(a + b*x); ${priors}`;
/** Its rows are summed once, as it compiles. */
const line = `y ~ normal(a + b*x, sigma); sigma ~ exponential(1); ${priors}`;

/** @param {() => Promise<unknown>} work */
async function seconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** @param {number} rows */
async function measure(rows) {
  const x = Float64Array.from({ length: rows }, (_, i) => Math.sin(i));
  const y = x.map((value, i) => Number(value > Math.sin(i * i)));
  const run = { seed: 1, workers: 0 };
  await sample({ target: { formula, data: { x: x.slice(0, 1000), y: y.slice(0, 1000) } }, ...run });
  const before = process.resourceUsage().maxRSS;
  const target = { formula, data: { x, y } };
  const columns = await seconds(() => describe(target));
  const steps = 2e8 / rows;
  const flight = { init: [0, 2], stepSize: 1e-5, steps, chains: 1, draws: 1 };
  const gradient = ((await seconds(() => sample({ target, ...run, ...flight }))) - columns) / steps;
  const megabytes = (process.resourceUsage().maxRSS - before) / 1e3;
  const lines = Array.from(x, (value, i) => `${value.toFixed(5)},${y[i]}\n`);
  const data = `x,y\n${lines.join("")}`;
  const csv = await seconds(() => describe({ formula, data }));
  const whole = await seconds(() => sample({ target, ...run }));
  const linear = await seconds(() => sample({ target: { ...target, formula: line }, ...run }));
  const figures = {
    "columns, s": columns,
    "CSV, s": csv,
    "gradient, ms": 1e3 * gradient,
    "default run, s": whole,
    MB: megabytes,
    "default run of a line, s": linear,
  };
  const rounded = Object.entries(figures).map(([name, value]) => [name, +value.toPrecision(2)]);
  return { rows, ...Object.fromEntries(rounded) };
}

const sizes = process.argv.slice(2);
if (sizes.length === 1) {
  console.log(JSON.stringify(await measure(Number(sizes[0]))));
} else {
  const script = fileURLToPath(import.meta.url);
  console.table(
    (sizes.length > 0 ? sizes : ["1e4", "1e5", "1e6"]).map((size) =>
      JSON.parse(execFileSync(process.execPath, [script, size], { encoding: "utf8" })),
    ),
  );
}
