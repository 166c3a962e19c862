// Each scene's caption, checked against the engine's numbers for the panels that the scene shows.

import type { Page } from "@playwright/test";
import type * as Api from "../../web/api/index.ts";
import { chapters } from "../../web/site/playground/course/chapters.ts";
import { partsOf } from "./playground-parts.ts";
import { expect, type Figure, ready, test } from "./support.ts";

declare const MagneticHMC: typeof Api;

const column = (points: ArrayLike<number>, i: number, width = 2) =>
  Array.from(points).filter((_, k) => k % width === i);
const spread = (values: number[]) => Math.max(...values) - Math.min(...values);
const mean = (values: number[]) => values.reduce((sum, each) => sum + each) / values.length;

/** Runs each panel's sampler from the figure's start and seed, and sums it up. */
function runPanels(page: Page, draws: number, changes: Partial<Api.SampleOptions> = {}) {
  return page.locator("#figure").evaluate(
    (figure: Figure, [count, more]) => {
      const { target, seed, position: init } = figure.settings as NonNullable<Figure["settings"]>;
      const runs = figure.snapshot().map(async ({ options }) => {
        const size = { chains: 1, draws: count, workers: 0 };
        const fit = await MagneticHMC.sample({ target, seed, init, ...size, ...options, ...more });
        const [x, y] = fit.names.map((name) => fit.draws(name));
        const { divergent, accepted } = fit.statistics();
        const inArms = Array.from(accepted).filter((_, i) => i > 0 && Math.abs(x[i - 1]) > 14);
        // The height at which each divergent path began.
        const starts = Array.from(y).filter((_, i) => divergent[i + 1]);
        return {
          acceptance: fit.acceptanceRate,
          armAcceptance: inArms.reduce((sum, each) => sum + each, 0) / inArms.length,
          divergences: fit.divergences,
          divergenceHeight: starts.reduce((sum, each) => sum + each, 0) / starts.length,
          cost: fit.densityEvaluations,
          switches: x.filter((_, i) => i > 0 && x[i] > y[i] !== x[i - 1] > y[i - 1]).length,
          ess: (await MagneticHMC.diagnose(x)).essRaw,
          lagOne: (await MagneticHMC.autocorrelation(x, { maxLag: 1 }))[1],
          inNeck: y.filter((each) => each < -3).length / count,
          // Of twelve round the origin, those that hold a draw.
          sectors: new Set(x.map((_, i) => Math.floor((6 * Math.atan2(y[i], x[i])) / Math.PI)))
            .size,
          lowest: y.reduce((a, b) => Math.min(a, b)),
          sizeSd: (await MagneticHMC.diagnose(x.map(Math.abs))).sd,
        };
      });
      return Promise.all(runs);
    },
    [draws, changes] as const,
  );
}

/** Each panel's whole path, row by row. */
function paths(page: Page, changes: Partial<Api.TrajectoryOptions> = {}) {
  return page.locator("#figure").evaluate((figure: Figure, more) => {
    const { target, position, momentum = [] } = figure.settings as NonNullable<Figure["settings"]>;
    const all = figure.snapshot().map(async ({ options }) => {
      const given = { target, position, momentum, ...options, ...more } as Api.TrajectoryOptions;
      const { positions, energies } = await MagneticHMC.trajectory(given);
      return { positions: [...positions], energies: [...energies] };
    });
    return Promise.all(all);
  }, changes);
}

/** Within four Poisson errors of the two counts, and the tenth that "about" allows. */
function expectRatio(count: number, other: number, ratio: number): void {
  const error = 4 * Math.sqrt(1 / count + 1 / other) + 0.1;
  expect(Math.abs(Math.log(count / other / ratio))).toBeLessThan(error);
}

/** The share of the funnel below v = -3, which is one standard deviation. */
const IN_NECK = 0.159;

const CLAIMS: Record<string, (page: Page) => Promise<void>> = {
  async "random-walk"(page) {
    const [[short], [own], [long]] = await Promise.all(
      [{ stepSize: 0.2 }, {}, { stepSize: 20 }].map((step) => runPanels(page, 20_000, step)),
    );
    expect(short.acceptance).toBeGreaterThan(0.85);
    expect(short.ess).toBeLessThan(own.ess / 3);
    expect(long.acceptance).toBeLessThan(0.1);
  },
  async mala(page) {
    const [walk, mala] = await runPanels(page, 5000);
    expect(mala.acceptance).toBeGreaterThan(walk.acceptance + 0.1);
  },
  async gibbs(page) {
    const [{ acceptance, lagOne }] = await runPanels(page, 20_000);
    expect(acceptance).toBe(1);
    expect(Math.abs(lagOne - 0.9)).toBeLessThan(0.02);
  },
  async "equal-cost"(page) {
    const rates = (await runPanels(page, 10_000)).map(({ ess, cost }) => ess / cost);
    expect(rates).toHaveLength(3);
    expect(rates[2]).toBeGreaterThan(5 * Math.max(rates[0], rates[1]));
    // What the first five seconds hold, and the first thirty.
    for (const draws of [8, 51]) {
      const hmc = (await runPanels(page, draws))[2];
      for (const other of (await runPanels(page, hmc.cost)).slice(0, 2)) {
        expect(other.sectors).toBeLessThan(0.7 * hmc.sectors);
      }
    }
  },
  async "phase-space"(page) {
    const [[over], [within]] = [await paths(page), await paths(page, { momentum: [1] })];
    expect(spread(over.energies)).toBeLessThan(0.1);
    expect(Math.max(...over.positions)).toBeGreaterThan(1.5);
    expect(Math.max(...within.positions)).toBeLessThan(0);
  },
  async landscape(page) {
    const [{ positions, energies }] = await paths(page);
    expect(spread(energies)).toBeLessThan(0.2);
    expect(Math.max(...column(positions, 0))).toBeGreaterThan(2.5);
  },
  async unstable(page) {
    const [[own], [under]] = [await paths(page), await paths(page, { stepSize: 0.99 })];
    expect(spread(column(own.positions, 1))).toBeGreaterThan(2);
    expect(spread(column(under.positions, 1))).toBeLessThan(0.41);
    expect(spread(own.energies)).toBeGreaterThan(10);
  },
  async doubling(page) {
    await page.locator("#figure").evaluate((figure: Figure) => figure.step());
    const flight = () =>
      page
        .locator("#figure")
        .evaluate((figure: Figure) => figure.snapshot()[0].flight as Api.Transition);
    await expect.poll(async () => (await flight())?.stopReason).toMatch(/u-turn/);
    expect((await flight()).treeDepth).toBeGreaterThan(1);
  },
  async "half-swing"(page) {
    const [hmc, nuts] = await runPanels(page, 500);
    expect(hmc.acceptance).toBeGreaterThan(0.99);
    expect(hmc.lagOne).toBeLessThan(-0.99);
    expect(hmc.sizeSd).toBeLessThan(0.05);
    // |x| of a unit normal has sd 0.60.
    expect(nuts.sizeSd).toBeGreaterThan(0.45);
  },
  async centred(page) {
    for (const draws of [150, 900]) {
      const [{ divergences, divergenceHeight, inNeck }] = await runPanels(page, draws);
      expect(divergences).toBeGreaterThan(draws / 100);
      expect(divergenceHeight).toBeLessThan(-1);
      expect(Math.abs(inNeck - IN_NECK)).toBeGreaterThan(0.1);
    }
  },
  async "small-step"(page) {
    for (const draws of [90, 500, 3000]) {
      const [small] = await runPanels(page, draws);
      const [large] = await runPanels(page, draws, { stepSize: 0.7 });
      expect(small.lowest).toBeLessThan(-5);
      expect(small.inNeck).toBeLessThan(2 * IN_NECK);
      expect(small.divergences).toBeLessThan(draws / 30);
      expect(small.cost / large.cost).toBeGreaterThan(10);
    }
  },
  async "non-centred"(page) {
    const [{ divergences, lowest }] = await runPanels(page, 3000);
    expect(divergences).toBe(0);
    expect(lowest).toBeLessThan(-8);
  },
  async rosette(page) {
    const [plain, magnetic] = await paths(page);
    const offEllipse = ({ positions }: typeof plain) =>
      spread(
        column(positions, 0).map((x, i) => (x / 2.4) ** 2 + (positions[2 * i + 1] / 0.9) ** 2),
      );
    expect(offEllipse(plain)).toBeLessThan(0.02);
    expect(offEllipse(magnetic)).toBeGreaterThan(3);
    for (const { energies } of [plain, magnetic]) expect(spread(energies)).toBeLessThan(0.02);
  },
  async modes(page) {
    const [plain, magnetic] = await runPanels(page, 40_000);
    expectRatio(magnetic.switches, plain.switches, 5);
  },
  async banana(page) {
    const clouds = await partsOf(page).finish<{ positions: ArrayLike<number> }>();
    const [even, steered] = clouds.map(({ positions }) => mean(column(positions, 0)));
    expect(Math.abs(even)).toBeLessThan(1);
    expect(steered).toBeLessThan(-10);
  },
  async spiral(page) {
    // The volume that three points span with the origin is 0 on a plane through it.
    const [plain, magnetic] = (await paths(page)).map(({ positions }) => {
      const [a, b, c] = [0, 20, 50].map((step) => positions.slice(3 * step, 3 * step + 3));
      const cross = (i: number) =>
        b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3];
      return Math.abs(a[0] * cross(0) + a[1] * cross(1) + a[2] * cross(2));
    });
    expect(plain).toBeLessThan(1e-9);
    expect(magnetic).toBeGreaterThan(0.01);
  },
  async resonance(page) {
    const [stuck, free] = await runPanels(page, 500);
    expect(stuck.sizeSd).toBeLessThan(0.05);
    expect(free.sizeSd).toBeGreaterThan(0.45);
  },
  async "large-step"(page) {
    // The first five seconds hold a few draws, and the first thirty some tens.
    for (const draws of [6, 40, 3000]) {
      for (const { armAcceptance } of await runPanels(page, draws)) {
        expect(armAcceptance || 0).toBeLessThan(0.5);
      }
    }
    for (const { divergences } of await runPanels(page, 40)) expect(divergences).toBeGreaterThan(0);
  },
  async drift(page) {
    const { positions } = (await paths(page)).at(-1) as { positions: number[] };
    const shift = (axis: number) => {
      const values = column(positions, axis);
      return Math.abs(mean(values.slice(-35)) - mean(values.slice(0, 35)));
    };
    expect(shift(0)).toBeGreaterThan(2);
    expect(shift(1)).toBeLessThan(0.5);
    const picture = await page.locator("#figure").evaluate((figure: Figure) => figure.toSvg());
    expect(picture).not.toContain("into it");
  },
  async bottle(page) {
    const [[trapped], [free]] = [await paths(page), await paths(page, { field: 0 })];
    const [height, freeHeight] = [trapped, free].map(({ positions }) => column(positions, 2, 3));
    expect(Math.min(...height)).toBeLessThan(-1);
    expect(Math.max(...height)).toBeLessThan(Math.max(...freeHeight) / 3);
  },
  async "hot-paths"(page) {
    const [plain, hot] = await runPanels(page, 10_000);
    expectRatio(hot.switches, 10_000, 1 / 5);
    expect(plain.switches).toBeLessThan(10_000 / 200);
  },
  async "heat-or-field"(page) {
    const [field, heat, both] = await runPanels(page, 10_000);
    expect(heat.switches / field.switches).toBeGreaterThan(20);
    expectRatio(both.switches, heat.switches, 1);
  },
  async "far-modes"(page) {
    const [plain, hot] = await runPanels(page, 20_000);
    expect(plain.switches).toBe(0);
    expectRatio(hot.switches, 20_000, 1 / 5);
    expect(Math.abs(hot.acceptance - 0.5)).toBeLessThan(0.05);
  },
};

// models.spec.ts checks the ready models.
for (const chapter of chapters.filter(({ label }) => label !== "Your data")) {
  test(`the captions of "${chapter.label}" are true`, async ({ page }) => {
    await page.setViewportSize({ width: 1366, height: 768 });
    await page.goto("/#v=1&paused");
    const { figure, caption, button } = partsOf(page);
    await page.getByRole("group", { name: "Chapters" }).getByText(chapter.label).click();
    for (const scene of chapter.scenes) {
      await test.step(scene.label, async () => {
        await button(scene.label).click();
        await figure.evaluate((element: Figure) => element.pause());
        await ready(figure);
        await expect(caption).toHaveText(`${scene.watch} ${scene.more}`);
        expect(await figure.evaluate((element: Figure) => element.warnings)).toEqual([]);
        await CLAIMS[scene.id](page);
      });
    }
  });
}
