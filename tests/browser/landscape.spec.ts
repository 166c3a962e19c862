// The landscape view, and targets of one coordinate, against the engine's numbers.
import type { ChainSnapshot } from "../../web/views/chain/chain-view.ts";
import type { LandscapeSnapshot } from "../../web/views/orbit/landscape-view.ts";
import type { TrajectorySnapshot } from "../../web/views/orbit/trajectory-view.ts";
import { drag } from "./pointer.ts";
import {
  expect,
  finish,
  frames,
  mean,
  openFigure,
  picture,
  set,
  settingsOf,
  snapshots,
  svgOf,
  test,
  toPixel,
} from "./support.ts";

const BETA = 'formula="log(x) + 4*log(1 - x)" lower="0" upper="1" paused';

test("the particle takes the trajectory view's path, at the potential's height", async ({
  page,
}) => {
  const figure = await openFigure(page, 'view="trajectory" steps="37" compare paused');
  const flat = await finish<TrajectorySnapshot>(figure);
  await set(figure, { view: "landscape" });
  (await finish<LandscapeSnapshot>(figure)).forEach(({ path, potential }, index) => {
    expect(path).toEqual(flat[index].path);
    expect(potential).toBeCloseTo(Math.hypot(...path.slice(-2)) ** 2 / 2, 2);
  });
  const svg = await svgOf(figure);
  for (const label of [">x<", ">y<", ">U<"]) expect(svg).toContain(label);
  expect(svg).not.toContain("NaN");
});

test("a ridge hides the particle as the land is turned, by pointer or keys", async ({ page }) => {
  const resting = 'view="landscape" position="0 0" momentum="0 0" paused';
  const figure = await openFigure(page, resting);
  const now = async () => (await snapshots<LandscapeSnapshot>(figure))[0];
  const [first, before] = [await now(), await picture(figure)];
  expect(first.hidden).toBe(false);
  await drag(figure, [292, 242], [332, 172]);
  expect(await picture(figure)).not.toBe(before);
  const low = await now();
  expect([low.hidden, low.camera.yaw < first.camera.yaw]).toEqual([true, true]);
  for (let press = 0; press < 7; press++) await figure.locator("canvas").press("ArrowDown");
  await frames(page);
  expect((await now()).hidden).toBe(false);
});

test("with reduced motion the landscape is a finished still", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const figure = await openFigure(page, 'view="landscape" steps="20"');
  await expect.poll(async () => (await snapshots<LandscapeSnapshot>(figure))[0].time).toBe(20);
});

test("every sampler draws a Beta, and moves where the picture says", async ({ page }) => {
  const figure = await openFigure(page, `${BETA} compare="random-walk mala gibbs nuts"`);
  const panels = await finish<ChainSnapshot>(figure);
  expect(panels).toHaveLength(5);
  for (const panel of panels) {
    // Beta(2, 5) has a mean of 2/7 and a standard deviation of 0.16.
    expect(Math.abs(mean(panel.draws) - 2 / 7)).toBeLessThan(
      (4 * 0.16) / Math.sqrt(panel.tally.ess),
    );
    // At equal cost, a tree or a sweep may be caught in mid-flight.
    if (panel.progress.verdict < 1) continue;
    expect(panel.particle?.[0]).toBeCloseTo(
      toPixel(panel, panel.flight?.position[0] ?? NaN, 0)[0],
      1,
    );
  }
  expect(panels.filter(({ progress }) => progress.verdict === 1).length).toBeGreaterThan(2);
  expect(panels[4].tally.ess).toBeGreaterThan(0.3 * panels[4].tally.draws);
});

test("in phase space a quarter period turns position into momentum, and a drag sets both", async ({
  page,
}) => {
  const quarter = `position="2" momentum="0" step-size="${Math.PI / 200}" steps="100"`;
  const figure = await openFigure(
    page,
    `formula="-x^2/2" view="trajectory" ${quarter} compare paused`,
  );
  const [panel, ...others] = await finish<TrajectorySnapshot>(figure);
  expect(others).toEqual([]);
  toPixel(panel, 0, -2).forEach((pixel, axis) => {
    expect(panel.particle[axis]).toBeCloseTo(pixel, 0);
  });
  const [x, y] = toPixel(panel, -1, 1.5);
  await figure.locator("canvas").click({ position: { x, y } });
  const settings = await settingsOf(figure);
  expect(settings.position[0]).toBeCloseTo(-1, 1);
  expect(settings.momentum?.[0]).toBeCloseTo(1.5, 1);
});

test("one coordinate says why it takes no field and has no landscape", async ({ page }) => {
  const figure = await openFigure(page, BETA);
  await expect(figure.getByText("Field strength")).toBeHidden();
  await expect(set(figure, { field: 1 })).rejects.toThrow(/field needs two coordinates/);
  await expect(set(figure, { field: undefined, view: "landscape" })).rejects.toThrow(
    /needs 2 coordinates/,
  );
});
