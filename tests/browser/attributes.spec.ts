// Attributes and properties: live, forgiving, and clear about mistakes.

import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import {
  expect,
  type Figure,
  openFigure,
  openPage,
  picture,
  ready,
  SCRIPT_FILE,
  set,
  settingsOf,
  snapshots,
  svgOf,
  test,
} from "./support.ts";

test("attributes as people type them reach the engine, and stay live", async ({ page }) => {
  const figure = await openFigure(
    page,
    'target=“Banana” field=" 0.3 " compare="false" steps="nuts" max-depth="4" mass="1 2" paused',
  );
  expect(await settingsOf(figure)).toMatchObject({
    target: { name: "banana" },
    fields: [0.3],
    stepSize: 0.4,
    steps: undefined,
    maxDepth: 4,
    mass: [1, 2],
    seed: 8,
  });

  const counts = await figure.evaluate(async (element: Figure) => {
    const seen = { ready: 0, restart: 0 };
    for (const type of ["ready", "restart"] as const) {
      element.addEventListener(type, () => seen[type]++);
    }
    element.setAttribute("field", "0 1 2");
    element.setAttribute("x-range", "-5 5");
    element.removeAttribute("steps");
    element.stepSize = 0.1;
    element.target = "banana";
    await element.ready;
    return seen;
  });
  expect(counts).toEqual({ ready: 0, restart: 1 });
  expect(await settingsOf(figure)).toMatchObject({ fields: [0, 1, 2], steps: 50, xRange: [-5, 5] });
  await expect(figure).toHaveAttribute("step-size", "0.1");

  await set(figure, { target: "funnel", coordinates: ["v", "x2"], mass: undefined });
  expect(await settingsOf(figure)).toMatchObject({ coordinates: ["v", "x2"], xRange: [-5, 5] });
});

test("properties set before the upgrade count, a callback among them", async ({ page }) => {
  const figure = await openPage(page, '<magnetic-hmc field="9"></magnetic-hmc>', { head: "" });
  await figure.evaluate((element: Figure) => {
    element.target = { dimension: 2, logDensity: ([x, y]) => -((x - 500) ** 2 + y ** 2) / 2 };
    element.field = { planes: [[0, 1, 0.5]] };
  });
  await page.addScriptTag({ url: "/magnetic-hmc.js" });
  await ready(figure);
  const { field, xRange } = await settingsOf(figure);
  expect(field).toEqual({ planes: [[0, 1, 0.5]] });
  for (const edge of xRange) expect(Math.abs(Math.abs(edge - 500) - 4)).toBeLessThan(2);
  await expect(figure).toHaveAttribute("field", '{"planes":[[0,1,0.5]]}');

  const shown = await figure.evaluate((element: Figure) => {
    const planes = [[0, 1, 1]];
    return [2, 3].map((strength) => {
      planes[0][2] = strength;
      element.field = { planes };
      return element.snapshot()[0].field;
    });
  });
  expect(shown).toEqual([{ planes: [[0, 1, 2]] }, { planes: [[0, 1, 3]] }]);
});

test("each mistake is named in place, once, and mending it recovers", async ({ page }) => {
  const figure = await openFigure(page, "paused");
  const before = await picture(figure);
  await figure.evaluate((element: Figure) => {
    element.addEventListener("error", () => element.append("!"));
    window.onerror = () => console.error("The error reached the window.");
  });
  const mistakes = [
    ["stepsize", "0.1", 'Did you mean "step-size"?'],
    ["field", "0,3", "as in 0.3"],
    ["field", "[[0, 1], [1, 0]]", "antisymmetric"],
    ["target", "bananna", 'Did you mean "banana"?'],
    ["coordinates", "x q", `"q". Only the target's coordinates can be plotted`],
    ["position", "1 2 3", "position"],
    ["steps", "1000000", "10,000"],
  ];
  for (const [name, value, message] of mistakes) {
    await figure.evaluate((element, [n, v]) => element.setAttribute(n, v), [name, value]);
    await expect(figure.getByRole("alert")).toContainText(message);
    await expect(ready(figure)).rejects.toThrow(message);
    await figure.evaluate((element, n) => element.removeAttribute(n), name);
    await ready(figure);
    await expect(figure.getByRole("alert")).toBeHidden();
  }
  expect(await figure.evaluate((element) => element.childNodes.length)).toBe(mistakes.length);
  expect(await picture(figure)).toBe(before);
});

test("a bad formula leaves the last picture dimmed, and markup stays text", async ({ page }) => {
  const figure = await openFigure(
    page,
    'view="density" formula="-a u^2 - log(v)^2" variables="u v" constants="a=2" lower="-inf 0"',
  );
  const before = await picture(figure);
  await figure.evaluate((element: Figure) => {
    element.formula = "-u^2 <img src=x>";
    element.alt = "<img src=x>";
  });
  await expect(figure.getByRole("alert")).toContainText("<img src=x>");
  await expect(figure.getByRole("img")).toHaveAccessibleName("<img src=x>");
  await expect(figure.locator("img")).toHaveCount(0);
  await expect(figure.locator("canvas")).toHaveCSS("opacity", "0.22");
  expect(await picture(figure)).toBe(before);
});

test("a slip or a failed pilot run is warned of, until it is mended", async ({ page }) => {
  const figure = await openFigure(page, 'view="density"');
  for (const [formula, code, quoted] of [
    ["prior = -x^2/2\nlik = -(x-4)^2/2 - y^2", "unused-part", "prior"],
    ["-x^2/2 - y^2 # prior - (x-4)^2/2 # data", "suspect-comment", "(x-4)^2/2"],
    ["-1e12*(y - x^2)^2 - (x - 1000)^2", "failed-warmup", "pilot run"],
    ["-y**2 - x**2 // 2", "suspect-comment", "// 2"],
  ]) {
    const heard = await figure.evaluate((element: Figure, text) => {
      element.formula = text;
      return new Promise((resolve) =>
        element.addEventListener("warning", (e) => resolve(e.detail)),
      );
    }, formula);
    expect(heard).toMatchObject({ warnings: [{ code }] });
    await expect(figure.getByRole("note")).toContainText(quoted);
  }
  await set(figure, { formula: "-x^2 - y^2 # a bowl" });
  await expect(figure.getByRole("note")).toBeHidden();
  await set(figure, { view: "trajectory" });
  await set(figure, { field: "tilt = x; 2*y" });
  await expect(figure.getByRole("note")).toContainText(/^field.formula.*tilt/);
  await set(figure, { field: 1 });
  await expect(figure.getByRole("note")).toBeHidden();
});

/** Shows a callback target that throws, anywhere but at x = 0, while the element has an id. */
async function openFragile(page: Page, attributes: string) {
  const figure = await openFigure(page, attributes);
  await figure.evaluate((element: Figure) => {
    const logDensity = ([x, y]: Float64Array) => {
      if (element.id && Math.abs(x) > 0.01) throw new Error("Out of ink");
      return -(x * x + y * y);
    };
    element.addEventListener("error", () => element.append("!"));
    return Object.assign(element, { target: { dimension: 2, logDensity } }).ready;
  });
  return figure;
}

test("a callback that throws in mid-run stops the figure with its own error", async ({ page }) => {
  const figure = await openFragile(page, 'speed="100"');
  await figure.evaluate((element) => element.setAttribute("id", "broken"));
  await expect(figure.getByRole("alert")).toHaveText("Out of ink");
  await expect(figure).toHaveAttribute("paused");
});

test("a callback that throws under new settings stops the figure, until Play", async ({ page }) => {
  const figure = await openFragile(page, 'position="0 0" steps="5"');
  await expect(set(figure, { id: "broken", stepSize: 0.3 })).rejects.toThrow("Out of ink");
  await expect(figure).toHaveAttribute("paused");
  await expect(set(figure, { id: "", speed: 2 })).rejects.toThrow("Out of ink");
  await expect(figure.getByRole("alert")).toHaveText("Out of ink");
  await figure.getByRole("button", { name: "Play" }).click();
  await ready(figure);
  await expect(figure.getByRole("alert")).toBeHidden();
  expect(await figure.evaluate((element) => element.textContent)).toBe("!");
});

test("a listener may pause the figure as it restarts", async ({ page }) => {
  const figure = await openFigure(page);
  await figure.evaluate((element: Figure) => element.addEventListener("restart", element.pause));
  await set(figure, { stepSize: 0.3 });
  await expect(figure.getByRole("button", { name: "Play" })).toBeVisible();
});

test("embed.html takes known attributes from its URL and fills the frame", async ({ page }) => {
  const embed = new URL("embed.html", pathToFileURL(SCRIPT_FILE));
  await page.setViewportSize({ width: 600, height: 420 });
  await page.goto(`${embed}?target=banana&field=0+1&theme=dark&onclick=x&style=x&utm_source=x`);
  const figure = page.locator("magnetic-hmc");
  await ready(figure);
  expect(await settingsOf(figure)).toMatchObject({ target: { name: "banana" }, fields: [0, 1] });
  await expect(figure).not.toHaveAttribute("onclick");
  expect(await figure.boundingBox()).toEqual({ x: 0, y: 0, width: 600, height: 420 });

  await page.setViewportSize({ width: 374, height: 520 });
  await page.goto(`${embed}?ref=x#target=banana&compare=random-walk+hmc+magnetic&paused`);
  await ready(figure);
  // A page of any colour may lie behind the frame.
  await expect(page.locator("html")).toHaveCSS("background-color", "rgb(255, 255, 255)");
  const widths = (await snapshots(figure)).map(({ plot }) => plot.width > 110);
  expect(widths).toEqual([true, true, true]);
  expect(await svgOf(figure)).toMatch(/>Random walk<.*>HMC<.*>Magnetic( HMC)?</s);

  await page.goto(`${embed}?stepsize=0.1`);
  await expect(figure.getByRole("alert")).toContainText('"step-size"');
});
