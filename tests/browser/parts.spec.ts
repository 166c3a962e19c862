// What a figure shows and leaves out: `hide`, small figures, exports, and one coordinate alone.

import type { Locator, Page } from "@playwright/test";
import {
  expect,
  type Figure,
  finish,
  frames,
  openPage,
  picture,
  ready,
  set,
  settingsOf,
  snapshots,
  svgOf,
  test,
  toPixel,
} from "./support.ts";

const FIT = `view="fit" data='{"x": [-1, 0, 1, 2], "y": [0.6, 0.8, 2.3, 2.4]}'
  formula="y ~ normal(a + b*x, 1); a ~ normal(0, 5); b ~ normal(0, 5)"`;

test.use({ viewport: { width: 1500, height: 1300 } });

/** Paused figures, all in sight. A height of 0 is left to the element. */
async function openAll(page: Page, figures: [width: number, height: number, attributes: string][]) {
  const tags = figures.map(([width, height, attributes]) => {
    const style = `float: left; width: ${width}px; height: ${height ? `${height}px` : "auto"}`;
    return `<magnetic-hmc paused style="${style}" ${attributes}></magnetic-hmc>`;
  });
  await openPage(page, tags.join(""));
  const all = await page.locator("magnetic-hmc").all();
  await Promise.all(all.map(ready));
  return all;
}

const wordsOf = async (figure: Locator) =>
  Array.from((await svgOf(figure)).matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);

test("hide leaves parts out, and exports have no handles", async ({ page }) => {
  const all = await openAll(page, [
    [480, 0, 'target="banana"'],
    [480, 0, 'view="trajectory"'],
    [480, 0, 'view="proposals" count="100"'],
    [480, 0, 'view="particle"'],
    [720, 0, `${FIT} compare`],
  ]);
  const [chain, trajectory, proposals, particle, fit] = all;
  await chain.evaluate((element: Figure) => element.step());
  const [before] = await finish(chain);
  const said = {
    heading: "Magnetic HMC",
    legend: "momentum",
    verdict: "chance 100%",
    marginals: "true marginal",
    glyphs: "into it",
  };
  for (const [part, words] of Object.entries(said)) {
    await set(chain, { hide: [part] });
    const shown = await wordsOf(chain);
    const kept = Object.values(said).filter((each) => shown.includes(each));
    expect(kept, part).not.toContain(words);
    expect(kept, part).toHaveLength(part === "legend" ? 2 : 4);
  }
  await set(chain, { hide: "heading legend marginals energy chain" });
  await frames(page);
  const [after] = await snapshots(chain);
  expect(after.tally).toEqual(before.tally);
  expect(after.plot).toEqual({ x: 38, y: 2, width: 440, height: 498 });
  await expect(set(chain, { hide: "legnd" })).rejects.toThrow('Did you mean "legend"?');

  for (const figure of [trajectory, proposals, particle, fit]) {
    expect((await wordsOf(figure)).join()).not.toContain("drag");
    const withHandles = await picture(figure);
    await set(figure, { hide: "handles" });
    expect(await picture(figure)).not.toBe(withHandles);
    const [panel] = await snapshots(figure);
    const [x, y] = panel.fit ? toPixel(panel.fit, 0, 0.8) : toPixel(panel, 0, 0);
    const attributes = () =>
      figure.evaluate((element: Figure) => [element.outerHTML, element.data]);
    const untouched = await attributes();
    const canvas = figure.locator("canvas");
    await canvas.dragTo(canvas, {
      sourcePosition: { x, y },
      targetPosition: { x: x + 20, y: y + 20 },
    });
    await canvas.press("ArrowUp");
    expect(await attributes()).toEqual(untouched);
  }
  expect(await wordsOf(trajectory)).toEqual(expect.arrayContaining(["start", "energy error"]));
  await set(trajectory, { hide: "energy" });
  expect(await wordsOf(trajectory)).not.toContain("energy error");
  await set(fit, { hide: "chain" });
  await frames(page);
  expect((await snapshots(fit))[0].fit?.plot.width).toBeGreaterThan(650);
  expect(await wordsOf(fit)).toEqual(expect.arrayContaining(["HMC", "Magnetic HMC"]));
});

test("a small figure keeps two thirds of its height for the plot, its names, and Play", async ({
  page,
}) => {
  const sizes = [
    [340, 260],
    [300, 200],
    [480, 300],
    [700, 240],
    [240, 500],
  ];
  const kinds = [
    'controls="none"',
    "compare",
    'view="trajectory" compare theme="dark"',
    'view="proposals" count="100"',
  ];
  const all = await openAll(
    page,
    kinds.map((kind) => [700, 0, kind]),
  );
  for (const [width, height] of sizes) {
    await page.locator("magnetic-hmc").evaluateAll((elements, size) => {
      for (const { style } of elements) style.cssText = `float: left; ${size}`;
    }, `width: ${width}px; height: ${height}px`);
    await frames(page);
    for (const [index, figure] of all.entries()) {
      const about = `${kinds[index]} at ${width} by ${height}`;
      const plots = (await snapshots(figure)).map(({ plot }) => plot);
      const rows = new Set(plots.map(({ y }) => y)).size;
      expect(rows * plots[0].height, about).toBeGreaterThanOrEqual((2 * height) / 3);
      const words = await wordsOf(figure);
      expect(
        words.filter((word) => /^(HMC|Magnetic)/.test(word)),
        about,
      ).toHaveLength(plots.length);
      expect(
        words.filter((word) => /^[xy]$/.test(word)),
        about,
      ).toHaveLength(2 * plots.length);
      if (index > 0)
        await expect(figure.getByRole("button", { name: "Play" }), about).toBeInViewport({
          ratio: 1,
        });
    }
  }
});

test("one name in coordinates shows that marginal of the same chain", async ({ page }) => {
  const funnel = 'target="funnel" steps="nuts" compare';
  const [plane, line, fit] = await openAll(page, [
    [700, 0, `${funnel} coordinates="x1 v"`],
    [700, 0, `${funnel} coordinates="v"`],
    [700, 0, `${FIT} coordinates="b"`],
  ]);
  for (const figure of [plane, line]) await figure.evaluate((element: Figure) => element.step());
  await frames(page);
  const [both, alone] = await Promise.all([plane, line].map((figure) => snapshots(figure)));
  expect(alone.map(({ draws }) => draws?.[0])).toEqual(
    both.map(({ draws }) => draws?.[1] ?? "none"),
  );
  expect((await settingsOf(line)).coordinates).toEqual(["v"]);
  expect(await wordsOf(line)).toEqual(expect.arrayContaining(["v", "trace", "true marginal"]));
  expect(await wordsOf(fit)).toEqual(expect.arrayContaining(["b", "trace", "Data"]));
  await set(line, { view: "density" });
  expect(await wordsOf(line)).toContain("true marginal, 1 of 11 dimensions");
  await expect(set(line, { view: "trajectory" })).rejects.toThrow("give two names");
});

test("short of room, a figure keeps the words that matter and cuts none", async ({ page }) => {
  const coin = `formula="heads ~ binomial(10, p); p ~ beta(2, 2)" data='{"heads": 7}'`;
  const [lengths, mixed, prior, lone, pair, binary, chain, four] = await openAll(page, [
    [340, 260, 'target="banana" steps="5 20 80"'],
    [340, 260, 'target="banana" steps="1 5 nuts"'],
    [300, 200, `${FIT} prior`],
    [340, 260, `view="fit" hide="chain" ${coin}`],
    [300, 200, `${FIT} hide="chain"`],
    [
      300,
      200,
      `view="fit" hide="chain" formula="y ~ bernoulli(p); p ~ beta(1, 1)" data='{"y": [1, 0]}'`,
    ],
    [340, 260, coin],
    [340, 260, 'field="0 0.5 1 2"'],
  ]);
  for (const [figure, expected] of [
    [lengths, ["L = 5", "L = 20", "L = 80"]],
    [mixed, ["L = 1", "L = 5", expect.stringContaining("No-U-Turn")]],
    [prior, ["Prior", "prior"]],
    [lone, ["Data", "heads / 10", expect.stringMatching(/^this draw: p = 0\.\d+$/)]],
    [binary, ["0", "1"]],
    [chain, ["phase space", "momentum", "p", "posterior"]],
  ] as const) {
    const words = await wordsOf(figure);
    expect(words).toEqual(expect.arrayContaining([...expected]));
    expect(words.join()).not.toContain("…");
  }
  expect((await wordsOf(pair)).filter((word) => /^(this draw: )?b = /.test(word))).toEqual([]);
  expect(2 * (await snapshots(four))[0].plot.height).toBeGreaterThan((2 * 260) / 3);
});

test("a curve's axis is fitted afresh when a slider has left it far too high", async ({ page }) => {
  const [figure] = await openAll(page, [
    [340, 260, 'view="density" formula="-(x/s)^2/2" constants="s=1" sliders="s=0.02:10"'],
  ]);
  for (const [s, isKept] of [
    [2, true],
    [0.02, false],
    [1, true],
  ] as const) {
    await set(figure, { constants: { s } });
    expect((await wordsOf(figure)).includes("0.4"), `s = ${s}`).toBe(isKept);
  }
});

test("with the chain hidden, the ranges are the data's, and a band that cannot be had is explained", async ({
  page,
}) => {
  const counts = `view="fit" prior data='{"x": [0, 1, 2], "k": [1, 3, 4]}'
    formula="k ~ poisson(a + b*x); a ~ normal(3, 2); b ~ normal(1, 1)"`;
  const [figure, unlinked] = await openAll(page, [
    [500, 0, `${FIT} x-range="-2 8" y-range="-10 30"`],
    [500, 0, counts],
  ]);
  const bounds = async () => (await snapshots(figure))[0].fit?.bounds;
  const usual = await bounds();
  expect(usual?.x[1]).toBeLessThan(3);
  await set(figure, { hide: ["chain"] });
  expect(await bounds()).toEqual({ x: [-2, 8], y: [-10, 30] });
  await set(figure, { yRange: [0, 5] });
  expect(await settingsOf(figure)).toMatchObject({ xRange: [-2, 8], yRange: [0, 5] });
  await set(figure, { hide: [] });
  expect(await bounds()).toEqual(usual);
  expect(await settingsOf(figure)).toMatchObject({ xRange: [-2, 8], yRange: [0, 5] });
  await expect(unlinked.getByText("There is no predictive band")).toBeVisible();
});

test("a small figure keeps Reset beside a constant's slider", async ({ page }) => {
  const [figure] = await openAll(page, [
    [340, 260, 'formula="-(x/s)^2 - y^2" constants="s=1" sliders="s=0.5:3"'],
  ]);
  await expect(figure.getByRole("button", { name: "Reset" })).toBeInViewport({ ratio: 1 });
});

test("the band is the same whether the fit view comes first or after another", async ({ page }) => {
  // On a busy machine, one figure could time its model as costly and take a briefer pilot run.
  await page.addInitScript("performance.now = () => 0");
  const [first, later] = await openAll(page, [
    [500, 0, FIT],
    [500, 0, FIT.replace('view="fit"', 'view="density"')],
  ]);
  await set(later, { view: "fit" });
  const bandOf = async (figure: Locator) => (await snapshots(figure))[0].fit?.band;
  expect(await bandOf(first)).toMatchObject({ at: "grid" });
  expect(await bandOf(later)).toEqual(await bandOf(first));
});
