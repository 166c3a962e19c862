// The parts of the product. The library and the site both bundle the engine.
import { selectByName } from "../../wasm/toolchain/commands.mjs";
import { compileEngine, writeText } from "../../wasm/toolchain/engine.mjs";
import { needs } from "../../wasm/toolchain/requirements.mjs";
import { setUp } from "../../wasm/toolchain/setup.mjs";
import { bundle } from "./bundle.mjs";
import { buildLibrary } from "./library.mjs";
import { buildSite } from "./site.mjs";

/** The workers' program is packed as a string, so that it needs no file of its own. */
async function buildEngine() {
  await compileEngine();
  const [[, source]] = await bundle({
    entryPoints: ["web/engine/worker-main.ts"],
    outfile: "worker.js",
    format: "iife",
    minify: true,
  });
  writeText("worker", "workerProgram", Buffer.from(source).toString());
}

const parts = { engine: buildEngine, library: buildLibrary, site: buildSite };

/** @type {Record<string, Promise<void>>} */
const builds = {};

/**
 * Sets up and builds the named parts, or all of them, each at most once in a process.
 * @param {string[]} names
 * @param {{ mayUseApt?: boolean }} [options]
 */
export async function build(names, options) {
  for (const [name, buildPart] of selectByName(parts, names)) {
    builds[name] ??= setUp(name === "engine" ? needs.engine : [], options).then(buildPart);
    await builds[name];
  }
}
