// What the element draws and reports, against the engine's own numbers.

import { drag } from "./pointer.ts";
import { api, chainsOf } from "./replay.ts";
import {
  colorsAt,
  expect,
  type Figure,
  finish,
  frames,
  openFigure,
  picture,
  set,
  settingsOf,
  settled,
  snapshots,
  svgOf,
  test,
  toPixel,
} from "./support.ts";

const isBlue = ([red, , blue]: number[]) => blue - red > 50;
const isOrange = ([red, , blue]: number[]) => red - blue > 50;

test("draw events hold every draw of each panel's chain, at any speed", async ({ page }) => {
  const figure = await openFigure(page, 'target="mixture" compare seed="3" paused');
  const heard = await figure.evaluate(async (element: Figure) => {
    const panels: number[][] = [[], []];
    await new Promise<void>((resolve) => {
      element.addEventListener("draw", ({ detail }) => {
        for (const [i, { positions }] of detail.panels.entries()) panels[i].push(...positions);
        if (panels[0].length > 1000) resolve();
      });
      element.step();
      element.speed = 10_000;
      element.play();
    });
    element.pause();
    return panels;
  });
  for (const [i, chain] of (await chainsOf(figure)).entries()) {
    const [{ positions }] = (await api.createSampler(chain)).run(heard[i].length / 2);
    expect(heard[i]).toEqual([...positions]);
  }
  expect(heard[0]).not.toEqual(heard[1]);
});

test("the chain's draws are painted where the sampler put them, and replay @sharp", async ({
  page,
}) => {
  const figure = await openFigure(page, 'compare steps="7" paused controls="none"');
  const run = async () => {
    for (let draw = 0; draw < 8; draw++) {
      await figure.evaluate((element: Figure) => element.step());
      await settled(figure);
    }
    return picture(figure);
  };
  const first = await run();
  const chains = await chainsOf(figure);
  for (const [index, panel] of (await snapshots(figure)).entries()) {
    const exact = (await api.createSampler(chains[index])).run(8)[0].positions;
    expect(panel.draws).toEqual(exact);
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
    const [panel] = await finish(figure);
    const { target, position, count, seed } = await settingsOf(figure);
    const options = { ...panel.options, target, position, count, seed } as api.ProposalOptions;
    const exact = (await api.proposals(options)).positions;
    expect(panel.positions).toEqual(exact);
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

  await drag(figure, toPixel(panel, -9, 1.5), toPixel(panel, 5, 2));
  const position = (await figure.getAttribute("position"))?.split(" ").map(Number);
  expect(position).toEqual([expect.closeTo(5, 0), expect.closeTo(2, 0)]);
  await check();

  await set(figure, { position: undefined });
  await check();
});

test("a density is drawn where theory puts it, on screen and in SVG, and follows a drag", async ({
  page,
}) => {
  const figure = await openFigure(
    page,
    'view="proposals" marks="density" position="2 1" field="0" step-size="0.1" steps="4 25" paused',
  );
  const panels = await finish(figure);
  // In the round bowl, proposals are normal about cos(t) times the start, with a spread of sin(t).
  const centres = panels.map((panel, i) => {
    const shrink = Math.cos([0.4, 2.5][i]);
    return toPixel(panel, 2 * shrink - 0.3, shrink - 0.2);
  });
  const mirrored = toPixel(panels[1], -1.6, 2);
  expect(panels.map(({ label }) => label)).toEqual(["L = 4", "L = 25"]);
  expect((await colorsAt(figure, centres)).map(isOrange)).toEqual([true, true]);
  expect((await colorsAt(figure, [mirrored])).map(isOrange)).toEqual([false]);

  const svg = await svgOf(figure);
  expect(svg.length).toBeLessThan(2 * 60_000);
  expect(svg).toContain("The density of proposals from x = 2.00, y = 1.00, after 25 of 25 steps");
  const exported = await page.evaluate(
    async ([text, points]) => {
      const image = Object.assign(new Image(), {
        src: `data:image/svg+xml,${encodeURIComponent(text)}`,
      });
      await image.decode();
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
      pen?.drawImage(image, 0, 0);
      return points.map(([x, y]) => [...(pen?.getImageData(x, y, 1, 1).data ?? [])]);
    },
    [svg, [...centres, mirrored]] as const,
  );
  expect(exported.map(isOrange)).toEqual([true, true, false]);

  await drag(figure, toPixel(panels[0], 2, 1), toPixel(panels[0], 2, -2));
  const [{ start, sheet }] = await settled(figure);
  expect(sheet?.start).toEqual(start);
  expect((await colorsAt(figure, [mirrored])).map(isOrange)).toEqual([true]);

  // For a PNG, the density is computed again with a cell for each pixel.
  const ratio = await figure.evaluate(async (element: Figure) => {
    const { width } = await createImageBitmap(await element.toPng());
    return width / (element.shadowRoot?.querySelector("canvas")?.clientWidth ?? NaN);
  });
  const [printed] = await snapshots(figure);
  expect(ratio).toBeGreaterThan(1);
  expect(printed.sheet?.size[0]).toBe(ratio * printed.plot.width);

  await set(figure, { marks: "mesh", steps: 4 });
  expect((await finish(figure))[0].sheet?.lines).toHaveLength(10 + 24);
  await set(figure, { target: "funnel", position: undefined });
  await finish(figure);
  expect(await svgOf(figure)).toMatch(/smoothed from [\d,]+ proposals, so no mesh/);
});

test("it exports SVG, and PNG and video on the page's colour @sharp", async ({ page }) => {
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
    const sizes = [...images, canvas].map((image) => [image?.width ?? 0, image?.height ?? 0]);
    return { svg: `${root.tagName} ${root.textContent}`, corners, sizes };
  });
  expect(svg).toMatch(/^svg .*Magnetic HMC/s);
  const [png, video, screen] = sizes;
  expect(video).toEqual(screen);
  expect(png[0]).toBeGreaterThanOrEqual(2100);
  expect(png[0] / png[1]).toBeCloseTo(screen[0] / screen[1], 2);
  for (const corner of corners) {
    expect(corner).toEqual([12, 15, 23, 255].map((value) => expect.closeTo(value, -1)));
  }

  // A still keeps giving frames, and a figure that narrows leaves the video's sides blank.
  const inkedSides = await figure.evaluate(async (element: Figure) => {
    const video = Object.assign(document.createElement("video"), { muted: true });
    element.finish();
    video.srcObject = element.captureStream();
    await video.play();
    element.style.cssText = "width: 400px; height: 600px";
    for (let frame = 0; frame < 8; frame++) {
      await new Promise((shown) => video.requestVideoFrameCallback(shown));
    }
    const pen = new OffscreenCanvas(400, 100).getContext("2d");
    pen?.drawImage(video, 0, 0, 400, 100);
    return [0, 150].map((x) =>
      pen?.getImageData(x, 0, 100, 100).data.some((value, i) => i % 4 < 3 && value > 40),
    );
  });
  expect(inkedSides).toEqual([false, true]);

  const detached = page.evaluate('document.createElement("magnetic-hmc").toPng()');
  await expect(detached).rejects.toThrow("in no page");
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
