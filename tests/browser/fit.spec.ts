// The element's data, and the fit view.

import type { Locator, Page } from "@playwright/test";
import { DISTRIBUTIONS } from "./distributions.ts";
import { drag, swipe } from "./pointer.ts";
import {
  colorsAt,
  column,
  expect,
  type Figure,
  finish,
  frames,
  mean,
  openFigure,
  openPage,
  ready,
  set,
  settingsOf,
  settled,
  snapshots,
  svgOf,
  test,
  toPixel,
  violations,
} from "./support.ts";

type Panel = ReturnType<Figure["snapshot"]>[number];
type Fit = Pick<Panel, "plot" | "bounds"> &
  Record<"xs" | "ys" | "grid" | "position" | "values", number[]> & {
    kind: string;
    names: string[];
    labels: string[];
    rows: number;
    band: Record<"low" | "high", number[]>;
  };

const PRIORS = "a ~ normal(0, 10); b ~ normal(0, 10)";
/** With x centred and the noise known, the posterior is known exactly. */
const LINE = `y ~ normal(a + b*x, 0.5); ${PRIORS}`;
const x = [-2, -1, 0, 1, 2];
const y = [-1, 0.25, 1, 2.5, 3];
const CSV = `x,y\n${x.map((each, row) => `${each},${y[row]}`).join("\n")}`;
const FIT = `view="fit" paused formula="${LINE}"`;

const stateOf = (figure: Locator) =>
  figure.evaluate((element: Figure) => {
    const plain = (_: string, value: unknown) =>
      value instanceof Float64Array ? [...value] : value;
    return JSON.parse(JSON.stringify(element.snapshot()[0], plain));
  }) as Promise<Panel & { fit: Fit; particle: number[] }>;

async function fitOf(figure: Locator): Promise<Fit> {
  await settled(figure);
  return (await stateOf(figure)).fit;
}

async function openModel(page: Page, formula: string, data: unknown) {
  const figure = await openFigure(page, "paused");
  await set(figure, { view: "fit", formula, data });
  return figure;
}

test("data come as CSV or JSON, in an attribute, a property or a child", async ({ page }) => {
  const child = `<script type="text/csv">\n\t\t${CSV.replaceAll("\n", "\n\t\t")}\n\t</script>`;
  const figure = await openPage(page, `<magnetic-hmc ${FIT}>${child}</magnetic-hmc>`);
  await ready(figure);
  const first = await fitOf(figure);
  expect([first.xs, first.ys]).toEqual([x, y]);
  const rows = x.map((each, row) => ({ x: each, y: y[row] }));
  const quoted = CSV.replace("x,y", '"x","y"');
  for (const data of [quoted, JSON.stringify({ x, y }), JSON.stringify(rows), { x, y }, rows]) {
    await set(figure, { data });
    expect(await figure.getAttribute("data")).toBe(typeof data === "string" ? data : null);
    expect((await fitOf(figure)).position).toEqual(first.position);
  }
  await figure.evaluate((element: Figure) => {
    const data = element.data as { y: number }[];
    data[0].y = 7;
    return Object.assign(element, { data }).ready;
  });
  expect((await fitOf(figure)).ys[0]).toBe(7);
  await set(figure, { data: undefined });
  expect((await fitOf(figure)).ys).toEqual(y);
  await figure.evaluate((element) => element.children[0].append("\n\t\t3,4"));
  await ready(figure);
  expect((await fitOf(figure)).ys).toEqual([...y, 4]);
  await expect(set(figure, { data: "x,y\n1,2\n2,\n3,4" })).rejects.toThrow(/"y".* row 2/);
});

test("a model waits for a child that has yet to be parsed", async ({ page }) => {
  await page.route("**/late.js", async (route) => {
    await frames(page, 20);
    await route.fulfill({ contentType: "text/javascript", body: "" });
  });
  const figure = await openPage(
    page,
    `<magnetic-hmc ${FIT} onerror="console.error(event.detail.error.message)">
      <script src="/late.js"></script><script type="text/csv">${CSV}</script></magnetic-hmc>`,
  );
  await ready(figure);
  expect((await fitOf(figure)).ys).toEqual(y);
});

test("every view shows a model, by its names and within its bounds", async ({ page }) => {
  const formula = `s ~ exponential(1); y ~ normal(a + b*x, s); ${PRIORS}`;
  const figure = await openModel(page, formula, CSV);
  expect((await settingsOf(figure)).coordinates).toEqual(["a", "b"]);
  for (const view of ["chain", "trajectory", "proposals", "landscape", "density", "particle"]) {
    const coordinates = view === "particle" ? ["b", "s", "a"] : ["b", "s"];
    await set(figure, { view, coordinates });
    expect(await settingsOf(figure)).toMatchObject({ view, coordinates });
  }
  await set(figure, { view: "fit", prior: true, coordinates: undefined });
  expect((await settingsOf(figure)).xRange[1]).toBeGreaterThan(20);
  expect(await svgOf(figure)).toContain("90% prior predictive interval");
  await expect(set(figure, { position: [-1, 0, 0] })).rejects.toThrow(/position/);
});

test("the curve is the particle's, and a centred predictor keeps its centre", async ({ page }) => {
  const dose = [0, 1, 1, 2, 3, 11];
  const formula = `died ~ bernoulli_logit(a + b*(dose - mean(dose))); a ~ normal(0, 1); b ~ normal(0, 0.3)`;
  const figure = await openModel(page, formula, { dose, died: [0, 0, 1, 0, 1, 1] });
  for (const more of [{}, { steps: "nuts" }, { steps: undefined, algorithm: "gibbs" }]) {
    await set(figure, more);
    await fitOf(figure);
    await figure.evaluate((element: Figure) => {
      element.reset();
      for (let step = 0; step < 2; step++) element.step("leapfrog");
    });
    const fit = await fitOf(figure);
    const state = await stateOf(figure);
    const [a, b] = fit.position;
    for (const [axis, pixel] of toPixel(state, a, b).entries())
      expect(pixel).toBeCloseTo(state.particle[axis], 2);
    for (const [k, at] of fit.grid.entries())
      expect(fit.values[k]).toBeCloseTo(1 / (1 + Math.exp(-a - b * (at - 3))), 10);
    const [[red, , blue]] = await colorsAt(figure, [toPixel(fit, fit.grid[120], fit.values[120])]);
    if (!more.algorithm) expect(blue - red).toBeGreaterThan(180);
  }
});

test("the plot follows from the model's structure", async ({ page }) => {
  const g = ["<b>", "v", "<b>", "v", "v"];
  const income = [10, 20, 10, 35, 900];
  const data = { x, y, g, w: [3, 1, 4, 2, 5], k: [0, 2, 1, 4, 3], id: [..."ABCDE"], income };
  const figure = await openModel(page, LINE, data);
  const cases: [string, Partial<Fit>, (p: number[], at: number, k: number) => number][] = [
    [`k ~ poisson_log(a + b*x); ${PRIORS}`, { kind: "curve" }, ([a, b], t) => Math.exp(a + b * t)],
    [
      `k ~ binomial_logit(4, a + b*x); ${PRIORS}`,
      { names: ["x", "k / 4"], ys: [0, 0.5, 0.25, 1, 0.75] },
      ([a, b], t) => 1 / (1 + Math.exp(-a - b * t)),
    ],
    [
      `log(w) ~ student_t(4, a + b*x, 1); ${PRIORS}`,
      { names: ["x", "log(w)"] },
      ([a, b], t) => a + b * t,
    ],
    ["w ~ gamma(3, r); r ~ exponential(1)", { names: ["row", "w"] }, ([r]) => 3 / r],
    [
      "y ~ normal(m[g], w); m[g] ~ normal(0, 5)",
      { kind: "groups", labels: ["<b>", "v"] },
      (m, group) => m[group],
    ],
    [
      "y ~ normal(2*z, w); z[1:5] ~ normal(0, 1)",
      { kind: "groups", labels: data.id },
      (z, row) => 2 * z[row],
    ],
    [
      `y ~ normal(a*(g == "v") + b*x, 1); ${PRIORS}`,
      { kind: "curve", labels: ["<b>", "v"] },
      ([a, b], t, k) => (k < 200 ? 0 : a) + b * t,
    ],
    [
      "y ~ normal(m[g] + b*income, 1); m[g] ~ normal(0, 5); b ~ normal(0, 1)",
      { kind: "curve", xs: income },
      (p, t, k) => p[k < 200 ? 0 : 1] + p[2] * t,
    ],
    [
      `y ~ normal(a*w + b*x, 1); ${PRIORS}`,
      { kind: "fitted", names: ["fitted mean", "y"] },
      ([a, b], _, row) => a * data.w[row] + b * x[row],
    ],
  ];
  for (const [formula, expected, meanOf] of cases) {
    await set(figure, { formula });
    const fit = await fitOf(figure);
    expect(fit, formula).toMatchObject(expected);
    const errors = fit.grid.map((at, k) =>
      Math.abs(fit.values[k % fit.values.length] - meanOf(fit.position, at, k)),
    );
    expect(Math.max(...errors), formula).toBeLessThan(1e-9);
    expect(await svgOf(figure)).not.toMatch(/<b>|NaN/);
  }
  for (const formula of ["-x^2 - y^2", PRIORS])
    await expect(set(figure, { formula, data: undefined })).rejects.toThrow(/no observations/);
});

test("every distribution has a curve through its data", async ({ page }) => {
  const figure = await openFigure(page, "paused");
  for (const [name, [[[value, ...given]]]] of Object.entries(DISTRIBUTIONS)) {
    const hasTrials = name.startsWith("binomial");
    const texts = given.map((each, k) =>
      hasTrials && k === 0 ? each : `${each}*exp((a + b*x)/${20 * (k + 1)})`,
    );
    const formula = `y ~ ${name}(${texts}); a ~ normal(0, 1); b ~ normal(0, 1)`;
    await set(figure, { view: "fit", formula, data: { x, y: x.map(() => value) } });
    const fit = await fitOf(figure);
    const ys = x.map(() => (hasTrials ? value / given[0] : value));
    expect(fit, name).toMatchObject({ kind: "curve", xs: x, ys });
    expect(fit.values, name).toHaveLength(fit.grid.length);
    expect(fit.values.every(Number.isFinite), name).toBe(true);
    expect(new Set(fit.values).size, name).toBe(fit.grid.length);
    expect(fit.band.low, name).toHaveLength(fit.grid.length);
    expect(
      fit.band.low.every((low, k) => low < fit.band.high[k]),
      name,
    ).toBe(true);
  }
});

test("parse overrules the reader, rests while the data are dragged, and returns with Reset", async ({
  page,
}) => {
  const figure = await openFigure(
    page,
    `${FIT} data="a,b\n${CSV.trim()}\n# 9,9" parse='{"skip":1}'`,
  );
  const seen = () =>
    figure.evaluate((element: Figure) => [
      element.getAttribute("parse"),
      ...element.warnings.map(({ code }) => code),
    ]);
  const fit = await fitOf(figure);
  expect(await seen()).toEqual(['{"skip":1}', "skipped-lines"]);
  await drag(figure, toPixel(fit, 2, 3), toPixel(fit, 2, -1));
  await ready(figure);
  await expect.poll(seen).toEqual(["{}"]);
  await figure.getByRole("button", { name: "Reset" }).click();
  await expect.poll(seen).toEqual(['{"skip":1}', "skipped-lines"]);
});

test("dragging a point moves the posterior, tells the page, and is undone by Reset", async ({
  page,
}) => {
  const figure = await openFigure(page, `${FIT} data="${CSV}"`);
  const fit = await fitOf(figure);
  await figure.evaluate((element: Figure) =>
    element.addEventListener("change", ({ detail }) => Object.assign(window, { told: detail })),
  );
  await drag(figure, toPixel(fit, 2, 3), toPixel(fit, 2, -1));
  await ready(figure);
  const told = await page.evaluate(() => Reflect.get(window, "told").data);
  expect(told.y.slice(0, 4)).toEqual(y.slice(0, 4));
  expect(told.y[4]).toBeCloseTo(-1, 1);
  expect(await figure.evaluate((element: Figure) => element.data)).toEqual(told);

  // The slope's posterior is normal, and was centred on 1.02 before.
  const precision = 10 / 0.25 + 1 / 100;
  const slope = x.reduce((sum, each, row) => sum + each * told.y[row], 0) / 0.25 / precision;
  const intercept = mean(told.y);
  const shade = async (b: number) => {
    const state = await stateOf(figure);
    const around = [-3, 0, 3].map((dx) => toPixel(state, intercept + dx / 100, b));
    return Math.max(...(await colorsAt(figure, around)).map(([red]) => red));
  };
  await expect
    .poll(async () => (await shade(slope + 0.6)) - (await shade(slope)))
    .toBeGreaterThan(40);
  const [{ draws }] = await finish<{ draws: Float64Array }>(figure);
  // Four standard errors, at an ESS of a sixth of the 600 draws.
  expect(Math.abs(mean(column(draws, 1)) - slope)).toBeLessThan(4 / Math.sqrt(100 * precision));

  await figure.getByRole("button", { name: "Reset" }).click();
  await ready(figure);
  expect((await fitOf(figure)).ys).toEqual(y);
  expect(await figure.getAttribute("data")).toBe(CSV);
});

test("the chain follows while the point is still moving", async ({ page }) => {
  const figure = await openModel(page, LINE, { x, y });
  await fitOf(figure);
  const slope = await figure.locator("canvas").evaluate(async (canvas) => {
    const element = (canvas.getRootNode() as ShadowRoot).host as Figure;
    const press = (key: string) => canvas.dispatchEvent(new KeyboardEvent("keydown", { key }));
    for (let count = 0; count < 60; count++) press("ArrowUp");
    // A move at each restart keeps the full framing from taking over.
    for (let restarts = 0; restarts < 3; restarts++) {
      await new Promise((done) => element.addEventListener("restart", done, { once: true }));
      press("ArrowUp");
    }
    const framed = Object(element.settings?.target).data.y[0];
    const slopes = (element.snapshot()[0].draws as Float64Array).filter((_, k) => k % 2);
    const bandStart = element.snapshot()[0].fit?.band?.high[0];
    return { framed, most: Math.max(...slopes), bandStart };
  });
  expect(slope.framed).toBe(y[0]);
  // The first point is now above 3, which puts the slope below 0.25, with an sd of 0.16.
  expect(slope.most).toBeLessThan(0.75);
  // The band's upper end began at about 0.
  expect(slope.bandStart).toBeGreaterThan(1.5);
});

test("keys move a count by whole steps, and never out of its support", async ({ page }) => {
  const figure = await openModel(page, `k ~ binomial_logit(3, a + b*x); ${PRIORS}`, {
    x,
    k: [0, 1, 1, 2, 3],
  });
  await fitOf(figure);
  const canvas = figure.locator("canvas");
  const counts = () => figure.evaluate((element: Figure) => Object(element.data).k);
  for (const key of ["Enter", "Enter", "ArrowUp"]) await canvas.press(key);
  expect(await counts()).toEqual([0, 2, 1, 2, 3]);
  for (let count = 0; count < 4; count++) await canvas.press("ArrowDown");
  expect(await counts()).toEqual([0, 0, 1, 2, 3]);
  await ready(figure);
  await expect(figure.getByRole("status")).toContainText("Point 2: x = -1, k / 3 = 0.");
  expect(await violations(page, "magnetic-hmc")).toEqual([]);
});

test("on a phone the panels stack, and a finger drags only a point that it has tapped", async ({
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 900 });
  const figure = await openModel(page, LINE, { x, y });
  const fit = await fitOf(figure);
  const { plot } = await stateOf(figure);
  expect(fit.plot.y).toBeGreaterThan(plot.y + plot.height);
  await swipe(figure, toPixel(fit, 0, 1), toPixel(fit, 0, -1));
  expect(await fitOf(figure)).toMatchObject({ xs: x, ys: y });
  await swipe(figure, toPixel(fit, 0, 1), toPixel(fit, 0, 1));
  await expect(figure.getByRole("status")).toContainText("Point 3");
  await swipe(figure, toPixel(fit, 0, 1), toPixel(fit, 0.5, 3));
  await ready(figure);
  const { xs, ys } = await fitOf(figure);
  expect(xs[2]).toBeCloseTo(0.5, 1);
  expect(ys[2]).toBeCloseTo(3, 1);
});

test("many rows are thinned in the picture, which says so, and not in the model", async ({
  page,
}) => {
  // Every third row lies at 0, so a fixed stride would draw those alone.
  const many = Array.from({ length: 6000 }, (_, row) => (row % 3 ? 3 : 0));
  const figure = await openModel(page, "y ~ normal(m, 1); m ~ flat()", { y: many });
  const fit = await fitOf(figure);
  expect([fit.rows, fit.ys.length]).toEqual([6000, 2000]);
  expect(Math.abs(mean(fit.ys) - 2)).toBeLessThan(4 * Math.sqrt(2 / 2000));
  expect(Math.abs(fit.position[0] - 2)).toBeLessThan(5 / Math.sqrt(6000));
  const svg = await svgOf(figure);
  expect(svg).toContain("2,000 of 6,000 rows shown");
  expect(svg).not.toContain("drag");

  // Groups that alternate, a group of one row, and one wild value are all drawn.
  const g = many.map((_, row) => "uvw"[row % 3]).with(4001, "rare");
  const data = { g, y: many.map((_, row) => Math.sin(row)).with(1234, 50) };
  await set(figure, { formula: "y ~ normal(m[g], 1); m[g] ~ normal(0, 5)", data });
  const { labels, ys } = await fitOf(figure);
  expect([labels, ys.length, Math.max(...ys)]).toEqual([["u", "v", "w", "rare"], 2000, 50]);
});

test("a posterior as thin as a needle still has contours", async ({ page }) => {
  const formula = "y ~ normal(a + b*x, 0.5); a ~ flat(); b ~ flat()";
  const figure = await openModel(page, formula, { x: x.map((each) => each + 300), y });
  await set(figure, { view: "density", xRange: [-306, -304], yRange: [1.01, 1.03] });
  const [state] = await snapshots(figure);
  // The ridge is a + 300 b = 1.15, and has an sd of 0.22 in a.
  const points = [1.0205, 1.026].map((b) => toPixel(state, -305, b));
  const contrast = async () =>
    (await colorsAt(figure, points)).map(([red]) => red).reduce((on, off) => off - on);
  await expect.poll(contrast).toBeGreaterThan(30);
});

test("the neuron's curves pass through its readings", async ({ page }) => {
  const fit = await fitOf(await openFigure(page, 'view="fit" paused target="fitzhugh-nagumo"'));
  expect(fit).toMatchObject({ labels: ["V", "R"], rows: 400 });
  const squares = fit.xs.map((t, row) => {
    const first = row < 200 ? 0 : 200;
    const place = (t - fit.grid[0]) / (fit.grid[1] - fit.grid[0]);
    const k = Math.min(198, Math.max(0, Math.floor(place)));
    const [before, after] = fit.values.slice(first + k);
    return (fit.ys[row] - before - (after - before) * (place - k)) ** 2;
  });
  // The noise's sd is 0.1, which 400 readings give to within 0.0035.
  expect(Math.abs(Math.sqrt(squares.reduce((a, b) => a + b) / 400) - 0.1)).toBeLessThan(0.015);
});

test("no number of a vertical axis is cut off, however small or far", async ({ page }) => {
  const figure = await openFigure(page, 'view="density"');
  for (const range of ["-0.00004 -0.00001", "-0.0006 0.0006", "-0.006 0.002", "-4e7 -1e7"]) {
    await set(figure, { xRange: range, yRange: range });
    await settled(figure);
    const lefts = await page.evaluate(
      (svg) => {
        const holder = document.body.appendChild(document.createElement("div"));
        holder.innerHTML = svg;
        const texts = [...holder.querySelectorAll("text")].map((text) => text.getBBox().x);
        holder.remove();
        return texts;
      },
      await svgOf(figure),
    );
    expect(lefts.length).toBeGreaterThan(6);
    expect(Math.min(...lefts), range).toBeGreaterThan(-1);
  }
});
