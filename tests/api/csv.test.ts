import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type CsvRun, toCsv, toStanCsv } from "../../web/api/csv.ts";
import { DrawStore } from "../../web/api/draw-store.ts";
import { expectError } from "./support.ts";

/** Two chains of three draws, in which coordinate i of draw n holds 10 i + n + 0.5. */
function makeRun(names = ["x", "y"], changes: Partial<CsvRun> = {}): CsvRun {
  const store = new DrawStore(2, 3, names.length);
  for (let n = 0; n < 6; n++) {
    for (const [i, column] of store.positions.entries()) column[n] = 10 * i + n + 0.5;
    store.statistics.logDensity[n] = -n - 1;
    store.statistics.acceptance[n] = n / 8;
    store.statistics.stepSize[n] = n < 3 ? 0.25 : 0.75;
    store.statistics.treeDepth[n] = n + 1;
    store.statistics.steps[n] = 2 ** (n + 1) - 1;
    store.statistics.divergent[n] = Number(n === 4);
    store.statistics.energy[n] = 100 + n;
  }
  return {
    names,
    store,
    algorithm: "hmc",
    hasVectors: false,
    seed: 7,
    warmup: 150,
    thin: 2,
    maxDepth: 8,
    stepSizes: [0.25, 0.75],
    inverseMetric: (chain) => ({
      dense: false,
      values: Float64Array.from(names, (_, i) => 1 + chain + i),
    }),
    ...changes,
  };
}

/** Reads RFC 4180 text whose last row ends with a line feed. */
function parseCsv(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\n]*))([,\n])/gy)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? bare);
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

function column(text: string, name: string): number[] {
  const [header, ...rows] = parseCsv(text);
  return rows.map((row) => Number(row[header.indexOf(name)]));
}

const withoutComments = (text: string): string => text.replace(/^#.*\n/gm, "");

describe("toCsv", () => {
  test("has a row for each draw, with its chain, coordinates and statistics", () => {
    const text = toCsv(makeRun());
    expect(text).toMatch(/^chain,draw,x,y,logDensity,/);
    expect(column(text, "chain")).toEqual([0, 0, 0, 1, 1, 1]);
    expect(column(text, "draw")).toEqual([0, 1, 2, 0, 1, 2]);
    expect(column(text, "y")).toEqual([10.5, 11.5, 12.5, 13.5, 14.5, 15.5]);
    expect(column(text, "divergent")).toEqual([0, 0, 0, 0, 1, 0]);
    expect(new Set(parseCsv(text).map((row) => row.length)).size).toBe(1);
  });

  test("keeps names as text", () => {
    const names = ["a,b", 'say "hi"', "two\nlines", "<b>θ</b>", "=1+1", "+a", "-a", "@a", " =a,b"];
    const [header] = parseCsv(toCsv(makeRun(names)));
    expect(header.slice(2, 6)).toEqual(names.slice(0, 4));
    expect(header.slice(6, 11)).toEqual(["'=1+1", "'+a", "'-a", "'@a", "' =a,b"]);
  });

  test("renames its own columns, not the user's, when names clash", () => {
    const text = toCsv(makeRun(["energy", "chain"]));
    expect(column(text, "energy")[0]).toBe(0.5);
    expect(column(text, "energy_2")[0]).toBe(100);
    expect(column(text, "chain_2")).toEqual([0, 0, 0, 1, 1, 1]);
  });
});

describe("toStanCsv", () => {
  test("writes one chain in CmdStan's layout", () => {
    expect(toStanCsv(makeRun(), 1).split("\n")).toEqual([
      "# stan_version_major = 2",
      "# stan_version_minor = 26",
      "# stan_version_patch = 0",
      "# model = magnetic_hmc_model",
      "# method = sample",
      "#   sample",
      "#     num_samples = 6",
      "#     num_warmup = 150",
      "#     save_warmup = 0",
      "#     thin = 2",
      "#     algorithm = hmc",
      "#       hmc",
      "#         engine = nuts",
      "#           max_depth = 8",
      "#         metric = diag_e",
      "#         stepsize = 0.75",
      "# id = 2",
      "# random",
      "#   seed = 7",
      "lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,x,y",
      "# Adaptation terminated",
      "# Step size = 0.75",
      "# Diagonal elements of inverse mass matrix:",
      "# 2, 3",
      "-4,0.375,0.75,4,15,0,103,3.5,13.5",
      "-5,0.5,0.75,5,31,1,104,4.5,14.5",
      "-6,0.625,0.75,6,63,0,105,5.5,15.5",
      "# ",
      "#  Elapsed Time: 0 seconds (Warm-up)",
      "#                0 seconds (Sampling)",
      "#                0 seconds (Total)",
      "# ",
      "",
    ]);
  });

  test("writes a dense metric row by row, and names fixed steps as Stan does", () => {
    const inverseMetric = () => ({ dense: true, values: Float64Array.of(4, -0.5, -0.5, 1e-9) });
    const text = toStanCsv(makeRun(["x", "y"], { inverseMetric, maxDepth: undefined }), 0);
    expect(text).toContain("metric = dense_e\n");
    expect(text).toContain("# Elements of inverse mass matrix:\n# 4, -0.5\n# -0.5, 1e-9\n-1,");
    expect(text).toMatch(/engine = static\n# +max_depth = 10\n/);
  });

  test("turns names into distinct identifiers, and keeps those that already are", () => {
    const names = ["b[1]", "b_1", "θ", "a,b", "a.b", "=1+1", "lp__", "#", "x\ny"];
    const [header] = withoutComments(toStanCsv(makeRun(names), 0)).split("\n");
    expect(header.split(",").slice(7).join(" ")).toBe("b_1_2 b_1 θ a_b a_b_2 v1_1 lp v x_y");
  });

  test("renames what clashes with the dimensions of an xarray", () => {
    const namesIn = (names: string[]) => {
      const [header] = withoutComments(toStanCsv(makeRun(names, { hasVectors: true }), 0)).split(
        "\n",
      );
      return header.split(",").slice(7).join(" ");
    };
    expect(namesIn(["a[-1]", "a[<5]", "a[0]", "a[1]", "a[5]", "a[1-5]", "a[1.5]"])).toBe(
      "a_minus_1 a_5_v2 a_0 a_1 a_5 a_1_5_v2 a_1_5",
    );
    expect(namesIn(["chain", "draw", "draw_2", "chains"])).toBe("chain_2 draw_3 draw_2 chains");
    expect(namesIn(["draw[1]", "draw[2]", "b[1]", "b_dim_0"])).toBe(
      "draw_2.1 draw_2.2 b.1 b_dim_0_2",
    );
  });

  test("writes no warm-up as one iteration, which CmdStanPy needs, and says so", () => {
    const text = toStanCsv(makeRun(["x"], { warmup: 0 }), 0);
    expect(text).toContain("#     num_warmup = 1\n");
    expect(text).toContain("# actual_num_warmup = 0\n");
  });
});

test("every double reads back with the same bits", () => {
  const edges = [-0, 5e-324, Number.MAX_VALUE, 0.1 + 0.2, -Infinity, Number.NaN];
  const sixDoubles = fc.array(fc.double(), { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(sixDoubles, (values) => {
      const run = makeRun();
      run.store.positions[0].set(values);
      expect(column(toCsv(run), "x")).toEqual(values);
      expect(column(withoutComments(toStanCsv(run, 1)), "x")).toEqual(values.slice(3));
    }),
    { examples: [[edges]], seed: 1 },
  );
});

test("a result too long for a string is refused", async () => {
  const names = Array.from({ length: 1000 }, (_, i) => `x${i}`);
  const store = new DrawStore(1, 50_000, 1);
  // One column a thousand times over stands for 50 million draws.
  store.positions.push(...new Array(999).fill(store.positions[0].fill(Math.PI)));
  const run = makeRun(names, { store });
  await expectError(() => toCsv(run), "limit-exceeded", "500,000,000 characters", "thin");
  await expectError(() => toStanCsv(run, 0), "limit-exceeded", "500,000,000 characters");
});

test("each group's column in Stan CSV can be traced to its label", () => {
  const labels = fc.uniqueArray(fc.string({ unit: "grapheme" }), { minLength: 1 });
  const property = fc.property(labels, (each) => {
    const names = ["0", ...each.filter((label) => label !== "0")].map((label) => `a[${label}]`);
    const text = toStanCsv(makeRun(names, { hasVectors: true }), 0);
    const key = new Map(
      Array.from(text.matchAll(/^# name_of_(\S+) = ([^= \n]*)$/gm), ([, column, name]) => [
        column,
        JSON.parse(name),
      ]),
    );
    const columns = withoutComments(text).split("\n")[0].split(",").slice(7);
    expect(columns.map((column) => key.get(column))).toEqual(names);
  });
  fc.assert(property, { seed: 1 });
});
