// The CMake builds, each in its own folder under build/.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { findProgram, run } from "./commands.mjs";
import { fromRoot } from "./files.mjs";
import { withLock } from "./lock.mjs";

// CXXFLAGS and LDFLAGS, as a conda environment sets them, are for the host's compiler.
const emscripten = ["emcmake", "cmake", "-DCMAKE_CXX_FLAGS=", "-DCMAKE_EXE_LINKER_FLAGS="];

const configureCommands = {
  native: ["cmake", "-DMHMC_BUILD_TESTS=ON"],
  sanitize: ["cmake", "-DMHMC_BUILD_TESTS=ON", "-DMHMC_SANITIZE=ON"],
  wasm: emscripten,
  // Never compiled: clang-tidy and editors read their commands, and need one for each source.
  lint: ["cmake", "-DMHMC_BUILD_TESTS=ON", "-DMHMC_UNITY=OFF"],
  "lint-wasm": [...emscripten, "-DMHMC_UNITY=OFF"],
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

/**
 * What CMake looks up once and then caches: the compiler, and where the libraries are.
 * @param {BuildName} name
 */
function describeTools(name) {
  const { CXX = "", CMAKE_PREFIX_PATH = "" } = process.env;
  const isWasm = configureCommands[name][0] === "emcmake";
  const found = isWasm ? findProgram("emcmake") : findProgram(CXX || "c++", "g++");
  const file = found ? fs.realpathSync(found) : "";
  // An upgrade, or emsdk, puts another version at the same path.
  const compiler = [file, file && fs.statSync(file).mtimeMs, isWasm ? "" : CXX];
  return [...compiler, CMAKE_PREFIX_PATH].join("\n");
}

/**
 * Empties a build's folder if it was configured with other tools than are now at hand.
 * @param {BuildName} name
 * @param {string} folder
 */
export function discardStaleBuild(name, folder) {
  const record = path.join(folder, "tools.txt");
  const tools = describeTools(name);
  if (fs.existsSync(record) && fs.readFileSync(record, "utf8") !== tools) {
    console.log(`The compiler or the libraries have changed: starting build/${name} afresh`);
    fs.rmSync(folder, { recursive: true });
  }
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(record, tools);
}

/** @param {BuildName} name */
async function configure(name) {
  const folder = fromRoot("build", name);
  discardStaleBuild(name, folder);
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
