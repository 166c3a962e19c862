import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    include: ["tests/package/*.test.ts"],
    testTimeout: 120_000,
    // Packing may have to compile the engine from nothing.
    hookTimeout: 900_000,
  },
});
