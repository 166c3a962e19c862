// Opens pages that hold the element. Every test also fails on any console error.

import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import axe from "axe-core";
import type {
  FigureSettings,
  FigureSnapshot,
  MagneticHmcElement,
} from "../../web/element/index.ts";

export { mean } from "../../web/experiments/estimates.ts";
export { expect };
export type Figure = MagneticHmcElement;

export const SCRIPT_FILE = fileURLToPath(new URL("../../dist/magnetic-hmc.js", import.meta.url));
export const SCRIPT_TAG = '<script src="/magnetic-hmc.js"></script>';

/** A test that expects console errors takes them out of `consoleErrors`. */
export const test = base.extend<{ consoleErrors: string[] }>({
  consoleErrors: [
    async ({ page }, use) => {
      const errors: string[] = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => {
        const isIcon = message.location().url.endsWith("/favicon.ico");
        if (message.type() === "error" && !isIcon) errors.push(message.text());
      });
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

export interface PageOptions {
  /** In place of the script tag. */
  head?: string;
  headers?: Record<string, string>;
}

/** Opens a page with `body` in it, and gives its first element, which may not be ready yet. */
export async function openPage(page: Page, body: string, options: PageOptions = {}) {
  const { head = SCRIPT_TAG, headers = {} } = options;
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title>
    <meta name="viewport" content="width=device-width">${head}<body><main>${body}</main>`;
  await page.route("**/magnetic-hmc.js", (route) => route.fulfill({ path: SCRIPT_FILE }));
  await page.route("**/test-page", (route) =>
    route.fulfill({ contentType: "text/html", body: html, headers }),
  );
  await page.goto("/test-page");
  return page.locator("magnetic-hmc").first();
}

/** Opens a page with one element that has these attributes, and waits for its first frame. */
export async function openFigure(page: Page, attributes = "", options: PageOptions = {}) {
  const figure = await openPage(page, `<magnetic-hmc ${attributes}></magnetic-hmc>`, options);
  await ready(figure);
  return figure;
}

/**
 * Gives the site another function in place of one of the API's. `source` may use the real ones, as
 * `api`. Call this before the page is opened.
 */
export async function replaceInApi(page: Page, name: string, source: string): Promise<void> {
  const body = `${fs.readFileSync(SCRIPT_FILE, "utf8")}
    ;{ const api = MagneticHMC; globalThis.MagneticHMC = { ...api, ${name}: ${source} }; }`;
  await page.route("**/magnetic-hmc.js", (route) =>
    route.fulfill({ contentType: "text/javascript; charset=utf-8", body }),
  );
}

export const ready = (figure: Locator) => figure.evaluate((element: Figure) => element.ready);

/** Sets properties, and waits until they are on show. */
export function set(figure: Locator, properties: Record<string, unknown>): Promise<void> {
  return figure.evaluate((element: Figure, all) => Object.assign(element, all).ready, properties);
}

export const settingsOf = (figure: Locator) =>
  figure.evaluate((element: Figure) =>
    element.ready.then(() => element.settings as FigureSettings),
  );

export const snapshots = <Panel = FigureSnapshot>(figure: Locator) =>
  figure.evaluate((element: Figure) => element.snapshot()) as Promise<Panel[]>;

export const svgOf = (figure: Locator) => figure.evaluate((element: Figure) => element.toSvg());

export const drawCount = (figure: Locator) =>
  figure.evaluate((element: Figure) => Object(element.snapshot()[0].tally).draws as number);

/** Each panel's numbers, once the work that was asked for is done and drawn. */
export async function settled<Panel = FigureSnapshot>(figure: Locator): Promise<Panel[]> {
  await figure.evaluate(async (element: Figure) => {
    do await new Promise(requestAnimationFrame);
    while (element.snapshot().some(({ pending, finished }) => pending || finished === false));
    await new Promise(requestAnimationFrame);
  });
  return snapshots(figure);
}

/** Pauses on a finished picture. */
export async function finish<Panel = FigureSnapshot>(figure: Locator): Promise<Panel[]> {
  await figure.evaluate((element: Figure) => element.ready.then(() => element.finish()));
  return settled(figure);
}

export function frames(page: Page, count = 3): Promise<void> {
  return page.evaluate(async (total) => {
    for (let frame = 0; frame < total; frame++) await new Promise(requestAnimationFrame);
  }, count);
}

/** The canvas's pixels, once pending frames are drawn, as a hash. */
export async function picture(figure: Locator): Promise<number> {
  await frames(figure.page());
  return figure.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
    const image = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
    return new Int32Array(image?.data.buffer ?? []).reduce((hash, v) => (hash * 31 + v) | 0, 0);
  });
}

/** The red, green, blue and alpha at each point, given in CSS pixels from the canvas's corner. */
export function colorsAt(figure: Locator, points: readonly number[][]): Promise<number[][]> {
  return figure.locator("canvas").evaluate((canvas: HTMLCanvasElement, all) => {
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    const ratio = canvas.width / canvas.clientWidth;
    return all.map(([x, y]) => [...pen.getImageData(x * ratio, y * ratio, 1, 1).data]);
  }, points);
}

type Panel = Pick<FigureSnapshot, "plot" | "bounds">;

/** Where a snapshot's panel draws the point (x, y), in CSS pixels from the canvas's corner. */
export function toPixel({ plot, bounds }: Panel, x: number, y: number): [number, number] {
  return [
    plot.x + (plot.width * (x - bounds.x[0])) / (bounds.x[1] - bounds.x[0]),
    plot.y + (plot.height * (bounds.y[1] - y)) / (bounds.y[1] - bounds.y[0]),
  ];
}

/** What axe finds wrong in the page, or in the part that `selector` picks. */
export async function violations(page: Page, selector = "html"): Promise<string[]> {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const found = await page.evaluate(
    (within) =>
      (window as unknown as { axe: typeof axe }).axe.run(within, { resultTypes: ["violations"] }),
    selector,
  );
  return found.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

/** The page does not scroll sideways, and axe finds nothing in it. */
export async function expectTidy(page: Page, selector?: string): Promise<void> {
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(
    page.viewportSize()?.width,
  );
  expect(await violations(page, selector)).toEqual([]);
}

/** The same at a phone's width in the dark, and then at a laptop's in the light. */
export async function expectTidyInBoth(page: Page, selector?: string): Promise<void> {
  for (const [width, colorScheme] of [
    [375, "dark"],
    [1280, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await expectTidy(page, selector);
  }
}

/** The file that a click saves. */
export async function download(control: Locator): Promise<Buffer> {
  const [file] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return fs.readFileSync(await file.path());
}

export const column = (rows: ArrayLike<number>, i: number, width = 2) =>
  Array.from(rows).filter((_, k) => k % width === i);
export const spread = (values: number[]) => Math.max(...values) - Math.min(...values);
