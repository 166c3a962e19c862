// Builds what the package ships: the ES modules and their declarations, and the embed script.
import fs from "node:fs";
import { npmProgram, run } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, writeIfChanged } from "../../wasm/toolchain/files.mjs";
import { bundle } from "./bundle.mjs";

// Minifiers keep a comment that opens like this, so the notice follows the code into applications.
export const licenceBanner =
  "/*! magnetic-hmc, MIT. Includes Eigen (MPL-2.0, source at https://eigen.tuxfamily.org) and " +
  "other works: see docs/third-party-notices.md in the npm package. */";

export const SCRIPT = "magnetic-hmc.js";

/** @type {import("esbuild").Plugin} */
const ownGlueText = {
  name: "own-glue-text",
  setup(build) {
    const path = fromRoot("web/engine/own-glue-text.ts");
    build.onResolve({ filter: /^\.\/glue-text\.js$/ }, () => ({ path }));
  },
};

/**
 * A page in another encoding would misread the rest. esbuild escapes strings, but not patterns.
 * @param {string | Uint8Array} code
 */
const asAscii = (code) =>
  Buffer.from(code)
    .toString()
    .replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );

/** Writes the classic script and the iframe page that loads it, and returns the script. */
export async function buildScript() {
  const [[file, code]] = await bundle({
    entryPoints: ["web/element/script.ts"],
    outfile: `dist/${SCRIPT}`,
    format: "iife",
    minify: true,
    plugins: [ownGlueText],
    banner: { js: licenceBanner },
  });
  const contents = asAscii(code);
  writeIfChanged(file, contents);
  writeIfChanged(fromRoot("dist/embed.html"), fs.readFileSync(fromRoot("web/site/embed.html")));
  return contents;
}

export async function buildLibrary() {
  const outputs = await bundle({
    entryPoints: { index: "web/api/index.ts", element: "web/element/index.ts" },
    outdir: "dist",
    format: "esm",
    // What both entry points use, the engine above all, is in one file.
    splitting: true,
    chunkNames: "shared",
    banner: { js: licenceBanner },
  });
  for (const [file, contents] of outputs) writeIfChanged(file, asAscii(contents));
  await buildScript();
  fs.rmSync(fromRoot("dist/types"), { recursive: true, force: true });
  await run(npmProgram("tsc"), ["-p", "web/tsconfig.declarations.json"]);
}
