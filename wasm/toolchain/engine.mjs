// Compiles the engine and packs it as plain ES modules, so that users host no .wasm file.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { bundle } from "./bundle.mjs";
import { withBuild } from "./cmake.mjs";
import { ToolchainError } from "./commands.mjs";
import { fromRoot, writeIfChanged } from "./files.mjs";

/**
 * Keeps Emscripten's script up to its factory, and exports that in place of the UMD tail.
 * @param {string} script
 */
async function glueAsModule(script) {
  const { parse } = await import("acorn");
  const factory = parse(script, { ecmaVersion: "latest" }).body.find(
    (statement) =>
      statement.type === "VariableDeclaration" &&
      statement.declarations.some(
        ({ id }) => id.type === "Identifier" && id.name === "createEngine",
      ),
  );
  if (!factory) throw new ToolchainError("engine.js does not declare createEngine.");
  const glue = script.slice(0, factory.end).trim();
  const reference = /\b(require\(|import\(|import\.meta)/.exec(glue);
  if (reference) {
    throw new ToolchainError(
      `engine.js holds "${reference[0]}", which users' bundlers would try to resolve. ` +
        "Link it with -sENVIRONMENT=web,worker and without -sEXPORT_ES6.",
    );
  }
  return `${glue}\nexport default createEngine;\n`;
}

/** @param {Uint8Array} wasm */
function bytesAsModule(wasm) {
  const deflated = zlib.deflateSync(wasm, { level: zlib.constants.Z_BEST_COMPRESSION });
  return `export const deflatedWasm = "${deflated.toString("base64")}";\n`;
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
  const text = JSON.stringify(Buffer.from(source ?? "").toString());
  writeIfChanged(
    fromRoot("web/engine/generated/worker.js"),
    `export const workerSource = ${text};\n`,
  );
  writeIfChanged(
    fromRoot("web/engine/generated/worker.d.ts"),
    "export const workerSource: string;\n",
  );
}

export function buildEngine() {
  return withBuild("wasm", async (folder) => {
    const script = fs.readFileSync(path.join(folder, "wasm/engine.js"), "utf8");
    const wasm = fs.readFileSync(path.join(folder, "wasm/engine.wasm"));
    const modules = {
      "glue.js": await glueAsModule(script),
      "glue.d.ts": "export default function createEngine(settings: object): Promise<unknown>;\n",
      "bytes.js": bytesAsModule(wasm),
      "bytes.d.ts": "export const deflatedWasm: string;\n",
    };
    for (const [name, contents] of Object.entries(modules)) {
      writeIfChanged(fromRoot("web/engine/generated", name), contents);
    }
    await packWorker();
  });
}
