// The manual, and the files that the site hands out.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { VERSION } from "../../web/scripts/library.mjs";
import { siteFolder } from "../../web/scripts/site.mjs";
import { PAGES } from "../markdown.ts";
import { download, expect, type Figure, SCRIPT_FILE, test, violations } from "./support.ts";

const onDisk = (name: string) => pathToFileURL(path.join(siteFolder, name)).href;

test("on a phone and from a file, it fits, its figures draw and its contents lead on", async ({
  page,
}) => {
  await page.setViewportSize({ width: 340, height: 700 });
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(onDisk("manual.html"));
  const chapters = await page.locator("main h2").evaluateAll((all) => all.map(({ id }) => id));
  expect(chapters[0]).toBe("guide");
  expect(PAGES.filter((name) => !chapters.includes(path.basename(name, ".md")))).toEqual([
    "README.md",
    ...["architecture", "cpp", "development", "third-party-notices"].map((it) => `docs/${it}.md`),
  ]);
  for (const chapter of ["guide", "element", "formulas", "models"]) {
    await expect(page.locator(`[aria-labelledby=${chapter}] magnetic-hmc`)).not.toHaveCount(0);
  }
  for (const figure of await page.locator("magnetic-hmc").all()) {
    const warnings = await figure.evaluate(async (element: Figure) => {
      element.pause();
      element.scrollIntoView();
      await element.ready;
      return element.warnings;
    });
    expect(warnings).toEqual([]);
  }
  const titles = await page
    .locator("[aria-labelledby=own-sampler] magnetic-hmc")
    .evaluateAll((all: Figure[]) => all.map((figure) => figure.snapshot().at(-1)?.title));
  expect(titles).toEqual(["Algorithm 1", "Random mass", "No flip"]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  expect(requests.filter((url) => !/^(file|blob|data):/.test(url))).toEqual([]);

  const contents = page.getByRole("navigation", { name: "Contents" });
  await contents.locator("summary").click();
  await contents.getByRole("link", { name: "Formulas" }).click();
  await expect(page.locator("#formulas")).toBeInViewport();
  await expect(contents.locator("summary")).toHaveText("Contents Formulas");
  await expect(contents.getByRole("link")).toHaveCount(0);
});

test("no link within the site is dead", async ({ page }) => {
  const links = new Set<string>();
  const places = new Set<string>();
  for (const name of ["index.html", "article.html", "manual.html"]) {
    await page.goto(onDisk(name));
    const [hrefs, ids] = await page.evaluate(() => [
      [...document.links].map(({ href }) => href),
      [...document.querySelectorAll("[id]")].map(({ id }) => new URL(`#${id}`, location.href).href),
    ]);
    expect(hrefs).toContain("https://arxiv.org/abs/1607.02738");
    expect(ids).toHaveLength(new Set(ids).size);
    for (const href of hrefs) if (href.startsWith("file:")) links.add(href);
    for (const id of ids) places.add(id);
  }
  // The playground reads a # as a figure's state.
  const isPlace = (href: string) => href.includes("#") && !href.includes("#v=");
  const isLive = (href: string) =>
    isPlace(href) ? places.has(href) : fs.existsSync(fileURLToPath(href));
  expect([...links].filter((href) => !isLive(href))).toEqual([]);
});

test("served, it gives the script, the package and examples that name this site", async ({
  page,
  context,
  baseURL,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.emulateMedia({ reducedMotion: "reduce", colorScheme: "dark" });
  await page.goto("/manual.html");
  const file = (name: string) =>
    download(page.getByRole("link", { name: new RegExp(`^(↓ ?)?${name}$`) }));
  const script = fs.readFileSync(SCRIPT_FILE);
  for (const folder of ["", `v${VERSION}/`]) {
    expect((await file(`${folder}magnetic-hmc.js`)).equals(script)).toBe(true);
    const input = await file(`${folder}magnetic-hmc.tgz`);
    const packed = execFileSync("tar", ["-xzOf", "-", "package/dist/magnetic-hmc.js"], { input });
    expect(packed.equals(script)).toBe(true);
  }

  const copied = async (text: string) => {
    const listing = page.locator(".listing", { hasText: text }).first();
    await listing.getByRole("button", { name: "Copy" }).click();
    await expect(listing.getByRole("status")).toHaveText("Copied.");
    return page.evaluate(() => navigator.clipboard.readText());
  };
  expect(await copied("<script")).toContain(`<script src="${baseURL}magnetic-hmc.js"></script>`);
  expect(await copied("@inproceedings")).toMatch(/^@inproceedings.*3453--3461.*\}$/s);
  expect(await violations(page, ".contents, #downloads, [aria-labelledby=guide]")).toEqual([]);
});
