// Runs clang-tidy on every C++ source, in parallel, skipping those that passed as they now stand.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { configureBuild } from "../../wasm/toolchain/cmake.mjs";
import { attempt, run, ToolchainError } from "../../wasm/toolchain/commands.mjs";
import {
  fromRoot,
  listCppFiles,
  readJson,
  root,
  writeIfChanged,
} from "../../wasm/toolchain/files.mjs";

/** @typedef {{ file: string, command: string, args: string[] }} Job */

/**
 * @param {string} folder A configured build.
 * @param {string[]} extraFlags
 * @returns {Job[]}
 */
function jobsOfBuild(folder, extraFlags) {
  /** @type {{ file: string, command: string }[]} */
  const entries = readJson(path.join(folder, "compile_commands.json"));
  const flags = ["-Wno-unknown-warning-option", "-Wno-unused-command-line-argument", ...extraFlags];
  const args = ["--quiet", "-p", folder, ...flags.map((flag) => `--extra-arg=${flag}`)];
  return entries.map(({ file, command }) => ({ file, command, args }));
}

async function listJobs() {
  const native = jobsOfBuild(await configureBuild("native"), []);
  const emscriptenFlags = await run("em++", ["--cflags"], { quiet: true });
  const wasm = jobsOfBuild(await configureBuild("wasm"), emscriptenFlags.trim().split(/\s+/));
  const sources = listCppFiles().filter((file) => file.endsWith(".cpp"));
  return sources.map((file) => {
    const job = [...native, ...wasm].find((candidate) => candidate.file === file);
    // For a source in neither build, clang-tidy borrows the flags of the nearest one that is.
    return job ?? { ...native[0], file };
  });
}

/**
 * The text of a source and of the project's headers that it includes, at any depth.
 * @param {string} source
 * @param {string[]} projectFiles
 */
function textWithHeaders(source, projectFiles) {
  const reached = new Set([source]);
  let text = "";
  for (const file of reached) {
    const contents = fs.readFileSync(file, "utf8");
    text += contents;
    // Matching by name alone may take in a namesake, which costs a rerun and never misses one.
    for (const [, name] of contents.matchAll(/#\s*include\s*["<](?:.*\/)?(.+?)[">]/g)) {
      for (const other of projectFiles) if (path.basename(other) === name) reached.add(other);
    }
  }
  return text;
}

export async function runClangTidy() {
  const projectFiles = listCppFiles();
  const version = await run("clang-tidy", ["--version"], { quiet: true });
  const settings = fs.readFileSync(fromRoot(".clang-tidy"), "utf8");
  /** @type {string[]} */
  const failures = [];

  /** @param {Job} job */
  async function check(job) {
    const name = path.relative(root, job.file);
    const inputs = [version, settings, job, textWithHeaders(job.file, projectFiles)];
    const hash = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
    const lastPass = fromRoot("build/tidy", `${name}.passed`);
    if (fs.existsSync(lastPass) && fs.readFileSync(lastPass, "utf8") === hash) return;
    console.log(name);
    const { ok, output } = await attempt("clang-tidy", [...job.args, job.file], { quiet: true });
    if (ok) return writeIfChanged(lastPass, hash);
    failures.push(name);
    console.error(output);
  }

  const queue = (await listJobs()).values();
  const drainQueue = async () => {
    for (const job of queue) await check(job);
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, drainQueue));
  if (failures.length > 0) throw new ToolchainError(`clang-tidy failed: ${failures.join(", ")}`);
}
