// The playground's account of a file, and the controls that overrule the reader.

import type { Locator, Page } from "@playwright/test";
import { keepPaused, openPlayground, pickFile } from "./playground-parts.ts";
import { download, expect, ready, snapshots, test, violations } from "./support.ts";

test.use({ viewport: { width: 1366, height: 768 } });

const ADDRESS = "/#v=1&paused&page.open=data";

/** The observations that the figure draws. */
const ysOf = (figure: Locator) => async () => {
  const panels = await snapshots(figure).catch(() => []);
  return [...(Object(panels.at(-1)?.fit).ys ?? [])];
};

async function enter(page: Page, label: string, text: string): Promise<void> {
  await page.getByLabel(label).fill(text);
  await page.getByLabel(label).press("Enter");
}

test.beforeEach(({ page }) => keepPaused(page));

test("a clean file gets one sentence, and Yes and No can be modelled", async ({ page }) => {
  const { figure, button } = await openPlayground(page, ADDRESS);
  await pickFile(page, "exam.csv", "hours,passed\n1.5,No\n2,No\n3,Yes\n4,No\n5,Yes\n7,Yes\n");
  await expect(page.locator("#data-size")).toHaveText(
    "exam.csv: 6 rows and 2 columns under the header in line 1, separated by commas, " +
      "with a decimal point. The link holds them.",
  );
  await expect(page.locator("#data-lines")).toBeEmpty();
  await expect(page.getByLabel("Skip just these lines")).toBeHidden();
  await expect.poll(ysOf(figure)).toEqual([0, 0, 1, 0, 1, 1]);
  await button("Run 4 chains").click();
  await expect(page.locator("#full-run")).toContainText("No warnings.");
});

test("an overruled reading reaches the run and every hand-out, and lasts", async ({ page }) => {
  const { figure, button, toggle } = await openPlayground(page, ADDRESS);
  const text = "Trial 4\n\nx;y\n1;1,250\n2;2,125\n3;-99\n4;4,500\n5;4,750\n6;6,375\n# the end";
  const expected = [1250, 2125, 4500, 4750, 6375];
  await pickFile(page, "trial.csv", text);
  const skipped = page.locator(".skipped-list tr");
  await expect(skipped).toHaveText(["Line 1a title or noteTrial 4", "Line 10a comment# the end"]);
  await page.locator(".parse-controls").evaluate((details) => details.setAttribute("open", ""));
  await page.getByLabel("Decimal mark").selectOption(".");
  await expect.poll(ysOf(figure)).toContain(1250);
  await enter(page, "Skip just these lines", "one");
  await expect(page.locator("#skip-fault")).toContainText("by their numbers");
  await enter(page, "Missing values", "-99");
  await expect(page.locator("#model-fault")).toContainText("line 6");
  await button("Leave out the row with no y").click();
  await expect.poll(ysOf(figure)).toEqual(expected);
  await expect(page.getByLabel("Skip just these lines")).toHaveValue("1, 10");
  await button("Run 4 chains").click();
  await expect(page.locator("#full-run .warnings li")).toContainText([
    "1 row with no y left out: line 6.",
    "Lines 1, 10 of trial.csv were passed over.",
  ]);
  expect(await violations(page, "#data")).toEqual([]);

  await button("The field").click();
  await expect(figure).not.toHaveAttribute("parse");
  await page.goBack();
  await expect.poll(ysOf(figure)).toEqual(expected);
  await page.reload();
  await expect.poll(ysOf(figure)).toEqual(expected);
  const edits = page.locator("#data .edits");
  await expect(edits).toContainText("1 row with no y left out: line 6.");

  await toggle("share");
  const copy = (name: string) => page.getByRole("textbox", { name, exact: true });
  await expect(copy("JavaScript call")).toHaveValue(/parse: \{.*skip: \[1, 6, 10\]/);
  await expect(copy("Embed snippet")).toHaveValue(/parse='\{.*"skip":\[1,6,10\]/);
  const html = `${await download(page.locator("#share").getByRole("button", { name: /HTML/ }))}`;

  // A dragged point leaves the user's text, and the account of it, as they were.
  await figure.locator("canvas").focus();
  for (const key of ["Enter", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  await expect(edits).toContainText("1 point moved: line 4 (y 1,250 → ");
  await ready(figure);
  const dragged = await ysOf(figure)();
  expect(dragged).not.toEqual(expected);
  await expect(figure).not.toContainText("no effect");
  await page.reload();
  await expect.poll(ysOf(figure)).toEqual(dragged);
  await expect(page.locator("#data-text")).toHaveValue(text);
  await expect(skipped).toHaveText(["Line 1a title or noteTrial 4", "Line 10a comment# the end"]);
  await expect(copy("Embed snippet")).toHaveValue(new RegExp(`1,${dragged[0]}`));
  const snippet = await copy("Embed snippet").inputValue();
  await edits.getByRole("button", { name: "Undo the moves" }).click();
  await expect.poll(ysOf(figure)).toEqual(expected);
  await page.goBack();
  await expect.poll(ysOf(figure)).toEqual(dragged);

  await page.goto("about:blank");
  await page.setContent(html);
  await expect.poll(ysOf(page.locator("magnetic-hmc"))).toEqual(expected);
  // The file has loaded the script already.
  await page.evaluate((markup) => {
    document.body.innerHTML = markup;
  }, snippet);
  await expect.poll(ysOf(page.locator("magnetic-hmc"))).toEqual(dragged);
});

test("the controls rescue a file that was refused", async ({ page }) => {
  const { figure, button } = await openPlayground(page, ADDRESS);
  await pickFile(page, "good.csv", "x,y\n1,2\n2,5\n3,5\n4,9");
  await expect.poll(ysOf(figure)).toEqual([2, 5, 5, 9]);
  await pickFile(page, "wide.csv", "x,y\n1,3\n2,4\n3,8,1,1\n4,6\n5,9");
  await expect(page.locator("#data-fault")).toContainText("line 4");
  await expect(page.locator("#data-size")).toBeEmpty();
  await expect(page.locator("#full-run")).toContainText("until wide.csv can be read");
  await expect(button("Run 4 chains")).toBeHidden();
  await enter(page, "Skip just these lines", "4");
  await expect.poll(ysOf(figure)).toEqual([3, 4, 6, 9]);
  await page.goBack();
  await expect(page.locator("#data-fault")).toContainText("line 4");
  await page.goBack();
  await expect.poll(ysOf(figure)).toEqual([2, 5, 5, 9]);
});

test("a file too large for the link keeps its reading", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 750 });
  const { figure, button } = await openPlayground(page, ADDRESS);
  const rows = Array.from({ length: 3000 }, (_, i) => `${Math.sin(i)},${Math.cos(i * i)}`);
  const text = `# Simulated\nx,y\n${rows.with(7, "0.5,").join("\n")}`;
  const edits = page.locator("#data .edits");
  const leftOut = "1 row with no y left out: line 10.";
  await pickFile(page, "big.csv", text);
  await expect(page.locator("#model-fault")).toContainText("line 10");
  await expect(button("Leave out the row with no y")).toBeInViewport();
  await button("Leave out the row with no y").click();
  await expect(edits).toContainText(leftOut);
  await page.goBack();
  await expect(edits).toBeHidden();
  await page.goForward();
  await expect(edits).toContainText(leftOut);
  await page.reload();
  await expect(page.locator("#notice")).toContainText("(big.csv) were too large");
  await pickFile(page, "big.csv", text);
  await expect(edits).toContainText(leftOut);
  await ready(figure);
  await button("Run 4 chains").click();
  await expect(page.locator("#full-run .warnings li")).toHaveText([
    leftOut,
    "Line 1 of big.csv was passed over.",
  ]);
  await expect(page.locator(".subject")).toContainText("2,999 rows of big.csv");
});
