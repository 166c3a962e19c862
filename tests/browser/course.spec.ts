// Each scene's caption, checked against the engine's numbers for the panels that the scene shows.

import type { Locator } from "@playwright/test";
import { chapters } from "../../web/site/playground/course/chapters.ts";
import { checkCaptions } from "./playground-parts.ts";
import { api, fitsOf, pathsOf } from "./replay.ts";
import {
  column,
  expect,
  type Figure,
  finish,
  mean,
  settled,
  spread,
  svgOf,
  test,
} from "./support.ts";

/** Runs each panel's sampler from the figure's start and seed, and sums it up. */
async function runPanels(figure: Locator, draws: number, changes: Partial<api.SampleOptions> = {}) {
  const runs = (await fitsOf(figure, { draws, ...changes })).map(async (fit) => {
    const [x, y] = fit.names.map((name) => fit.draws(name));
    const { divergent, accepted } = fit.statistics();
    return {
      acceptance: fit.acceptanceRate,
      armAcceptance: mean(accepted.filter((_, i) => i > 0 && Math.abs(x[i - 1]) > 14)),
      divergences: fit.divergences,
      // The height at which each divergent path began.
      divergenceHeight: mean(y.filter((_, i) => divergent[i + 1])),
      cost: fit.densityEvaluations,
      switches: x.filter((_, i) => i > 0 && x[i] > y[i] !== x[i - 1] > y[i - 1]).length,
      ess: (await api.diagnose(x)).essRaw,
      lagOne: (await api.autocorrelation(x, { maxLag: 1 }))[1],
      inNeck: y.filter((each) => each < -3).length / draws,
      // Of twelve round the origin, those that hold a draw.
      sectors: new Set(x.map((_, i) => Math.floor((6 * Math.atan2(y[i], x[i])) / Math.PI))).size,
      lowest: y.reduce((a, b) => Math.min(a, b)),
      sizeSd: (await api.diagnose(x.map(Math.abs))).sd,
    };
  });
  return Promise.all(runs);
}

/** Within four Poisson errors of the two counts, and the tenth that "about" allows. */
function expectRatio(count: number, other: number, ratio: number): void {
  const error = 4 * Math.sqrt(1 / count + 1 / other) + 0.1;
  expect(Math.abs(Math.log(count / other / ratio))).toBeLessThan(error);
}

/** The share of the funnel below v = -3, which is one standard deviation. */
const IN_NECK = 0.159;

const CLAIMS: Record<string, (figure: Locator) => Promise<void>> = {
  async "random-walk"(figure) {
    const [[short], [own], [long]] = await Promise.all(
      [{ stepSize: 0.2 }, {}, { stepSize: 20 }].map((step) => runPanels(figure, 20_000, step)),
    );
    expect(short.acceptance).toBeGreaterThan(0.85);
    expect(short.ess).toBeLessThan(own.ess / 3);
    expect(long.acceptance).toBeLessThan(0.1);
  },
  async mala(figure) {
    const [walk, mala] = await runPanels(figure, 5000);
    expect(mala.acceptance).toBeGreaterThan(walk.acceptance + 0.1);
  },
  async gibbs(figure) {
    const [{ acceptance, lagOne }] = await runPanels(figure, 20_000);
    expect(acceptance).toBe(1);
    expect(Math.abs(lagOne - 0.9)).toBeLessThan(0.02);
  },
  async "equal-cost"(figure) {
    const rates = (await runPanels(figure, 10_000)).map(({ ess, cost }) => ess / cost);
    expect(rates).toHaveLength(3);
    expect(rates[2]).toBeGreaterThan(5 * Math.max(rates[0], rates[1]));
    // What the first five seconds hold, and the first thirty.
    for (const draws of [8, 51]) {
      const hmc = (await runPanels(figure, draws))[2];
      for (const other of (await runPanels(figure, hmc.cost)).slice(0, 2)) {
        expect(other.sectors).toBeLessThan(0.7 * hmc.sectors);
      }
    }
  },
  async "phase-space"(figure) {
    const [[over], [within]] = [await pathsOf(figure), await pathsOf(figure, { momentum: [1] })];
    expect(spread(over.energies)).toBeLessThan(0.1);
    expect(Math.max(...over.path)).toBeGreaterThan(1.5);
    expect(Math.max(...within.path)).toBeLessThan(0);
  },
  async landscape(figure) {
    const [{ path, energies }] = await pathsOf(figure);
    expect(spread(energies)).toBeLessThan(0.2);
    expect(Math.max(...column(path, 0))).toBeGreaterThan(2.5);
  },
  async unstable(figure) {
    const [[own], [under]] = [await pathsOf(figure), await pathsOf(figure, { stepSize: 0.99 })];
    expect(spread(column(own.path, 1))).toBeGreaterThan(2);
    expect(spread(column(under.path, 1))).toBeLessThan(0.41);
    expect(spread(own.energies)).toBeGreaterThan(10);
  },
  async doubling(figure) {
    await figure.evaluate((element: Figure) => element.step());
    const [{ flight }] = await settled<{ flight: api.Transition }>(figure);
    expect(flight.stopReason).toMatch(/u-turn/);
    expect(flight.treeDepth).toBeGreaterThan(1);
  },
  async "half-swing"(figure) {
    const [hmc, nuts] = await runPanels(figure, 500);
    expect(hmc.acceptance).toBeGreaterThan(0.99);
    expect(hmc.lagOne).toBeLessThan(-0.99);
    expect(hmc.sizeSd).toBeLessThan(0.05);
    // |x| of a unit normal has sd 0.60.
    expect(nuts.sizeSd).toBeGreaterThan(0.45);
  },
  async centred(figure) {
    for (const draws of [150, 900]) {
      const [{ divergences, divergenceHeight, inNeck }] = await runPanels(figure, draws);
      expect(divergences).toBeGreaterThan(draws / 100);
      expect(divergenceHeight).toBeLessThan(-1);
      expect(Math.abs(inNeck - IN_NECK)).toBeGreaterThan(0.1);
    }
  },
  async "small-step"(figure) {
    for (const draws of [90, 500, 3000]) {
      const [small] = await runPanels(figure, draws);
      const [large] = await runPanels(figure, draws, { stepSize: 0.7 });
      expect(small.lowest).toBeLessThan(-5);
      expect(small.inNeck).toBeLessThan(2 * IN_NECK);
      expect(small.divergences).toBeLessThan(draws / 30);
      expect(small.cost / large.cost).toBeGreaterThan(10);
    }
  },
  async "adaptive-steps"(figure) {
    // About five seconds of the scene, and five minutes.
    for (const draws of [8, 500]) {
      const [plain, adaptive] = await runPanels(figure, draws);
      expect(plain.divergences).toBeGreaterThan(0);
      expect(plain.divergenceHeight).toBeLessThan(-1);
      expect(adaptive.divergences).toBe(0);
      expect(adaptive.lowest).toBeLessThan(Math.min(-4, plain.lowest));
    }
    const [, adaptive] = await runPanels(figure, 20_000);
    expect(Math.abs(adaptive.inNeck - IN_NECK)).toBeLessThan(0.04);
  },
  async "non-centred"(figure) {
    const [{ divergences, lowest }] = await runPanels(figure, 3000);
    expect(divergences).toBe(0);
    expect(lowest).toBeLessThan(-8);
  },
  async rosette(figure) {
    const [plain, magnetic] = await pathsOf(figure);
    const offEllipse = ({ path }: typeof plain) =>
      spread(column(path, 0).map((x, i) => (x / 2.4) ** 2 + (path[2 * i + 1] / 0.9) ** 2));
    expect(offEllipse(plain)).toBeLessThan(0.02);
    expect(offEllipse(magnetic)).toBeGreaterThan(3);
    for (const { energies } of [plain, magnetic]) expect(spread(energies)).toBeLessThan(0.02);
  },
  async modes(figure) {
    const [plain, magnetic] = await runPanels(figure, 40_000);
    expectRatio(magnetic.switches, plain.switches, 5);
  },
  async banana(figure) {
    const clouds = await finish<Record<"positions", Float64Array>>(figure);
    const [even, steered] = clouds.map(({ positions }) => mean(column(positions, 0)));
    expect(Math.abs(even)).toBeLessThan(1);
    expect(steered).toBeLessThan(-10);
  },
  async spiral(figure) {
    // The volume that three points span with the origin is 0 on a plane through it.
    const [plain, magnetic] = (await pathsOf(figure)).map(({ path }) => {
      const [a, b, c] = [0, 20, 50].map((step) => path.slice(3 * step, 3 * step + 3));
      const cross = (i: number) =>
        b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3];
      return Math.abs(a[0] * cross(0) + a[1] * cross(1) + a[2] * cross(2));
    });
    expect(plain).toBeLessThan(1e-9);
    expect(magnetic).toBeGreaterThan(0.01);
  },
  async resonance(figure) {
    const [stuck, free] = await runPanels(figure, 500);
    expect(stuck.sizeSd).toBeLessThan(0.05);
    expect(free.sizeSd).toBeGreaterThan(0.45);
  },
  async "large-step"(figure) {
    // The first five seconds hold a few draws, and the first thirty some tens.
    for (const draws of [6, 40, 3000]) {
      for (const { armAcceptance } of await runPanels(figure, draws)) {
        expect(armAcceptance || 0).toBeLessThan(0.5);
      }
    }
    for (const { divergences } of await runPanels(figure, 40))
      expect(divergences).toBeGreaterThan(0);
  },
  async drift(figure) {
    const [{ path }] = await pathsOf(figure);
    const shift = (axis: number) => {
      const values = column(path, axis);
      return Math.abs(mean(values.slice(-35)) - mean(values.slice(0, 35)));
    };
    expect(shift(0)).toBeGreaterThan(2);
    expect(shift(1)).toBeLessThan(0.5);
    expect(await svgOf(figure)).not.toContain("into it");
  },
  async bottle(figure) {
    const [[trapped], [free]] = [await pathsOf(figure), await pathsOf(figure, { field: 0 })];
    const [height, freeHeight] = [trapped, free].map(({ path }) => column(path, 2, 3));
    expect(Math.min(...height)).toBeLessThan(-1);
    expect(Math.max(...height)).toBeLessThan(Math.max(...freeHeight) / 3);
  },
  async "hot-paths"(figure) {
    const [plain, hot] = await runPanels(figure, 10_000);
    expectRatio(hot.switches, 10_000, 1 / 5);
    expect(plain.switches).toBeLessThan(10_000 / 200);
  },
  async "heat-or-field"(figure) {
    const [field, heat, both] = await runPanels(figure, 10_000);
    expect(heat.switches / field.switches).toBeGreaterThan(20);
    expectRatio(both.switches, heat.switches, 1);
  },
  async "far-modes"(figure) {
    const [plain, hot] = await runPanels(figure, 20_000);
    expect(plain.switches).toBe(0);
    expectRatio(hot.switches, 20_000, 1 / 5);
    expect(Math.abs(hot.acceptance - 0.5)).toBeLessThan(0.05);
  },
};

test.use({ viewport: { width: 1366, height: 768 } });

// models.spec.ts checks the ready models.
for (const chapter of chapters.filter(({ label }) => label !== "Your data")) {
  test(`the captions of "${chapter.label}" are true`, ({ page }) =>
    checkCaptions(page, chapter, (figure, { id }) => CLAIMS[id](figure)));
}
