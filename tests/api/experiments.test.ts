// The reference figures come from a scalar implementation of Algorithm 1, written apart from the
// engine, and from quadrature.
import { beforeAll, describe, expect, test } from "vitest";
import * as api from "../../web/api/index.ts";
import {
  type Experiment,
  experiments,
  formatCell,
  type Report,
  toMarkdown,
} from "../../web/experiments/index.ts";
import { expectEstimate, STANDARD_ERRORS } from "./support.ts";

const byId = (id: string) => experiments.find((each) => each.id === id) as Experiment;

/** Runs an experiment once for the enclosing suite, and checks what every report must satisfy. */
function runOnce(id: string) {
  let report: Report;
  const progress: number[] = [];
  beforeAll(async () => {
    const onProgress = (fraction: number) => progress.push(fraction);
    report = await byId(id).run(api, { size: "test", seed: 1, onProgress });
  }, 120_000);

  test("progress rises to 1, and every table and plot is whole", () => {
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBeCloseTo(1, 9);
    expect(toMarkdown(id, report)).not.toMatch(/NaN|n\/a|undefined/);
    for (const { columns, rows } of report.tables) {
      for (const row of rows) expect(row).toHaveLength(columns.length);
    }
    for (const plot of report.plots) {
      for (const { x, y } of plot.kind === "chart" ? plot.series : []) {
        expect(y.filter(Number.isFinite)).toHaveLength(x.length);
      }
    }
  });

  return {
    report: () => report,
    /** `slack` is the reference's own error or rounding. Ours may be at most `largestError`. */
    expectFigure(name: string, expected: number, largestError: number, slack = 0): void {
      const { value, error } = report.figures[name];
      const standardError = Math.hypot(error, slack);
      expectEstimate({ mean: value, standardError }, expected, Math.hypot(largestError, slack));
    },
  };
}

describe("paths", () => {
  const { report } = runOnce("paths");
  test("HMC retraces its ellipse, and the field leaves it", () => {
    expect(report().figures["HMC: stray"].value).toBeLessThan(0.1);
    expect(report().figures["g = 0.3: stray"].value).toBeGreaterThan(0.5);
    expect(report().verdict).toMatch(/^Agrees in kind/);
  });
});

describe("proposals", () => {
  const { report, expectFigure } = runOnce("proposals");
  test("has three grids of six panels", () => {
    expect(report().tables.map(({ rows }) => rows.length)).toEqual([6, 6, 6]);
  });
  test("HMC's mean jump on the round Gaussian is that of the exact flow", () => {
    // After time t = 2 the jump is |(cos t - 1) start + p sin t|, with p from N(0, I).
    const [shift, scale, width] = [1.5 * (Math.cos(2) - 1), Math.sin(2), 0.05];
    let exact = 0;
    for (let p = -6; p < 6; p += width) {
      for (let q = -6; q < 6; q += width) {
        const weight = (Math.exp(-(p * p + q * q) / 2) * width ** 2) / (2 * Math.PI);
        exact += weight * Math.hypot(shift + scale * p, scale * q);
      }
    }
    expectFigure("gaussian, HMC: jump", exact, 0.02);
  });
});

describe("multiscale", () => {
  const { report, expectFigure } = runOnce("multiscale");
  test.each([
    ["2-D, 100 steps of 1.7, HMC: wide ESS", 977, 0.1],
    ["2-D, 100 steps of 1.7, g = 0.2: wide ESS", 1070, 0.1],
    ["10-D, 50 steps of 1, HMC: wide ESS", 100, 0.2],
    ["10-D, 50 steps of 1, g = 0.2: wide ESS", 94, 0.2],
    ["2-D, 50 steps of 1.5, HMC: narrow ESS", 40, 0.5],
    ["2-D, 50 steps of 1.5, g = 0.2: narrow ESS", 60_000, 0.02],
  ])("%s is %d", (name, ess, share) => expectFigure(name, ess, share * ess, 0.01 * ess));

  test("the moments have no bias, and the paper's gain is not found", () => {
    for (const sampler of ["HMC", "g = 0.2"]) {
      expectFigure(`2-D, ${sampler}: bias of x₂²`, 0, 0.01);
      expectFigure(`10-D, ${sampler}: bias of x₁₀²`, 0, 0.01);
      expectFigure(`2-D, ${sampler}: bias of x₁²`, 0, 4e5);
    }
    expect(report().verdict).toMatch(/^Not reproduced/);
  });
});

describe("mixture", () => {
  const { report, expectFigure } = runOnce("mixture");
  // The reference ran 400 chains to our 48, so its error is 0.35 of ours.
  test.each`
    run                            | acceptance | switches | scatter | mmd
    ${"33 steps of 1.5, HMC"}      | ${0.745}   | ${25}    | ${0.53} | ${0.89}
    ${"33 steps of 1.5, g = 0.1"}  | ${0.739}   | ${164}   | ${0.19} | ${0.32}
    ${"40 steps of 1.9, HMC"}      | ${0.491}   | ${326}   | ${0.17} | ${0.39}
    ${"40 steps of 1.9, g = 0.1"}  | ${0.33}    | ${179}   | ${0.19} | ${0.35}
    ${"50 steps of 1, HMC"}        | ${0.872}   | ${19}    | ${0.62} | ${1.0}
    ${"50 steps of 1, g = 0.1"}    | ${0.873}   | ${114}   | ${0.28} | ${0.47}
    ${"110 steps of 0.5, HMC"}     | ${0.973}   | ${29}    | ${0.53} | ${0.87}
    ${"110 steps of 0.5, g = 0.1"} | ${0.974}   | ${166}   | ${0.24} | ${0.39}
  `("$run", ({ run, acceptance, ...others }) => {
    expectFigure(`${run}: acceptance`, acceptance, 0.002, 0.0005);
    for (const [key, expected] of Object.entries<number>(others)) {
      const name = `${run}: ${key}`;
      expectFigure(name, expected, 0.17 * expected, 0.35 * report().figures[name].error);
    }
  });

  test("the moments have no bias, and the verdict names what does not reproduce", () => {
    expectFigure("Mixture, g = 0.1: bias of x", 0, 0.1);
    expectFigure("Mixture, g = 0.1: bias of x²", 0, 0.03);
    expect(report().verdict).toMatch(/^Agrees in part.*not at step 1\.9\).*5 of 8 acceptance/);
  });
});

describe("fitzhugh-nagumo", () => {
  const { report, expectFigure } = runOnce("fitzhugh-nagumo");
  test("the paper's step of 0.015 is unstable, and 0.002 is not", () => {
    expect(report().figures["acceptance at the paper's step"].value).toBe(0);
    expect(report().verdict).toContain("accepts 0%");
  });
  test.each(["HMC", "field in ab", "field in ac", "field in bc"])("%s mixes alike", (name) => {
    expectFigure(`${name}: acceptance`, 0.84, 0.02, 0.003);
    expectFigure(`${name}: ESS of b`, 343, 80);
    expectFigure(`${name}: ESS of c`, 828, 200);
    expect(report().figures[`${name}: ESS of a`].value).toBeGreaterThan(1000);
  });
  test.each([
    ["a", 0.1966, 0.00325],
    ["b", 0.2004, 0.0171],
    ["c", 3.0062, 0.00605],
  ])("the posterior of %s is that of quadrature", (name, mean, sd) => {
    expectFigure(`mean of ${name}`, mean, 0.05 * sd, 0.00003);
    expectFigure(`sd of ${name}`, sd, 0.04 * sd);
  });
  test("the slice holds its contours inside the grid", () => {
    const slice = report().plots.find((plot) => plot.kind === "contour");
    if (!slice) throw new Error("There is no contour plot.");
    const { values, columns, rows, levels } = slice;
    const onEdge = (i: number) =>
      [0, columns - 1].includes(i % columns) || [0, rows - 1].includes(Math.floor(i / columns));
    expect(values).toHaveLength(columns * rows);
    expect(Math.max(...values.filter((_, i) => onEdge(i)))).toBeLessThan(levels[0]);
  });
});

describe("funnel", () => {
  const { report, expectFigure } = runOnce("funnel");
  test.each([
    ["100 steps, HMC", 83, 277, 0.14],
    ["100 steps, g = 0.2", 94, 228, 0.14],
    ["300 steps, HMC", 113, 688, 0.11],
    ["300 steps, g = 0.2", 121, 701, 0.09],
  ])("%s", (run, v, x, squaredError) => {
    expectFigure(`${run}: ESS of v`, v, 0.2 * v, 3.5);
    expectFigure(`${run}: least ESS of x`, x, 0.5 * x, 0.1 * x);
    // A squared normal has an sd of √2 times its mean, and 8 of them tell that sd badly.
    const { value } = report().figures[`${run}: squared error of v`];
    expect(value / squaredError - 1).toBeLessThan(STANDARD_ERRORS * Math.sqrt(2 / 8));
  });
});

test.each(experiments)("$id stops when aborted, even at the paper's size", async ({ run }) => {
  const reason = new Error("Cancelled");
  const signal = AbortSignal.abort(reason);
  await expect(run(api, { size: "paper", seed: 1, signal })).rejects.toBe(reason);
});

test("a run stops when aborted part of the way through", async () => {
  const control = new AbortController();
  const options = { seed: 1, signal: control.signal, onProgress: () => control.abort() };
  await expect(byId("mixture").run(api, { size: "paper", ...options })).rejects.toMatchObject({
    name: "AbortError",
  });
});

test.each([
  [{ value: -0.12345, error: 0.0123 }, "−0.123 ± 0.012"],
  [{ value: 41_539.2, error: 523.4 }, "41,540 ± 520"],
  [{ value: 0, error: 0 }, "0"],
  [{ paper: "0.000280" }, "0.000280"],
  [0.75612, "0.756"],
])("the cell %j reads %s", (cell, text) => expect(formatCell(cell)).toBe(text));
