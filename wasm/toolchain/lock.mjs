// Keeps two commands from working in one build folder at once.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fromRoot } from "./files.mjs";

/** @param {unknown} error */
const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

/** @param {string} lock */
function tryToTake(lock) {
  try {
    // A link is made with its content, the owner's process id, in one atomic step.
    fs.symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    return false;
  }
}

/** @param {string} lock */
function removeIfAbandoned(lock) {
  try {
    process.kill(Number(fs.readlinkSync(lock)), 0); // Signal 0 only asks whether it is alive.
  } catch (error) {
    if (codeOf(error) === "ESRCH") fs.rmSync(lock, { force: true });
  }
}

/**
 * @template Result
 * @param {string} name
 * @param {() => Promise<Result>} work
 */
export async function withLock(name, work) {
  fs.mkdirSync(fromRoot("build"), { recursive: true });
  const lock = fromRoot("build", `${name}.lock`);
  for (let tries = 0; !tryToTake(lock); tries++) {
    if (tries === 1) console.log(`Waiting for the command that holds build/${name}.lock`);
    removeIfAbandoned(lock);
    await sleep(200);
  }
  try {
    return await work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
