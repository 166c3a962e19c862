import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("..", import.meta.url)),
  test: {
    include: ["tests/{api,toolchain}/**/*.test.ts"],
    // Statistical tests take millions of leapfrog steps, and CI machines are slow.
    testTimeout: 60_000,
  },
});
