// Builds what the package ships: dist/index.js and its declarations.
import fs from "node:fs";
import { bundle } from "./bundle.mjs";
import { npmProgram, run } from "./commands.mjs";
import { fromRoot, writeIfChanged } from "./files.mjs";

// Minifiers keep a comment that opens like this, so the notice follows the code into applications.
export const licenceBanner =
  "/*! magnetic-hmc, MIT. Includes Eigen (MPL-2.0, source at https://eigen.tuxfamily.org) and " +
  "other works: see docs/third-party-notices.md in the npm package. */";

export async function buildLibrary() {
  const outputs = await bundle({
    entryPoints: ["web/api/index.ts"],
    outfile: "dist/index.js",
    format: "esm",
    banner: { js: licenceBanner },
  });
  for (const [file, contents] of outputs) writeIfChanged(file, contents);
  fs.rmSync(fromRoot("dist/types"), { recursive: true, force: true });
  await run(npmProgram("tsc"), ["-p", "web/tsconfig.declarations.json"]);
}
