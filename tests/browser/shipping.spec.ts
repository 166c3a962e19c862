// The embed script on the kinds of page that people put it on.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import zlib from "node:zlib";
import type { Locator, Page } from "@playwright/test";
import { serve } from "../../web/scripts/server.mjs";
import {
  expect,
  type Figure,
  frames,
  openFigure,
  openPage,
  picture,
  ready,
  SCRIPT_FILE,
  SCRIPT_TAG,
  test,
} from "./support.ts";

/** A little above the usual size, to catch accidents. The benchmark holds the time to the first frame. */
const MOST_GZIPPED_BYTES = 431_000;
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const DIST = path.dirname(SCRIPT_FILE);
const FIGURE = '<magnetic-hmc target="banana" speed="30"></magnetic-hmc>';

const drawCount = (figure: Locator): Promise<number> =>
  figure.evaluate((element: Figure) => (element.snapshot()[0].tally as { draws: number }).draws);

async function expectRunning(figure: Locator): Promise<void> {
  await ready(figure);
  const before = await drawCount(figure);
  await expect.poll(() => drawCount(figure), { intervals: [50] }).toBeGreaterThan(before);
}

const workersUsed = (page: Page): Promise<number> =>
  page.evaluate(
    'MagneticHMC.sample({ target: "banana", draws: 20, workers: 1 }).then((f) => f.settings.workers)',
  );

/** Counts the engines that the page starts, and the animation frames that it asks for. */
async function watchWork(page: Page): Promise<() => Promise<{ engines: number; frames: number }>> {
  await page.addInitScript(`
    window.work = { engines: 0, frames: 0 };
    const { instantiate } = WebAssembly, request = requestAnimationFrame;
    WebAssembly.instantiate = (...all) => (work.engines++, instantiate(...all));
    window.requestAnimationFrame = (callback) => (work.frames++, request(callback));`);
  return () => page.evaluate("work");
}

async function expectIdle(page: Page, work: () => Promise<{ frames: number }>): Promise<void> {
  const framesAsked = async () => {
    const before = (await work()).frames;
    await page.waitForTimeout(200);
    return (await work()).frames - before;
  };
  await expect.poll(framesAsked, { intervals: [0] }).toBe(0);
}

test("the script is within its size", () => {
  expect(zlib.gzipSync(fs.readFileSync(SCRIPT_FILE)).length).toBeLessThan(MOST_GZIPPED_BYTES);
});

test("the script holds nothing that makes code from a string", () => {
  expect(fs.readFileSync(SCRIPT_FILE, "utf8").match(/\b(Function|eval)\(/g)).toBeNull();
});

test("it runs from file://, with workers, and asks for nothing else", async ({ page }, info) => {
  const file = info.outputPath("post.html");
  fs.copyFileSync(SCRIPT_FILE, info.outputPath("magnetic-hmc.js"));
  fs.writeFileSync(file, `<!doctype html><script src="magnetic-hmc.js"></script>${FIGURE}`);
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await expectRunning(page.locator("magnetic-hmc"));
  expect(await workersUsed(page)).toBe(1);
  const fetched = requests.filter((url) => !url.startsWith("blob:"));
  expect(fetched.map((url) => path.basename(url))).toEqual(["post.html", "magnetic-hmc.js"]);
});

test("it runs from a sub-path, and from another origin", async ({ page }, info) => {
  const [scripts, pages] = await Promise.all([serve(DIST), serve(info.outputPath())]);
  fs.writeFileSync(
    info.outputPath("post.html"),
    `<!doctype html><script src="${scripts.url}magnetic-hmc.js"></script>${FIGURE}`,
  );
  try {
    await page.goto(`${scripts.url}site/embed.html?target=banana&speed=30`);
    await expectRunning(page.locator("magnetic-hmc"));
    await page.goto(`${pages.url}post.html`);
    await expectRunning(page.locator("magnetic-hmc"));
    expect(await workersUsed(page)).toBe(1);
  } finally {
    scripts.close();
    pages.close();
  }
});

test("under a strict policy it runs, styled, without workers", async ({ page, consoleErrors }) => {
  const figure = await openPage(page, FIGURE, { headers: { "content-security-policy": STRICT } });
  await expectRunning(figure);
  await expect(figure).toHaveCSS("display", "block");
  expect((await figure.locator("canvas").boundingBox())?.height).toBeGreaterThan(300);
  expect(consoleErrors).toEqual([]);
  expect(await workersUsed(page)).toBe(0);
  expect(consoleErrors.splice(0).filter((text) => !text.includes("worker"))).toEqual([]);
});

test("forbidden or missing WebAssembly gives a message", async ({ page, consoleErrors }) => {
  const headers = { "content-security-policy": "default-src 'self'" };
  await expect(await openPage(page, FIGURE, { headers })).toContainText("wasm-unsafe-eval");
  consoleErrors.length = 0;
  await page.addInitScript("delete window.WebAssembly");
  await expect(await openPage(page, FIGURE)).toContainText("WebAssembly could not start");
});

test("two scripts and twenty elements share one engine", async ({ page }) => {
  const work = await watchWork(page);
  const first = await openPage(page, FIGURE.repeat(20), { head: SCRIPT_TAG.repeat(2) });
  const last = page.locator("magnetic-hmc").last();
  await expectRunning(first);
  expect(await last.evaluate((element: Figure) => element.settings)).toBeUndefined();

  await last.scrollIntoViewIfNeeded();
  await expectRunning(last);
  const resting = await drawCount(first);
  await expectRunning(last);
  expect(await drawCount(first)).toBe(resting);
  await page.evaluate('MagneticHMC.evaluate("banana", [0, 0])');
  expect((await work()).engines).toBe(1);
});

test("it does nothing in a hidden tab, keeps on when moved, and stops when removed", async ({
  page,
}) => {
  const work = await watchWork(page);
  const figure = await openPage(page, `<div id="tab" hidden>${FIGURE}</div><div id="other"></div>`);
  await expectIdle(page, work);
  expect((await work()).engines).toBe(0);
  await page.evaluate("tab.hidden = false");
  await expectRunning(figure);

  const before = await drawCount(figure);
  await page.evaluate("other.append(window.kept = tab.firstChild)");
  expect(await drawCount(figure)).toBeGreaterThanOrEqual(before);
  await expectRunning(figure);

  await page.evaluate("kept.remove()");
  await expectIdle(page, work);
  expect(await page.evaluate("kept.settings")).toBeUndefined();
  await page.evaluate("tab.append(kept)");
  await expectRunning(figure);
});

test.describe("a reader scrolls past", () => {
  test.use({ hasTouch: true, viewport: { width: 375, height: 600 } });

  for (const view of ["chain", "trajectory", "proposals", "particle"]) {
    test(`the ${view} view, by wheel and by thumb`, async ({ page }) => {
      const figure = await openFigure(page, `view="${view}" zoomable paused`);
      await page.evaluate("document.body.style.height = '3000px'");
      const before = await picture(figure);
      const scrolled = () => page.evaluate(() => scrollY);
      await page.mouse.move(100, 250);
      await page.mouse.wheel(0, 40);
      await expect.poll(scrolled, { intervals: [50] }).toBe(40);

      const touch = await page.context().newCDPSession(page);
      const send = (type: "touchStart" | "touchMove" | "touchEnd", y?: number) =>
        touch.send("Input.dispatchTouchEvent", { type, touchPoints: y ? [{ x: 90, y }] : [] });
      await send("touchStart", 220);
      for (const y of [190, 160, 130]) await send("touchMove", y).then(() => frames(page, 1));
      await send("touchEnd");
      await expect.poll(scrolled, { intervals: [50] }).toBeGreaterThan(80);
      await page.evaluate(() => scrollTo(0, 0));
      if (view !== "particle") expect(await picture(figure)).toBe(before);
    });
  }
});
