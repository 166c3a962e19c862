// The front page as a visitor meets it.

import { expect, type Figure, ready, test, violations } from "./support.ts";

test("it opens running, and both figures follow the chosen target and field", async ({ page }) => {
  await page.goto("/");
  const [chain, proposals] = [page.locator("#chain"), page.locator("#proposals")];
  await expect(chain.getByRole("button", { name: "Pause" })).toBeEnabled();
  await page.getByRole("radio", { name: "Banana" }).check();
  await ready(chain);
  await chain.getByRole("slider", { name: "Field strength" }).press("End");
  await proposals.scrollIntoViewIfNeeded();
  await ready(proposals);
  const settings = await proposals.evaluate((figure: Figure) => figure.settings);
  expect(settings).toMatchObject({ target: { name: "banana" }, fields: [0, 2] });
});

test("on a phone it neither scrolls sideways nor breaks an axe rule", async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 700 });
  await page.goto("/");
  await ready(page.locator("#chain"));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  expect(await violations(page)).toEqual([]);
});
