// The stages of `npm test`.

import fs from "node:fs";
import path from "node:path";
import { cmake, withBuild } from "../../wasm/toolchain/cmake.mjs";
import { npmProgram, run } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, listCppFiles } from "../../wasm/toolchain/files.mjs";
import { needs } from "../../wasm/toolchain/requirements.mjs";
import { build } from "../../web/scripts/parts.mjs";
import { runCatch2, runPlaywright, runVitest } from "./suites.mjs";
import { runClangTidy } from "./tidy.mjs";

/**
 * @typedef {object} Stage
 * @property {import("../../wasm/toolchain/requirements.mjs").Requirement[]} requirements
 * @property {() => Promise<import("./suites.mjs").Tally>} run
 */

/**
 * A step that throws if it fails, counted as one test.
 * @param {() => Promise<unknown>} step
 */
const asOneTest = (step) => () => step().then(() => ({ passed: 1, failed: 0 }));

async function checkTypes() {
  await build(["engine"]);
  await run(npmProgram("tsc"), ["-p", "web"]);
  await run(npmProgram("tsc"), ["-p", "tests/scripts"]);
}

/** @param {string} nativeBuild */
async function useInstalledCore(nativeBuild) {
  const scratch = fromRoot("build/install");
  const prefix = path.join(scratch, "prefix");
  const consumer = path.join(scratch, "consumer");
  fs.rmSync(scratch, { recursive: true, force: true });
  await cmake("--install", nativeBuild, "--prefix", prefix);
  await cmake("-S", "tests/install", "-B", consumer, `-DCMAKE_PREFIX_PATH=${prefix}`);
  await cmake("--build", consumer);
  await run(path.join(consumer, "consumer"), []);
}

/**
 * The stages of a lane run in order, and the lanes side by side. All that needs the engine, or a
 * browser, is in the first.
 * @type {Record<string, Stage>[]}
 */
export const lanes = [
  {
    biome: {
      requirements: [],
      run: asOneTest(() => run(npmProgram("biome"), ["check", "--error-on-warnings"])),
    },
    "clang-format": {
      requirements: needs.format,
      run: asOneTest(() => run("clang-format", ["--dry-run", "--Werror", ...listCppFiles()])),
    },
    types: { requirements: needs.engine, run: asOneTest(checkTypes) },
    toolchain: { requirements: [], run: () => runVitest("tests/toolchain") },
    api: {
      requirements: needs.engine,
      run: () => build(["engine", "library"]).then(() => runVitest("tests/api")),
    },
    package: {
      requirements: [...needs.engine, ...needs.browser],
      run: () => runVitest("tests/package"),
    },
    browser: {
      requirements: [...needs.engine, ...needs.browser],
      run: () => build(["engine", "site"]).then(runPlaywright),
    },
    "cross-browser": {
      requirements: [...needs.engine, ...needs.browser, ...needs.firefox, ...needs.webkit],
      run: () => build(["engine", "library", "site"]).then(() => runVitest("tests/cross-browser")),
    },
  },
  {
    native: { requirements: needs.native, run: () => withBuild("native", runCatch2) },
    install: {
      requirements: needs.native,
      run: asOneTest(() => withBuild("native", useInstalledCore)),
    },
    "clang-tidy": {
      requirements: [...needs.tidy, ...needs.native, ...needs.engine],
      run: asOneTest(runClangTidy),
    },
  },
  {
    sanitize: {
      requirements: needs.native,
      run: () => withBuild("sanitize", (folder) => runCatch2(folder, "~[slow]")),
    },
  },
];
