// What framing finds beyond ranges: walls, modes, an estimated marginal, and phase space.

import { contours } from "d3-contour";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { TargetOption } from "../../web/api/types.ts";
import { gridPoints, traceLevels } from "../../web/draw/contours.ts";
import { notesOnPlane } from "../../web/views/target/notes.ts";
import { frame } from "./support.ts";

const OPEN = Infinity;
const BETA = { formula: "log(x) + 4*log(1 - x)", lower: [0], upper: [1] };

test.each([
  ["-x - y + 0*log(x) + 0*log(y)", [0, 0], [OPEN, OPEN]],
  ["-x^2/2 - y^2/2 + 0*sqrt(0.7 - y)", [-OPEN, -OPEN], [OPEN, 0.7]],
  ["log(x - 3) + log(4.5 - x)", [3], [4.5]],
])("the walls of %s are found, and bounds there end the warning", async (formula, lower, upper) => {
  const { warnings } = await frame({ formula });
  expect(warnings).toMatchObject([{ code: "hard-wall", detail: { lower, upper } }]);
  expect((await frame({ formula, lower, upper })).warnings).toEqual([]);
});

test.each(["log(1 - x^2 - y^2)", "-x^2 - y^2 + 0*log(x + y)", "log(exp(-x^4 - y^4))"])(
  "no bounds are offered for %s",
  async (formula) => expect((await frame({ formula })).warnings).toEqual([]),
);

test.each([
  [
    [
      [0, 0],
      [8, 8],
      [8, -8],
      [-8, 8],
      [-8, -8],
    ],
  ],
  [[[0], [14], [-12]]],
])("the spread has a point in each of the modes %j", async (modes) => {
  const terms = modes.map((mode) => mode.map((at, i) => `-(${"xy"[i]} - (${at}))^2/2`).join(""));
  const { spread } = await frame({ formula: `logsumexp(${terms})` });
  const nearest = spread()
    .slice(0, modes.length)
    .map((point) =>
      modes.findIndex((mode) => Math.hypot(...mode.map((at, i) => at - point[i])) < 4),
    );
  expect(nearest.sort()).toEqual(modes.map((_, k) => k));
});

// In each, a slice at one z is far narrower than the marginal.
test.each<[string, (x: number, y: number) => number]>([
  ["-z^2/2 - 2*(x - z)^2 - y^2/2", (x, y) => -(x * x) / 2.5 - (y * y) / 2],
  ["-z^2/2 - 8*(x - z)^2 - 50*(y - x)^2", (x, y) => -(x * x) / 2.125 - 50 * (y - x) ** 2],
  ["-z^2/2 - 2*(x - z)^2 - 2*(y - x^2/2)^2", (x, y) => -(x * x) / 2.5 - 2 * (y - (x * x) / 2) ** 2],
])("the estimated marginal of %s is near the true one", async (formula, truth) => {
  const target = await frame({ formula });
  const points = gridPoints(target.home, 150);
  const found = target.logDensitiesAt(points);
  const [p, q] = [found, found.map((_, k) => truth(points[2 * k], points[2 * k + 1]))].map(
    (logs) => {
      const total = logs.reduce((sum, value) => sum + Math.exp(value), 0);
      return logs.map((value) => Math.exp(value) / total);
    },
  );
  expect(p.reduce((sum, mass, k) => sum + Math.abs(mass - q[k]) / 2, 0)).toBeLessThan(0.1);
  expect(notesOnPlane(target)[0]).toBe("estimated marginal in 2 of 3 dimensions");
});

test("one coordinate has its normalised density, and no field", async () => {
  const target = await frame(BETA);
  const densities = target.profile("x", { x: [0, 1], y: [0, 1] })?.densities ?? [];
  expect(densities).toHaveLength(240);
  densities.forEach((density, cell) => {
    const x = (cell + 0.5) / 240;
    expect(Math.abs(density - 30 * x * (1 - x) ** 4)).toBeLessThan(0.06);
  });
  expect(target.suggested.field).toBe(0);
});

test.each<[TargetOption, object]>([
  [{ formula: "-x^2/2" }, {}],
  [{ formula: "-x^2/2" }, { mass: [4] }],
  [BETA, { preconditioner: [0.3] }],
  [{ dimension: 1, logDensity: ([x]) => -(x ** 4) }, {}],
])("a path keeps to one contour of phase space (%#)", async (option, more) => {
  const target = await frame(option);
  const launch = { position: [0.4], momentum: [1.2], stepSize: 0.01, steps: 400, ...more };
  const { positions, momenta, energies } = target.live.trajectory(launch);
  const points = Float64Array.from([...positions].flatMap((x, k) => [x, momenta[k]]));
  target.logDensitiesAt(points).forEach((value, k) => {
    expect(-value).toBeCloseTo(energies[k], 9);
  });
});

test("three axes show the funnel's v, and one wide direction of the multiscale target", async () => {
  expect((await frame("funnel", { spatial: true })).axes).toEqual([0, 1, 10]);
  expect((await frame("multiscale-10d", { spatial: true })).axes).toEqual([0, 2, 3]);
});

test("contours traced in a cropped grid are those of the whole grid", () => {
  const size = 9;
  const cell = fc.oneof({ arbitrary: fc.constant(0), weight: 9 }, fc.integer({ min: 1, max: 3 }));
  const grids = fc.array(cell, { minLength: size ** 2, maxLength: size ** 2 });
  const levels = [0.5, 1.5, 2.5, 3.5];
  const check = (grid: number[]) => {
    const bounds = { x: [0, size], y: [0, size] } as const;
    const traced = [...traceLevels(Float64Array.from(grid), levels, bounds, size)].flat(3);
    const tracer = contours().size([size, size]);
    const whole = levels.map((level) => tracer.contour(grid, level).coordinates).flat(4);
    expect(traced).toEqual(whole.map((value) => expect.closeTo(value, 9)));
  };
  fc.assert(fc.property(grids, check), { seed: 1 });
});
