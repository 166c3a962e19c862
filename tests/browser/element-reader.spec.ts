// The element as a reader meets it: controls, keys, size, colours, motion and screen readers.

import type { Locator } from "@playwright/test";
import {
  drawCount,
  expect,
  type Figure,
  frames,
  openFigure,
  openPage,
  picture,
  ready,
  set,
  settingsOf,
  settled,
  svgOf,
  test,
  violations,
} from "./support.ts";

/** Notes events and their details, and gives a function that reads the notes. */
async function listen(figure: Locator, ...types: string[]) {
  const notes = await figure.evaluateHandle((element, all) => {
    const heard: unknown[] = [];
    for (const type of all) {
      element.addEventListener(type, (event) => heard.push((event as CustomEvent).detail ?? type));
    }
    return heard;
  }, types);
  return () => notes.jsonValue();
}

test("controls and keys set attributes and tell the page; scripts do not", async ({ page }) => {
  const figure = await openFigure(page, 'controls="all" zoomable');
  const heard = await listen(figure, "change", "play", "pause", "input");
  await figure.getByRole("button", { name: "Pause" }).click();
  await figure.getByRole("slider", { name: "Field strength g" }).press("ArrowRight");
  await figure.getByRole("slider", { name: "Leapfrog steps L" }).press("End");
  await expect(figure).toHaveAttribute("field", "0.32");
  await set(figure, { stepSize: 0.123 });
  const stepSize = figure.getByRole("slider", { name: "Step size ε" });
  await expect(stepSize).toHaveAttribute("aria-valuetext", "0.123");

  const plot = figure.getByRole("img");
  await plot.press("r");
  await plot.press(".");
  await plot.press(".");
  await expect(figure.getByRole("status")).toContainText("2 draws");
  await plot.press(" ");
  await plot.press("+");
  await set(figure, { view: "proposals" });
  await figure.getByRole("radio", { name: "Both" }).check();
  const { xRange, yRange } = await settingsOf(figure);
  await expect(figure).toHaveAttribute("x-range", `${xRange.join(" ")}`);
  expect(await heard()).toEqual([
    "pause",
    "input",
    { field: 0.32 },
    "input",
    { steps: "nuts" },
    "play",
    { xRange, yRange },
    "input",
    { sign: "both" },
  ]);
});

test("the field slider keeps a vector's direction, even through zero", async ({ page }) => {
  const figure = await openFigure(page, `view="particle" field='{"vector": [3, 0, 4]}' paused`);
  const slider = figure.getByRole("slider", { name: "Field strength g" });
  await expect(slider).toHaveAttribute("aria-valuetext", "5");
  await slider.press("Home");
  await slider.press("End");
  await expect(figure).toHaveAttribute("field", '{"vector":[24,0,32]}');

  // A small figure fits its controls again at each move, which must not end the drag.
  await set(figure, { style: "width: 600px; height: 240px" });
  await frames(page);
  const { x = 0, y = 0, width = 0 } = (await slider.boundingBox()) ?? {};
  await page.mouse.move(x + width / 2, y + 12);
  await page.mouse.down();
  await page.mouse.move(x, y + 12, { steps: 4 });
  await page.mouse.up();
  await expect(slider).toHaveAttribute("aria-valuetext", "0");
});

test("its size is reserved before it loads, and a height of the page's is obeyed", async ({
  page,
}) => {
  const figure = await openPage(page, "<magnetic-hmc></magnetic-hmc>");
  for (const [width, attributes] of [
    [320, 'compare controls="all"'],
    [700, 'view="proposals" field="0 1 2" count="100"'],
    [1100, 'view="trajectory" theme="dark"'],
  ] as const) {
    await page.setViewportSize({ width, height: 700 });
    const reserved = await page.evaluate((html) => {
      document.body.innerHTML = html;
      return document.querySelector("magnetic-hmc")?.offsetHeight;
    }, `<magnetic-hmc ${attributes}></magnetic-hmc>`);
    await ready(figure);
    expect(reserved).toBeGreaterThan(400);
    expect(await figure.evaluate((element: Figure) => element.offsetHeight)).toBe(reserved);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    const content = await figure.evaluate((element: Figure) => {
      element.style.height = "380px";
      return element.scrollHeight;
    });
    expect(content).toBe(380);
  }
});

test("under reduced motion it shows a finished still, until Play", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const figure = await openFigure(page, 'steps="10"');
  await expect(figure.getByRole("img")).toHaveAccessibleName(/\d{3} draws/);
  await settled(figure);
  const [still, draws] = [await picture(figure), await drawCount(figure)];
  await set(figure, { paused: false, speed: 1000 });
  expect(await picture(figure)).toBe(still);
  await figure.getByRole("button", { name: "Play" }).click();
  await expect.poll(() => drawCount(figure)).toBeGreaterThan(draws);
});

test("it follows the page's scheme, its theme switch and its CSS variables", async ({ page }) => {
  const figure = await openFigure(page, "paused");
  const paintsIn = (color: string) =>
    expect.poll(() => svgOf(figure), { intervals: [30] }).toContain(color);
  const [light, dark] = ["rgb(9, 97, 214)", "rgb(85, 196, 255)"];
  const before = await picture(figure);

  // A page that offers no dark scheme stays white.
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await picture(figure)).toBe(before);
  await page.addStyleTag({ content: ":root { color-scheme: light dark }" });
  await paintsIn(dark);
  await page.emulateMedia({ colorScheme: "light" });
  await paintsIn(light);

  await page.addStyleTag({ content: "[data-night] { background: oklch(20% 0.02 250) }" });
  await page.evaluate(() => document.body.toggleAttribute("data-night"));
  await paintsIn(dark);
  await set(figure, { theme: "light" });
  await paintsIn(light);

  await page.addStyleTag({ content: "main { --mhmc-magnetic: teal; --mhmc-font: Courier }" });
  await paintsIn("rgb(0, 128, 128)");
  await paintsIn("Courier");
  await frames(page);
  expect(await picture(figure)).not.toBe(before);
});

test("axe finds nothing in any view, in either theme, or in a message", async ({ page }) => {
  await page.setViewportSize({ width: 700, height: 2600 });
  const figures = ["chain", "trajectory", "proposals", "particle", "density", "wrong"].map(
    (view, i) =>
      `<magnetic-hmc view="${view}" theme="${i % 2 ? "dark" : "auto"}" controls="all" paused
        style="height: 400px"></magnetic-hmc>`,
  );
  await openPage(page, `<h1>Figures</h1>${figures.join("")}`);
  for (const figure of (await page.locator("magnetic-hmc").all()).slice(0, -1)) await ready(figure);
  await expect(page.getByRole("alert")).toBeVisible();
  expect(await violations(page)).toEqual([]);
});
