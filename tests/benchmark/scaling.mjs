// Prints how time and memory grow at ten times the usual size, and the time of a large summary.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { sample } from "../../dist/index.js";

const usual = { draws: 2000, chains: 16, dimension: 50 };

/** A field of rank 2 that touches every coordinate, and a diagonal mass. */
function optionsOf({ draws, chains, dimension }) {
  const planes = Array.from({ length: dimension - 1 }, (_, i) => [0, i + 1, dimension ** -0.5]);
  const mass = Array.from({ length: dimension }, (_, i) => 1 + (i % 3));
  const target = { name: "gaussian", dimension };
  return { target, field: { planes }, mass, stepSize: 0.1, steps: 50, draws, chains };
}

async function measure(size) {
  const run = (options) => sample({ ...optionsOf(options), seed: 1, workers: 0 });
  await run({ ...usual, draws: 100 });
  const [memory, began] = [process.memoryUsage.rss(), performance.now()];
  await run(size);
  const seconds = (performance.now() - began) / 1000;
  return { seconds, megabytes: (process.memoryUsage.rss() - memory) / 1e6 };
}

/** Each size gets a process of its own, so that no memory is left over from another. */
const inProcess = (size) =>
  JSON.parse(
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), JSON.stringify(size)]),
  );

if (process.argv[2]) {
  console.log(JSON.stringify(await measure(JSON.parse(process.argv[2]))));
} else {
  const base = inProcess(usual);
  console.log(`scaling from ${base.seconds.toFixed(2)} s and ${base.megabytes.toFixed(0)} MB:`);
  for (const [key, value] of Object.entries(usual)) {
    const { seconds, megabytes } = inProcess({ ...usual, [key]: 10 * value });
    const [time, memory] = [seconds / base.seconds, megabytes / base.megabytes];
    console.log(`  10 × ${key}: ${time.toFixed(1)} × time, ${memory.toFixed(1)} × memory`);
  }
  const fit = await sample({ target: "banana", stepSize: 0.4, steps: 50, draws: 250_000, seed: 1 });
  const began = performance.now();
  const { length } = fit.summary();
  const each = (performance.now() - began) / 1000 / length;
  console.log(`summary() of a million draws: ${each.toFixed(2)} s a coordinate`);
}
