// The chosen field, formula fields and the E block, as drawn, against the API's own numbers.

import type { Locator } from "@playwright/test";
import type * as Library from "../../web/api/index.ts";
import {
  colorsAt,
  expect,
  type Figure,
  frames,
  openFigure,
  set,
  test,
  toPixel,
} from "./support.ts";

declare const MagneticHMC: typeof Library;

const svgOf = (figure: Locator) => figure.evaluate((element: Figure) => element.toSvg());

/** For each panel: its path, the API's, and how far from the start the flipped way back ends. */
const fly = (figure: Locator) =>
  figure.evaluate(async (element: Figure) => {
    element.finish();
    element.reverse();
    while (!element.snapshot().every((panel) => panel.finished)) {
      await new Promise(requestAnimationFrame);
    }
    const { target, eBlock, stepSize, steps, position, momentum } = element.settings ?? {};
    const shared = { target, stepSize, steps, position, momentum } as Library.TrajectoryOptions;
    return Promise.all(
      element.snapshot().map(async ({ field, path, reversed }, panel) => {
        const options = { ...shared, field, eBlock: panel > 0 ? eBlock : undefined };
        const { positions } = await MagneticHMC.trajectory(options);
        const gaps = (path as number[]).map((value, k) => Math.abs(value - positions[k]));
        return {
          missing: positions.length - gaps.length,
          gap: Math.max(...gaps),
          miss: (reversed as { miss: number }).miss,
        };
      }),
    );
  });

async function expectExactPaths(figure: Locator): Promise<void> {
  for (const { missing, gap, miss } of await fly(figure)) {
    expect(missing).toBe(0);
    expect(gap).toBeLessThan(1e-7);
    expect(miss).toBeLessThan(1e-7);
  }
}

test("formula fields, E and the chosen field are drawn as the API computes them", async ({
  page,
}) => {
  const figure = await openFigure(
    page,
    'view="trajectory" field="0.5*x" position="1 1" momentum="1 0" steps="20" paused',
  );
  const [panel] = await figure.evaluate((element: Figure) => element.snapshot());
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
  await expectExactPaths(figure);
  expect(await svgOf(figure)).toMatch(/>HMC<.*>(Non-canonical HMC<.*>)?e = 0\.3</s);

  // The first search is dropped when the step size changes.
  await figure.evaluate((element: Figure) =>
    Object.assign(element, { target: "mixture", field: "auto", eBlock: undefined, steps: 33 }),
  );
  await frames(page);
  await set(figure, { stepSize: 1.5, view: "chain", position: undefined });
  const { shown, chosen } = await figure.evaluate(async (element: Figure) => {
    const { target, fields, stepSize, steps, seed, position: init } = element.settings ?? {};
    const options = { target, field: "auto", stepSize, steps, seed, init };
    const sampler = await MagneticHMC.createSampler(options as Library.SamplerOptions);
    return { shown: fields, chosen: sampler.field };
  });
  expect(chosen).not.toBe(0);
  expect(shown).toEqual([0, chosen]);
  expect(await svgOf(figure)).toContain(">auto: ");

  // The bottle turns the particle back far sooner than the density alone does.
  const formula = ["-4*x*z", "-4*y*z", "24 + 4*z^2"];
  const launch = { position: [0.6, 0, 0], momentum: [0, -14.4, 17], stepSize: 0.004, steps: 400 };
  await set(figure, { target: undefined, view: "particle", field: { formula }, ...launch });
  await expectExactPaths(figure);
  const [free, held] = await figure.evaluate((element: Figure) =>
    element
      .snapshot()
      .map(({ path }) => Math.max(...(path as number[]).filter((_, k) => k % 3 === 2))),
  );
  expect(held).toBeLessThan(free / 4);
  expect(await svgOf(figure)).toContain(">field line<");

  const faulty = set(figure, { field: { formula: ["x", "1 + wrong", "z"] } });
  await expect(faulty).rejects.toThrow("field.formula[1], line 1, column 5");
  await expect(figure.locator("mark")).toHaveText("wrong");
});
