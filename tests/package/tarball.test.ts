// The tarball from `npm pack`, installed and used as a user would.
import fs from "node:fs";
import { promisify } from "node:util";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import webpack, { type Stats } from "webpack";
import { npmProgram } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, listFiles, readJson } from "../../wasm/toolchain/files.mjs";
import { serve } from "../../web/scripts/server.mjs";
import playwright from "../playwright.config.ts";
import { Project, recording } from "./project.ts";

const project = new Project();
const installed = (name: string): string => project.path("node_modules/magnetic-hmc", name);
const tarball = inject("tarball");

function readmeExample(): string {
  const readme = fs.readFileSync(installed("README.md"), "utf8");
  const example = /^```(?:js|javascript)\n(.*?)^```/ms.exec(readme)?.[1] ?? "";
  expect(example).toContain('from "magnetic-hmc"');
  return example;
}

const PAGE = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">';

/** Opens a folder of the project in Chromium, and gives the first thing logged or thrown. */
async function firstLog(folder: string): Promise<string> {
  const server = await serve(project.path(folder));
  const browser = await chromium.launch(playwright.use?.launchOptions);
  try {
    const page = await browser.newPage();
    const printed = new Promise<string>((resolve) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text()));
      page.on("pageerror", (error) => resolve(String(error)));
    });
    await page.goto(server.url);
    return await printed;
  } finally {
    await browser.close();
    server.close();
  }
}

beforeAll(async () => {
  await project.install(tarball);
  project.write("main.js", recording(readmeExample()));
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
  // npm 11 warns of this one, though it would not run it.
  expect(readJson(installed("package.json")).scripts).not.toHaveProperty("prepare");
});

test("it holds the build and the notices, and no sources", () => {
  const top = fs.readdirSync(installed(".")).sort();
  expect(top).toEqual(["LICENSE", "README.md", "dist", "docs", "package.json"]);
  const declarations = listFiles(installed("dist/types")).map((file) => fs.readFileSync(file));
  expect(declarations.join("")).not.toMatch(/(class|interface) (Engine|Model|View|Surface)\b/);
  const notices = fs.readFileSync(installed("docs/third-party-notices.md"), "utf8");
  for (const work of [
    "Eigen",
    "Emscripten",
    "musl",
    "libc++",
    "d3-contour",
    "d3-array",
    "fflate",
  ]) {
    expect(notices).toContain(work);
  }
  expect(fs.readFileSync(installed("dist/index.js"), "utf8")).toMatch(/^\/\*! .*third-party/);
});

test("the README's example is right and has no warning in Node, which then exits", async () => {
  const [[summary], [warnings]] = JSON.parse(await project.run(process.execPath, "main.js"));
  expect(warnings).toEqual([]);
  // By quadrature over sigma, given which a and b are normal. Their tails are heavy.
  const moments = [
    [1.0116, 0.4776],
    [2.0056, 0.0946],
    [0.5795, 0.204],
  ];
  for (const [i, [mean, sd]] of moments.entries()) {
    expect(Math.abs(summary[i].mean - mean)).toBeLessThan(4 * summary[i].mcseMean);
    expect(Math.abs(summary[i].sd / sd - 1)).toBeLessThan(4 / Math.sqrt(summary[i].essTail));
  }
});

test("the README's example gives the same bits in a page built by Vite", async () => {
  project.write("index.html", `${PAGE}<script type="module" src="main.js"></script>`);
  await project.run(npmProgram("vite"), "build");
  const inNode = await project.run(process.execPath, "main.js");
  expect(await firstLog("dist")).toBe(inNode.trim());
});

test("the element can be imported on a server", async () => {
  const script = 'await import("magnetic-hmc/element"); console.log("imported");';
  expect(await project.run(process.execPath, "--input-type=module", "-e", script)).toBe(
    "imported\n",
  );
});

const BUNDLERS: Record<string, () => Promise<unknown>> = {
  vite: () => project.run(npmProgram("vite"), "build", "src", "--outDir", "../vite"),
  esbuild: () =>
    project.run(npmProgram("esbuild"), "src/index.js", "--bundle", "--outfile=esbuild/main.js"),
  async webpack() {
    const output = { path: project.path("webpack") };
    // Terser would take ten seconds. Vite's build shows that the library can be minified.
    const settings = { context: project.folder, output, optimization: { minimize: false } };
    const stats = await promisify(webpack)(settings as never);
    expect((stats as Stats).compilation.errors).toEqual([]);
  },
};

test.each(Object.keys(BUNDLERS))("%s bundles the element, and its workers run", async (name) => {
  const page = (script: string) => `${PAGE}<magnetic-hmc></magnetic-hmc>${script}`;
  project.write("src/index.html", page('<script type="module" src="index.js"></script>'));
  project.write(
    "src/index.js",
    `import "magnetic-hmc/element";
    import { sample } from "magnetic-hmc";
    document.querySelector("magnetic-hmc").ready
      .then(() => sample({ target: "banana", draws: 10, workers: 1 }))
      .then((fit) => console.log("workers:", fit.settings.workers));`,
  );
  await BUNDLERS[name]();
  if (name !== "vite") project.write(`${name}/index.html`, page('<script src="main.js"></script>'));
  expect(await firstLog(name)).toBe("workers: 1");
});

test("a bundle that imports only sample holds no drawing code", async () => {
  project.write("lean.js", 'export { sample } from "magnetic-hmc";');
  const bundle = await project.run(npmProgram("esbuild"), "lean.js", "--bundle");
  expect(bundle).toContain(".Sampler(");
  expect(bundle).not.toMatch(/getContext|customElements|fillText/);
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

test("the element's declarations check without React, and type the tag with it", async () => {
  const check = (file: string) => {
    const compilerOptions = { module: "esnext", jsx: "react-jsx", strict: true, noEmit: true };
    project.write("tsconfig.json", { compilerOptions, files: [file] });
    return project.run(npmProgram("tsc"), "-p", ".");
  };
  project.write("plain.ts", 'import "magnetic-hmc/element";');
  expect(await check("plain.ts")).toBe("");

  const jsx =
    "export namespace JSX { interface IntrinsicElements { div: { className?: string } } }";
  project.write("node_modules/@types/react/index.d.ts", jsx);
  project.write("node_modules/@types/react/jsx-runtime.d.ts", 'export { JSX } from "./index";');
  fs.copyFileSync(fromRoot("tests/package/consumer/figure.tsx"), project.path("figure.tsx"));
  expect(await check("figure.tsx")).toBe("");
});
