// What Share makes, used away from the site.

import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Locator } from "@playwright/test";
import { marked } from "marked";
import { serve } from "../../web/scripts/server.mjs";
import { siteFolder } from "../../web/scripts/site.mjs";
import { standalonePage } from "../../web/site/playground/share/markup.ts";
import { openPlayground } from "./playground-parts.ts";
import { download, expect, type Figure, ready, set, test } from "./support.ts";

const LABELS = ["</script><script>stolen = 1</script>", `<!-- "it's" &amp; é`, "a\n\n*b*"];
const FORMULA = "y ~ normal(m[g]*1*1, 1) # </script>\n\nm[g] ~ normal(0, 5)";

/** All that decides the picture. */
const stateOf = (figure: Locator) =>
  figure.evaluate(async (element: Figure) => {
    await element.ready;
    const { target, ...settings } = element.settings ?? {};
    const { formula, data, parse } = Object(target);
    // Small data travel as the text of a CSV file.
    const read = await Reflect.get(window, "MagneticHMC").parseData(data, parse);
    const columns = Object.values(read).map((column) => Array.from(column as unknown[]));
    const [{ options, label }] = element.snapshot();
    return { formula, columns, settings, options, label, stolen: "stolen" in window };
  });

test("a model and its data stay whole in the snippet, the iframe and the HTML file", async ({
  page,
}, info) => {
  const { figure, button } = await openPlayground(page, "/#v=1&paused&page.open=share");
  await set(figure, {
    formula: FORMULA,
    data: { g: LABELS, y: Float64Array.of(0.1 + 0.2, 2, -1) },
  });
  const shown = await stateOf(figure);
  expect(shown).toMatchObject({ formula: FORMULA, columns: [LABELS, [0.1 + 0.2, 2, -1]] });

  const box = (name: string) => page.getByRole("textbox", { name, exact: true });
  await expect(box("Iframe")).toHaveValue(/embed\.html#.*data=/);
  await expect(box("Embed snippet")).toHaveValue(/data=/);
  const pasted = {
    "snippet.html": await box("Embed snippet").inputValue(),
    "markdown.html": await marked.parse(`Text.\n\n${await box("Embed snippet").inputValue()}\n`),
    "iframe.html": await box("Iframe").inputValue(),
  };
  fs.writeFileSync(info.outputPath("alone.html"), await download(button("HTML file")));

  await figure.evaluate((element: Figure) => {
    element.data = Uint8Array.from("g;y\né;1,5\nb;2", (letter) => letter.charCodeAt(0));
  });
  await expect(box("Embed snippet")).toHaveValue(/data=.*é/);
  await set(figure, { data: { g: ["a", "b"], y: [1, 2], notes: "x".repeat(200_000) } });
  await expect(box("Embed snippet")).toHaveAttribute("placeholder", /too large.*HTML file/);

  const elsewhere = await serve(info.outputPath());
  try {
    for (const [name, html] of Object.entries(pasted)) {
      fs.writeFileSync(info.outputPath(name), `<!doctype html><meta charset="utf-8">${html}`);
      await page.goto(elsewhere.url + name);
      const frame = name === "iframe.html" ? page.frameLocator("iframe") : page;
      expect(await stateOf(frame.locator("magnetic-hmc")), name).toEqual(shown);
    }
  } finally {
    elsewhere.close();
  }

  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  const alone = pathToFileURL(info.outputPath("alone.html")).href;
  await page.goto(alone);
  expect(await stateOf(page.locator("magnetic-hmc"))).toEqual(shown);
  expect(requests.filter((url) => !url.startsWith("blob:"))).toEqual([alone]);
});

test("from a file, the snippet runs beside the saved script", async ({ page }, info) => {
  await page.goto(`${pathToFileURL(`${siteFolder}/index.html`)}#v=1&target=banana&page.open=share`);
  const box = page.getByRole("textbox", { name: "Embed snippet" });
  await expect(box).toHaveValue(/^<script src="magnetic-hmc.js">.*banana/s);
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "The script" }).click(),
  ]);
  await file.saveAs(info.outputPath(file.suggestedFilename()));
  fs.writeFileSync(info.outputPath("post.html"), `<!doctype html>${await box.inputValue()}`);
  await page.goto(pathToFileURL(info.outputPath("post.html")).href);
  await ready(page.locator("magnetic-hmc"));
});

test("no text in the script ends the HTML file's script element", async ({ page }) => {
  const text = "<!-- <script> </SCRIPT>";
  await page.setContent(standalonePage({}, `document.title = "${text}";`));
  await expect(page).toHaveTitle(text);
});
