import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    include: ["tests/package/*.test.ts"],
    globalSetup: "tests/package/pack.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
