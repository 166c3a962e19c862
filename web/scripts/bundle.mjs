// Runs esbuild with the settings that the library and the site share.
import fs from "node:fs";
import { ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { root } from "../../wasm/toolchain/files.mjs";

/**
 * d3-dsv's closure ties its row parser to `new Function`, which must not ship. This keeps the parser.
 * @type {import("esbuild").Plugin}
 */
const rowParserOnly = {
  name: "row-parser-only",
  setup(build) {
    build.onLoad({ filter: /d3-dsv\.mjs$/ }, ({ path }) => {
      const source = fs.readFileSync(path, "utf8");
      const parts = [/^var EOL[^;]*;/m, /^ {2}function parseRows.*?^ {2}\}/ms];
      const [constants, parser] = parts.map((part) => part.exec(source)?.[0]);
      if (!constants || !parser) throw new Error("d3-dsv's parseRows was not found.");
      const body = `var DELIMITER = delimiter.charCodeAt(0);\n${parser}\nreturn { parseRows };`;
      return { contents: `${constants}\nexport function dsvFormat(delimiter) {\n${body}\n}` };
    });
  },
};

/**
 * uPlot formats numbers in the reader's language, and throws as it loads if that is "C".
 * @type {import("esbuild").Plugin}
 */
const chartsInEnglish = {
  name: "charts-in-english",
  setup(build) {
    build.onLoad({ filter: /uPlot\.\w+\.js$/ }, ({ path }) => ({
      contents: fs.readFileSync(path, "utf8").replace("nav.language", '"en"'),
    }));
  },
};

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
      plugins: [rowParserOnly, chartsInEnglish, ...(options.plugins ?? [])],
      write: false,
    })
    .catch((error) => {
      throw new ToolchainError(error.message);
    });
  return new Map(outputFiles.map(({ path, contents }) => [path, contents]));
}
