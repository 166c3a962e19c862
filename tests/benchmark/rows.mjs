// Processor time and peak memory of a regression against its rows, each size in its own process.
// node tests/benchmark/rows.mjs [ROWS...]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, sample } from "../../dist/index.js";

const formula = `y ~ normal(a + b*x, sigma)
  a ~ normal(0, 10); b ~ normal(0, 10); sigma ~ exponential(1)`;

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
  const y = x.map((value, i) => 1 + 2 * value + Math.sin(i * i));
  const run = { seed: 1, workers: 0 };
  await sample({ target: { formula, data: { x: x.slice(0, 1000), y: y.slice(0, 1000) } }, ...run });
  const before = process.resourceUsage().maxRSS;
  const target = { formula, data: { x, y } };
  const columns = await seconds(() => describe(target));
  const steps = 1e9 / rows;
  const flight = { init: [1, 2, 0.7], stepSize: 1e-5, steps, chains: 1, draws: 1 };
  const gradient = ((await seconds(() => sample({ target, ...run, ...flight }))) - columns) / steps;
  const megabytes = (process.resourceUsage().maxRSS - before) / 1e3;
  const lines = Array.from(x, (value, i) => `${value.toFixed(5)},${y[i].toFixed(5)}\n`);
  const data = `x,y\n${lines.join("")}`;
  const csv = await seconds(() => describe({ formula, data }));
  const whole = await seconds(() => sample({ target, ...run }));
  const figures = {
    "columns, s": columns,
    "CSV, s": csv,
    "gradient, ms": 1e3 * gradient,
    "default run, s": whole,
    MB: megabytes,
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
