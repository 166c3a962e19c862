// What the element draws and reports, against the engine's own numbers.

import type { Locator } from "@playwright/test";
import type * as Library from "../../web/api/index.ts";
import {
  colorsAt,
  expect,
  type Figure,
  frames,
  openFigure,
  picture,
  set,
  test,
  toPixel,
} from "./support.ts";

declare const MagneticHMC: typeof Library;

const isBlue = ([red, , blue]: number[]) => blue - red > 50;
const isOrange = ([red, , blue]: number[]) => red - blue > 50;

const settled = (figure: Locator) =>
  expect
    .poll(() => figure.evaluate((element: Figure) => element.snapshot().some((p) => p.pending)), {
      intervals: [30],
    })
    .toBe(false);

test("draw events hold every draw of each panel's chain, at any speed", async ({ page }) => {
  const figure = await openFigure(page, 'target="mixture" compare seed="3" paused');
  const panels = await figure.evaluate(async (element: Figure) => {
    const heard: number[][] = [[], []];
    await new Promise<void>((resolve) => {
      element.addEventListener("draw", ({ detail }) => {
        for (const [i, { positions }] of detail.panels.entries()) heard[i].push(...positions);
        if (heard[0].length > 1000) resolve();
      });
      element.step();
      element.speed = 10_000;
      element.play();
    });
    element.pause();
    const { target, fields, stepSize, steps, seed, position: init } = element.settings ?? {};
    const options = { target, stepSize, steps, seed, init, chains: 1 } as Library.SamplerOptions;
    return Promise.all(
      heard.map(async (positions, i) => {
        const shown = [...positions];
        const sampler = await MagneticHMC.createSampler({ ...options, field: fields?.[i] });
        return { shown, exact: [...sampler.run(shown.length / 2)[0].positions] };
      }),
    );
  });
  for (const { shown, exact } of panels) expect(shown).toEqual(exact);
  expect(panels[0].shown).not.toEqual(panels[1].shown);
});

test("the chain's draws are painted where the sampler put them, and replay", async ({ page }) => {
  const figure = await openFigure(page, 'compare steps="7" paused controls="none"');
  const run = async () => {
    for (let draw = 0; draw < 8; draw++) {
      await figure.evaluate((element: Figure) => element.step());
      await settled(figure);
    }
    return picture(figure);
  };
  const first = await run();
  const panels = await figure.evaluate((element: Figure) =>
    Promise.all(
      element.snapshot().map(async ({ field, plot, bounds, draws }) => {
        const init = element.settings?.position;
        const options = { field, init, stepSize: 0.2, steps: 7, seed: 8, chains: 1 };
        const sampler = await MagneticHMC.createSampler({ target: "gaussian", ...options });
        const exact = [...sampler.run(8)[0].positions];
        return { plot, bounds, exact, shown: [...(draws as Float64Array)] };
      }),
    ),
  );
  for (const [index, { exact, shown, ...panel }] of panels.entries()) {
    expect(shown).toEqual(exact);
    // The last two draws lie under the markers of the transition on show.
    const pixels = [0, 2, 4, 6, 8, 10].map((i) => toPixel(panel, exact[i], exact[i + 1]));
    expect((await colorsAt(figure, pixels)).filter(index ? isBlue : isOrange)).toHaveLength(6);
  }

  await figure.evaluate((element: Figure) => element.reset());
  expect(await run()).toBe(first);
  await set(figure, { seed: 9 });
  await figure.evaluate((element: Figure) => element.reset());
  expect(await run()).not.toBe(first);
});

test("the cloud is that of proposals(), also after a drag", async ({ page }) => {
  const figure = await openFigure(page, 'view="proposals" target="banana" count="300"');
  const check = async () => {
    await figure.evaluate((element: Figure) => element.finish());
    await settled(figure);
    await frames(page);
    const { exact, shown, ...panel } = await figure.evaluate(async (element: Figure) => {
      const { target, field, stepSize, steps, position, count, seed } = element.settings ?? {};
      const options = { target, field, stepSize, steps, position, count, seed };
      const cloud = await MagneticHMC.proposals(options as Library.ProposalOptions);
      const [{ plot, bounds, positions }] = element.snapshot();
      return { plot, bounds, exact: [...cloud.positions], shown: [...(positions as number[])] };
    });
    expect(shown).toEqual(exact);
    const pixels = Array.from({ length: 300 }, (_, i) =>
      toPixel(panel, exact[2 * i], exact[2 * i + 1]),
    );
    // Some lie outside the plot or under the handle.
    expect((await colorsAt(figure, pixels)).filter(isBlue).length).toBeGreaterThan(240);
    const aside = pixels.map(([x]) => [x, panel.plot.y + 3]);
    expect((await colorsAt(figure, aside)).filter(isBlue).length).toBeLessThan(15);
    return panel;
  };
  const panel = await check();

  const { x = 0, y = 0 } = (await figure.locator("canvas").boundingBox()) ?? {};
  const [from, to] = [toPixel(panel, -9, 1.5), toPixel(panel, 5, 2)];
  await page.mouse.move(x + from[0], y + from[1]);
  await page.mouse.down();
  await page.mouse.move(x + to[0], y + to[1], { steps: 3 });
  await page.mouse.up();
  const position = (await figure.getAttribute("position"))?.split(" ").map(Number);
  expect(position).toEqual([expect.closeTo(5, 0), expect.closeTo(2, 0)]);
  await check();

  await set(figure, { position: undefined });
  await check();
});

test("it exports SVG, and PNG and video on the page's colour", async ({ page }) => {
  const figure = await openFigure(page, 'view="trajectory" theme="dark"');
  const { svg, corners, sizes } = await figure.evaluate(async (element: Figure) => {
    const video = Object.assign(document.createElement("video"), { muted: true });
    video.srcObject = element.captureStream();
    await video.play();
    const images = await Promise.all(
      [await element.toPng(), video].map((i) => createImageBitmap(i)),
    );
    const corners = images.map((image) => {
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      pen?.drawImage(image, 0, 0);
      return [...(pen?.getImageData(0, 0, 1, 1).data ?? [])];
    });
    const root = new DOMParser().parseFromString(element.toSvg(), "image/svg+xml").documentElement;
    const canvas = element.shadowRoot?.querySelector("canvas");
    const sizes = [...images, canvas].map((image) => `${image?.width} ${image?.height}`);
    return { svg: `${root.tagName} ${root.textContent}`, corners, sizes };
  });
  expect(svg).toMatch(/^svg .*Magnetic HMC/s);
  expect(new Set(sizes).size).toBe(1);
  for (const corner of corners) {
    expect(corner).toEqual([12, 15, 23, 255].map((value) => expect.closeTo(value, -1)));
  }
});

test("huge settings are sliced or refused, and the page goes on", async ({ page }) => {
  const figure = await openFigure(page, 'view="proposals" count="200000" steps="10000"');
  // Unsliced, these two billion steps would be done before the next frame.
  await figure.evaluate((element: Figure) => element.finish());
  await frames(page, 5);
  expect(await figure.evaluate((element: Figure) => element.snapshot()[0].pending)).toBe(true);
  await expect(set(figure, { count: 1e6 })).rejects.toThrow("200,000");

  await set(figure, { view: "chain", count: undefined, compare: true, speed: 1e9 });
  await figure.getByRole("button", { name: "Play" }).click();
  await frames(page, 5);
  await figure.getByRole("button", { name: "Pause" }).click();
  await expect(figure.getByRole("alert")).toBeHidden();
});
