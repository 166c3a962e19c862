// What the text of each recipe in docs/guide.md claims, by the recipe's heading.
import type { Page } from "@playwright/test";
import { expect } from "vitest";
import type { RaceRow, SummaryRow, Warning } from "../../web/api/index.ts";

function rowOf(summary: SummaryRow[], name: string): SummaryRow {
  const [row] = summary.filter((each) => each.name === name);
  expect(row, name).toBeDefined();
  return row;
}

/** Each is given the values that its program printed, in order, without their labels. */
export const PROGRAM_CLAIMS: Record<string, (...printed: never[]) => void> = {
  "Check a prior, fit and predict"(
    prior: number[],
    warnings: Warning[],
    mean: number[],
    person: number[],
  ) {
    // Rounding, and four standard errors of a 5% point: 0.07 sd, from 1,000 effective draws.
    const expectAbout = (interval: number[], [low, high]: number[]) => {
      const tolerance = 0.5 + (4 * 0.07 * (high - low)) / 3.29;
      expect(Math.abs(interval[0] - low)).toBeLessThan(tolerance);
      expect(Math.abs(interval[1] - high)).toBeLessThan(tolerance);
    };
    expectAbout(prior, [130, 190]);
    expectAbout(mean, [161, 167]);
    expectAbout(person, [158, 170]);
    expect(warnings).toEqual([]);
  },
  "Regress on a lag"(summary: SummaryRow[], warnings: Warning[]) {
    expect(rowOf(summary, "rho").mean.toFixed(1)).toBe("0.7");
    expect(warnings).toEqual([]);
  },
  "Allow for censoring"([rate]: SummaryRow[], warnings: Warning[]) {
    expect(Math.abs(rate.mean - 5 / 80)).toBeLessThan(4 * rate.mcseMean);
    expect(Math.abs(rate.sd / (Math.sqrt(5) / 80) - 1)).toBeLessThan(4 / Math.sqrt(rate.essTail));
    expect(warnings).toEqual([]);
  },
  "Let a slope vary by group"(summary: SummaryRow[], warnings: Warning[]) {
    const slopes = [..."ABC"].map((plant) => rowOf(summary, `b[${plant}]`).mean);
    expect(slopes.map(Math.round)).toEqual([1, 2, 3]);
    expect(warnings).toEqual([]);
  },
  "Compare samplers fairly"([walk, hmc, magnetic]: RaceRow[], verdict: string) {
    expect(walk.efficiency).toBeGreaterThan(3 * Math.max(hmc.efficiency, magnetic.efficiency));
    expect(verdict).toMatch(/^The random walk wins/);
  },
};

export const PAGE_CLAIMS: Record<string, (page: Page) => Promise<void>> = {
  async "Put a figure in a page"(page) {
    const panels = await page.evaluate(`(async () => {
      const figure = document.querySelector("magnetic-hmc");
      await figure.ready;
      return figure.snapshot().map(({ sampler, field }) => [sampler, field]);
    })()`);
    expect(panels).toEqual([
      ["hmc", 0],
      ["magnetic", 0.4],
    ]);
  },
  async "Give the reader a slider"(page) {
    const peak = () =>
      page.evaluate<number>(`(async () => {
        const figure = document.querySelector("magnetic-hmc");
        await figure.ready;
        const target = await MagneticHMC.compile(figure.settings.target);
        const heights = Array.from({ length: 99 }, (_, i) => target.evaluate([(i + 1) / 100]).logDensity);
        return (heights.indexOf(Math.max(...heights)) + 1) / 100;
      })()`);
    expect(await peak()).toBe(0.7);
    await page.getByRole("slider").press("End");
    // The mode of beta(37, 33).
    expect(await peak()).toBe(0.53);
  },
  async "Show a regression before and after the data"(page) {
    const [prior, posterior] = await page.evaluate<SummaryRow[]>(`(async () => {
      const slopes = [];
      for (const figure of document.querySelectorAll("magnetic-hmc")) {
        figure.scrollIntoView();
        await figure.ready;
        const fit = await MagneticHMC.sample({ target: figure.settings.target, seed: 1 });
        slopes.push(fit.summary()[1]);
      }
      return slopes;
    })()`);
    expect(Math.abs(prior.mean)).toBeLessThan(4 * prior.mcseMean);
    expect(Math.abs(posterior.mean - 0.9)).toBeLessThan(0.05 + 4 * posterior.mcseMean);
    expect(posterior.q5).toBeGreaterThan(0);
  },
  async "Sample in a page"(page) {
    const shown = await page.locator("output:not(:empty)").innerText();
    // Rounding, and four standard errors of 1,000 effective draws with an sd of 0.13.
    expect(Math.abs(Number(shown) - 2 / 3)).toBeLessThan(0.005 + (4 * 0.13) / Math.sqrt(1000));
  },
};
