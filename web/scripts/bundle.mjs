// Runs esbuild with the settings that the library and the site share.
import { ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { root } from "../../wasm/toolchain/files.mjs";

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
      write: false,
    })
    .catch((error) => {
      throw new ToolchainError(error.message);
    });
  return new Map(outputFiles.map(({ path, contents }) => [path, contents]));
}
