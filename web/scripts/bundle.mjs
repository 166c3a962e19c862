// Runs esbuild with the settings that the library and the site share.
import fs from "node:fs";
import { ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { root } from "../../wasm/toolchain/files.mjs";
import { applyPatch } from "../../wasm/toolchain/patches.mjs";

/**
 * Patches whichever file a package's name resolves to, so that a renamed file cannot escape.
 * @param {string} packageName
 * @param {import("../../wasm/toolchain/patches.mjs").PatchName} patch
 * @returns {import("esbuild").Plugin}
 */
const patched = (packageName, patch) => ({
  name: patch,
  setup(build) {
    const filter = new RegExp(`/node_modules/${packageName}/.*js$`);
    build.onLoad({ filter }, ({ path }) => ({
      contents: applyPatch(patch, fs.readFileSync(path, "utf8")),
    }));
  },
});

/**
 * Bundles in memory.
 * @param {import("esbuild").BuildOptions} options
 * @returns {Promise<Map<string, string | Uint8Array>>} Contents by absolute path.
 */
export async function bundle(options) {
  const esbuild = await import("esbuild");
  const { outputFiles } = await esbuild
    .build({
      absWorkingDir: root,
      bundle: true,
      target: "es2022",
      logLevel: "warning",
      ...options,
      plugins: [patched("uplot", "uPlotInEnglish")],
      write: false,
    })
    .catch((error) => {
      throw new ToolchainError(error.message);
    });
  return new Map(outputFiles.map(({ path, contents }) => [path, contents]));
}
