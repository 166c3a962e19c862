// The playground on a phone, a laptop and a projector.

import type { Page } from "@playwright/test";
import { scenes } from "../../web/site/playground/course/chapters.ts";
import { keepPaused, limitRaces, openPlayground } from "./playground-parts.ts";
import {
  expect,
  type Figure,
  finish,
  frames,
  ready,
  set,
  snapshots,
  test,
  violations,
} from "./support.ts";

test.beforeEach(({ page }) => keepPaused(page));

/** The plots' own rectangles, without headings or axes: their least width, and their share of the screen. */
async function plots(page: Page) {
  await ready(page.locator("#figure"));
  await frames(page);
  return page.locator("#figure").evaluate((figure: Figure) => {
    const canvas = figure.shadowRoot?.querySelector("canvas") as HTMLCanvasElement;
    const { y: top, width } = canvas.getBoundingClientRect();
    const scale = width / canvas.clientWidth;
    let area = 0;
    const panels = figure.snapshot();
    for (const { plot } of panels.concat((panels[0].fit ?? []) as typeof panels)) {
      const seen = Math.min(scale * plot.height, innerHeight - top - scale * plot.y);
      area += scale * plot.width * Math.max(0, seen);
    }
    return {
      share: area / innerWidth / innerHeight,
      width: scale * figure.snapshot()[0].plot.width,
      sharpness: canvas.width / width,
    };
  });
}

type Written = { text: string; size: number; isWhole: boolean; align: string };

/** Notes the text on each chart's latest picture, with its size in CSS pixels. */
async function watchChartText(page: Page): Promise<() => Promise<Written[][]>> {
  await page.addInitScript(() => {
    const pens = CanvasRenderingContext2D.prototype;
    const { fillText, clearRect } = pens;
    pens.clearRect = function (...area) {
      Object(this.canvas).written = [];
      clearRect.apply(this, area);
    };
    pens.fillText = function (text, x, y) {
      const size = Number(/([\d.]+)px/.exec(this.font)?.[1]) / devicePixelRatio;
      const isWhole = this.textAlign !== "right" || x >= this.measureText(text).width;
      Object(this.canvas).written?.push({ text, size, isWhole, align: this.textAlign });
      fillText.call(this, text, x, y);
    };
  });
  return () =>
    page
      .locator("#diagnostics .chart canvas")
      .evaluateAll((all) => all.map((canvas) => Object(canvas).written ?? []));
}

async function expectReadableCharts(written: () => Promise<Written[][]>) {
  const ticksUp = (texts: Written[]) => texts.filter(({ align }) => align === "right").length;
  await expect
    .poll(async () => (await written()).map((texts) => ticksUp(texts) > 1))
    .toEqual([true, true, true]);
  for (const text of (await written()).flat())
    expect(text).toMatchObject({ size: 12, isWhole: true });
}

test.describe("on a phone @phone", () => {
  test("plots fill half of the first screen, and keep their width beside a section", async ({
    page,
  }) => {
    const { figure, toggle } = await openPlayground(page);
    const slider = figure.getByRole("slider", { name: "Field strength" });
    expect((await plots(page)).share).toBeGreaterThan(0.5);
    await expect(slider).toBeInViewport({ ratio: 1 });
    await toggle("sampler");
    await expect(slider).toBeInViewport({ ratio: 1 });
    await expect(page.getByRole("radio", { name: "MALA" })).toBeInViewport({ ratio: 1 });
    expect((await plots(page)).width).toBeGreaterThan(300);
    await page.getByLabel("Chapter", { exact: true }).selectOption("Tempering");
    await expect(figure).toHaveAttribute("tempering", "10");
    await ready(figure);
    expect(await violations(page)).toEqual([]);
  });

  test("held sideways it shows whole plots and a slider, and upright its charts can be read", async ({
    page,
  }) => {
    const written = await watchChartText(page);
    await page.setViewportSize({ width: 844, height: 340 });
    const { figure, toggle } = await openPlayground(page, "/#v=1&target=mixture&compare&paused");
    await expect(figure.getByRole("slider", { name: "Field strength" })).toBeInViewport({
      ratio: 1,
    });
    const top = (await figure.locator("canvas").boundingBox())?.y ?? Number.NaN;
    const spaceUnderAxis = async () => {
      const [{ plot }] = await snapshots(figure);
      return 340 - top - plot.y - plot.height - 22;
    };
    await expect.poll(spaceUnderAxis).toBeCloseTo(4, -1);
    expect((await plots(page)).share).toBeGreaterThan(0.3);

    await page.setViewportSize({ width: 390, height: 760 });
    await toggle("diagnostics");
    await finish(figure);
    await expectReadableCharts(written);
    await toggle("map");
    await expect(page.locator(".map-cell.present")).toBeVisible();
  });
});

test.describe("on a phone, where only the layout matters @phone", () => {
  test.use({ deviceScaleFactor: 1 });

  test("every scene is half plots, with a slider in sight just under its last axis", async ({
    page,
  }) => {
    const { figure } = await openPlayground(page);
    const gap = () =>
      figure.evaluate((element: Figure) => {
        const [canvas, slider] = ["canvas", "[part~=slider]"].map((selector) =>
          [...(element.shadowRoot?.querySelectorAll(selector) ?? [])]
            .map((each) => each.getBoundingClientRect())
            .find(({ height }) => height > 0),
        );
        const last = element.snapshot().at(-1);
        const { plot } = (last?.fit as typeof last) ?? last ?? {};
        if (!canvas || !slider || !plot || slider.bottom > innerHeight + 1) return Number.NaN;
        return slider.top - canvas.top - plot.y - plot.height;
      });
    const isAtRest = () =>
      figure.evaluate(async (element) => {
        const heights = new Set<number>();
        for (let frame = 0; frame < 5; frame++) {
          await new Promise(requestAnimationFrame);
          heights.add(element.clientHeight);
        }
        return heights.size === 1;
      });
    for (const { label, attributes } of scenes) {
      await page.locator(".scenes").getByText(label, { exact: true }).dispatchEvent("click");
      await ready(figure);
      await expect.poll(isAtRest, { message: label, intervals: [0] }).toBe(true);
      const axis = ["particle", "landscape"].includes(attributes.view) ? 0 : 22;
      await expect.poll(gap, { message: label, intervals: [30] }).toBeCloseTo(axis, -1);
      expect((await plots(page)).share, label).toBeGreaterThan(0.5);
    }
  });
});

test("the header fits at both sides of every break in the layout", async ({ page }) => {
  await openPlayground(page, "/#v=1&paused");
  for (const width of [320, 620, 621, 760, 761, 880, 881, 1279, 1280, 1480, 1700, 2300]) {
    await page.setViewportSize({ width, height: Math.max(640, width >> 1) + 50 });
    const excess = () =>
      page.locator(".site-header").evaluate((header) => header.scrollWidth - header.clientWidth);
    await expect.poll(excess, { message: `${width} px` }).toBe(0);
  }
});

test("on a laptop, the charts and the map's verdict are above the fold @sharp", async ({
  page,
}) => {
  const written = await watchChartText(page);
  await limitRaces(page, 0.05);
  await page.setViewportSize({ width: 1366, height: 768 });
  const { figure, toggle } = await openPlayground(page, "/#v=1&target=gaussian&compare&paused");
  await toggle("diagnostics");
  await finish(figure);
  await expect(page.locator("#diagnostics .chart canvas")).toHaveCount(3);
  for (const chart of await page.locator("#diagnostics .chart").all()) {
    await expect(chart).toBeInViewport({ ratio: 0.99 });
  }
  await toggle("map");
  await expect(page.locator("#map .verdict")).not.toBeEmpty({ timeout: 0 });
  for (const part of [".map-y", ".map-x", "#map .verdict"]) {
    await expect(page.locator(part)).toBeInViewport({ ratio: 0.99 });
  }

  await toggle("map");
  await set(figure, { target: undefined, formula: "-((x - 500000) / 30000)^2 - y^2" });
  await finish(figure);
  await expect.poll(async () => (await written())[0].map(({ text }) => text)).toContain("500,000");
  await expectReadableCharts(written);
});

test("a presentation has large sharp plots, both sliders, and keys for the course", async ({
  page,
}) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const { figure, button } = await openPlayground(page);
  const before = await plots(page);
  await button("Present").click();
  await expect(page.locator(".sections")).toBeHidden();
  const during = await plots(page);
  expect(during.width).toBeGreaterThan(1.15 * before.width);
  expect(during.sharpness).toBeCloseTo(1, 1);
  for (const [key, scene] of [
    ["ArrowRight", "Mode hopping"],
    ["PageUp", "Rosette"],
    ["ArrowLeft", "Non-centred"],
  ]) {
    await page.keyboard.press(key);
    await expect(button(scene)).toHaveAttribute("aria-pressed", "true");
    for (const name of ["Step size", "Leapfrog steps"]) {
      await expect(figure.getByRole("slider", { name })).toBeInViewport({ ratio: 0.99 });
    }
  }

  const chosen = page.locator(".scenes [aria-pressed=true]");
  for (const touch of [
    () => page.getByLabel("Chapter", { exact: true }).focus(),
    () => figure.locator("canvas").click({ position: { x: 200, y: 200 } }),
    () => figure.getByRole("slider", { name: "Step size" }).click(),
  ]) {
    await page.getByLabel("Chapter", { exact: true }).selectOption("The field");
    await ready(figure);
    await touch();
    await page.keyboard.press("ArrowRight");
    await expect(chosen).toHaveText("Mode hopping");
  }
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("Play or pause");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(button("Leave")).toBeVisible();

  await page.keyboard.press("Escape");
  await expect(page.locator(".sections")).toBeVisible();
  await expect(figure.getByRole("slider", { name: "Leapfrog steps" })).toHaveCount(0);
  await page.goBack();
  await expect(chosen).toHaveText("Rosette");
  await expect(figure.getByRole("slider", { name: "Leapfrog steps" })).toHaveCount(0);
});
