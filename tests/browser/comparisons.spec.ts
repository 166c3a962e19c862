// Samplers side by side: their pace, their readouts and their replay, against the API's own draws.

import type { Locator } from "@playwright/test";
import type { ChainSnapshot } from "../../web/views/chain/chain-view.ts";
import { blocksIn } from "../markdown.ts";
import { advance } from "./fake-clock.ts";
import { api, chainsOf, fitsOf } from "./replay.ts";
import {
  column,
  expect,
  type Figure,
  finish,
  mean,
  openFigure,
  set,
  settingsOf,
  snapshots,
  svgOf,
  test,
} from "./support.ts";

/** The finished figure: its texts, and each panel with all its draws of the first coordinate. */
async function readStill(figure: Locator) {
  const heard = await figure.evaluateHandle((element: Figure) => {
    const xs: number[][] = element.snapshot().map(() => []);
    element.addEventListener("draw", ({ detail }) => {
      detail.panels.forEach(({ positions, steps }, index) => {
        xs[index].push(...positions.filter((_, k) => k % (positions.length / steps.length) === 0));
      });
    });
    return xs;
  });
  const panels = await finish<ChainSnapshot>(figure);
  const texts = (await svgOf(figure)).match(/(?<=>)[^<>]+(?=<\/text>)/g)?.join("|") ?? "";
  return { panels, xs: await heard.jsonValue(), texts };
}

test("the manual's recipe replays every panel, whatever the sampler", async ({ page }) => {
  const block = blocksIn("html").find(({ code }) => code.includes("...start, ...options"));
  const recipe = block?.code.split(/<\/?script[^>]*>/)[1];
  for (const attributes of [
    'target="banana" steps="5" mass="1 4" compare="random-walk mala gibbs nuts hmc"',
    'target="banana" preconditioner="[[2, 0], [1, 1]]" jitter="0.3" seed="5" position="1 2"',
    'target="funnel" steps="nuts" max-depth="3"',
    'formula="-(x/50)^2 - y" lower="-inf 0" field="0.1*y" sign="-1" count="9" steps="9"',
    'formula="log(x) - x" lower="0" algorithm="gibbs" compare="random-walk mala"',
    'field="auto" step-size="0.3" steps="10"',
    'field="1 0" e-block="0.2" steps="4" compare',
    'tempering="3" persistence="0.8" steps="7" compare="tempered magnetic"',
  ]) {
    const { xs } = await readStill(await openFigure(page, `${attributes} paused`));
    // The recipe only prints its fits, so they are caught on their way to it.
    const replay = `(async () => {
      const fits = [];
      const sample = async (options) => fits[fits.push(await window.MagneticHMC.sample(options)) - 1];
      const MagneticHMC = { sample };
      ${recipe};
      return fits.map((fit) => [...fit.draws(fit.names[0]).slice(0, 300)]); })()`;
    expect(await page.evaluate(replay), attributes).toEqual(xs.map((draws) => draws.slice(0, 300)));
  }
});

test("with bare compare, the settings have the last panel's field", async ({ page }) => {
  const figure = await openFigure(page, 'field="1 0" e-block="0.2" compare paused');
  expect(await settingsOf(figure)).toMatchObject({ field: 0, fields: [1, 0], eBlock: 0.2 });
});

test("unlike samplers get the evaluations that the figure states", async ({ page }) => {
  const figure = await openFigure(page, 'steps="10" compare="random-walk mala gibbs nuts" paused');
  const { panels, texts } = await readStill(figure);
  const stated = Number(/Equal cost: ([\d,]+) evaluations/.exec(texts)?.[1].replace(",", ""));
  expect(stated).toBeGreaterThan(5000);
  // A transition that is under way is not yet counted, and none here costs 40.
  for (const [index, chain] of (await chainsOf(figure)).entries()) {
    const fit = await api.sample({ ...chain, draws: panels[index].tally.draws });
    expect(Math.abs(fit.densityEvaluations - stated)).toBeLessThan(40);
  }
  expect(panels.map(({ tally }) => tally.draws).slice(0, 2)).toEqual([stated, stated]);
});

test("no ESS is claimed for a hop between two points, or for draws on one contour", async ({
  page,
}) => {
  const resonant = 'compare step-size="0.196" field="0.3" paused';
  const caught = await readStill(await openFigure(page, `${resonant} steps="16"`));
  expect(caught.panels.map(({ tally }) => tally.ess)).toEqual([0, 0]);
  expect(caught.texts.match(/not mixed/g)).toHaveLength(2);

  // On this ring 90 steps are 20 whole swings across it, so the radius hardly changes.
  const ring = 'formula="-(hypot(x, y) - 2.5)^2 / 0.00245" mass="1 1" position="0 2.5" paused';
  const whole = 'step-size="0.045" steps="90" field="0" compare="random-walk" speed="12"';
  const race = await openFigure(page, `${ring} ${whole}`);
  await advance(race, 60);
  const verdicts = (await svgOf(race)).match(/((log density )?not mixed|ESS )[^<]*(?=<\/text>)/g);
  expect(verdicts).toEqual([
    expect.stringMatching(/^not mixed \([xy]\)$/),
    "log density not mixed",
  ]);

  // A quarter of a period gives independent draws.
  const free = await readStill(await openFigure(page, `${resonant} steps="8"`));
  for (const { tally } of free.panels) expect(tally.ess).toBeGreaterThan(tally.draws / 2);
  expect(free.texts).toMatch(/ESS \d+ \((spread of )?[xy]\)/);

  const flat = 'formula="0*x" lower="0" upper="1" algorithm="gibbs" paused';
  expect((await readStill(await openFigure(page, flat))).panels[0].tally.ess).toBeGreaterThan(200);
});

test("on two modes, a chain is scored by its switches and its histogram", async ({ page }) => {
  const modes = 'formula="logsumexp(-(x - 6)^2/2, -(x + 6)^2/2)" position="6" paused';
  const walk = 'algorithm="random-walk" step-size="12" compare="hmc" steps="8"';
  const still = await readStill(await openFigure(page, `${modes} ${walk}`));
  const [[stuck, { modeSwitches, histogramError }], [stuckXs, xs]] = [still.panels, still.xs];
  expect(stuckXs.every((x) => x > 0)).toBe(true);
  expect(stuck.modeSwitches).toBe(0);
  expect(stuck.histogramError).toBeCloseTo(0.5, 1);
  expect(modeSwitches).toBe(xs.filter((x, n) => x * (xs[n - 1] ?? 6) < 0).length);
  expect(histogramError).toBeLessThan(0.15);
  expect(still.texts).toContain(`% off · ${modeSwitches} mode switches`);
  expect(still.texts).not.toContain("ESS");
});

test("each sampler's proposals land where theory says", async ({ page }) => {
  const settings = 'view="proposals" position="2 0" count="4000" compare="random-walk mala gibbs"';
  const figure = await openFigure(page, `${settings} paused`);
  const panels = await finish(figure);
  const [walk, mala] = panels.map(({ options }) => Number(options.stepSize));
  const laws = [
    [2, walk],
    [2 - mala ** 2, mala],
  ];
  const xsOf = (index: number) => column(panels[index].positions as Float64Array, 0);
  laws.forEach(([centre, sd], index) => {
    const scores = xsOf(index).map((x) => (x - centre) / sd);
    const moment = (power: number) => scores.reduce((sum, z) => sum + z ** power, 0) / 4000;
    expect(Math.abs(moment(1))).toBeLessThan(4 / Math.sqrt(4000));
    expect(Math.abs(moment(2) - 1)).toBeLessThan(4 * Math.sqrt(2 / 4000));
  });
  // A slice is symmetric about the mode.
  expect(Math.abs(mean(xsOf(2)))).toBeLessThan(6 / Math.sqrt(4000));
});

test("no panel shows more draws than the evaluations that are stated", async ({ page }) => {
  const figure = await openFigure(page, 'algorithm="mala" compare="random-walk" speed="4"');
  const readings = await figure.evaluate(async (element: Figure) => {
    const pairs: number[][] = [];
    while ((pairs.at(-1)?.[0] ?? 0) < 4) {
      await new Promise(requestAnimationFrame);
      const { draws } = element.snapshot()[0].tally as ChainSnapshot["tally"];
      pairs.push([draws, Number(/Equal cost: (\d+)/.exec(element.toSvg())?.[1])]);
    }
    return pairs;
  });
  for (const [draws, stated] of readings) expect(stated).toBeGreaterThanOrEqual(draws);
});

test("controls and legends name only what the figure has", async ({ page }) => {
  const gibbs = await openFigure(page, 'algorithm="gibbs" paused');
  await expect(gibbs.getByRole("slider", { name: "Slice width" })).toBeVisible();
  const line = await openFigure(page, 'formula="-x^2" view="trajectory" paused');
  await expect(line.getByRole("button", { name: /Reverse/ })).toHaveText(["Reverse"]);
  for (const [field, entries] of [
    ["1 + x^2", ["field out of the screen"]],
    ["-1 - x^2", ["field into the screen"]],
    ["x", ["field out of the screen", "into it"]],
  ] as const) {
    const figure = await openFigure(page, `view="trajectory" field="${field}" paused`);
    const texts = (await readStill(figure)).texts.split("|");
    expect(texts.filter((text) => /out of|into/.test(text))).toEqual(entries);
  }
});

test("the last cloud of proposals stays while the next sets out", async ({ page }) => {
  const figure = await openFigure(page, 'view="proposals" count="500" steps="40" paused');
  await finish(figure);
  const [before, after] = await figure.evaluate(async (element: Figure) => {
    const finished = element.toSvg().length;
    element.play();
    while (element.snapshot()[0].steps === 40) await new Promise(requestAnimationFrame);
    return [finished, element.toSvg().length];
  });
  // The picture holds the dots of both clouds, at more than 10 characters each.
  expect(after - before).toBeGreaterThan(5000);
});

test("beside a random walk, HMC has settings that can win", async ({ page }) => {
  const figure = await openFigure(page, "paused");
  const none = { algorithm: undefined, target: undefined, formula: undefined };
  for (const properties of [
    ...["gaussian", "anisotropic", "banana"].map((target) => ({
      target,
      algorithm: "random-walk",
      compare: true,
    })),
    { formula: "-(x^2 - 1.8 x y + y^2)/0.38", compare: ["random-walk", "hmc"] },
  ]) {
    await set(figure, { ...none, ...properties });
    const fits = await fitsOf(figure, { draws: 20_000, seed: 1, chains: 4, init: undefined });
    const rates = fits.map(
      (fit) => Math.min(...fit.summary().map((row) => row.essBulk)) / fit.densityEvaluations,
    );
    const walk = (await snapshots(figure)).findIndex(({ sampler }) => sampler === "random-walk");
    expect(rates.indexOf(Math.min(...rates)), JSON.stringify(properties)).toBe(walk);
  }
});
