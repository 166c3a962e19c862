// The CMake builds, each in its own folder under build/.
import os from "node:os";
import { findProgram, run } from "./commands.mjs";
import { fromRoot } from "./files.mjs";
import { withLock } from "./lock.mjs";

const configureCommands = {
  native: ["cmake", "-DMHMC_BUILD_TESTS=ON"],
  sanitize: ["cmake", "-DMHMC_BUILD_TESTS=ON", "-DMHMC_SANITIZE=ON"],
  wasm: ["emcmake", "cmake"],
};

/** @typedef {keyof typeof configureCommands} BuildName */

function environment() {
  return {
    // Debian's Emscripten looks for acorn where only Debian's own Node would find it.
    NODE_PATH: fromRoot("node_modules"),
    CMAKE_EXPORT_COMPILE_COMMANDS: "ON",
    CMAKE_BUILD_PARALLEL_LEVEL:
      process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? String(os.availableParallelism()),
    // Unlike -G, this yields to the generator of a folder that was configured by hand.
    CMAKE_GENERATOR: findProgram("ninja") ? "Ninja" : "Unix Makefiles",
  };
}

/**
 * Runs CMake, showing its output only if it fails.
 * @param {string[]} args
 */
export const cmake = (...args) => run("cmake", args, { env: environment(), quiet: true });

/** @param {BuildName} name */
async function configure(name) {
  const folder = fromRoot("build", name);
  const [program, ...args] = configureCommands[name];
  await run(program, [...args, "-S", ".", "-B", folder], { env: environment(), quiet: true });
  return folder;
}

/**
 * Configures a build without compiling, and returns its folder.
 * @param {BuildName} name
 */
export const configureBuild = (name) => withLock(name, () => configure(name));

/**
 * Brings a build up to date, then hands its folder to `use` while no other command can change it.
 * @template Result
 * @param {BuildName} name
 * @param {(folder: string) => Promise<Result>} use
 */
export function withBuild(name, use) {
  return withLock(name, async () => {
    const folder = await configure(name);
    await run("cmake", ["--build", folder], { env: environment() });
    return use(folder);
  });
}
