// Builds what the package ships: the ES modules and their declarations, and the embed script.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { npmProgram, run, ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, listFiles, readJson, writeIfChanged } from "../../wasm/toolchain/files.mjs";
import { bundle } from "./bundle.mjs";
import { publicDeclarations } from "./declarations.mjs";

// Minifiers keep a comment that opens like this, so the notice follows the code into applications.
export const licenceBanner =
  "/*! magnetic-hmc, MIT. Includes Eigen (MPL-2.0, source at https://eigen.tuxfamily.org) and " +
  "other works: see docs/third-party-notices.md in the npm package. */";

export const SCRIPT = "magnetic-hmc.js";
export const TARBALL = "magnetic-hmc.tgz";
export const VERSION = readJson(fromRoot("package.json")).version;

/**
 * A page that is not in UTF-8 would misread any other character. esbuild escapes those in strings,
 * but not those in regular expressions.
 * @param {string} code
 */
function requireAscii(code) {
  const at = code.search(/\P{ASCII}/u);
  if (at < 0) return;
  throw new ToolchainError(
    `${SCRIPT} holds "${code[at]}", in ${code.slice(at - 30, at + 30)}. ` +
      "Write it as a \\u escape, or make the regular expression from a string.",
  );
}

/** Writes the classic script and the iframe page that loads it, and returns the script. */
export async function buildScript() {
  const [[file, code]] = await bundle({
    entryPoints: ["web/element/script.ts"],
    outfile: `dist/${SCRIPT}`,
    format: "iife",
    minify: true,
    banner: { js: licenceBanner },
  });
  const contents = Buffer.from(code).toString();
  requireAscii(contents);
  writeIfChanged(file, contents);
  writeIfChanged(fromRoot("dist/embed.html"), fs.readFileSync(fromRoot("web/site/embed.html")));
  return contents;
}

async function buildDeclarations() {
  const [all, shipped] = [fromRoot("build/types"), fromRoot("dist/types")];
  fs.rmSync(all, { recursive: true, force: true });
  await run(npmProgram("tsc"), ["-p", "web/tsconfig.declarations.json"]);
  const files = await publicDeclarations(["api/index.d.ts", "element/index.d.ts"], (file) =>
    fs.readFileSync(path.join(all, file), "utf8"),
  );
  fs.rmSync(shipped, { recursive: true, force: true });
  for (const [file, text] of files) writeIfChanged(path.join(shipped, file), text);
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
  for (const [file, contents] of outputs) writeIfChanged(file, contents);
  await buildScript();
  await buildDeclarations();
}

const PACKED_FROM = [
  ...["api", "draw", "element", "engine", "scripts", "views"].map((folder) => `web/${folder}`),
  ...["web/site/embed.html", "web/tsconfig.json", "web/tsconfig.declarations.json"],
  ...["package.json", "package-lock.json", "README.md", "LICENSE", "docs/third-party-notices.md"],
];

/** What `npm pack` makes. That takes seconds, so it is kept until one of its sources changes. */
export async function buildTarball() {
  const hash = createHash("sha256");
  for (const file of PACKED_FROM.flatMap((name) => listFiles(fromRoot(name)))) {
    hash.update(file).update(fs.readFileSync(file));
  }
  const folder = fromRoot("build/tarball");
  const tarball = path.join(folder, `${hash.digest("hex")}.tgz`);
  if (!fs.existsSync(tarball)) {
    await buildLibrary();
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    await run("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { quiet: true });
    fs.renameSync(listFiles(folder)[0], tarball);
  }
  return fs.readFileSync(tarball);
}
