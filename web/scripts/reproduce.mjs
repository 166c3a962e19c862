// `npm run reproduce [-- ids] [--paper]`: reruns the paper's experiments and prints their tables.

import { pathToFileURL } from "node:url";
import { runScript, selectByName } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, writeIfChanged } from "../../wasm/toolchain/files.mjs";
import { bundle } from "./bundle.mjs";
import { build } from "./parts.mjs";

const PAPER_FLAG = "--paper";
const SEED = 1;

/** Bundles the API and the experiments, and imports them. */
async function load() {
  const [[file, contents]] = await bundle({
    stdin: {
      contents: 'export * as api from "./api/index.ts"; export * from "./experiments/index.ts";',
      resolveDir: fromRoot("web"),
    },
    outfile: "build/reproduce/experiments.mjs",
    format: "esm",
  });
  writeIfChanged(file, contents);
  return import(pathToFileURL(file).href);
}

/** Processor time of all threads, which other programs on the machine hardly change. */
function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * Progress goes to stderr: one line rewritten in a terminal, and a line for each tenth in a log.
 * @param {string} id
 */
function progressOf(id) {
  const { isTTY } = process.stderr;
  const stride = isTTY ? 1 : 10;
  let shown = 0;
  return (/** @type {number} */ fraction) => {
    const percent = stride * Math.floor((100 * fraction) / stride);
    if (percent <= shown) return;
    shown = percent;
    process.stderr.write(`${id} ${percent}%${isTTY ? "\r" : "\n"}`);
  };
}

await runScript(async (args) => {
  // Without a `--` before it, npm keeps the flag and passes it on in the environment.
  const size = args.includes(PAPER_FLAG) || process.env.npm_config_paper ? "paper" : "quick";
  await build(["engine"]);
  const { api, experiments, toMarkdown } = await load();
  const byId = Object.fromEntries(
    experiments.map((/** @type {{ id: string }} */ each) => [each.id, each]),
  );
  const ids = args.filter((arg) => arg !== PAPER_FLAG);
  for (const [id, experiment] of selectByName(byId, ids)) {
    console.error(
      `${id}: ${experiment.sizes[size]}; about ${Math.ceil(experiment.work(size))} s on one core`,
    );
    const began = processorSeconds();
    const options = { size, seed: SEED, clock: processorSeconds, onProgress: progressOf(id) };
    const report = await experiment.run(api, options);
    console.error(`${id} took ${(processorSeconds() - began).toFixed(1)} s of processor time`);
    console.log(`\n${toMarkdown(experiment.title, report)}\n`);
  }
});
