// The article as a reader meets it, down to the experiments, which have their own tests.

import type { Page } from "@playwright/test";
import { expect, expectTidy, frames, ready, snapshots, test, violations } from "./support.ts";

const SITE = new URL("../../dist/site/", import.meta.url);

// Stills cost less than animations, and run the same code to the end.
test.use({ contextOptions: { reducedMotion: "reduce" } });

async function findingOf(page: Page, id: string) {
  await page.locator(id).scrollIntoViewIfNeeded();
  return page.locator(`${id} .finding`);
}

const topOfExperiments = (page: Page) =>
  page.locator("#experiments").evaluate((section: HTMLElement) => section.offsetTop);

test("from file://, the article is linked, typeset and alive", async ({ page }) => {
  await page.goto(new URL("index.html", SITE).href);
  await page.getByRole("link", { name: "Article" }).click();
  await expect(page.locator("#nav [aria-current]")).toHaveText("Article");
  const top = await topOfExperiments(page);

  expect(await page.locator("main").textContent()).not.toContain("\\");
  const matrix = page.locator("#charge math mtable");
  await expect(matrix.locator("mtd")).toHaveCount(9);
  const heights = await matrix.evaluate(async (table) => {
    await document.fonts.ready;
    return [table, table.previousElementSibling].map((e) => e?.getBoundingClientRect().height ?? 0);
  });
  expect(heights[1], "the bracket spans the matrix").toBeGreaterThan(0.9 * heights[0]);
  for (const link of await page.locator('article a[href^="#"]').all()) {
    await expect(page.locator((await link.getAttribute("href")) ?? "")).toHaveCount(1);
  }

  await expect(page.locator("#flip-figure .finding"), "at rest until seen").toHaveText(/ 0 draws/);
  for (const figure of await page.locator(".plate magnetic-hmc").all()) {
    await expect(figure).toHaveAttribute("alt", /\w/);
    await figure.scrollIntoViewIfNeeded();
    await ready(figure);
    expect(await snapshots(figure)).not.toEqual([]);
  }

  const flip = await findingOf(page, "#flip-figure");
  await expect(flip).toHaveText(/Flip on, 200,000 draws.*No sign of bias/, { timeout: 30_000 });
  await page.getByRole("switch").uncheck();
  await expect(flip).toHaveText(/Flip off.*The chain is biased/, { timeout: 30_000 });

  const error = await findingOf(page, "#error-figure");
  await expect(error).toContainText("slope");
  const slopes = (await error.innerText()).match(/\d\.\d\d/g) ?? [];
  expect(slopes).toHaveLength(4);
  for (const slope of slopes) expect(Number(slope)).toBeCloseTo(2, 1);

  const efficiency = await findingOf(page, "#efficiency-figure");
  await expect(efficiency).toContainText("multiplies", { timeout: 30_000 });
  const [short, shortError, long, longError] = (
    (await efficiency.innerText()).match(/\d+\.\d/g) ?? []
  ).map(Number);
  expect(Math.abs(short - 1)).toBeLessThanOrEqual(3 * shortError + 0.05);
  expect(long - 3 * longError).toBeGreaterThan(1);
  expect(await topOfExperiments(page), "the text has not moved").toBe(top);

  await expect(await findingOf(page, "#auto-figure")).toContainText("gain", { timeout: 30_000 });
  const [field, gain, declined] = await page.locator("#auto-figure td").allInnerTexts();
  expect([field, declined]).toEqual([
    expect.stringMatching(/^g = /),
    expect.stringMatching(/^none/),
  ]);
  const [factor, factorError] = (gain.match(/[\d.]+/g) ?? []).map(Number);
  expect(factor - 3 * factorError).toBeGreaterThan(1);
  await expect(await findingOf(page, "#e-block-figure")).toContainText(/\d\d gradients a step/);

  await page.getByRole("link", { name: "Playground", exact: true }).click();
  await expect(page.locator("#nav [aria-current]")).toHaveText("Playground");
});

test("on a phone, the article fits and is accessible in both themes", async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 740 });
  await page.goto("/article.html");
  await frames(page);
  await expectTidy(page);
  await page.getByRole("button", { name: "Switch between light and dark" }).click();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  expect(await violations(page, "#flip")).toEqual([]);
});
