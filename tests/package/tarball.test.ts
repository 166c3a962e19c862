// The tarball from `npm pack`, installed and used as a user would.
import fs from "node:fs";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { npmProgram } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, readJson, root } from "../../wasm/toolchain/files.mjs";
import playwright from "../playwright.config.ts";
import { Project, runIn } from "./project.ts";

const project = new Project();
const installed = (name: string): string => project.path("node_modules/magnetic-hmc", name);
let tarball: string;

/** Keeps what the example logs, as JSON, so that Node and a page can be compared bit for bit. */
const RECORDER = `
const logged = [];
const print = console.log;
console.log = console.table = (...values) => logged.push(values);
`;

function readmeExample(): string {
  const readme = fs.readFileSync(installed("README.md"), "utf8");
  const example = /^```(?:js|javascript)\n(.*?)^```/ms.exec(readme)?.[1] ?? "";
  expect(example).toContain('from "magnetic-hmc"');
  return example;
}

beforeAll(async () => {
  await runIn(root, "npm", ["pack", "--pack-destination", project.folder]);
  [tarball] = fs.readdirSync(project.folder);
  project.write("package.json", { name: "consumer", private: true, type: "module" });
  await project.run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);
  project.write("main.js", `${RECORDER}${readmeExample()}\nprint(JSON.stringify(logged));\n`);
});

afterAll(() => project.remove());

test("publint finds nothing to mend", async () => {
  const report = await project.run(npmProgram("publint"), "run", tarball, "--level", "warning");
  expect(report).toContain("All good");
});

test("it brings no dependency and no install step", () => {
  const { packages } = readJson(project.path("package-lock.json"));
  expect(Object.keys(packages)).toEqual(["", "node_modules/magnetic-hmc"]);
  expect(packages["node_modules/magnetic-hmc"].hasInstallScript).toBeUndefined();
});

test("it holds the build and the notices, and no sources", () => {
  const top = fs.readdirSync(installed(".")).sort();
  expect(top).toEqual(["LICENSE", "README.md", "dist", "docs", "package.json"]);
  const notices = fs.readFileSync(installed("docs/third-party-notices.md"), "utf8");
  for (const work of ["Eigen", "Emscripten", "musl", "libc++", "d3-contour", "d3-array"]) {
    expect(notices).toContain(work);
  }
  expect(fs.readFileSync(installed("dist/index.js"), "utf8")).toMatch(/^\/\*! .*third-party/);
});

test("the README's example runs in Node, which then exits", async () => {
  expect(await project.run(process.execPath, "main.js")).toMatch(/^\[\[.*\d\.\d{3}/);
});

test("the README's example gives the same bits in a page built by Vite", async () => {
  const icon = '<link rel="icon" href="data:,">';
  project.write(
    "index.html",
    `<!doctype html>${icon}<script type="module" src="main.js"></script>`,
  );
  await project.run(npmProgram("vite"), "build");
  const inNode = await project.run(process.execPath, "main.js");

  const address = { host: "127.0.0.1", port: 0 };
  const server = await preview({ root: project.folder, configFile: false, preview: address });
  const browser = await chromium.launch(playwright.use?.launchOptions);
  try {
    const page = await browser.newPage();
    const printed = new Promise<string>((resolve) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text()));
      page.on("pageerror", (error) => resolve(String(error)));
    });
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    expect(await printed).toBe(inNode.trim());
  } finally {
    await browser.close();
    await server.close();
  }
});

test.each([
  { moduleResolution: "bundler", module: "esnext", lib: ["es2022", "dom"], types: [] },
  { moduleResolution: "node16", module: "node16", lib: ["es2022"], types: ["node"] },
])("its declarations check under moduleResolution $moduleResolution", async (options) => {
  fs.copyFileSync(fromRoot("tests/package/consumer/typed.ts"), project.path("typed.ts"));
  project.write("tsconfig.json", {
    compilerOptions: {
      ...options,
      target: "es2022",
      strict: true,
      skipLibCheck: false,
      noEmit: true,
      typeRoots: [fromRoot("node_modules/@types")],
    },
    files: ["typed.ts"],
  });
  expect(await project.run(npmProgram("tsc"), "-p", ".")).toBe("");
});
