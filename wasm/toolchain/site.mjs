// Builds dist/site from every HTML page in web/site and the scripts and style sheets they name.
import fs from "node:fs";
import path from "node:path";
import { bundle } from "./bundle.mjs";
import { ToolchainError } from "./commands.mjs";
import { fromRoot, listFiles, writeIfChanged } from "./files.mjs";
import { buildScript, SCRIPT } from "./library.mjs";
import { withLock } from "./lock.mjs";

const sourceFolder = fromRoot("web/site");
export const siteFolder = fromRoot("dist/site");

// A page names the built script, "main.js", whose source is the "main.ts" beside it.
const localAsset = /<(?:script|link)\b[^>]*\b(?:src|href)="([^":]+\.(?:js|css))"/g;

/** @param {string} page */
function entryPointsOf(page) {
  const html = fs.readFileSync(page, "utf8");
  if (/<script\b[^>]*(?:type="module"|\.ts")/.test(html)) {
    throw new ToolchainError(
      `${page}: to open from file://, load main.ts as <script defer src="main.js"></script>.`,
    );
  }
  const assets = [...html.matchAll(localAsset)].filter(([, url]) => url !== SCRIPT);
  return assets.map(([, url]) => path.join(path.dirname(page), url.replace(/\.js$/, ".ts")));
}

async function compileSite() {
  const sources = listFiles(sourceFolder);
  const pages = sources.filter((file) => file.endsWith(".html"));
  if (pages.length === 0) throw new ToolchainError("web/site has no HTML page.");
  const outputs = await bundle({
    entryPoints: [...new Set(pages.flatMap(entryPointsOf))],
    outbase: sourceFolder,
    outdir: siteFolder,
    format: "iife", // Browsers refuse module scripts on file:// pages.
    minify: true,
    sourcemap: true,
  });
  for (const file of sources.filter((source) => !/\.(ts|css)$/.test(source))) {
    outputs.set(path.join(siteFolder, path.relative(sourceFolder, file)), fs.readFileSync(file));
  }
  return outputs.set(path.join(siteFolder, SCRIPT), await buildScript());
}

export function buildSite() {
  return withLock("site", async () => {
    const outputs = await compileSite();
    for (const [file, contents] of outputs) writeIfChanged(file, contents);
    for (const file of listFiles(siteFolder)) if (!outputs.has(file)) fs.rmSync(file);
  });
}
