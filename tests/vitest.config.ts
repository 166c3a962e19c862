import fs from "node:fs";
import path from "node:path";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { fromRoot, listFiles, root } from "../wasm/toolchain/files.mjs";

/** A suite's global set-up runs only if one of its tests is chosen. */
const suite = (
  name: string,
  testTimeout: number,
  more?: TestProjectInlineConfiguration["test"],
) => ({
  root,
  test: {
    name,
    include: [`tests/${name}/**/*.test.ts`],
    testTimeout,
    hookTimeout: 120_000,
    // By default Vitest leaves a core idle, which on two is half the machine.
    maxWorkers: "100%",
    ...more,
  },
});

/** A file that mocks anything, or weighs the engine's memory, needs a process of its own. */
const isolated = listFiles(fromRoot("tests/api"))
  .filter((file) => file.endsWith(".test.ts"))
  .filter((file) => /\bvi\.|memorySize/.test(fs.readFileSync(file, "utf8")))
  .map((file) => path.relative(root, file));

export default defineConfig({
  root,
  test: {
    projects: [
      // Statistical tests take millions of leapfrog steps, and CI machines are slow.
      // The files share an engine, which is then loaded and optimised only once on each core.
      suite("api", 60_000, { isolate: false, exclude: isolated }),
      suite("api, isolated", 60_000, { include: isolated }),
      suite("toolchain", 60_000),
      suite("package", 120_000, { globalSetup: ["tests/package/pack.ts"] }),
      suite("cross-browser", 120_000),
    ],
  },
});
