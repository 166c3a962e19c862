import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: { include: ["tests/firefox/*.test.ts"], testTimeout: 60_000, hookTimeout: 120_000 },
});
