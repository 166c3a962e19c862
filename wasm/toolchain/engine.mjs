// Compiles the engine and packs it as plain ES modules, so that users host no .wasm file.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { withBuild } from "./cmake.mjs";
import { ToolchainError } from "./commands.mjs";
import { fromRoot, listFiles, writeIfChanged } from "./files.mjs";
import { applyPatch } from "./patches.mjs";

/**
 * Turns Emscripten's script into an ES module that exports its factory. The script's own exports,
 * for CommonJS and AMD, follow the factory and are left out.
 * @param {string} script
 */
export async function glueAsModule(script) {
  const { parse } = await import("acorn");
  const factory = parse(script, { ecmaVersion: "latest" }).body.find(
    (statement) =>
      statement.type === "VariableDeclaration" &&
      statement.declarations.some(
        ({ id }) => id.type === "Identifier" && id.name === "createEngine",
      ),
  );
  if (!factory) throw new ToolchainError("engine.js does not declare createEngine.");
  const glue = applyPatch("embindDestructorOrder", script.slice(0, factory.end));
  const reference = ["require(", "import(", "import.meta"].find((text) => glue.includes(text));
  if (reference) {
    throw new ToolchainError(
      `engine.js holds "${reference}", which users' bundlers would try to resolve. ` +
        "Link it with -sENVIRONMENT=web,worker and without -sEXPORT_ES6.",
    );
  }
  return `${glue}\nexport { createEngine };`;
}

/**
 * @param {string} name
 * @param {string} code
 * @param {string} declarations
 */
function writeModule(name, code, declarations) {
  writeIfChanged(fromRoot("web/engine/generated", `${name}.js`), `${code}\n`);
  writeIfChanged(fromRoot("web/engine/generated", `${name}.d.ts`), `${declarations}\n`);
}

/**
 * Writes a module that exports one string.
 * @param {string} name
 * @param {string} constant
 * @param {string} text
 */
export function writeText(name, constant, text) {
  const code = `export const ${constant} = ${JSON.stringify(text)};`;
  writeModule(name, code, `export const ${constant}: string;`);
}

/** @param {string} folder Where Emscripten left engine.js and engine.wasm. */
async function packEngine(folder) {
  const glue = await glueAsModule(fs.readFileSync(path.join(folder, "engine.js"), "utf8"));
  writeModule("glue", glue, "export function createEngine(settings: object): Promise<unknown>;");
  const wasm = fs.readFileSync(path.join(folder, "engine.wasm"));
  writeText("wasm", "gzippedWasm", zlib.gzipSync(wasm, { level: 9 }).toString("base64"));
}

/** The API refuses input before the engine has loaded, so it gets the core's limits as a module. */
function packLimits() {
  const core = listFiles(fromRoot("core")).map((file) => fs.readFileSync(file, "utf8"));
  const names = [
    "kMaxDimension",
    "kMaxDenseDimension",
    "kMaxSteps",
    "kMaxDepth",
    "kMaxSubdivisions",
    "kMaxDataRows",
    "kMaxDataCells",
  ];
  const lines = names.map((name) => {
    const found = [...core.join("").matchAll(new RegExp(`size_t ${name} = ([\\d']+);`, "g"))];
    if (found.length !== 1) throw new ToolchainError(`core/ must set ${name} once, to a number.`);
    return `export const ${name} = ${found[0][1].replaceAll("'", "")};`;
  });
  writeModule("limits", lines.join("\n"), lines.join("\n"));
}

export function compileEngine() {
  packLimits();
  return withBuild("wasm", (folder) => packEngine(path.join(folder, "wasm")));
}
