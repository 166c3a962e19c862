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
/** @typedef {Job & { record: string, hash: string }} Pending */

/** As many as CMake compiles together outside the core, so their private names are known to differ. */
const BATCH_SIZE = 20;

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
  const native = jobsOfBuild(await configureBuild("lint"), []);
  const emscriptenFlags = await run("em++", ["--cflags"], { quiet: true });
  const wasm = jobsOfBuild(await configureBuild("lint-wasm"), emscriptenFlags.trim().split(/\s+/));
  const sources = listCppFiles().filter((file) => file.endsWith(".cpp"));
  return sources.map((file) => {
    const [nearest] = file.startsWith(fromRoot("wasm")) ? wasm : native;
    // For a source with no command of its own, clang-tidy borrows the flags of the nearest one.
    return native.find((job) => job.file === file) ?? { ...nearest, file };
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

/**
 * The line of core/units.txt that names a source's folder, if there is one.
 * @param {string} source
 */
function unitOf(source) {
  const units = fs.readFileSync(fromRoot("core/units.txt"), "utf8").split("\n");
  return units.find((unit) => unit.split(" ").includes(path.basename(path.dirname(source))));
}

/** The sources that have not passed as they now stand, in batches that share a unit or a folder. */
async function listBatches() {
  const projectFiles = listCppFiles();
  const version = await run("clang-tidy", ["--version"], { quiet: true });
  const settings = fs.readFileSync(fromRoot(".clang-tidy"), "utf8");
  /** @type {Pending[][]} */
  const batches = [];
  for (const job of await listJobs()) {
    const inputs = [version, settings, job, textWithHeaders(job.file, projectFiles)];
    const hash = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
    const record = fromRoot("build/tidy", path.relative(root, job.file));
    const passed = `${record}.passed`;
    if (fs.existsSync(passed) && fs.readFileSync(passed, "utf8") === hash) continue;
    const unit = unitOf(job.file);
    const open = batches.find((batch) =>
      unit
        ? unitOf(batch[0].file) === unit
        : batch.length < BATCH_SIZE && path.dirname(batch[0].file) === path.dirname(job.file),
    );
    if (open) open.push({ ...job, record, hash });
    else batches.push([{ ...job, record, hash }]);
  }
  return batches.sort((a, b) => b.length - a.length);
}

/**
 * Most of clang-tidy's time goes on library headers, so a batch is read as one text, in the place
 * of its first source. One that fails, be it only by a clash of private names, is halved.
 * @param {Pending[]} batch
 * @returns {Promise<string[]>} The sources that fail by themselves.
 */
async function check(batch) {
  const [{ file, args, record }] = batch;
  const names = batch.map((job) => path.relative(root, job.file));
  console.log(names.join(" "));
  writeIfChanged(`${record}.text`, batch.map((job) => fs.readFileSync(job.file, "utf8")).join(""));
  const roots = [{ type: "file", name: file, "external-contents": `${record}.text` }];
  const overlay = `${record}.overlay`;
  writeIfChanged(overlay, JSON.stringify({ version: 0, "use-external-names": false, roots }));
  const all = [...args, `--vfsoverlay=${overlay}`, file];
  const { ok, output } = await attempt("clang-tidy", all, { quiet: true });
  if (ok) {
    for (const job of batch) writeIfChanged(`${job.record}.passed`, job.hash);
    return [];
  }
  if (batch.length === 1) {
    console.error(output);
    return names;
  }
  const half = batch.length >> 1;
  return [...(await check(batch.slice(0, half))), ...(await check(batch.slice(half)))];
}

export async function runClangTidy() {
  const queue = (await listBatches()).values();
  /** @type {string[]} */
  const failures = [];
  const drainQueue = async () => {
    for (const batch of queue) failures.push(...(await check(batch)));
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, drainQueue));
  if (failures.length > 0) throw new ToolchainError(`clang-tidy failed: ${failures.join(", ")}`);
}
