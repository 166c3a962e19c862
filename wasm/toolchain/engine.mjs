// Compiles the engine and packs it as plain ES modules, so that users host no .wasm file.
import fs from "node:fs";
import path from "node:path";
import { withBuild } from "./cmake.mjs";
import { ToolchainError } from "./commands.mjs";
import { fromRoot, listFiles, writeIfChanged } from "./files.mjs";

/**
 * webpack's minifier inlines the two variables of embind's `del(ptr)`, and so swaps their pops.
 * The fault is looked for by its shape, so glue that is merely reworded cannot pass for mended.
 * @param {string} glue
 */
function patchDestructors(glue) {
  const pops = /var ptr ?= ?destructors\.pop\(\);\s*var del ?= ?destructors\.pop\(\);/g;
  const patched = glue.replaceAll(pops, "var [del,ptr]=destructors.splice(-2);");
  const missed = /([\w$]+)\.pop\(\)[^{}]*\b\1\.pop\(\)/.exec(patched);
  if (missed) {
    throw new ToolchainError(
      `engine.js holds "${missed[0]}", whose order webpack may swap. ` +
        "The patch for this in wasm/toolchain/engine.mjs no longer applies.",
    );
  }
  return patched;
}

/**
 * Keeps Emscripten's script up to its factory, in a function that returns it.
 * @param {string} script
 */
export async function glueAsFunction(script) {
  const { parse } = await import("acorn");
  const factory = parse(script, { ecmaVersion: "latest" }).body.find(
    (statement) =>
      statement.type === "VariableDeclaration" &&
      statement.declarations.some(
        ({ id }) => id.type === "Identifier" && id.name === "createEngine",
      ),
  );
  if (!factory) throw new ToolchainError("engine.js does not declare createEngine.");
  const glue = patchDestructors(script.slice(0, factory.end));
  const reference = /\b(require\(|import\(|import\.meta)/.exec(glue);
  if (reference) {
    throw new ToolchainError(
      `engine.js holds "${reference[0]}", which users' bundlers would try to resolve. ` +
        "Link it with -sENVIRONMENT=web,worker and without -sEXPORT_ES6.",
    );
  }
  return `function makeFactory() {\n${glue}\nreturn createEngine;\n}`;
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

/** @param {string} script */
async function packGlue(script) {
  const { transform } = await import("esbuild");
  const glue = await glueAsFunction(script);
  const signature = "export function makeFactory(): (settings: object) => Promise<unknown>;";
  writeModule("glue", `export ${glue}`, signature);
  writeText("glue-text", "glueText", (await transform(glue, { minify: true })).code);
}

/**
 * Runs wasm/packing/pack.cpp.
 * @param {Uint8Array} bytes
 */
export function packByMixing(bytes) {
  const code = fs.readFileSync(fromRoot("build/wasm/wasm/packing/pack.wasm"));
  // Node's declarations leave WebAssembly to the DOM's.
  const { Instance, Module } = Reflect.get(globalThis, "WebAssembly");
  const { exports } = new Instance(new Module(code));
  const { input, output, limit, pack } = exports;
  if (bytes.length > limit()) {
    throw new ToolchainError(
      `The engine has ${bytes.length} bytes. Raise kMaxModuleBytes in wasm/packing/byte_model.hpp.`,
    );
  }
  const memory = Buffer.from(exports.memory.buffer);
  memory.set(bytes, input());
  return memory.subarray(output(), output() + pack(bytes.length));
}

/** @param {string} folder */
async function packBytes(folder) {
  const [wasm, lzma] = ["engine.wasm", "engine.lzma"].map((name) => path.join(folder, name));
  const engine = fs.readFileSync(wasm);
  // Compressing takes seconds.
  if (!fs.existsSync(lzma) || fs.statSync(lzma).mtimeMs < fs.statSync(wasm).mtimeMs) {
    const { compress } = await import("lzma1");
    fs.writeFileSync(lzma, compress(engine, 7));
  }
  writeText("lzma-engine", "lzmaEngine", fs.readFileSync(lzma, "base64"));
  writeText("mixed-engine", "mixedEngine", packByMixing(engine).toString("base64"));
  // gzip finds repeats in hexadecimal, which base64 hides.
  const unpacker = fs.readFileSync(path.join(folder, "packing/unpack.wasm"), "hex");
  writeText("unpacker", "unpackerHex", unpacker);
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
  return withBuild("wasm", async (folder) => {
    await packGlue(fs.readFileSync(path.join(folder, "wasm/engine.js"), "utf8"));
    await packBytes(path.join(folder, "wasm"));
  });
}
