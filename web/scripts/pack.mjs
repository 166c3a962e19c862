// Builds what the package ships. npm runs this before it packs, and with --if-dependency as
// `prepare`, the only script that it runs to build a dependency from git.

import fs from "node:fs";
import { runScript } from "../../wasm/toolchain/commands.mjs";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { build } from "./parts.mjs";

/** `prepare` also follows an install in the checkout itself, which must build nothing. */
function isForAnotherProject() {
  const project = process.env.npm_config_local_prefix;
  return project !== undefined && fs.realpathSync(project) !== fromRoot();
}

await runScript(async (flags) => {
  if (flags.includes("--if-dependency") && !isForAnotherProject()) return;
  // Nobody expects an npm install to change the system.
  await build(["engine", "library"], { mayUseApt: false });
});
