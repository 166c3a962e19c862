// Finding and running other programs.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fromRoot, root } from "./files.mjs";

/** A failure whose message tells the user enough, so no stack is printed. */
export class ToolchainError extends Error {}

/**
 * @typedef {object} RunOptions
 * @property {Record<string, string>} [env] Added to this process's environment.
 * @property {boolean} [quiet] Collect the output and print none of it.
 */

/**
 * The full path of the first of these programs that is on PATH.
 * @param {string[]} names
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** @param {string} name */
export const npmProgram = (name) => fromRoot("node_modules/.bin", name);

/**
 * Runs a program in the project's root and reports how it ended.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 * @returns {Promise<{ ok: boolean, output: string }>}
 */
export function attempt(program, args, { env, quiet = false } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, {
      cwd: root,
      env: { ...process.env, ...env },
      stdio: ["inherit", "pipe", "pipe"],
    });
    let output = "";
    /** @param {NodeJS.WriteStream} echo */
    const collect = (echo) => (/** @type {string} */ text) => {
      output += text;
      if (!quiet) echo.write(text);
    };
    child.stdout.setEncoding("utf8").on("data", collect(process.stdout));
    child.stderr.setEncoding("utf8").on("data", collect(process.stderr));
    child.on("error", (error) => {
      reject(new ToolchainError(`Could not run ${program}: ${error.message}`));
    });
    child.on("close", (status) => resolve({ ok: status === 0, output }));
  });
}

/**
 * Runs a program that must succeed, and returns its output.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export async function run(program, args, options = {}) {
  const { ok, output } = await attempt(program, args, options);
  if (ok) return output;
  const unseenOutput = options.quiet ? output : "";
  throw new ToolchainError(`${unseenOutput}Failed: ${path.basename(program)} ${args.join(" ")}`);
}

/** @param {unknown} error */
export function printError(error) {
  console.error(error instanceof ToolchainError ? error.message : error);
}

/**
 * Runs a script's body on its command-line arguments; an error becomes exit status 1.
 * @param {(args: string[]) => Promise<void>} body
 */
export async function runScript(body) {
  try {
    await body(process.argv.slice(2));
  } catch (error) {
    printError(error);
    process.exitCode = 1;
  }
}

/**
 * The entries of a table that the user named, in the table's order; all of them if none is named.
 * @template Entry
 * @param {Record<string, Entry>} table
 * @param {string[]} names
 */
export function selectByName(table, names) {
  const unknown = names.find((name) => !Object.hasOwn(table, name));
  if (unknown !== undefined) {
    throw new ToolchainError(`"${unknown}" is not one of: ${Object.keys(table).join(", ")}.`);
  }
  return Object.entries(table).filter(([name]) => names.length === 0 || names.includes(name));
}
