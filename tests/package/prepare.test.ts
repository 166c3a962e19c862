// When npm builds the package, and what that does on a machine that has apt but no toolchain.
import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { fromRoot, readJson, root } from "../../wasm/toolchain/files.mjs";
import { Project, runIn, userEnvironment } from "./project.ts";

const { devDependencies, ...manifest } = readJson(fromRoot("package.json"));

// Its folder is all of PATH, so the real apt-get and sudo are out of reach.
const [machine, repository, consumer] = [new Project(), new Project(), new Project()];
fs.symlinkSync(process.execPath, machine.path("node"));
for (const name of ["apt-get", "sudo", "env"]) {
  const script = `#!/bin/sh\necho "$*" >> "${machine.path("calls")}"\n`;
  fs.writeFileSync(machine.path(name), script, { mode: 0o755 });
}

afterAll(() => {
  for (const project of [machine, repository, consumer]) project.remove();
});

const runOnMachine = (script: string): Promise<string> =>
  runIn(root, "/bin/sh", ["-c", manifest.scripts[script]], {
    ...userEnvironment,
    PATH: machine.folder,
  });

test("an install in the checkout builds nothing", async () => {
  expect(await runOnMachine("postprepare")).toBe("");
  expect(fs.existsSync(machine.path("calls"))).toBe(false);
});

test("a build for npm names the missing tools and installs none", async () => {
  await expect(runOnMachine("prepack")).rejects.toThrow(/apt-get install .*emscripten/);
  expect(fs.existsSync(machine.path("calls"))).toBe(false);
});

test("npm builds a dependency from git", async () => {
  // The real scripts and hook, round a build that takes no time.
  repository.write("package.json", manifest);
  for (const file of [
    "web/scripts/pack.mjs",
    "wasm/toolchain/commands.mjs",
    "wasm/toolchain/files.mjs",
  ]) {
    repository.write(file, fs.readFileSync(fromRoot(file), "utf8"));
  }
  repository.write(
    "web/scripts/parts.mjs",
    `import fs from "node:fs";
    export function build(parts) {
      fs.mkdirSync("dist");
      fs.writeFileSync("dist/index.js", parts.join(" "));
    }`,
  );
  const author = "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
  await repository.run("/bin/sh", "-c", `git init && git add . && git ${author} commit -m test`);
  consumer.write(".npmrc", "allow-git=root");
  await consumer.install(`git+file://${repository.folder}`);
  const built = consumer.path("node_modules/magnetic-hmc/dist/index.js");
  expect(fs.readFileSync(built, "utf8")).toBe("engine library");
});
