// The page as a visitor meets it. Every test also fails on any console error.

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import axe from "axe-core";

const test = base.extend({
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error") errors.push(message.text());
    });
    await use(page);
    expect(errors).toEqual([]);
    await expect(page.locator("#problem")).toBeHidden();
  },
});

const TARGET_COUNT = 8;

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function open(page: Page, figure: "chain" | "proposals" = "chain"): Promise<Locator> {
  await page.goto("/");
  const canvas = page.locator(`#${figure}`);
  await canvas.scrollIntoViewIfNeeded();
  await expect(canvas).toHaveAccessibleName(/Magnetic HMC: \d/);
  return canvas;
}

/** The canvas's pixels, once pending frames are drawn, as a hash. */
function picture(canvas: Locator): Promise<number> {
  return canvas.evaluate(async (element: HTMLCanvasElement) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const image = element.getContext("2d")?.getImageData(0, 0, element.width, element.height);
    return (image?.data ?? new Uint8ClampedArray()).reduce((hash, v) => (hash * 31 + v) | 0, 0);
  });
}

/** How many pixels are clearly in HMC's orange and in magnetic HMC's blue, and where on average. */
function ink(canvas: Locator) {
  return canvas.evaluate((element: HTMLCanvasElement) => {
    const { width, height } = element;
    const data = element.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
    const hmc = { pixels: 0, x: 0 };
    const magnetic = { pixels: 0, x: 0 };
    for (let i = 0; i < data.length; i += 4) {
      const warmth = (data[i] ?? 0) - (data[i + 2] ?? 0);
      if (data[i + 3] !== 255 || Math.abs(warmth) < 70) continue;
      const sampler = warmth > 0 ? hmc : magnetic;
      sampler.x += (((i / 4) % width) / width - sampler.x) / ++sampler.pixels;
    }
    return { hmc, magnetic };
  });
}

async function numbersIn(canvas: Locator, pattern: RegExp): Promise<number[]> {
  const label = (await canvas.getAttribute("aria-label")) ?? "";
  return [...label.matchAll(pattern)].map((match) => Number(match[1]?.replaceAll(",", "")));
}

const drawCounts = (canvas: Locator) => numbersIn(canvas, /(\d[\d,]*) draws?/g);
const startOf = (canvas: Locator) => numbersIn(canvas, /[xy] = (-?[\d.]+)/g);

test("opens running, with HMC on the left and magnetic HMC on the right", async ({ page }) => {
  const chain = await open(page);
  const first = await picture(chain);
  await expect.poll(() => picture(chain)).not.toBe(first);
  await expect(chain).toHaveAccessibleName(/^HMC: [1-9].* Magnetic HMC: [1-9]/);
  const { hmc, magnetic } = await ink(chain);
  expect(Math.min(hmc.pixels, magnetic.pixels)).toBeGreaterThan(200);
  expect(hmc.x).toBeLessThan(0.5);
  expect(magnetic.x).toBeGreaterThan(0.5);
});

test("pauses, steps, and replays the same draws after a reset", async ({ page }) => {
  const chain = await open(page);
  await button(page, "Pause").click();
  expect(await picture(chain)).toBe(await picture(chain));

  const threeSteps = async () => {
    await button(page, "Reset").click();
    await expect.poll(() => drawCounts(chain)).toEqual([0, 0]);
    for (let step = 0; step < 3; step++) await button(page, "Step").click();
    await expect.poll(() => drawCounts(chain)).toEqual([3, 3]);
    return picture(chain);
  };
  // Reading pixels back can move a canvas to another rasteriser, so the first run only warms up.
  await threeSteps();
  const still = await threeSteps();
  expect(await threeSteps()).toBe(still);

  await button(page, "Play").click();
  await expect.poll(() => picture(chain)).not.toBe(still);
});

test("top speed makes thousands of draws, the same number in each panel", async ({ page }) => {
  const chain = await open(page);
  await page.getByLabel("Speed").press("End");
  await expect.poll(async () => Math.min(...(await drawCounts(chain)))).toBeGreaterThan(3000);
  const [hmc, magnetic] = await drawCounts(chain);
  expect(hmc).toBe(magnetic);
});

test.describe("with reduced motion", () => {
  test.use({ contextOptions: { reducedMotion: "reduce" } });

  test("opens on a finished still", async ({ page }) => {
    const chain = await open(page);
    await expect(button(page, "Play")).toBeVisible();
    await expect.poll(() => drawCounts(chain)).toEqual([600, 600]);
    expect(await picture(chain)).toBe(await picture(chain));
  });

  test("every target draws chains that accept most proposals", async ({ page }) => {
    const chain = await open(page);
    const targets = await page.locator("#targets input").all();
    expect(targets).toHaveLength(TARGET_COUNT);
    const pictures = new Set<number>();
    for (const target of targets) {
      await target.check();
      await button(page, "Reset").click();
      await expect.poll(() => drawCounts(chain)).toEqual([0, 0]);
      await button(page, "Add 1,000 draws").click();
      await expect.poll(() => drawCounts(chain), { timeout: 30_000 }).toEqual([1000, 1000]);
      expect(Math.min(...(await numbersIn(chain, /([\d.]+)% accepted/g)))).toBeGreaterThan(50);
      const { hmc, magnetic } = await ink(chain);
      expect(Math.min(hmc.pixels, magnetic.pixels)).toBeGreaterThan(200);
      pictures.add(await picture(chain));
    }
    expect(pictures.size).toBe(TARGET_COUNT);
  });

  test("each slider shows its value and changes the picture", async ({ page }) => {
    const chain = await open(page);
    for (const [id, value] of [
      ["field", "0.32"],
      ["step-size", "0.21"],
      ["steps", "101"],
    ] as const) {
      const before = await picture(chain);
      await page.locator(`#${id}`).press("ArrowRight");
      await expect(page.locator(`#${id}-value`)).toHaveText(value);
      expect(await picture(chain)).not.toBe(before);
    }
  });

  test("without a field the two chains agree", async ({ page }) => {
    const chain = await open(page);
    await page.getByLabel("Field strength").press("Home");
    await button(page, "Add 1,000 draws").click();
    await expect(chain).toHaveAccessibleName(/^(HMC: 1,001 draws, [\d.]+% accepted\.) \1$/);
  });

  test("a step far too large diverges, and the page says so", async ({ page }) => {
    const chain = await open(page);
    await page.getByLabel("Step size").press("End");
    await expect(chain).toHaveAccessibleName(/^HMC: 1 draw, 0% accepted, 1 divergent/);
    const proposals = page.locator("#proposals");
    await proposals.scrollIntoViewIfNeeded();
    await expect(proposals).toHaveAccessibleName(/0% mean acceptance, 6,000 divergent/);
  });

  test("dragging or arrow keys move the start, and the cloud follows", async ({ page }) => {
    const proposals = await open(page, "proposals");
    const before = await ink(proposals);
    const box = await proposals.boundingBox();
    if (!box) throw new Error("The proposals are not on the page.");
    await page.mouse.move(box.x + 0.33 * box.width, box.y + 0.4 * box.height);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.12 * box.width, box.y + 0.7 * box.height, { steps: 5 });
    await page.mouse.up();
    await expect.poll(async () => Math.max(...(await startOf(proposals)))).toBeLessThan(-1);
    // On this Gaussian, HMC's cloud is centred on cos(20) = 0.4 times the start.
    expect((await ink(proposals)).hmc.x).toBeLessThan(before.hmc.x - 0.04);

    const [x = 0] = await startOf(proposals);
    await proposals.press("Shift+ArrowRight");
    await expect.poll(async () => (await startOf(proposals))[0]).toBeGreaterThan(x + 0.2);
  });

  test("the sign of the field changes only the magnetic cloud", async ({ page }) => {
    const proposals = await open(page, "proposals");
    const before = await ink(proposals);
    await page.locator('#signs [value="-1"]').check();
    await expect
      .poll(async () => Math.abs((await ink(proposals)).magnetic.x - before.magnetic.x))
      .toBeGreaterThan(0.005);
    await expect.poll(async () => (await ink(proposals)).hmc.x).toBeCloseTo(before.hmc.x, 3);
  });

  for (const [width, colorScheme] of [
    [1280, "light"],
    [375, "dark"],
  ] as const) {
    test(`fits and passes axe at ${width} px, ${colorScheme}`, async ({ page }) => {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await open(page);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      await page.evaluate(axe.source);
      expect(await page.evaluate("axe.run().then((result) => result.violations)")).toEqual([]);
    });
  }
});

test("proposals fan out when they come into view", async ({ page }) => {
  const proposals = await open(page, "proposals");
  await expect(proposals).toHaveAccessibleName(/after 100 of 100 steps/);
  const spread = await ink(proposals);
  await button(page, "Pause").click();
  await button(page, "Reset").click();
  await expect(proposals).toHaveAccessibleName(/after 0 of 100 steps/);
  expect(spread.magnetic.pixels).toBeGreaterThan(5 * (await ink(proposals)).magnetic.pixels);
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true, viewport: { width: 375, height: 700 } });

  test("a thumb drags the handle, and scrolls the page from anywhere else", async ({ page }) => {
    const proposals = await open(page, "proposals");
    await proposals.evaluate((canvas) => canvas.scrollIntoView());
    const touchscreen = await page.context().newCDPSession(page);
    const swipeDown = async (x: number, y: number) => {
      for (let step = 0; step <= 6; step++) {
        await touchscreen.send("Input.dispatchTouchEvent", {
          type: step === 0 ? "touchStart" : "touchMove",
          touchPoints: [{ x, y: y + 20 * step }],
        });
      }
      await touchscreen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const scrolled = () => page.evaluate(() => scrollY);
    const top = await scrolled();
    const box = await proposals.boundingBox();
    if (!box) throw new Error("The proposals are not on the page.");

    // The handle starts at (1.9, 1.1), up and to the right in the first panel.
    await swipeDown(box.x + 0.77 * box.width, box.y + 0.18 * box.height);
    await expect.poll(async () => (await startOf(proposals))[1]).toBeLessThan(-1);
    expect(await scrolled()).toBe(top);

    const start = await startOf(proposals);
    await swipeDown(box.x + 0.3 * box.width, box.y + 0.18 * box.height);
    await expect.poll(scrolled).toBeLessThan(top - 50);
    expect(await startOf(proposals)).toEqual(start);
  });
});
