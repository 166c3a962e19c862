// Milliseconds in Node from a cold import to a first result.
// node tests/benchmark/start-up.mjs [DIST]
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { fromRoot } from "../../wasm/toolchain/files.mjs";

const dist = process.argv[2] ?? fromRoot("dist");
const ROUNDS = 9;

const program = `const began = performance.now();
  const { sample } = await import(${JSON.stringify(pathToFileURL(`${dist}/index.js`))});
  await sample({ target: { formula: "-x^2/2 - y^2/2" }, seed: 1 });
  console.log(performance.now() - began);`;

const times = Array.from({ length: ROUNDS }, () =>
  Number(execFileSync(process.execPath, ["--input-type=module", "-e", program])),
);
const median = times.sort((a, b) => a - b)[ROUNDS >> 1];
console.log(`\nNode, from the import to the result of a default call: ${median.toFixed(0)} ms`);
