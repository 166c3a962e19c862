// What `prepare` does on a machine that has apt but no toolchain.
import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { fromRoot, readJson, root } from "../../wasm/toolchain/files.mjs";
import { Project, runIn, userEnvironment } from "./project.ts";

// Its folder is all of PATH, so the real apt-get and sudo are out of reach.
const machine = new Project();
fs.symlinkSync(process.execPath, machine.path("node"));
for (const name of ["apt-get", "sudo", "env"]) {
  const script = `#!/bin/sh\necho "$*" >> "${machine.path("calls")}"\n`;
  fs.writeFileSync(machine.path(name), script, { mode: 0o755 });
}

afterAll(() => machine.remove());

function prepareFor(project: string): Promise<string> {
  const { scripts } = readJson(fromRoot("package.json"));
  const env = { ...userEnvironment, PATH: machine.folder, npm_config_local_prefix: project };
  return runIn(root, "/bin/sh", ["-c", scripts.prepare], env);
}

test("after an install in the checkout, it does nothing", async () => {
  expect(await prepareFor(root)).toBe("");
  expect(fs.existsSync(machine.path("calls"))).toBe(false);
});

test("for another project, it names the missing tools and installs none", async () => {
  await expect(prepareFor(machine.folder)).rejects.toThrow(/apt-get install .*emscripten/);
  expect(fs.existsSync(machine.path("calls"))).toBe(false);
});
