// The article's experiments: when they run, what they show, and how they stop.

import type { Locator, Page } from "@playwright/test";
import * as api from "../../web/api/index.ts";
import { experiments, formatCell } from "../../web/experiments/index.ts";
import { expect, expectTidy, replaceInApi, test, violations } from "./support.ts";

const panelOf = (page: Page, id: string) => page.locator(`[data-experiment="${id}"]`);
const button = (panel: Locator, name: string) => panel.getByRole("button", { name });
const cellsOf = (panel: Locator) => panel.locator("tbody :is(th, td)").allTextContents();
const scrollTo = (panel: Locator) => panel.evaluate((element) => element.scrollIntoView());

const finished = (panel: Locator, seed: number) =>
  expect(panel.getByRole("status")).toHaveText(new RegExp(`^Quick run, seed ${seed}, computed`), {
    timeout: 40_000,
  });

test.use({ contextOptions: { reducedMotion: "reduce" } });

/** The page's wiring needs few draws. tests/api/experiments.test.ts checks the findings. */
const shorten = (options: api.SampleOptions) => ({ ...options, draws: Number(options.draws) / 25 });

test("a quick run starts in view and shows Node's numbers; the paper's size cancels", async ({
  page,
}) => {
  const sample = (options: api.SampleOptions) => api.sample(shorten(options));
  await replaceInApi(page, "sample", `(options) => api.sample((${shorten})(options))`);
  const inNode = experiments
    .find(({ id }) => id === "multiscale")
    ?.run({ ...api, sample }, { size: "quick", seed: 1 });
  await page.goto("/article.html");
  const panel = panelOf(page, "multiscale");
  const status = panel.getByRole("status");
  await expect(status).toContainText("Waiting");

  await scrollTo(panel);
  const report = await inNode;
  await finished(panel, 1);
  const cells = report?.tables.flatMap(({ rows }) => rows.flat().map(formatCell));
  expect(await cellsOf(panel)).toEqual(cells);
  await expect(panel.locator(".experiment-verdict")).toHaveText(
    `${report?.verdict.headline} ${report?.verdict.text}`,
  );
  const [shown, table] = [panel.locator(".chart:visible"), panel.locator("table").first()];
  await expect(shown).toHaveCount(2);
  await expect(table).toBeHidden();
  await panel.getByText("Method and tables").click();
  await expect(table).toBeVisible();
  await expect(shown.locator("canvas")).toHaveCount(5);
  await expect(panelOf(page, "funnel").getByRole("status")).toContainText("Waiting");
  expect(await violations(page, '[data-experiment="multiscale"]')).toEqual([]);

  const { height } = (await panel.boundingBox()) ?? {};
  await expect(button(panel, "Paper's size")).toHaveText(/about \d+ (s|min)/);
  await button(panel, "Paper's size").click();
  await expect(panel.locator(".experiment-countdown")).toHaveText(/%, about \d+ (s|min) left/);
  await expect.poll(() => panel.locator("progress").getAttribute("value")).not.toBe("0");
  expect((await panel.boundingBox())?.height).toBe(height);
  await button(panel, "Cancel").click();
  await expect(status).toContainText("Cancelled. Below: Quick run, seed 1");
  await expect(button(panel, "Quick run")).toBeFocused();
  expect(await cellsOf(panel)).toEqual(cells);

  await page.setViewportSize({ width: 375, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  await button(panel, "New seed").click();
  await finished(panel, 2);
  await expect(table, "the fold stays open").toBeVisible();
  expect(await cellsOf(panel)).not.toEqual(cells);
  await expectTidy(page, '[data-experiment="multiscale"]');
});

/** Runs in the page. It works until it is stopped, or until a "break" event fails it. */
const stall = ({ signal }: api.SampleOptions) =>
  new Promise((_, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    addEventListener("break", () => reject(new Error("Out of memory.")));
  });

test("a run gives way to the experiment in view, and a failure shows in place", async ({
  page,
}) => {
  await replaceInApi(page, "sample", `${stall}`);
  await page.goto("/article.html");
  const [left, reached] = [panelOf(page, "funnel"), panelOf(page, "multiscale")];
  await scrollTo(left);
  await expect(left.getByRole("status")).toContainText("running");
  await scrollTo(reached);
  await expect(reached.getByRole("status")).toContainText("running");
  await expect(left.getByRole("status")).toContainText("Waiting");

  await page.evaluate(() => dispatchEvent(new Event("break")));
  await expect(reached.getByRole("status")).toHaveText("The run failed: Out of memory.");
  await scrollTo(left);
  await expect(left.getByRole("status")).toContainText("running");
});
