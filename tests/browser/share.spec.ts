// The playground's address, what it copies and what it downloads.

import { pathToFileURL } from "node:url";
import type { Locator, Page } from "@playwright/test";
import { siteFolder } from "../../web/scripts/site.mjs";
import { keepPaused, openPlayground } from "./playground-parts.ts";
import {
  download,
  expect,
  type Figure,
  finish,
  openPage,
  ready,
  set,
  settingsOf,
  test,
  violations,
} from "./support.ts";

const PAGE = pathToFileURL(`${siteFolder}/index.html`).href;

/** Frozen: every release must open this as it stands. Its `auto.` values are not today's choices. */
const VERSION_1_LINK =
  "#v=1&begin&formula=a+%3D+2%3B%0A-%28x%5E2+%2B+y%5E2%29+/+a&lower=-inf+-3&field=0.4&compare" +
  "&paused&auto.step-size=0.21&auto.steps=7&auto.seed=5&auto.position=1+0.5" +
  "&auto.preconditioner=1+1&auto.coordinates=x+y&page.open=share&page.scheme=dark&end";

/** Steps the chains to `count` draws, and gives each panel's. */
function drawsOf(figure: Locator, count: number): Promise<number[][]> {
  return figure.evaluate(async (element: Figure, total) => {
    await element.ready;
    element.pause();
    element.reset();
    const draws = () => element.snapshot().map((panel) => Array.from(panel.draws as number[]));
    while (draws()[0].length < 2 * total) {
      if (!element.snapshot()[0].pending) element.step();
      await new Promise(requestAnimationFrame);
    }
    return draws().map((panel) => panel.slice(0, 2 * total));
  }, count);
}

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function copy(page: Page, label: string): Promise<string> {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await press(page, label);
  const read = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(read).not.toBe("");
  return read();
}

test("on a phone and from a file, reload and Back lose nothing, and damage is named @phone", async ({
  page,
}) => {
  const [figure, notice] = [page.locator("#figure"), page.locator("#notice")];
  const formula = page.locator("#formula");
  await keepPaused(page);

  await test.step("a version-1 link opens whole", async () => {
    await page.goto(PAGE + VERSION_1_LINK);
    await expect(figure).toHaveAttribute("step-size", "0.21");
    expect(await settingsOf(figure)).toMatchObject({
      target: { formula: "a = 2;\n-(x^2 + y^2) / a", lower: [-Infinity, -3] },
      ...{ fields: [0, 0.4], stepSize: 0.21, steps: 7, seed: 5, position: [1, 0.5] },
    });
    // What this release chooses anyway stays automatic.
    await expect(figure).not.toHaveAttribute("coordinates");
    await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
    await expect(notice).toBeEmpty();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  await test.step("a refused clipboard or recorder is explained", async () => {
    await page.evaluate(() => {
      navigator.clipboard.writeText = () => Promise.reject(new Error("Refused"));
      Reflect.deleteProperty(window, "MediaRecorder");
    });
    await press(page, "Copy link");
    await expect(page.getByText("refused the clipboard")).toBeInViewport({ ratio: 0.9 });
    expect(await page.evaluate(() => String(getSelection()))).toContain("#v=1&begin&formula=");
    await press(page, "Record video");
    await expect(page.getByText("cannot record video")).toBeInViewport({ ratio: 0.9 });
  });

  await test.step("reload keeps half a formula, and the last moment's change", async () => {
    await page.locator("#target > summary").click();
    await formula.fill("-(x^2 + ");
    const reloaded = page.waitForEvent("load");
    await figure.evaluate((element: Figure) => {
      element.field = 0.7;
      location.reload();
    });
    await reloaded;
    await expect(figure).toHaveAttribute("field", "0.7");
    await expect(formula).toHaveValue("-(x^2 + ");
    await expect(formula).toHaveAttribute("aria-invalid", "true");
  });

  await test.step("Back and Forward", async () => {
    await press(page, "Banana proposals");
    await figure.evaluate((element: Figure) => {
      element.count = 300;
      history.back();
    });
    await expect(figure).toHaveAttribute("field", "0.7");
    await expect(formula).toHaveValue("-(x^2 + ");
    await page.goForward();
    await expect(figure).toHaveAttribute("count", "300");
    await expect(formula).toHaveValue("");
    await expect(page).toHaveURL(/target=banana.*count=300.*auto\.seed=8.*&end$/);
  });

  const damaged = [
    ["begin&target=banana&field=0.2&steps=1", /cut short/],
    ["target=banana&field=0.2&step-size=big&position=1+2+3", /step-size was left.*position was/],
    ["target=banana&field=0.2&view=particle&onclick=1", /"onclick".*view was left out/],
  ] as const;
  for (const [link, cause] of damaged) {
    await test.step(link, async () => {
      await page.goto(`${PAGE}#v=1&paused&${link}`);
      await figure.scrollIntoViewIfNeeded();
      await expect(notice).toHaveText(cause);
      expect(await settingsOf(figure)).toMatchObject({ field: 0.2, view: "chain", steps: 50 });
    });
  }
});

test("what is copied or downloaded gives what is on screen", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.setViewportSize({ width: 1280, height: 800 });
  const formula = '-(x^2 + y^2) / 2 # "a" <b> &amp; </script>\n + x / 3';
  const query = new URLSearchParams({ formula, lower: "-inf -3", field: "0.4" });
  const { figure, button } = await openPlayground(
    page,
    `/#v=1&${query}&compare&paused&page.open=share`,
  );
  const shown = await drawsOf(figure, 4);
  const [link, snippet] = [await copy(page, "Copy link"), await copy(page, "Copy snippet")];
  expect(await violations(page, "#share")).toEqual([]);

  /** Runs the copied call, and gives `part` of each result. */
  const runCall = async (part: string) => {
    const call = await copy(page, "Copy call");
    return page.evaluate(`(async () => { ${call}\nreturn results.map((it) => ${part}); })()`);
  };
  const numbersOf = async (key: string) =>
    (await finish(figure)).map((panel) => Array.from(panel[key] as number[]));

  await test.step("the chains' call and CSV", async () => {
    const firstFour = '[0, 1, 2, 3].flatMap((n) => [it.draws("x")[n], it.draws("y")[n]])';
    expect(await runCall(firstFour)).toEqual(shown);
    const [header, ...lines] = String(await download(button("Draws as CSV"))).split("\n");
    expect(header).toMatch(/^panel,sampler,draw,x,y,.*energyError/);
    const rows = lines.map((line) => line.split(","));
    const saved = ["hmc", "magnetic"].map((sampler) =>
      rows.filter((row) => row[1] === sampler).flatMap((row) => row.slice(3, 5).map(Number)),
    );
    expect(saved.map((draws) => draws.slice(0, 8))).toEqual(shown);
  });

  await test.step("the PNG, the SVG and the video", async () => {
    const width = await figure.locator("canvas").evaluate((canvas) => canvas.clientWidth);
    const png = await download(button("PNG"));
    // Three is the least whole scale that is sharp enough to print.
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 3 * width]);
    expect(String(await download(button("SVG")))).toMatch(/<svg .*Magnetic HMC.*<\/svg>/s);

    // A recorder hands over its frames only when it stops, unless it is asked to do so sooner.
    const recorder = await page.evaluateHandle(() => {
      const seen = { bytes: 0 };
      const { start } = MediaRecorder.prototype;
      MediaRecorder.prototype.start = function () {
        this.addEventListener("dataavailable", ({ data }) => (seen.bytes += data.size));
        start.call(this, 50);
      };
      return seen;
    });
    await press(page, "Record video");
    await expect(figure).not.toHaveAttribute("paused");
    await page.waitForFunction(({ bytes }) => bytes > 1000, recorder);
    const clip = await download(button("Stop and save video"));
    const played = await page.evaluate(async (base64) => {
      const video = Object.assign(document.createElement("video"), { muted: true });
      video.src = `data:video/webm;base64,${base64}`;
      await video.play();
      return video.videoWidth;
    }, clip.toString("base64"));
    expect(Math.abs(played - width)).toBeLessThanOrEqual(1);
    await expect(page.getByText("Saved magnetic-hmc.webm")).toBeInViewport({ ratio: 0.9 });
    await expect(figure).toHaveAttribute("paused");
  });

  await test.step("the other views' calls", async () => {
    await set(figure, { paused: true, view: "proposals", count: 20, jitter: 0.1, maxDepth: 5 });
    expect(await runCall("[...it.positions]")).toEqual(await numbersOf("positions"));
    await set(figure, { view: "trajectory" });
    // Between slices, a bounded path crosses to the user's coordinates and back, which rounds.
    const nearly = (await numbersOf("energies")).map((row) => row.map((h) => expect.closeTo(h, 9)));
    expect(await runCall("[...it.energies]")).toEqual(nearly);
    await set(figure, { view: "particle", formula: undefined, lower: undefined, field: undefined });
    expect(await runCall("[...it.energies]")).toEqual(await numbersOf("energies"));
  });

  await test.step("the link and the snippet, on a phone", async () => {
    await page.setViewportSize({ width: 375, height: 740 });
    expect(await violations(page, "#share")).toEqual([]);
    await page.goto(link);
    await expect(figure).toHaveAttribute("formula", formula);
    expect(await drawsOf(figure, 4)).toEqual(shown);
    const embedded = await openPage(page, snippet, { head: "" });
    await ready(embedded);
    await expect(embedded).toHaveAttribute("formula", formula);
    expect(await drawsOf(embedded, 4)).toEqual(shown);
  });
});
