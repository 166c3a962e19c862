// The element in slides, on paper, and in pages that were not written for it.
import fs from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { STILL_DRAWS } from "../../web/views/chain/playback.ts";
import { openPlayground } from "./playground-parts.ts";
import {
  drawCount,
  expect,
  type Figure,
  openFigure,
  openPage,
  ready,
  SCRIPT_FILE,
  set,
  test,
} from "./support.ts";

const GAP = '<div style="height: 3000px"></div>';
const element = (attributes: string) => `<magnetic-hmc ${attributes}></magnetic-hmc>`;

const sharpness = (figure: Locator) =>
  figure
    .locator("canvas")
    .evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.getBoundingClientRect().width);

test("keys that the figure uses stop there, and the others reach a slide show", async ({
  page,
}) => {
  const figure = await openFigure(page, 'view="proposals" field="0.3" paused');
  await page.evaluate(`window.heard = [];
    document.addEventListener("keydown", (event) => (heard.push(event.key), event.preventDefault()))`);
  const press = async (selector: string, ...keys: string[]) => {
    for (const key of keys) await figure.locator(selector).first().press(key);
  };
  const option = (key: string) => figure.evaluate((each, name) => Reflect.get(each, name), key);

  await press("[type=range]", "ArrowRight", "PageDown", " ");
  expect(await option("field")).toBeGreaterThan(0.3);
  await press("[type=range]", "Home");
  expect(await option("field")).toBe(0);
  await press("[type=radio]", "ArrowRight");
  expect(await option("sign")).toBe(-1);
  await press("[part~=play]", " ", "ArrowRight");
  expect(await option("paused")).toBe(false);
  await press("canvas", " ", "ArrowLeft", ".", "r", "Escape");
  expect(await option("paused")).toBe(true);
  expect(await page.evaluate("heard")).toEqual(["PageDown", " ", "ArrowRight", "Escape"]);
});

test("a scaled slide is sharp, also when its scale changes while paused", async ({ page }) => {
  const style = "width: 500px; transform: scale(1.5); transform-origin: 0 0";
  const figure = await openPage(
    page,
    `<div id="slide" style="${style}">${element("paused")}</div>`,
  );
  await ready(figure);
  expect(await sharpness(figure)).toBeCloseTo(1, 1);
  await page.evaluate(`addEventListener("resize", () => (slide.style.transform = "scale(2.5)"))`);
  await page.setViewportSize({ width: 1400, height: 900 });
  await expect.poll(async () => (await figure.boundingBox())?.width).toBe(1250);
  await expect.poll(() => sharpness(figure)).toBeCloseTo(1, 1);
});

test("the script is ASCII, and reads a true minus on a Shift_JIS page", async ({ page }) => {
  expect(fs.readFileSync(SCRIPT_FILE).every((byte) => byte < 128)).toBe(true);
  const headers = { "content-type": "text/html; charset=Shift_JIS" };
  await page.route("**/post", (route) =>
    route.fulfill({
      headers,
      body: `<script src="bare.js"></script>${element('field="&minus;1"')}`,
    }),
  );
  await page.route("**/bare.js", (route) =>
    route.fulfill({ path: SCRIPT_FILE, contentType: "text/javascript" }),
  );
  await page.goto("/post");
  expect(await page.evaluate("document.characterSet")).toBe("Shift_JIS");
  const figure = page.locator("magnetic-hmc");
  await ready(figure);
  expect(await figure.evaluate((each: Figure) => each.settings?.field)).toBe(-1);
});

test("the post goes on below a self-closed tag, and fallback stays hidden", async ({ page }) => {
  const figure = await openPage(
    page,
    `<magnetic-hmc><p>Fallback</p></magnetic-hmc>
    <magnetic-hmc target="banana" /><p>Between</p><magnetic-hmc target="mixture" /><p>The end</p>`,
  );
  await ready(figure);
  await expect(page.getByText("Fallback")).toBeHidden();
  let bottom = 0;
  const plots = page.locator("[part=frame]");
  for (const next of [page.getByText("Between"), page.getByText("The end")]) {
    await expect(next).toBeVisible();
    const { y = 0 } = (await next.boundingBox()) ?? {};
    expect(y - bottom).toBeGreaterThan(400);
    bottom = y;
  }
  await plots.last().scrollIntoViewIfNeeded();
  await ready(page.locator("[target=mixture]"));
});

/** The share of a PNG's pixels that are strongly coloured. */
const colouredShare = (figure: Locator) =>
  figure.evaluate(async (each: Figure) => {
    const image = await createImageBitmap(await each.toPng());
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen?.drawImage(image, 0, 0);
    const data = pen?.getImageData(0, 0, image.width, image.height).data ?? new Uint8ClampedArray();
    return (
      data.filter((red, i) => i % 4 === 0 && data[i + 2] - red > 80).length / (data.length / 4)
    );
  });

test("out of sight, a new target is taken up and a picture can be had", async ({ page }) => {
  const first = await openPage(page, element("paused") + GAP + element('view="proposals" paused'));
  const last = page.locator("magnetic-hmc").last();
  await ready(first);
  await colouredShare(last);
  await last.evaluate((each: Figure) => each.finish());
  expect(await colouredShare(last)).toBeGreaterThan(0.002);

  await last.scrollIntoViewIfNeeded();
  await expect(first).not.toBeInViewport();
  await set(first, { formula: "-x^2 - y^4", view: "trajectory" });
  expect(await first.evaluate((each: Figure) => each.settings?.view)).toBe("trajectory");
  expect(await colouredShare(first)).toBeGreaterThan(0);
});

test("Shift+Tab reaches the controls of a figure that has not loaded", async ({ page }) => {
  const after = '<a href="#end">The end</a>';
  const figure = await openPage(page, `${GAP}${element("paused")}${GAP}${after}`);
  await page.getByRole("link").focus();
  await expect(figure.getByRole("button", { name: "Step" })).toBeDisabled();
  await page.keyboard.press("Shift+Tab");
  await ready(figure);
  await expect(figure.getByRole("slider", { name: "Speed" })).toBeFocused();
  await expect(figure.getByRole("button", { name: "Step" })).toBeEnabled();
});

test("figures that were never seen print as finished stills", async ({ page }) => {
  await page.route("**/rows.csv", (route) => route.fulfill({ body: "y\n1\n2" }));
  await page.route("**/slow.csv", () => {});
  const model = 'view="density" formula="y ~ normal(a, 1); a ~ normal(0, 1)"';
  const figures = [
    'target="banana" paused',
    'formula="-x^2 - y^4" view="proposals"',
    'view="trajectory"',
    `${model} src="rows.csv"`,
    `${model} src="slow.csv" id="late"`,
  ];
  const first = await openPage(page, GAP + figures.map(element).join(""));
  await page.waitForFunction(`document.querySelector("[src='rows.csv']").value.data`);
  await page.evaluate(() => {
    const read = (each: Figure) => {
      const { tally, pending = false, finished = true } = each.snapshot()[0];
      const { width = 0, clientWidth = 1 } = each.shadowRoot?.querySelector("canvas") ?? {};
      return { ...(tally as object), pending, finished, fineness: Math.round(width / clientWidth) };
    };
    const loaded = document.querySelectorAll<Figure>("magnetic-hmc:not(#late)");
    const keep = () => Reflect.set(window, "printed", [...loaded].map(read));
    matchMedia("print").addEventListener("change", ({ matches }) => matches && keep());
  });
  const pdf = await page.pdf();
  const still = { pending: false, finished: true, fineness: 2 };
  expect(await page.evaluate("printed")).toMatchObject([
    { ...still, draws: STILL_DRAWS },
    still,
    still,
    still,
  ]);
  expect(pdf.toString("latin1").match(/\/SMask \d/g)?.length).toBeGreaterThanOrEqual(3);
  expect(await drawCount(first)).toBeLessThan(2);

  await page.emulateMedia({ media: "print" });
  await expect(first.getByRole("slider")).toHaveCount(1);
  const notes = await page
    .locator("[part=plot]")
    .evaluateAll((plots) => plots.map((plot) => getComputedStyle(plot, "::before").content));
  expect(notes.slice(-2)).toEqual(["none", expect.stringContaining("had not loaded")]);
});

test("the default depth is allowed whether or not it is written out", async ({ page }) => {
  const target = `target='{"name": "gaussian", "dimension": 500}'`;
  const figure = await openFigure(page, `${target} steps="nuts" compare paused`);
  await set(figure, { maxDepth: 10 });
  await expect(set(figure, { maxDepth: 11 })).rejects.toThrow("steps × coordinates × panels");
});

async function plotSizes(page: Page, script: string) {
  const body = `${element("")}${element('style="height: 320px"')}
    <div style="display: flex">${element("")}</div>
    <div style="display: grid; justify-items: center; width: 400px">${element("")}</div>`;
  await page.route("**/old.js", (route) => route.fulfill({ body: script }));
  await openPage(page, body, { head: '<script src="old.js"></script>' });
  const boxes = (await page.locator("canvas").all()).map((canvas) => canvas.boundingBox());
  return (await Promise.all(boxes)).map((box) => [box?.width, box?.height]);
}

test("the layout is the same without contain-intrinsic-size, as in Safari 16", async ({ page }) => {
  const script = fs.readFileSync(SCRIPT_FILE, "utf8");
  const sizes = await plotSizes(page, script);
  expect(sizes.slice(0, 3)).toMatchObject([{ 1: 488 }, { 1: 320 }, { 0: 720 }]);
  expect(await plotSizes(page, script.replaceAll("contain-intrinsic", "unknown"))).toEqual(sizes);
});

test("a page with no doctype gives the figure its usual height", async ({ page }) => {
  const body = `${element("")}${element('style="height: 320px"')}`;
  await page.setContent(body);
  await page.addScriptTag({ path: SCRIPT_FILE });
  expect(await page.evaluate(() => document.compatMode)).toBe("BackCompat");
  const heights = () =>
    page.locator("canvas").evaluateAll((all) => all.map((canvas) => canvas.clientHeight));
  await expect.poll(heights).toEqual([488, 320]);
});

test("the site runs where the reader's language is not one that Intl knows", async ({ page }) => {
  await page.addInitScript('Object.defineProperty(navigator, "language", { value: "C" })');
  await openPlayground(page);
});
