// Runs the examples of the README and docs/ against the installed tarball. A `js` block runs in
// Node or, if it uses `document`, as a plain script in a page that holds one figure. An `html` block
// runs if it shows a figure or samples. A recipe must also do what its text says.
import fs from "node:fs";
import { type Browser, chromium, type Page } from "@playwright/test";
import { transform } from "esbuild";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { serve } from "../../web/scripts/server.mjs";
import { type Block, blocksIn } from "../markdown.ts";
import playwright from "../playwright.config.ts";
import { Project, recording } from "./project.ts";
import { PAGE_CLAIMS, PROGRAM_CLAIMS } from "./recipes.ts";

const project = new Project();
const isRecipe = ({ place }: Block) => place.startsWith("docs/guide.md");
const recipesIn = (language: string) => blocksIn(language).filter(isRecipe);
const examplesIn = (language: string) => blocksIn(language).filter((block) => !isRecipe(block));
const inNode = examplesIn("js").filter(({ code }) => !code.includes("document."));
const inPage = examplesIn("js").filter(({ code }) => code.includes("document."));
const figures = examplesIn("html").filter(({ code }) => /<magnetic-hmc|<iframe/.test(code));
const samplers = examplesIn("html").filter(({ code }) => code.includes("MagneticHMC.sample"));

beforeAll(() => project.install(inject("tarball")));
afterAll(() => project.remove());

test.concurrent.for(inNode)("$place runs in Node", async ({ place, code }) => {
  const file = `${place.replace(/\W/g, "-")}.js`;
  project.write(file, code);
  expect(await project.run(process.execPath, file)).not.toMatch(/NaN|^undefined|undefined$/m);
});

test("each recipe has its claims, and each claim its recipe", () => {
  const headingsOf = (language: string) => recipesIn(language).map(({ heading }) => heading);
  expect(headingsOf("js")).toEqual(Object.keys(PROGRAM_CLAIMS));
  expect(headingsOf("html")).toEqual(Object.keys(PAGE_CLAIMS));
});

test.concurrent.for(recipesIn("js"))("recipe: $heading", async ({ heading, code }) => {
  const file = `${heading.replace(/\W/g, "-")}.mjs`;
  project.write(file, recording(code));
  const calls: unknown[][] = JSON.parse(await project.run(process.execPath, file));
  const values = calls.map(([first, second]) => (typeof first === "string" && second) || first);
  PROGRAM_CLAIMS[heading](...(values as never[]));
});

test.for(blocksIn("jsx"))("$place compiles", async ({ code }) => {
  expect((await transform(code, { loader: "jsx" })).warnings).toEqual([]);
});

describe("in a page", () => {
  const SCRIPT = '<script src="magnetic-hmc.js"></script>';
  let server: Awaited<ReturnType<typeof serve>>;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    const dist = project.path("node_modules/magnetic-hmc/dist");
    fs.cpSync(dist, project.path("site"), { recursive: true });
    project.write("site/heights.csv", recipesIn("csv")[0].code);
    server = await serve(project.path("site"));
    browser = await chromium.launch(playwright.use?.launchOptions);
    page = await browser.newPage();
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  async function open(html: string): Promise<void> {
    const script = html.includes("magnetic-hmc.js") ? "" : SCRIPT;
    project.write("site/index.html", `<!doctype html><meta charset="utf-8">${script}${html}`);
    await page.goto(server.url);
  }

  /** Rejects with the error that any figure shows. */
  async function expectFiguresToDraw(): Promise<void> {
    const found = await Promise.all(page.frames().map((frame) => frame.$$("magnetic-hmc")));
    expect(found.flat()).not.toHaveLength(0);
    for (const figure of found.flat()) {
      const svg = await figure.evaluate(async (element) => {
        element.scrollIntoView();
        await element.ready;
        element.pause();
        return element.toSvg();
      });
      expect(svg).toContain("<path");
    }
  }

  test.for(recipesIn("html"))("recipe: $heading", async ({ heading, code }) => {
    project.write("site/index.html", code);
    await page.goto(server.url);
    await PAGE_CLAIMS[heading](page);
  });

  test.for(figures)("$place draws", async ({ code }) => {
    await open(code);
    await expectFiguresToDraw();
  });

  test.for(samplers)("$place prints a summary", async ({ code }) => {
    const printed = page.waitForEvent("console", (message) => message.type() === "table");
    await open(code);
    const [rows] = (await printed).args();
    expect(await rows.evaluate(([first]) => first.essBulk)).toBeGreaterThan(0);
  });

  const exampleOf = (name: string) =>
    figures.find(({ code }) => code.includes(`const ${name} =`))?.code ?? "";

  // On this banana, with these settings, a missing flip moves the mean of xy by 0.49.
  test.for(["algorithmOne", "randomMass"])("%s has the banana's moments", async (name) => {
    await open(exampleOf(name));
    const moments = await page.evaluate<{ mean: number; mcseMean: number }[]>(`(async () => {
      const fit = await MagneticHMC.sample({
        target: { name: "banana", variance: 1, curvature: 0.5 },
        algorithm: ${name}({ field: 1, stepSize: 1, steps: 3 }),
        draws: 15000,
        seed: 1,
      });
      const chainsOf = (f) => [0, 1, 2, 3].map((chain) => {
        const ys = fit.draws("y", chain);
        return fit.draws("x", chain).map((x, n) => f(x, ys[n]));
      });
      const all = [(x) => x, (x, y) => y, (x) => x * x, (x, y) => x * y, (x, y) => y * y];
      return Promise.all(all.map((f) => MagneticHMC.diagnose(chainsOf(f))));
    })()`);
    [0, 0, 1, 0, 1.5].forEach((truth, k) => {
      expect(Math.abs(moments[k].mean - truth)).toBeLessThan(4 * moments[k].mcseMean);
    });
    expect(8 * moments[3].mcseMean, "enough draws to see such a bias").toBeLessThan(0.49);
  });

  test("the race finds the sampler without the flip biased, and only that", async () => {
    await open(exampleOf("noFlip"));
    await page.getByRole("button", { name: "Race it" }).click();
    const verdict = await page.locator("output", { hasNotText: /^(Racing…)?$/ }).innerText();
    expect(verdict).toMatch(/^Magnetic HMC wins.* No flip is biased, and does not count/);
  });

  test.for(inPage)("$place runs", async ({ code }) => {
    await open("<magnetic-hmc paused></magnetic-hmc>");
    // Unlike a module, this refuses an `await` at the top level.
    await page.evaluate(`${code}; undefined`);
    await expectFiguresToDraw();
  });
});
