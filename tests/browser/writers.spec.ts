// What a writer can ask for without code: sliders for constants, a file of data, a notebook's view.

import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { drag } from "./pointer.ts";
import {
  expect,
  type Figure,
  openPage,
  ready,
  set,
  settingsOf,
  settled,
  svgOf,
  test,
  toPixel,
  violations,
} from "./support.ts";

const LINE = "y ~ normal(a + b*x, 0.5); a ~ normal(0, 10); b ~ normal(0, 10)";

test("a constant's slider is live, holds the axes, and is the notebook's value", async ({
  page,
}) => {
  // The listener comes before the figure, as a notebook's does.
  const figure = await openPage(
    page,
    `<script>
      window.heard = [];
      document.addEventListener("input", ({ target }) => heard.push(target.value), true);
    </script>
    <magnetic-hmc paused formula="s = 1; -(x/s)^2/2 - (y/t)^2/2" constants="t=1" sliders="s=0.2:9">
    </magnetic-hmc>`,
  );
  const slider = figure.getByRole("slider", { name: "s", exact: true });
  const axes = async () => (await settingsOf(figure)).xRange;
  const heard = () => page.evaluate(() => Reflect.get(window, "heard").splice(0));
  const first = await axes();
  const atFirst = { constants: { t: 1, s: 1 } };
  expect(await heard()).toEqual([atFirst]);
  await expect(slider).toHaveAttribute("aria-valuetext", "1");
  await figure.evaluate((element: Figure) => {
    const log: unknown[] = Reflect.get(window, "heard");
    element.addEventListener("change", ({ detail }) => log.push(detail.constants?.s));
  });

  await slider.press("Home");
  expect(await axes()).toEqual(first);
  expect(await heard()).toEqual([{ constants: { t: 1, s: 0.2 } }, 0.2]);
  expect(await svgOf(figure)).toContain(">s = 0.2<");

  // New pictures come though the slider never rests, and `ready` waits for the last.
  const [last, shown] = await slider.evaluate(async (input: HTMLInputElement) => {
    const element = (input.getRootNode() as ShadowRoot).host as Figure;
    const onShow = () => Object(element.settings?.target).constants.s;
    for (let move = 0, seen = new Set(); seen.size < 4; move++) {
      input.valueAsNumber = 50 + (move % 30);
      input.dispatchEvent(new Event("input"));
      seen.add(onShow());
      await new Promise((resolve) => setTimeout(resolve));
    }
    await element.ready;
    return [element.value.constants?.s, onShow()];
  });
  expect(shown).toBe(last);
  expect(await axes()).toEqual(first);
  await slider.dispatchEvent("change", { composed: false });
  expect((await axes())[1]).toBeGreaterThan(1.6 * shown);

  await heard();
  await figure.getByRole("button", { name: "Reset" }).click();
  expect(await axes()).toEqual(first);
  expect(await heard()).toEqual([atFirst, undefined]);
  await expect(slider).toHaveAttribute("aria-valuetext", "1");

  await set(figure, { value: { constants: { s: 2, t: 1 }, steps: 7 }, controls: "none" });
  await expect(slider).toHaveAttribute("aria-valuetext", "2");
  expect((await settingsOf(figure)).steps).toBe(7);
  await set(figure, { value: {} });
  expect(await figure.evaluate((element: Figure) => element.value)).toEqual(atFirst);
  expect(await heard()).toEqual([]);
  expect(await violations(page, "magnetic-hmc")).toEqual([]);

  await set(figure, { view: "density", controls: undefined });
  const narrow = await axes();
  await slider.press("End");
  expect(await axes()).not.toEqual(narrow);
  await figure.getByRole("button", { name: "Reset" }).click();
  expect(await axes()).toEqual(narrow);

  await expect(set(figure, { value: { stepsize: 1 } })).rejects.toThrow('"stepSize"');
  await expect(set(figure, { formula: "-(x/s)^2 - (y/t)^2" })).rejects.toThrow(/"s" has a slider/);
});

test("src fetches a model's data, and no link can set it", async ({ page, consoleErrors }) => {
  const asked: string[] = [];
  const open = { "access-control-allow-origin": "*" };
  const files: Record<string, [headers: object, body: string | Buffer]> = {
    "/wide.csv": [open, Buffer.from("\ufeffx,y\n-1,0\n0,1\n1,3", "utf16le")],
    "/rows.json": [open, '{"x": [-1, 0, 1], "y": [4, 5, 6]}'],
    "/page.csv": [open, "<!DOCTYPE html><title>Sign in</title>"],
    "/huge.csv": [{ ...open, "content-length": 3e8 }, "x,y"],
    "/private.csv": [{}, "x,y"],
  };
  const server = http.createServer(({ url = "" }, response) => {
    asked.push(url);
    if (url === "/slow.csv") return;
    const [headers, body] = files[url] ?? [open, ""];
    response.writeHead(url in files ? 200 : 404, { ...headers }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  try {
    const figure = page.locator("magnetic-hmc").first();
    const address = encodeURIComponent(`${host}/rows.json`);
    const target = encodeURIComponent(JSON.stringify({ formula: LINE, src: `${host}/rows.json` }));
    const names = ["src", "SRC", "Src", "s%72c", "s-r-c", "+src", "auto.src", "page.src"];
    const pairs = `formula=${encodeURIComponent(LINE)}&${names.map((name) => `${name}=${address}`).join("&")}`;
    for (const link of [
      `/embed.html?${pairs}#${pairs}`,
      `/embed.html?target=${target}`,
      `/#v=1&prior&sliders=s%3D1:2&${pairs}`,
    ]) {
      await page.goto(link);
      await expect(ready(figure)).rejects.toThrow(/"y"|"x"|"src"|prior/);
      await expect(figure).not.toHaveAttribute("src");
    }
    expect(asked).toEqual([]);
    await expect(page).toHaveURL(/&begin&(?!.*src)(?=.*&prior&).*&sliders=s%3D1:2&/);

    // The page is on this machine too, as browsers require of one that asks for a local address.
    await page.goto(`/embed.html?view=fit&paused&formula=${encodeURIComponent(LINE)}`);
    await figure.evaluate((element) => {
      element.innerHTML = '<script type="text/csv">x,y\n1,1\n2,2\n3,3</script>';
    });
    const fit = async () => Object((await ready(figure).then(() => settled(figure)))[0].fit);
    const ys = async () => [...(await fit()).ys];
    await set(figure, { src: `${host}/wide.csv` });
    const before = await fit();
    expect([...before.ys]).toEqual([0, 1, 3]);
    await drag(figure, toPixel(before, 1, 3), toPixel(before, 1, 2));
    const { data } = await figure.evaluate((element: Figure) => element.value);
    expect(data).toEqual({ x: [-1, 0, 1], y: [0, 1, expect.closeTo(2, 1)] });
    await figure.getByRole("button", { name: "Reset" }).click();
    expect(await ys()).toEqual([0, 1, 3]);
    expect(asked).toEqual(["/wide.csv"]);

    await drag(figure, toPixel(await fit(), 1, 3), toPixel(await fit(), 1, 2));
    for (const leave of ["change", "remove"]) {
      const request = once(server, "request");
      await figure.evaluate((element, src) => element.setAttribute("src", src), `${host}/slow.csv`);
      const aborted = once((await request)[1], "close");
      await figure.evaluate(
        async (element: Figure, [way, src]) => {
          const parent = element.parentNode;
          if (way === "remove") await element.remove();
          else element.src = src;
          Object.assign(window, { back: () => parent?.append(Object.assign(element, { src })) });
        },
        [leave, `${host}/rows.json`],
      );
      await aborted;
      await page.evaluate("back()");
      expect(await ys()).toEqual([4, 5, 6]);
    }

    const faults = { missing: /answered 404/, page: /web page/, huge: /250 MB/, private: /CORS/ };
    for (const [name, message] of Object.entries(faults))
      await expect(set(figure, { src: `${host}/${name}.csv` })).rejects.toThrow(message);
    await set(figure, { data: "x,y\n1,7\n2,8\n3,9" });
    expect(await ys()).toEqual([7, 8, 9]);
    await set(figure, { data: undefined, src: undefined });
    expect(await ys()).toEqual([1, 2, 3]);
    const derived = set(figure, { formula: `d = b - a; ${LINE}`, coordinates: "d" });
    await expect(derived).rejects.toThrow(/Only a model's parameters.*a, b.*derive/);
    expect(consoleErrors.splice(0).filter((text) => !/Failed to load|CORS/.test(text))).toEqual([]);
  } finally {
    server.closeAllConnections();
    server.close();
  }
});
