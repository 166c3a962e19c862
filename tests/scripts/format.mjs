// `npm run format [-- paths]`: formats the named files and folders, or the whole project.
import fs from "node:fs";
import path from "node:path";
import { npmProgram, run, runScript, ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { listCppFiles, root } from "../../wasm/toolchain/files.mjs";
import { needs } from "../../wasm/toolchain/requirements.mjs";
import { setUp } from "../../wasm/toolchain/setup.mjs";

/**
 * @param {string} file
 * @param {string} folder
 */
const isWithin = (file, folder) => !path.relative(folder, file).startsWith("..");

await runScript(async (args) => {
  // npm runs scripts in the root, and keeps the folder that the user typed in as INIT_CWD.
  const named = args.map((arg) => path.resolve(process.env.INIT_CWD ?? ".", arg));
  const absent = named.find((file) => !fs.existsSync(file));
  if (absent) throw new ToolchainError(`${absent} does not exist.`);
  const scope = named.length > 0 ? named : [root];
  await setUp(needs.format);

  const cppFiles = listCppFiles().filter((file) => scope.some((start) => isWithin(file, start)));
  if (cppFiles.length > 0) await run("clang-format", ["-i", ...cppFiles]);
  const biomeArgs = ["--write", "--no-errors-on-unmatched", ...scope];
  // Imports are sorted after formatting, as the blank lines that they need depend on its result.
  await run(npmProgram("biome"), ["format", ...biomeArgs]);
  await run(npmProgram("biome"), ["check", "--linter-enabled=false", ...biomeArgs]);
});
