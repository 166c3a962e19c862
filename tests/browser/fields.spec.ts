// The chosen field, formula fields and the E block, as drawn, against the API's own numbers.

import type { Locator } from "@playwright/test";
import type { OrbitSnapshot } from "../../web/views/orbit/orbit-view.ts";
import { api, chainsOf, pathsOf } from "./replay.ts";
import {
  colorsAt,
  column,
  expect,
  type Figure,
  finish,
  frames,
  openFigure,
  set,
  settingsOf,
  settled,
  snapshots,
  svgOf,
  test,
  toPixel,
} from "./support.ts";

/** Each panel's path is the API's, and the flipped way back ends at the start. */
async function expectExactPaths(figure: Locator): Promise<void> {
  await finish(figure);
  await figure.evaluate((element: Figure) => element.reverse());
  const exact = await pathsOf(figure);
  for (const [index, { path, reversed }] of (await settled<OrbitSnapshot>(figure)).entries()) {
    expect(path).toEqual(exact[index].path.map((value) => expect.closeTo(value, 7)));
    expect(reversed?.miss).toBeLessThan(1e-7);
  }
}

test("formula fields, E and the chosen field are drawn as the API computes them", async ({
  page,
}) => {
  const figure = await openFigure(
    page,
    'view="trajectory" field="0.5*x" position="1 1" momentum="1 0" steps="20" paused',
  );
  const [panel] = await snapshots(figure);
  const corners = [-3, 3].map((x) => toPixel(panel, x, -2.9));
  const [left, right] = await colorsAt(figure, corners);
  expect(left[0] - left[2]).toBeGreaterThan(8);
  expect(right[2] - right[0]).toBeGreaterThan(8);
  expect(await svgOf(figure)).toContain(">g = 0.5*x<");
  // G p, with g = 0.5 at the start.
  const { lorentz } = panel.forces as { lorentz: { value: number[] } };
  expect(lorentz.value[0]).toBeCloseTo(0, 4);
  expect(lorentz.value[1]).toBeCloseTo(-0.5, 4);

  for (const field of ["x - y # tilted", "a = x;\nb = (a\n+ 1) *\ny\n+ 2\n-b + x;", "g = x + y"]) {
    await set(figure, { field });
    await expectExactPaths(figure);
  }

  await set(figure, { field: 0, eBlock: 0.3, compare: true });
  expect((await chainsOf(figure)).map(({ eBlock }) => eBlock)).toEqual([undefined, 0.3]);
  await expectExactPaths(figure);
  expect(await svgOf(figure)).toMatch(/>HMC<.*>(Non-canonical HMC<.*>)?e = 0\.3</s);

  // The first search is dropped when the step size changes.
  await figure.evaluate((element: Figure) =>
    Object.assign(element, { target: "mixture", field: "auto", eBlock: undefined, steps: 33 }),
  );
  await frames(page);
  await set(figure, { stepSize: 1.5, view: "chain", position: undefined });
  const [, chain] = await chainsOf(figure);
  const { field: chosen } = await api.createSampler({ ...chain, field: "auto" });
  expect(chosen).not.toBe(0);
  expect((await settingsOf(figure)).fields).toEqual([0, chosen]);
  expect(await svgOf(figure)).toContain(">auto: ");

  // The bottle turns the particle back far sooner than the density alone does.
  const formula = ["-4*x*z", "-4*y*z", "24 + 4*z^2"];
  const launch = { position: [0.6, 0, 0], momentum: [0, -14.4, 17], stepSize: 0.004, steps: 400 };
  await set(figure, { target: undefined, view: "particle", field: { formula }, ...launch });
  await expectExactPaths(figure);
  const panels = await snapshots<OrbitSnapshot>(figure);
  const [free, held] = panels.map(({ path }) => Math.max(...column(path, 2, 3)));
  expect(held).toBeLessThan(free / 4);
  expect(await svgOf(figure)).toContain(">field line<");

  const faulty = set(figure, { field: { formula: ["x", "1 + wrong", "z"] } });
  await expect(faulty).rejects.toThrow("field.formula[1], line 1, column 5");
  await expect(figure.locator("mark")).toHaveText("wrong");
});
