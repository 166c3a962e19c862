// Builds what the package ships. npm runs this before it packs, and with --if-dependency after an
// install in the repository, which is how it prepares its clone of a dependency from git. That hook
// is `postprepare`, since npm 11 warns everyone who installs a package that has a `prepare`.

import { runScript } from "../../wasm/toolchain/commands.mjs";
import { build } from "./parts.mjs";

/** npm sets this only in such a clone. An install in the checkout itself must build nothing. */
const isDependency = process.env._PACOTE_NO_PREPARE_ !== undefined;

await runScript(async (flags) => {
  if (flags.includes("--if-dependency") && !isDependency) return;
  // Nobody expects an npm install to change the system.
  await build(["engine", "library"], { mayUseApt: false });
});
