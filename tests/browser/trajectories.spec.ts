// The trajectory, particle and density views, held against the numbers of trajectory().

import type { Locator } from "@playwright/test";
import type { ParticleSnapshot } from "../../web/views/orbit/particle-view.ts";
import type { TrajectorySnapshot } from "../../web/views/orbit/trajectory-view.ts";
import { drag, swipe } from "./pointer.ts";
import { type api, pathsOf } from "./replay.ts";
import {
  colorsAt,
  expect,
  type Figure,
  finish,
  frames,
  openFigure,
  openPage,
  ready,
  set,
  settled,
  svgOf,
  test,
  toPixel,
} from "./support.ts";

type Point = readonly number[];

const ROSETTE = `view="trajectory" paused field="0.5" step-size="0.2" steps="60" position="1.5 0.5"
  momentum="0.3 -1"`;
const SPIRAL = `view="particle" paused field='{"vector": [2, 1, 6]}' step-size="0.03" steps="100"
  position="-0.7 -0.6 -2" momentum="-3 0 1"`;

const panels = settled<TrajectorySnapshot>;

/** What trajectory() gives for the last panel. */
const expected = async (figure: Locator, changes?: Partial<api.TrajectoryOptions>) =>
  (await pathsOf(figure, changes)).reverse()[0];

const reverse = (figure: Locator, flipField: boolean) =>
  figure.evaluate((element: Figure, flip) => element.reverse({ flipField: flip }), flipField);

function rows(values: readonly number[], width = 2): number[][] {
  return Array.from({ length: values.length / width }, (_, i) =>
    values.slice(i * width, (i + 1) * width),
  );
}

function expectNear(actual: Point, wanted: Point, tolerance: number): void {
  expect(actual).toHaveLength(wanted.length);
  expect(Math.max(...actual.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThan(
    tolerance,
  );
}

/** The share of `points` at which the canvas is HMC's orange or magnetic HMC's blue. */
async function inked(figure: Locator, points: number[][], color: "orange" | "blue") {
  const sign = color === "orange" ? 1 : -1;
  const colors = await colorsAt(figure, points);
  return colors.filter(([red, , blue]) => sign * (red - blue) > 60).length / points.length;
}

test("the trajectory view draws the engine's arc and forces, beside HMC's", async ({ page }) => {
  const figure = await openFigure(page, `${ROSETTE} compare`);
  const [hmc, magnetic] = await finish<TrajectorySnapshot>(figure);
  for (const [panel, color] of [
    [hmc, "orange"],
    [magnetic, "blue"],
  ] as const) {
    const field = panel.field as number;
    const { path, momenta, energies, arc } = await expected(figure, { field, subdivisions: 8 });
    expect(panel.path).toEqual(path);
    expect(panel.energies).toEqual(energies);
    const pixels = rows(arc).map(([x, y]) => toPixel(panel, x, y));
    expectNear(panel.pixels, pixels.flat(), 0.01);
    // Handles and arrows cover a little of the path.
    expect(await inked(figure, pixels, color)).toBeGreaterThan(0.8);
    const beside = pixels.map(([x, y]) => [x + 15, y + 15]);
    expect(await inked(figure, beside, color)).toBeLessThan(0.25);

    // On the standard normal, dp/dt = -x + G p.
    const [[x, y], [px, py]] = [path.slice(-2), momenta.slice(-2)];
    expectNear(panel.forces.gradient.value, [-x, -y], 1e-4);
    expectNear(panel.forces.lorentz.value, [field * py, -field * px], 1e-4);
  }
  const forces = [hmc.forces.gradient, magnetic.forces.gradient, magnetic.forces.lorentz];
  const scale = forces[0].arrow[0] / forces[0].value[0];
  expect(scale).toBeGreaterThan(0);
  for (const { value, arrow } of forces)
    expectNear(arrow, [scale * value[0], -scale * value[1]], 0.01);
});

test("a long path is computed in slices, and a divergent one is cut and marked", async ({
  page,
}) => {
  const figure = await openFigure(page, ROSETTE);
  await set(figure, { target: "banana", steps: 3000 });
  expect((await panels(figure))[0].path).toEqual((await expected(figure)).path);

  await set(figure, { target: "gaussian", stepSize: 2.1, steps: 30 });
  const [panel] = await finish<TrajectorySnapshot>(figure);
  const { path, energies } = await expected(figure);
  const lost = energies.findIndex((energy) => energy - energies[0] > 1000);
  expect(panel).toMatchObject({ divergent: true, path: path.slice(0, 2 * lost) });
  const svg = await svgOf(figure);
  expect(svg).toContain(`diverged at step ${lost}</text>`);
  expect(svg).toContain(">divergent</text>");
});

test("the start and the momentum follow the mouse and the keys", async ({ page }) => {
  const figure = await openFigure(page, ROSETTE);
  let [panel] = await panels(figure);
  await drag(figure, panel.start, toPixel(panel, -1, 1));
  [panel] = await panels(figure);
  expectNear(panel.path.slice(0, 2), [-1, 1], 0.02);

  const tip = [panel.start[0] + 50, panel.start[1]];
  await drag(figure, panel.momentumTip, tip);
  [panel] = await panels(figure);
  expectNear(panel.momentumTip, tip, 1);
  const { path, momenta } = await expected(figure);
  expectNear(panel.path, path, 0.02);
  expect(momenta[0]).toBeGreaterThan(0.5);
  expect(Math.abs(momenta[1])).toBeLessThan(0.02);

  // The keys first move the handle that was last dragged.
  await figure.locator("canvas").focus();
  for (const key of ["Shift+ArrowUp", "Enter", "ArrowLeft"]) await page.keyboard.press(key);
  const [nudged] = await panels(figure);
  expectNear(nudged.start, [panel.start[0] - 6, panel.start[1]], 0.1);
  expectNear(nudged.momentumTip, [panel.momentumTip[0] - 6, panel.momentumTip[1] - 24], 0.1);
});

test("a reversed particle retraces its path only if the field flips", async ({ page }) => {
  const figure = await openFigure(page, `${ROSETTE} compare`);
  await figure.evaluate((element: Figure) => {
    for (let step = 0; step < 25; step++) element.step();
  });
  const { path, momenta } = await expected(figure, { steps: 25 });

  await reverse(figure, true);
  let [hmc, magnetic] = await panels(figure);
  expectNear(magnetic.reversed?.path ?? [], rows(path).reverse().flat(), 1e-10);
  expectNear(magnetic.particle, magnetic.start, 0.01);

  await reverse(figure, false);
  [hmc, magnetic] = await panels(figure);
  const momentum = momenta.slice(-2).map((p) => -p);
  const astray = await expected(figure, { steps: 25, position: path.slice(-2), momentum });
  expect(magnetic.reversed?.path).toEqual(astray.path);
  const [x, y] = astray.path.slice(-2);
  const miss = Math.hypot(x - 1.5, y - 0.5);
  expect(miss).toBeGreaterThan(1);
  expect(hmc.reversed?.miss).toBeLessThan(1e-10);
  expect(await svgOf(figure)).toContain(`ended ${miss.toPrecision(2)} from the start</text>`);

  // Playing flies the way back from its beginning.
  await page.getByRole("button", { name: "Reverse, flip field" }).click();
  await set(figure, { speed: 0.1, paused: false });
  const [, flying] = await panels(figure);
  expect(flying.reversed).toMatchObject({ flipField: true, turn: 25 });
  expect(flying.time).toBeLessThan(25);
  await set(figure, { speed: 50 });
  await expect.poll(async () => (await panels(figure))[1].time).toBe(25);
});

test("the particle view draws the engine's spiral, and turns all panels together", async ({
  page,
}) => {
  const figure = await openFigure(page, `${SPIRAL} compare`);
  const [, before] = await finish<ParticleSnapshot>(figure);
  expect(before.path).toEqual((await expected(figure)).path);
  expect(before.fieldVector).toEqual([2, 1, 6]);
  expect(await inked(figure, rows(before.pixels), "blue")).toBeGreaterThan(0.85);
  // It rises along B, and up is up on screen.
  expect(before.path.at(-1)).toBeGreaterThan(1);
  expect(before.particle[1]).toBeLessThan(before.pixels[1] - 100);

  await drag(figure, [200, 200], [300, 220]);
  const [hmc, after] = await settled<ParticleSnapshot>(figure);
  expect(after.camera.yaw).toBeLessThan(before.camera.yaw);
  expect(after.camera.pitch).toBeGreaterThan(before.camera.pitch);
  expect(hmc.camera).toEqual(after.camera);
  expect(await inked(figure, rows(after.pixels), "blue")).toBeGreaterThan(0.85);
  expect(await inked(figure, rows(before.pixels), "blue")).toBeLessThan(0.4);

  await figure.locator("canvas").press("ArrowLeft");
  await reverse(figure, true);
  const [, back] = await settled<ParticleSnapshot>(figure);
  expect(back.camera.yaw).toBeGreaterThan(after.camera.yaw);
  expect(back.fieldVector).toEqual([-2, -1, -6]);
  expect(back.reversed?.miss).toBeLessThan(1e-10);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 375, height: 1100 } });

  test("a thumb drags the start and turns the box, and still scrolls the page", async ({
    page,
  }) => {
    const figures = [ROSETTE, SPIRAL].map((each) => `<magnetic-hmc ${each}></magnetic-hmc>`);
    const flat = await openPage(page, `${figures.join("")}<div style="height: 2000px"></div>`);
    const box = page.locator("magnetic-hmc").last();
    await Promise.all([ready(flat), ready(box)]);
    const [{ start }] = await panels(flat);
    await swipe(flat, start, [start[0] - 40, start[1] + 40]);
    expectNear((await panels(flat))[0].start, [start[0] - 40, start[1] + 40], 1);

    const camera = async () => (await settled<ParticleSnapshot>(box))[0].camera;
    const home = await camera();
    await swipe(box, [120, 180], [220, 180]);
    const turned = await camera();
    expect(turned.yaw).toBeLessThan(home.yaw - 0.5);
    expect(await page.evaluate(() => scrollY)).toBe(0);
    await swipe(box, [180, 220], [180, 100]);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
    expect(await camera()).toEqual(turned);
  });
});

test("a small density view is background from edge to edge", async ({ page }) => {
  const figure = await openFigure(page, 'view="density" style="width: 64px; height: 48px"');
  const size = await figure.locator("canvas").boundingBox();
  expect(size).toMatchObject({ width: 64, height: 48 });
  const [x, y] = [(size?.width ?? 0) - 1, (size?.height ?? 0) - 1];
  const [corner, opposite, centre] = await colorsAt(figure, [
    [0, 0],
    [x, y],
    [x / 2, y / 2],
  ]);
  expect(corner[3]).toBe(255);
  expect(opposite).toEqual(corner);
  expect(centre[0]).toBeLessThan(corner[0] - 30);
});

test("every view's SVG is well-formed and looks like its canvas", async ({ page }) => {
  const figure = await openFigure(page, 'view="density" paused count="500" style="width: 480px"');
  await figure.evaluate((element: Figure) => {
    const logDensity = ([a, b, c]: Float64Array) => -(a * a + b * b + c * c) / 2;
    const gradient = (x: Float64Array) => x.map((value) => -value);
    element.target = { dimension: 3, logDensity, gradient, names: ['<a href="">', "R&D", "c"] };
  });
  for (const view of ["density", "trajectory", "proposals", "chain", "particle"]) {
    await set(figure, { view });
    await figure.evaluate((element: Figure) => element.step());
    await frames(page);
    const { texts, faults, differing } = await figure.evaluate(async (element: Figure) => {
      const svg = element.toSvg();
      const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
      const sources = [new Blob([svg], { type: "image/svg+xml" }), await element.toPng()];
      const { clientWidth: width = 0, clientHeight: height = 0 } =
        element.shadowRoot?.querySelector("canvas") ?? {};
      const [vector, raster] = await Promise.all(
        sources.map(async (source) => {
          const image = Object.assign(new Image(), { src: URL.createObjectURL(source) });
          await image.decode();
          const pen = new OffscreenCanvas(width, height).getContext("2d");
          pen?.drawImage(image, 0, 0, width, height);
          return pen?.getImageData(0, 0, width, height).data ?? new Uint8ClampedArray();
        }),
      );
      return {
        texts: Array.from(parsed.querySelectorAll("text"), (text) => text.textContent),
        faults:
          parsed.querySelectorAll("parsererror, a").length + Number(/NaN|undefined/.test(svg)),
        differing:
          vector.filter((value, i) => Math.abs(value - raster[i]) > 24).length / raster.length,
      };
    });
    expect(faults, view).toBe(0);
    expect(texts, view).toEqual(expect.arrayContaining(['<a href="">', "R&D"]));
    // Only the edges of letters and dots may differ.
    expect(differing, view).toBeLessThan(0.02);
  }
});

test("a multiscale path is seen close up, unless it starts elsewhere", async ({ page }) => {
  const figure = await openFigure(page, 'view="trajectory" paused target="multiscale-2d"');
  expect((await panels(figure))[0].bounds.x).toEqual([-750, -50]);
  await set(figure, { position: [1500, 1] });
  expect((await panels(figure))[0].bounds.x).toEqual([-3500, 3500]);
  await set(figure, { position: [-400, 1] });
  expect((await panels(figure))[0].bounds.x).toEqual([-3500, 3500]);
});

test("phase space names its position axis", async ({ page }) => {
  const figure = await openFigure(page, 'view="trajectory" paused formula="height ~ normal(0, 1)"');
  await panels(figure);
  expect(await svgOf(figure)).toContain(">height<");
});
