// The front page as a visitor meets it: scenes, targets, views, settings and keys.

import { fileURLToPath } from "node:url";
import { keepPaused, openPlayground } from "./playground-parts.ts";
import { pathsOf } from "./replay.ts";
import { expect, expectTidyInBoth, type Figure, finish, spread, test } from "./support.ts";

const SITE = new URL("../../dist/site/", import.meta.url);

test("offline from a file, it opens running, and scenes and keys work", async ({
  page,
  context,
}) => {
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await context.setOffline(true);
  await page.setViewportSize({ width: 1280, height: 800 });
  const { figure, settings, caption, button, view } = await openPlayground(
    page,
    new URL("index.html", SITE).href,
  );

  await test.step("the first screen", async () => {
    expect(await settings()).toMatchObject({ view: "trajectory", fields: [0, 0.3] });
    await expect(button("Pause")).toBeInViewport({ ratio: 1 });
    await expect(view("Chain")).toBeInViewport({ ratio: 1 });
    await expect(caption).toContainText("rosette");
  });

  await test.step("the scenes", async () => {
    await button("Resonance").click();
    await button("Step too large").click();
    await settings();
    await figure.getByRole("slider", { name: "Step size" }).press("Home");
    await expect(caption).toContainText("Before your changes");
  });

  await test.step("Back, and the keys", async () => {
    await page.goBack();
    await expect(button("Resonance")).toHaveAttribute("aria-pressed", "true");
    await page.keyboard.press("1");
    await button("Fit the target").click();
    const { xRange } = await settings();
    await page.keyboard.press("+");
    expect(spread((await settings()).xRange)).toBeLessThan(spread(xRange));
    await button("Fit the target").click();
    expect((await settings()).xRange).toEqual(xRange);
    for (const key of "vcpt?") await page.keyboard.press(key);
    await expect(view("Proposals")).toBeChecked();
    await expect(page.getByLabel("Compare with HMC")).not.toBeChecked();
    await expect(caption).not.toContainText("From the same kick");
    await expect(button("Play")).toBeVisible();
    await expect(page.locator("body")).toHaveCSS("background-color", "rgb(12, 15, 23)");
    await expect(page.getByText("Next view")).toBeVisible();
  });
  expect(
    requests.filter((url) => !url.startsWith(SITE.href) && !/^(blob|data):/.test(url)),
  ).toEqual([]);
});

test("an automatic field, a formula and E reach every section", async ({ page }) => {
  await keepPaused(page);
  await page.setViewportSize({ width: 1280, height: 800 });
  const { figure, settings, button, view, toggle, enter, runRace } = await openPlayground(
    page,
    "/index.html#v=1&target=mixture&compare&paused&step-size=1.5&steps=33&seed=1&page.open=sampler",
  );
  const editor = page.locator(".field-editor");
  const tops = await page
    .locator(".scenes button:visible")
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().top));
  expect(new Set(tops).size, "the scenes fit on one line").toBe(1);

  await test.step("auto", async () => {
    await settings();
    await view("Auto field").check();
    await expect(editor).toContainText(/Trial runs chose g = 0\.\d/);
    await enter("Steps L", "2");
    await expect(editor).toContainText("No field clearly helped");
  });

  await test.step("a formula, and its link", async () => {
    await view("Formula field").check();
    await editor.getByRole("textbox").fill("0.1*x + q");
    await expect(editor.locator("mark")).toHaveText("q");
    await page.reload();
    await expect(editor.locator("mark")).toHaveText("q");
    expect((await settings()).field).toEqual({ formula: "0.5*x" });
    await editor.getByRole("textbox").fill("0.1*y");
    await expect(figure).toHaveAttribute("field", /0\.1\*y/);
    await enter("Contour drift", "0.3");
    await expect(page.locator("#sampler-body > .error")).toContainText(/constant|formula/);
    await page.reload();
    await expect(editor.getByRole("textbox")).toHaveValue("0.1*y");
  });

  await test.step("E is on the magnetic side alone", async () => {
    await view("Constant field").check();
    // Short paths stay in one of the mixture's modes, and so get no ESS.
    await figure.evaluate((element: Figure) => element.setAttribute("target", "gaussian"));
    await enter("Field strength", "0");
    await enter("Step size", "0.3");
    await enter("Contour drift", "0.3");
    await toggle("diagnostics");
    await finish(figure);
    const rates = page.getByRole("row", { name: "ESS per 1,000 gradients" }).getByRole("cell");
    await expect(rates).toHaveText([/\d/, "–"]);
    await toggle("diagnostics");
    await toggle("race");
    await runRace();
    const scores = await page.locator("#race .faint .bar-value").allInnerTexts();
    const [plain, sliding] = scores.map(Number.parseFloat);
    expect(sliding).toBeLessThan(plain / 2);
    await toggle("share");
    await expect(page.getByRole("textbox", { name: "JavaScript call" })).toHaveValue(
      /field: 0 }\),\n.*eBlock: 0.3, field: 0 }/,
    );
  });

  await test.step("the scenes, and another target", async () => {
    await button("Drift").click();
    await expect(view("Formula field")).toBeChecked();
    await button("3-D bottle").click();
    await editor.getByLabel("b₂").fill("sinn(y)");
    await expect(editor.locator(".field-formula").nth(1).locator("mark")).toHaveText("sinn");
    await toggle("target");
    await button("Banana").click();
    await expect(view("Constant field")).toBeChecked();
    await expect(editor.locator(".error")).toBeEmpty();
  });
});

test("from a sub-path, narrow and then wide, targets, formulas and settings work", async ({
  page,
  baseURL,
}) => {
  const folder = new URL("/some/folder/", baseURL).href;
  const strays: string[] = [];
  await page.route(/^http/, (route) => {
    const url = route.request().url();
    if (url.startsWith(folder)) {
      return route.fulfill({
        path: fileURLToPath(new URL(url.slice(folder.length) || "index.html", SITE)),
      });
    }
    strays.push(url);
    return route.abort();
  });
  await page.setViewportSize({ width: 375, height: 800 });
  await keepPaused(page);
  const { figure, settings, caption, button, view, toggle, enter } = await openPlayground(
    page,
    folder,
  );

  await test.step("targets and views", async () => {
    await toggle("target");
    await button("Banana").click();
    await expect(caption).toContainText("curved valley");
    await expect(button("Rosette")).toHaveAttribute("aria-pressed", "false");
    await view("3-D").check();
    await expect(page.locator("#notice")).toContainText("only two coordinates");
    expect((await settings()).target).toMatchObject({ name: "gaussian", dimension: 3 });
    await view("Trajectory").check();
    expect((await settings()).target).toMatchObject({ name: "banana" });
  });

  await test.step("formulas", async () => {
    await button("Ring").click();
    await page.getByRole("slider", { name: "radius" }).fill("4");
    expect((await settings()).target).toMatchObject({ constants: { radius: 4 } });
    const box = page.getByLabel("Your log density");
    await box.fill("-x^2 - sinn(y)");
    await expect(page.locator(".formula mark")).toHaveText("sinn");
    const warnings = page.locator("#formula-warnings");
    await box.fill("prior = -x^2\nlik = -(x-4)^2 - y^2");
    await expect(warnings).toContainText("prior");
    await box.fill("-x^2 - y^2 # prior - (x-4)^2 # data");
    await expect(warnings).toContainText("comment");
    await box.fill("-x^2 - y^4 ");
    // These are all shortcuts too.
    await box.pressSequentially("+ 1");
    await expect(figure).toHaveAttribute("formula", "-x^2 - y^4 + 1");
    await expect(page.locator(".formula mark")).toHaveCount(0);
    await expect(warnings).toBeEmpty();
    await expect(figure.locator("canvas")).toBeInViewport({ ratio: 0.4 });
    await button("Funnel").click();
    await page.getByLabel("Across").selectOption("v");
    expect((await settings()).coordinates).toEqual(["v", "x1"]);
  });

  await test.step("the matrix is the engine's own, and stays antisymmetric", async () => {
    await toggle("sampler");
    const path = async () =>
      (await pathsOf(figure, { stepSize: 0.05, steps: 20 })).at(-1)?.path ?? [];
    const before = await path();
    await page.getByLabel("G x1, x2", { exact: true }).fill("0.7");
    await expect(page.getByLabel("G x2, x1", { exact: true })).toHaveValue("-0.7");
    expect(await path()).not.toEqual(before);
    await page.getByLabel("G x2, x1", { exact: true }).fill("0");
    expect(await path()).toEqual(before.map((value) => expect.closeTo(value, 9)));
    await toggle("keys");
    await expectTidyInBoth(page);
  });

  await test.step("settings and tuning", async () => {
    await button("Gaussian").click();
    await view("Chain").check();
    await enter("Seed", "5");
    const fault = page.locator("#sampler-body > .error");
    await enter("Step size", "-1");
    await expect(fault).toContainText("above 0");
    await enter("Speed", "-1");
    await expect(fault).toContainText("speed is -1");
    await page.getByLabel("No-U-Turn sets").check();
    await expect(fault).toBeEmpty();
    await enter("Mass", "100 100");
    expect(await settings()).toMatchObject({ seed: 5, stepSize: 0.2, steps: undefined });
    await button("Tune the step size").click();
    await expect(page.getByText("The trial run accepted")).toBeVisible();
    // This mass makes the frequency 0.1, and leapfrog is stable up to twice its inverse.
    const { stepSize } = await settings();
    expect(stepSize).toBeGreaterThan(2);
    expect(stepSize).toBeLessThan(20);

    await enter("Steps L", "10000");
    // Both presses are in one task, or the run could end between them.
    const label = await button("Tune the step size").evaluate((element: HTMLElement) => {
      element.click();
      const { textContent } = element;
      element.click();
      return textContent;
    });
    expect(label).toBe("Cancel tuning");
    await expect(page.getByText("Tuning was cancelled")).toBeVisible();
    expect((await settings()).stepSize).toBe(stepSize);
  });
  expect(strays).toEqual([]);
});

test("a link carries a writer's attributes, but cannot set src", async ({ page }) => {
  const kept = { hide: "legend", sliders: "s=1:4", coordinates: "y" };
  const query = new URLSearchParams({ ...kept, formula: "s = 2; -x^2 - y^2/s", src: "data.csv" });
  const address = `/#v=1&${query}&paused&page.open=diagnostics+share`;
  const { figure } = await openPlayground(page, address);
  await expect(page.locator("#notice")).toContainText('unknown settings: "src"');
  await expect(figure).not.toHaveAttribute("src");
  await expect(page.getByLabel("Coordinate of R-hat")).toHaveValue("y");
  const box = page.getByRole("textbox", { name: "Link", exact: true });
  await expect(box).toHaveValue(/&end$/);
  const link = new URLSearchParams(new URL(await box.inputValue()).hash.slice(1));
  expect(Object.fromEntries(link)).toMatchObject(kept);
  expect(link.has("src")).toBe(false);
});
