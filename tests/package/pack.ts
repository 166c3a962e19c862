// Packs the checkout once, for all the test files.
import fs from "node:fs";
import type { TestProject } from "vitest/node";
import { root } from "../../wasm/toolchain/files.mjs";
import { Project, runIn } from "./project.ts";

declare module "vitest" {
  interface ProvidedContext {
    tarball: string;
  }
}

export default async function pack({ provide }: TestProject): Promise<() => void> {
  const store = new Project();
  await runIn(root, "npm", ["pack", "--pack-destination", store.folder]);
  provide("tarball", store.path(fs.readdirSync(store.folder)[0]));
  return () => store.remove();
}
