// Builds dist/site from every HTML page in web/site and the scripts and style sheets they name.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, listFiles, writeIfChanged } from "../../wasm/toolchain/files.mjs";
import { withLock } from "../../wasm/toolchain/lock.mjs";
import { bundle } from "./bundle.mjs";
import { buildScript, buildTarball, SCRIPT, TARBALL, VERSION } from "./library.mjs";
import { renderManual } from "./manual.mjs";
import { fillPage, PREVIEW, readAddresses, sharedParts } from "./page-parts.mjs";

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

// TeX between \( and \) is set in the line, and between \[ and \] on a line of its own.
const equation = /\\\((.+?)\\\)([.,:;]?)|\\\[(.+?)\\\]/gs;

/**
 * Turns a page's TeX into MathML, which browsers set with no script.
 * @param {string} page
 */
async function typeset(page) {
  const { default: temml } = await import("temml");
  return fs.readFileSync(page, "utf8").replace(equation, (_, inline, stop, display) => {
    const tex = (inline ?? display).replaceAll("&amp;", "&");
    try {
      const math = temml.renderToString(tex, {
        displayMode: !inline,
        throwOnError: true,
        wrap: "none",
      });
      // A line must not break between a formula and its punctuation.
      return stop ? `<span class="inline-math">${math}${stop}</span>` : math;
    } catch (error) {
      throw new ToolchainError(`${page}: cannot typeset "${tex.trim()}". ${error}`);
    }
  });
}

/** @param {number} bytes */
const kilobytes = (bytes) => `${Math.round(bytes / 1000)}&nbsp;KB`;

/** What visitors take away, by its path in the site, and the words that describe it. */
async function handOuts() {
  const tarball = await buildTarball();
  const script = Buffer.from(await buildScript());
  /** @type {[string, string | Buffer][]} */
  const files = [
    [SCRIPT, script],
    [TARBALL, tarball],
    ["embed.html", fs.readFileSync(path.join(sourceFolder, "embed.html"))],
  ];
  return {
    files: new Map([
      ...files,
      ...files.map(([name, contents]) => /** @type {const} */ ([`v${VERSION}/${name}`, contents])),
      // For Share's one-file page. On file:// a page can run a script, but cannot read it.
      ["script-text.js", `globalThis.magneticHmcText = ${JSON.stringify(String(script))};`],
      [PREVIEW, fs.readFileSync(fromRoot("docs/playground.png"))],
    ]),
    parts: {
      version: VERSION,
      "script size": kilobytes(zlib.gzipSync(script).length),
      "tarball size": kilobytes(tarball.length),
    },
  };
}

async function compileSite() {
  const addresses = readAddresses(process.env);
  const sources = listFiles(sourceFolder);
  const pages = sources.filter((file) => file.endsWith(".html"));
  if (pages.length === 0) throw new ToolchainError("web/site has no HTML page.");
  const outputs = await bundle({
    entryPoints: [...new Set(pages.flatMap(entryPointsOf))],
    outbase: sourceFolder,
    outdir: siteFolder,
    format: "iife", // Browsers refuse module scripts on file:// pages.
    loader: { ".woff2": "dataurl" }, // A font that came later would move the text.
    minify: true,
    sourcemap: true,
  });
  const { files, parts } = await handOuts();
  const manual = await renderManual(addresses.source);
  for (const file of sources.filter((source) => !/\.(ts|css|woff2)$/.test(source))) {
    const name = path.relative(sourceFolder, file);
    const html = pages.includes(file) && (await typeset(file));
    const contents = html
      ? fillPage(name, html, { ...parts, ...manual, ...sharedParts(name, html, addresses) })
      : fs.readFileSync(file);
    outputs.set(path.join(siteFolder, name), contents);
  }
  for (const [name, contents] of files) outputs.set(path.join(siteFolder, name), contents);
  return outputs;
}

export function buildSite() {
  return withLock("site", async () => {
    const outputs = await compileSite();
    for (const [file, contents] of outputs) writeIfChanged(file, contents);
    for (const file of listFiles(siteFolder)) if (!outputs.has(file)) fs.rmSync(file);
  });
}
