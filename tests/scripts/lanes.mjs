// Runs lanes of stages side by side, so that no core idles while a stage links or waits.
import { fork } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { printError } from "../../wasm/toolchain/commands.mjs";

/** @import { Tally } from "./suites.mjs" */

const CRASHED = { passed: 0, failed: 1 };
const thisFile = fileURLToPath(import.meta.url);

/**
 * @param {string} name
 * @param {string} table
 * @returns {Promise<Tally>}
 */
async function runHere(name, table) {
  try {
    const { lanes } = await import(table);
    return await Object.assign({}, ...lanes)[name].run();
  } catch (error) {
    printError(error);
    return CRASHED;
  }
}

/**
 * Runs a stage in a process of the lowest priority, and keeps what it prints.
 * @param {string} name
 * @param {string} table
 */
async function runBehind(name, table) {
  const child = fork(thisFile, [name, table], { silent: true });
  let [tally, output] = [CRASHED, ""];
  child.on("message", (/** @type {Tally} */ message) => (tally = message));
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text) => (output += text));
  }
  await once(child, "close");
  return { ...tally, output };
}

/**
 * The first lane that has a stage prints as it goes. The others yield to it, so as not to slow a
 * test that waits for a page, and their output is printed between its stages.
 * @param {string[][]} lanes The names of the stages to run.
 * @param {URL} table The module whose `lanes` hold those stages.
 */
export async function runLanes(lanes, table) {
  /** @type {(Tally & { name: string, seconds: number })[]} */
  const results = [];
  /** @param {string[]} lane @param {(name: string) => Promise<Tally>} run */
  async function runLane(lane, run) {
    for (const name of lane) {
      const began = performance.now();
      const { passed, failed } = await run(name);
      results.push({ name, passed, failed, seconds: (performance.now() - began) / 1000 });
    }
  }

  // Whatever prints waits for its turn here.
  let printing = Promise.resolve(CRASHED);
  /** @param {string} name @param {() => Promise<Tally> | Tally} print */
  function inTurn(name, print) {
    printing = printing.then(() => {
      console.log(`\n== ${name} ==`);
      return print();
    });
    return printing;
  }

  const [front = [], ...rest] = lanes.filter((lane) => lane.length > 0);
  await Promise.all([
    runLane(front, (name) => inTurn(name, () => runHere(name, table.href))),
    ...rest.map((lane) =>
      runLane(lane, async (name) => {
        const result = await runBehind(name, table.href);
        inTurn(name, () => {
          process.stdout.write(result.output);
          return result;
        });
        return result;
      }),
    ),
  ]);
  await printing;
  return results;
}

if (process.argv[1] === thisFile) {
  os.setPriority(os.constants.priority.PRIORITY_LOW);
  process.send?.(await runHere(process.argv[2], process.argv[3]));
}
