import { defineConfig } from "vitest/config";
import { root } from "../wasm/toolchain/files.mjs";

/** A suite's global set-up runs only if one of its tests is chosen. */
const suite = (name: string, testTimeout: number, globalSetup: string[] = []) => ({
  root,
  test: {
    name,
    include: [`tests/${name}/**/*.test.ts`],
    testTimeout,
    hookTimeout: 120_000,
    // By default Vitest leaves a core idle, which on two is half the machine.
    maxWorkers: "100%",
    globalSetup,
  },
});

export default defineConfig({
  root,
  test: {
    projects: [
      // Statistical tests take millions of leapfrog steps, and CI machines are slow.
      suite("api", 60_000),
      suite("toolchain", 60_000),
      suite("package", 120_000, ["tests/package/pack.ts"]),
      suite("cross-browser", 120_000),
    ],
  },
});
