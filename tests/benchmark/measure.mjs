// Times the one case that is named, and prints both sides' leapfrog steps a second as JSON.
// A process of its own keeps one workload's JIT feedback from slowing the next one's baseline.
import { cases } from "./cases.mjs";

// A shared machine has slow spells of a few seconds, which the rounds must outlast.
const LEAST_ROUNDS = 5;
const LEAST_MILLISECONDS = 6000;

async function stepsPerSecond(work) {
  const began = performance.now();
  const done = await work();
  const { steps = done, seconds = (performance.now() - began) / 1000 } = done;
  return steps / seconds;
}

const { subject, reference } = cases.find(({ name }) => name === process.argv[2]);
const best = { subject: 0, reference: 0 };
// Taking turns exposes both sides to the same background load; the best round discards warm-up.
for (let round = 0; round < LEAST_ROUNDS || performance.now() < LEAST_MILLISECONDS; round++) {
  best.reference = Math.max(best.reference, await stepsPerSecond(reference));
  best.subject = Math.max(best.subject, await stepsPerSecond(subject));
}
console.log(JSON.stringify(best));
