// Builds what the package ships: dist/index.js and its declarations.
import fs from "node:fs";
import { bundle } from "./bundle.mjs";
import { npmProgram, run } from "./commands.mjs";
import { fromRoot, writeIfChanged } from "./files.mjs";

export async function buildLibrary() {
  const outputs = await bundle({
    entryPoints: ["web/api/index.ts"],
    outfile: "dist/index.js",
    format: "esm",
  });
  for (const [file, contents] of outputs) writeIfChanged(file, contents);
  fs.rmSync(fromRoot("dist/types"), { recursive: true, force: true });
  await run(npmProgram("tsc"), ["-p", "web/tsconfig.declarations.json"]);
}
