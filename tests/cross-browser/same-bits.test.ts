// The built library and site in Firefox, WebKit and Chromium, and the library in Node.
import fs from "node:fs";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { testsWebKit } from "../../wasm/toolchain/requirements.mjs";
import { serve } from "../../web/scripts/server.mjs";
import { Project } from "../package/project.ts";
import playwright from "../playwright.config.ts";
import { ANSWER, askFirefox } from "./firefox.ts";
import { CASES, EMITTED, runSamplers } from "./probe.js";
import { askWebKit } from "./webkit.ts";

interface Answer {
  runs: Record<string, Record<number, { workers: number; field: unknown }> & { modules: number }>;
  figure: { path: number[]; colours: number };
  article: { errors: string[]; pairs: number; overlaps: string[] };
  playground: { errors: string[]; plot: { width: number; height: number }; width: number };
}

const PAGE = `<!doctype html><meta charset="utf-8"><script src="magnetic-hmc.js"></script>
<magnetic-hmc target="banana" view="trajectory" field="0.3" paused></magnetic-hmc>
<script type="module">
  import { drawFigure, readEquations, readPlayground, runSamplers } from "./probe.js";
  const probe = async () => ({
    figure: await drawFigure(document.querySelector("magnetic-hmc")),
    runs: await runSamplers(MagneticHMC),
    article: await readEquations(),
    playground: await readPlayground(),
  });
  window.answer = probe().catch((error) => ({ error: String(error) })).then(JSON.stringify);
  window.dump?.("\\n${ANSWER}" + (await window.answer) + "\\n");
</script>`;

const site = new Project();
let inNode: Answer["runs"];

async function askChromium(url: string): Promise<string> {
  const browser = await chromium.launch(playwright.use?.launchOptions);
  try {
    const page = await browser.newPage();
    await page.goto(url);
    await page.waitForFunction("window.answer !== undefined");
    return await page.evaluate<string>("window.answer");
  } finally {
    await browser.close();
  }
}

const BROWSERS = {
  Chromium: askChromium,
  Firefox: (url: string) => askFirefox(url, site.path("firefox")),
  ...(testsWebKit && { WebKit: (url: string) => askWebKit(url, site.path("webkit")) }),
};
const answers: Record<string, Answer> = {};

function readAnswer(text: string): Answer {
  const answer = JSON.parse(text);
  if (answer.error) throw new Error(answer.error);
  return answer;
}

beforeAll(async () => {
  fs.cpSync(fromRoot("dist/site"), site.folder, { recursive: true });
  fs.copyFileSync(fromRoot("tests/cross-browser/probe.js"), site.path("probe.js"));
  site.write("probe.html", PAGE);
  const server = await serve(site.folder);
  const asked = Object.entries(BROWSERS).map(async ([name, ask]) => {
    answers[name] = readAnswer(await ask(`${server.url}probe.html`));
  });
  // Every browser is closed before any failure is thrown.
  await Promise.allSettled(asked).then(server.close);
  await Promise.all(asked);
  inNode = await import(fromRoot("dist/index.js")).then(runSamplers);
});

afterAll(() => site.remove());

test("Node's workers give the bits of its main thread", () => {
  for (const run of Object.values(inNode)) expect(run[2]).toEqual({ ...run[0], workers: 2 });
});

test("the search for a field finds one, so its choice is compared too", () => {
  expect(inNode["an automatic field"][0].field).not.toBe(0);
});

describe.each(Object.keys(BROWSERS))("%s", (browser) => {
  test.each(CASES)("%s with %i workers has Node's bits", (name, workers) => {
    expect(answers[browser].runs[name][workers]).toEqual({ ...inNode[name][0], workers });
  });

  test.each(Object.keys(EMITTED))("%s goes over to code written for it", (name) => {
    expect(answers[browser].runs[name].modules).toBeGreaterThan(0);
  });

  test("the element draws the path that it does in Chromium", () => {
    const { path, colours } = answers[browser].figure;
    expect(path.length).toBeGreaterThan(20);
    expect(path).toEqual(answers.Chromium.figure.path);
    expect(colours).toBeGreaterThan(100);
  });

  test("no terms of the article's equations overlap", () => {
    const { pairs, ...faults } = answers[browser].article;
    expect(faults).toEqual({ errors: [], overlaps: [] });
    expect(pairs).toBeGreaterThan(100);
  });

  test("the playground runs, with a large plot, and fits its window", () => {
    const { errors, plot, width } = answers[browser].playground;
    expect(errors).toEqual([]);
    expect(Math.min(plot.width, plot.height)).toBeGreaterThan(200);
    expect(width).toBeLessThanOrEqual(1100);
  });
});
