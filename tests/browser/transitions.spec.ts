// The chain view's pictures of one transition, read from its SVG and held against the engine.

import type { Locator } from "@playwright/test";
import { lightTheme } from "../../web/draw/theme.ts";
import { api, chainsOf } from "./replay.ts";
import { expect, type Figure, frames, openFigure, settled, test, toPixel } from "./support.ts";

/** The first panel's numbers, with the texts and the paths of the SVG. */
function read(figure: Locator) {
  return figure.evaluate((element: Figure) => {
    const [{ plot, bounds, tally, flight, divergences }] = element.snapshot();
    const svg = new DOMParser().parseFromString(element.toSvg(), "image/svg+xml");
    // A pen gives any colour back in hex.
    const pen = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
    const hex = (fillStyle: string | null) =>
      fillStyle === "none" ? "" : Object.assign(pen, { fillStyle }).fillStyle;
    const paths = [...svg.querySelectorAll("path")].map((path) => ({
      fill: hex(path.getAttribute("fill")),
      dashed: path.hasAttribute("stroke-dasharray"),
      numbers: (path.getAttribute("d")?.match(/-?[\d.]+/g) ?? []).map(Number),
    }));
    return {
      panel: { plot, bounds },
      tally: tally as Record<string, number>,
      flight: flight as api.Transition,
      divergences: [...(divergences as Float64Array)],
      texts: [...svg.querySelectorAll("text")].map((text) => text.textContent ?? ""),
      paths,
    };
  });
}

async function step(figure: Locator) {
  await figure.evaluate((element: Figure) => element.step());
  await settled(figure);
  return read(figure);
}

const numberAfter = (texts: string[], words: string) =>
  Number.parseFloat(
    `${texts.find((text) => text.startsWith(words))}`.slice(words.length).replaceAll("−", "-"),
  );

test("every divergence leaves a mark where it began, also at high speed", async ({ page }) => {
  // Under No-U-Turn a divergent path may still move the chain, so its start is not its draw.
  const settings = 'target="funnel" steps="nuts" step-size="0.9" speed="1000" theme="light"';
  const figure = await openFigure(page, `${settings} paused`);
  expect((await read(figure)).texts).not.toContain("divergence began");
  await figure.evaluate((element: Figure) => element.play());
  const divergent = (element: Figure) => Object(element.snapshot()[0].tally).divergent;
  await expect.poll(() => figure.evaluate(divergent)).toBeGreaterThan(20);
  await figure.evaluate((element: Figure) => element.pause());
  const { panel, tally, divergences, texts, paths } = await step(figure);

  const sampler = await api.createSampler((await chainsOf(figure))[0]);
  const shown = ["x1", "v"].map((name) => sampler.names.indexOf(name));
  const exact = Array.from({ length: tally.draws }, () => sampler.step()[0])
    .filter((transition) => transition.divergent)
    .flatMap(({ start }) => shown.map((i) => start[i]));
  expect(divergences).toEqual(exact);
  expect(divergences).toHaveLength(2 * tally.divergent);
  expect(texts).toContain("divergence began");
  const apexes = paths.filter(({ fill }) => fill === lightTheme.divergent).map((p) => p.numbers);
  for (let k = 0; k < exact.length; k += 2) {
    const [x, y] = toPixel(panel, exact[k], exact[k + 1]);
    const gaps = apexes.map(([left, top]) => Math.hypot(left - x, top + 4 - y));
    // Marks within one cell of 4 pixels are drawn as one.
    expect(Math.min(...gaps)).toBeLessThan(6);
  }
});

test("a verdict gives the engine's energy error and chance", async ({ page }) => {
  const figure = await openFigure(page, 'step-size="1.6" steps="3" field="0" paused');
  let rejections = 0;
  for (let draw = 0; draw < 12; draw++) {
    const { flight, texts } = await step(figure);
    const error = flight.energies[3] - flight.energies[0];
    expect(numberAfter(texts, "energy error ") / error).toBeCloseTo(1, 1);
    if (Math.abs(error - 2) < 1.9)
      expect(numberAfter(texts, "chance ")).toBe(Math.round(100 * Math.exp(-error)));
    rejections += +!flight.accepted;
    // Once in the caption, and once in the legend from the first rejection on.
    const said = texts.filter((text) => text === "rejected");
    expect(said).toHaveLength(+!flight.accepted + Math.sign(rejections));
  }
  expect(rejections).toBeGreaterThan(0);
});

test("No-U-Turn says why it stopped, and dashes only a dropped doubling", async ({ page }) => {
  const figure = await openFigure(page, 'target="banana" steps="nuts" paused');
  const reasons = new Set<unknown>();
  for (let draw = 0; draw < 12; draw++) {
    const { flight, texts, paths } = await step(figure);
    const dropped = flight.stopReason === "subtree-u-turn";
    const last = Math.max(...(flight.doublings ?? []));
    expect(texts).toContain(
      dropped ? `within doubling ${last}: dropped` : `after ${last} doublings`,
    );
    expect(paths.filter(({ dashed }) => dashed)).toHaveLength(+dropped);
    expect(texts.join()).not.toMatch(/rejected|chance/);
    reasons.add(flight.stopReason);
  }
  expect(reasons).toEqual(new Set(["u-turn", "subtree-u-turn"]));
});

test("No-U-Turn plays its doublings in order, the shortest too", async ({ page }) => {
  await page.clock.install();
  const figure = await openFigure(page, 'target="banana" steps="nuts" paused');
  await page.clock.pauseAt(Date.now() + 60_000);
  await figure.evaluate((element: Figure) => {
    element.reset();
    element.play();
  });
  const told = new Set<string>();
  for (let over = false; !over; ) {
    await page.clock.runFor(300);
    const { texts } = await read(figure);
    const index = texts.findIndex((text) => /^doubling \d/.test(text));
    if (index >= 0) told.add(`${texts[index]}: ${texts[index + 1]}`);
    over = texts.includes("U-turn");
  }
  const { doublings = new Uint8Array(), startIndex } = (await read(figure)).flight;
  const built = Array.from({ length: Math.max(...doublings) }, (_, k) => {
    const way = doublings.indexOf(k + 1) > startIndex ? "forward" : "backward";
    return `doubling ${k + 1}: adds ${2 ** k} step${k ? "s" : ""} ${way}`;
  });
  expect(built.length).toBeGreaterThan(2);
  expect([...told]).toEqual(built);
});

test("MALA's outline is a circle round the start, shifted along the gradient", async ({ page }) => {
  const settings = 'algorithm="mala" step-size="0.8" position="1.5 -1" theme="light" paused';
  const { panel, paths } = await step(await openFigure(page, settings));
  const outlines = paths.filter((p) => p.fill === lightTheme.mala && p.numbers.length === 130);
  const [x, y] = toPixel(panel, 1.5 * (1 - 0.32), -1 * (1 - 0.32));
  const unit = toPixel(panel, 1, 0)[0] - toPixel(panel, 0, 0)[0];
  expect(outlines).toHaveLength(2);
  for (const [index, { numbers }] of outlines.entries()) {
    const radius = 0.8 * Math.sqrt(2 * Math.log(index ? 10 : 2));
    for (let k = 0; k < numbers.length; k += 2)
      expect(Math.hypot(numbers[k] - x, numbers[k + 1] - y) / unit).toBeCloseTo(radius, 2);
  }
});

test("Gibbs's curve is the conditional, given a hidden coordinate too", async ({ page }) => {
  const formula = 'formula="-(x^2 + y^2 + z^2)/2 + 0.5*x*y + 0.6*y*z" position="0 0 2"';
  const figure = await openFigure(page, `${formula} algorithm="gibbs" theme="light" paused`);
  const { panel, flight, texts, paths } = await step(figure);
  const curves = paths.filter((p) => p.fill === lightTheme.gibbs && p.numbers.length > 480);
  const { numbers } = curves[curves.length - 1];
  // y is drawn after x has moved, and before z has.
  const [line, mean] = toPixel(panel, flight.position[0], 0.5 * flight.position[0] + 0.6 * 2);
  const unit = toPixel(panel, 0, 0)[1] - toPixel(panel, 0, 1)[1];
  const rises = numbers.filter((_, k) => k % 2 === 0).map((x) => Math.abs(x - line));
  for (const [k, rise] of rises.slice(0, -2).entries()) {
    const z = (numbers[2 * k + 1] - mean) / unit;
    expect(rise / Math.max(...rises)).toBeCloseTo(Math.exp((-z * z) / 2), 2);
  }
  expect(texts.join()).not.toMatch(/chance|momentum|energy/);
});

test("at high speed a field that flips shows no sign, and the legend follows", async ({ page }) => {
  const figure = await openFigure(page, 'field="0.5" speed="1000"');
  await frames(page);
  const fast = (await read(figure)).texts;
  expect(fast).toContain("field, in or out");
  expect(fast.join()).not.toMatch(/momentum|out of the screen|chance/);
  const still = (await step(figure)).texts;
  expect(still).toEqual(expect.arrayContaining(["momentum", "field out of the screen"]));
});
