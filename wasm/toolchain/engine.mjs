// Compiles the engine and packs it as plain ES modules, so that users host no .wasm file.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { withBuild } from "./cmake.mjs";
import { ToolchainError } from "./commands.mjs";
import { fromRoot, writeIfChanged } from "./files.mjs";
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

/** The WebAssembly that was last packed. Packing it again would take seconds. */
function packedWasm() {
  const file = fromRoot("web/engine/generated/wasm.js");
  const base64 = fs.existsSync(file) && fs.readFileSync(file, "utf8").split('"')[1];
  return base64 ? zlib.gunzipSync(Buffer.from(base64, "base64")) : undefined;
}

/** @param {string} folder Where Emscripten left engine.js and engine.wasm. */
async function packEngine(folder) {
  const glue = await glueAsModule(fs.readFileSync(path.join(folder, "engine.js"), "utf8"));
  writeModule("glue", glue, "export function createEngine(settings: object): Promise<unknown>;");
  const wasm = fs.readFileSync(path.join(folder, "engine.wasm"));
  if (packedWasm()?.equals(wasm)) return;
  // Zopfli writes ordinary gzip, 5% smaller than zlib's best. More iterations gain almost nothing.
  const { gzipAsync } = await import("@gfx/zopfli");
  const gzipped = await gzipAsync(wasm, { numiterations: 1 });
  writeText("wasm", "gzippedWasm", Buffer.from(gzipped).toString("base64"));
}

/**
 * Writes the constants that wasm/constant_bindings.cpp binds as a module, by running the engine
 * once. The API copies its input at the call, so it needs the limits before the engine has loaded.
 * @param {string} folder
 */
async function writeConstants(folder) {
  const glue = fs.readFileSync(fromRoot("web/engine/generated/glue.js"), "base64");
  const { createEngine } = await import(`data:text/javascript;base64,${glue}`);
  // Node's declarations leave WebAssembly to the DOM's.
  const { Instance, Module } = Reflect.get(globalThis, "WebAssembly");
  const compiled = new Module(fs.readFileSync(path.join(folder, "engine.wasm")));
  const engine = await createEngine({
    instantiateWasm(/** @type {object} */ imports, /** @type {Function} */ receive) {
      queueMicrotask(() => receive(new Instance(compiled, imports)));
      return {};
    },
  });
  const limits = Object.entries(engine).filter(([name]) => name.startsWith("max"));
  const code = [...limits, ["unusedOptions", engine.unusedOptions()]]
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join("\n");
  const declarations = limits.map(([name]) => `export const ${name}: number;\n`).join("");
  const table = "export const unusedOptions: Record<string, readonly string[]>;";
  writeModule("constants", code, declarations + table);
}

export function compileEngine() {
  return withBuild("wasm", async (folder) => {
    await packEngine(path.join(folder, "wasm"));
    await writeConstants(path.join(folder, "wasm"));
  });
}
