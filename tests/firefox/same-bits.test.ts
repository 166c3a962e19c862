// The built library in Firefox, Chromium and Node.
import fs from "node:fs";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { serve } from "../../web/scripts/server.mjs";
import { Project } from "../package/project.ts";
import playwright from "../playwright.config.ts";
import { ANSWER, askFirefox } from "./firefox.ts";
import { CASES, runSamplers } from "./probe.js";

interface Answer {
  runs: Record<string, Record<number, { workers: number; field: unknown }>>;
  figure: { path: number[]; colours: number };
}

const PAGE = `<!doctype html><meta charset="utf-8"><script src="magnetic-hmc.js"></script>
<magnetic-hmc target="banana" view="trajectory" field="0.3" paused></magnetic-hmc>
<script type="module">
  import { drawFigure, runSamplers } from "./probe.js";
  const probe = async () => ({
    figure: await drawFigure(document.querySelector("magnetic-hmc")),
    runs: await runSamplers(MagneticHMC),
  });
  window.answer = probe().catch((error) => ({ error: String(error) })).then(JSON.stringify);
  window.dump?.("\\n${ANSWER}" + (await window.answer) + "\\n");
</script>`;

const site = new Project();
let inFirefox: Answer;
let inChromium: Answer;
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

function readAnswer(text: string): Answer {
  const answer = JSON.parse(text);
  if (answer.error) throw new Error(answer.error);
  return answer;
}

beforeAll(async () => {
  site.write("index.html", PAGE);
  fs.copyFileSync(fromRoot("dist/magnetic-hmc.js"), site.path("magnetic-hmc.js"));
  fs.copyFileSync(fromRoot("tests/firefox/probe.js"), site.path("probe.js"));
  const server = await serve(site.folder);
  try {
    [inFirefox, inChromium, inNode] = await Promise.all([
      askFirefox(server.url, site.path("profile")).then(readAnswer),
      askChromium(server.url).then(readAnswer),
      import(fromRoot("dist/index.js")).then(runSamplers),
    ]);
  } finally {
    server.close();
  }
});

afterAll(() => site.remove());

test.each(CASES)("%s with %i workers has the same bits everywhere", (name, workers) => {
  const expected = { ...inNode[name][0], workers };
  expect(inNode[name][workers]).toEqual(expected);
  expect(inChromium.runs[name][workers]).toEqual(expected);
  expect(inFirefox.runs[name][workers]).toEqual(expected);
});

test("the search for a field finds one, so its choice is compared too", () => {
  expect(inFirefox.runs["an automatic field"][0].field).not.toBe(0);
});

test("the element becomes ready in Firefox, and draws the path that it does in Chromium", () => {
  expect(inFirefox.figure.path.length).toBeGreaterThan(20);
  expect(inFirefox.figure.path).toEqual(inChromium.figure.path);
  expect(inFirefox.figure.colours).toBeGreaterThan(100);
});
