// Compiles the engine and packs it as plain ES modules, so that users host no .wasm file.
import fs from "node:fs";
import path from "node:path";
import { bundle } from "./bundle.mjs";
import { withBuild } from "./cmake.mjs";
import { ToolchainError } from "./commands.mjs";
import { fromRoot, writeIfChanged } from "./files.mjs";

/**
 * Keeps Emscripten's script up to its factory, in a function that returns it.
 * @param {string} script
 */
async function glueAsFunction(script) {
  const { parse } = await import("acorn");
  const factory = parse(script, { ecmaVersion: "latest" }).body.find(
    (statement) =>
      statement.type === "VariableDeclaration" &&
      statement.declarations.some(
        ({ id }) => id.type === "Identifier" && id.name === "createEngine",
      ),
  );
  if (!factory) throw new ToolchainError("engine.js does not declare createEngine.");
  // webpack's minifier would inline these two variables, and so swap the order of the pops.
  const pops = "var ptr=destructors.pop();var del=destructors.pop();";
  const glue = script.slice(0, factory.end).replace(pops, "var [del,ptr]=destructors.splice(-2);");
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
function writeText(name, constant, text) {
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

/** @param {string} folder */
async function packBytes(folder) {
  const [wasm, packed] = ["engine.wasm", "engine.lzma"].map((name) => path.join(folder, name));
  // Compressing takes seconds.
  if (!fs.existsSync(packed) || fs.statSync(packed).mtimeMs < fs.statSync(wasm).mtimeMs) {
    const { compress } = await import("lzma1");
    fs.writeFileSync(packed, compress(fs.readFileSync(wasm), 7));
  }
  writeText("bytes", "packedWasm", fs.readFileSync(packed, "base64"));
}

/** Packs the workers' program as a string, which needs no file of its own. */
async function packWorker() {
  const [source] = (
    await bundle({
      entryPoints: ["web/engine/worker-main.ts"],
      outfile: "worker.js",
      format: "iife",
      minify: true,
    })
  ).values();
  writeText("worker", "workerProgram", Buffer.from(source ?? "").toString());
}

export function buildEngine() {
  return withBuild("wasm", async (folder) => {
    await packGlue(fs.readFileSync(path.join(folder, "wasm/engine.js"), "utf8"));
    await packBytes(path.join(folder, "wasm"));
    await packWorker();
  });
}
