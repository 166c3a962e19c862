// What the reader of data passes over or doubts, how it says so, and how it is overruled.
import fc from "fast-check";
import { afterEach, expect, describe as group, test, vi } from "vitest";
import {
  createSampler,
  type Data,
  describe,
  describeData,
  evaluate,
  type ParseOptions,
  parseData,
  sample,
} from "../../web/api/index.ts";
import { cleanTables } from "./clean-tables.ts";
import { expectError } from "./support.ts";

const MEAN = "y ~ normal(m, 1); m ~ flat()";
const GROUPS = "y ~ normal(a[g], 1); a[g] ~ normal(0, 100)";

async function read(data: Data, options?: ParseOptions) {
  const { columns, lines, warnings } = await describeData(data, options);
  const entries = Object.entries(columns);
  const listed = entries.map(([name, each]) => [
    name,
    each instanceof Float64Array ? [...each] : each,
  ]);
  return {
    columns: Object.fromEntries(listed),
    kinds: lines.flatMap(({ first, last, kind }) => Array(last - first + 1).fill(kind)),
    told: warnings.map(({ code, message }) => `${code}: ${message}`).join("\n"),
  };
}

const codesOf = async (formula: string, data: Data, parse?: ParseOptions) =>
  (await describe({ formula, data, parse })).warnings.map(({ code }) => code);

test.each<[string, string, unknown[]]>([
  [
    "a gap, then a row with no number",
    "id,y,g\np1,3.5,a\np2,4.1,\np3,,b\np4,5,a",
    [3.5, 4.1, NaN, 5],
  ],
  ["German thousands", "y;x\n1.234;1,5\n950;2,5", [1234, 950]],
  ["R's write.table", '"x" "y"\n"1" 1 10\n"2" "a \\"b\\"" 20', [10, 20]],
  ["R's write.table of one column", '"y"\n"1" 1,5\n"2" 2,5', [1.5, 2.5]],
  ["NumPy's savetxt", "# x y\n1.0e+00 2.0e+00\n3.0e+00 4.0e+00", [2, 4]],
  ["NumPy's savetxt with commas", "# made today\n# x,y\n1,2\n3,4", [2, 4]],
  ["NumPy's savetxt of one column", "# y\n1.5\n2", [1.5, 2]],
  ["columns lined up with spaces", "My first results\n  x    y\n  1  100\n 20    2.5", [100, 2.5]],
  ["pandas' to_csv", ",x,y\n0,1,10\n1,2,\n", [10, NaN]],
  ["pandas' to_json", '{"x":{"a":1,"b":2},"y":{"b":20,"a":10}}', [10, 20]],
  ["a title with a stray quote", '"Big" towns\nx,y\n1,2', [2]],
  ["more titles than rows", "One, two\nThree, four\nFive\nSix\nSeven\nx;y\n1,5;2", [2]],
  ["lines indented with tabs", "\tx,y\n\t1,2\n\t3,4", [2, 4]],
  ["ranks and colours", "#,y\n#1,4\n#ff0000,5", [4, 5]],
  ["a person called Max", "name,y\nAnn,3\nBob,4\nMax,4", [3, 4, 4]],
  ["a rating of Average", "g,y\nPoor,1\nAverage,3\nGood,5\nAverage,3", [1, 3, 5, 3]],
])("reads %s without a warning", async (_, file, y) => {
  expect(await read(file)).toMatchObject({ columns: { y }, told: "" });
});

test("reads a header of 14,000 names", async () => {
  const numbers = Array.from({ length: 14_000 }, (_, i) => i);
  const { columns } = await read(`${numbers.map((i) => `gene_number_${i}`)}\n${numbers}`);
  expect(columns.gene_number_13999).toEqual([13_999]);
});

test.each<[string, unknown[], RegExp]>([
  ["id,y\na,4\nb,5\nc,6\nTotal,15\nMean,5", [4, 5, 6], /skipped-lines.*lines 5 to 6.*Total/],
  ["id,y\na,4\nb,5\n\nSum ,9\n\nMade by the lab", [4, 5], /line 5.*Sum.*\n.*line 7/],
  ["id,y\nTotal,9\na,4\nb,5", [4, 5], /skipped-lines.*line 2/],
  ["id,y\na,1\nb,2\nSubtotal,3\nc,4\nd,5\nSubtotal,9", [1, 2, 4, 5], /lines 4, 7/],
  ["id;y\na;1,5\nb;2,25\nAverage;1,9\nMax;2,25", [1.5, 2.25], /lines 4 to 5/],
  ["id,y\na,4\n# b,500\nc,6", [4, 6], /skipped-lines.*line 3.*comments.*skip: \[\]/],
  ["id,y\na,4\nSource: us, them, others", [4], /skipped-lines.*line 3/],
  ["Site,Bern\nLat,46.9\nLon,7.4\n\nday,x,y\n1,2,3", [3], /skipped-lines.*lines 1 to 3/],
  ["id,y\na,4\n#b,500\nc,6", [4, 500, 6], /suspect-row.*line 3.*comment.*skip: \[3\]/],
  ["T\nid,y\na,4\nb,5\nMean,7", [4, 5, 7], /suspect-row.*summary.*skip: \[1, 5\]/],
  ["id,y\na,4\nb,5\nc,6\n,15", [4, 5, 6, 15], /suspect-row.*line 5.*summary/],
  ["id,y,note\na,950,\nb,1,200,\nc,800,", [950, 1, 800], /suspect-row.*line 3.*quotes/],
  ["y,2019\na,4\n\ny,2020\nb,5", [..."ayb"], /second header.*skip: \[\[4, 5\]\].*skip: 3/],
  ['y,g\n1,"\n2,"\n3,a', [1, 3], /suspect-row.*lines 2 to 3.*one row/],
  ["x\ty\n1\t1\t10\n2\t2\t20", [10, 20], /suspect-row.*line 1.*row's name/],
  ["x y z\n1 2 3\n4 6\n7 8 9", [2, 6, 8], /suspect-row.*line 3.*NA/],
  ["x\ty\n1,3\t1,234", [1.234], /suspect-column.*"x".*decimal/],
  ["y\n3\n-999", [3, -999], /suspect-column.*-999.*line 3/],
  ["g,y\na,100\nb,1\nc,2\nd,3\nMean,26.5", [100, 1, 2, 3], /^skipped-lines.*line 6/],
  ["y\n3\n-9\n1", [3, -9, 1], /suspect-column.*"-9".*line 3/],
  ["y\n3\n98\n1\n99\n5\n2", [3, 98, 1, 99, 5, 2], /suspect-column.*"99".*far above.*line 5/],
  ["y\n23\n999\n85\n41\n30", [23, 999, 85, 41, 30], /suspect-column.*"999".*line 3/],
  ["g\ty\na\t12.500\nb\t950", [12.5, 950], /suspect-column.*"950" may mean 12500.*decimal/],
  ["g;y\na;1,234\nb;950", [1.234, 950], /suspect-column.*"950" may mean 1234.*decimal/],
  ["g;y\nA;1,5\nB;2,5\nC;3\nИтого;7", [1.5, 2.5, 3, 7], /suspect-row.*line 5.*skip: \[5\]/],
  ["g,t,y\nWorld,2020,10\nA,2020,1\nB,2020,2\nC,2020,7", [10, 1, 2, 7], /line 2.*summary/],
  ["x,y\n1,10\n2,25\n5,31\n\n8,66\nMade by hand", [10, 25, 31, 66], /suspect-row.*line 6/],
])("reads %j, and says what is odd", async (file, y, words) => {
  expect(await read(file)).toMatchObject({ columns: { y }, told: expect.stringMatching(words) });
});

test.each([
  ["a score of 99 among others", "y\n12\n99\n60\n7\n20\n3"],
  ["whole hundreds, where another column shows the decimal mark", "x,y\n0.5,1.234\n1.5,950"],
  ["a small whole number among decimals", "y\n1.234\n2"],
  ["small numbers that add up by chance", "x,y\n-2,-1\n-1,0.25\n0,1\n1,2.5\n2,3"],
  ["a last row that is large, but no sum", "y\n1\n2\n4\n8"],
  ["a sum by chance, in one column of three", "x,y,z\n1,1,5\n2,2,3\n3,3,4\n4,6,2"],
])("has no doubt about %s", async (_, file) => {
  expect((await read(file)).told).toBe("");
});

test.each([
  ["a[k] ~ normal(0, 1); y ~ normal(a[g], 1)", /no group "7" in row 2.*line 4 of the file/],
  ["a[1:2] ~ normal(0, 1); y ~ normal(a[g], 1)", /index is 7 in row 2.*line 4 of the file/],
  ["a[1:2] ~ normal(0, 1); y ~ normal(a[h], 1)", /"x" in row 2.*line 4 of the file/],
])("names the line of a bad index in %s", async (formula, words) => {
  await expect(describe({ formula, data: "k,g,h,y\n1,1,1,5\n\n2,7,x,6" })).rejects.toThrow(words);
});

test("accounts for every line, as an editor counts them", async () => {
  const file = 'Title\r\n# note\r\n\r\ng,y\r\n"a\nb",1\r\n\r\nc,2\r\nTotal,3\r\n';
  expect((await read(file)).kinds.join(" ")).toBe(
    "note comment blank header rows rows blank rows summary",
  );
});

test.each<[string, ParseOptions, unknown[]]>([
  ["x:y\n1:2", { separator: ":" }, [2]],
  ["x;y\n1;1.234", { decimal: "," }, [1234]],
  ['y\n"1,234"', { decimal: "." }, [1234]],
  ["a,b\nx,y\n1,2", { skip: 1 }, [2]],
  ["g,y\na,1\nb,2\n\ng,y\nc,3", { skip: [[5, 6]] }, [1, 2]],
  ["g,y\na,1\nb,2\nTotal,3", { skip: [] }, [1, 2, 3]],
  ["y\nNA\n-\nEU", { missing: ["-"] }, ["NA", "", "EU"]],
  ["y\n1\n-999.0", { missing: ["-999"] }, [1, NaN]],
])("reads %j with %j", async (file, options, y) => {
  expect((await read(file, options)).columns.y).toEqual(y);
});

test.each<[Data, object, string]>([
  ["y\n1", { separator: ";;" }, "one character"],
  ["y\n1", { decimal: ";" }, "decimal"],
  ["y\n1", { skip: [[3, 2]] }, "skip"],
  ["y\n1", { skip: [9] }, "end at line 2"],
  ["y\n1", { skip: 2 }, "fewer lines"],
  ["y\n1", { missing: "NA" }, "a list of texts"],
  [{ y: [1] }, { skip: 1 }, "CSV file"],
  ["1 2\n3 4", {}, "row of names"],
  ["g,y\nc1,4\nc2,5\n\nh,x,z\nt1,1,2\nt2,3,4\nt3,5,6", {}, "skip: 4"],
])("refuses %j with %j", (data, options, words) =>
  expectError(() => parseData(data, options), "invalid-option", words),
);

group("a model", () => {
  test.each<[string, string, RegExp]>([
    [MEAN, "Title\ng,y\n\na,1\nb,", /missing value in row 2.*line 5/],
    ["y ~ poisson(r); r ~ gamma(1, 1)", "g,y\n\na,1\nb,-1", /row 2.*line 4/],
    [MEAN, "control,y\nc1,4\n\ntreated,y\nt1,14", /line 4.*second header/s],
    ["k ~ poisson(r*t); r ~ gamma(1, 1)", "k,t\n\n3,1\n2,0", /row 2.*line 4/],
    [MEAN, "y\n4%\n5%", /per cent/],
    [MEAN, 'y\n"$1,200"\n$5', /currency/],
    [MEAN, "y\n2024-01-01\n2024-01-02", /days/],
    [MEAN, "y\nNo\nYes", /\(y == "Yes"\)/],
    [MEAN, 'picks,y\n"1,3","45,000"\n"2,4","52,500"', /"45,000".*decimal/],
    [GROUPS, "g,y\nEU,1\nNA,5", /"NA".*missing: \[\]/],
    [`${GROUPS}; a[1.10] / 9`, "g,y\n1.1,1\n1.10,5", /"1.1" or "1.10".*quotes/],
  ])("%s on %j is refused with the cure", (formula, data, words) =>
    expect(describe({ formula, data })).rejects.toThrow(words),
  );

  test.each<[string[], string[], string[]]>([
    [["1.1", "1.2", "1.10", "1.1"], ["1.1", "1.10", "1.2"], ["similar-labels"]],
    [["01", "1", "01"], ["01", "1"], ["similar-labels"]],
    [["1", "1.0"], ["1"], ["similar-labels"]],
    [["010", "007", "010"], ["007", "010"], []],
    [["2.0", "1.0", "2.0"], ["1", "2"], []],
    [["Male", "male"], ["Male", "male"], ["similar-labels"]],
    [["North", "north."], ["North", "north."], ["similar-labels"]],
    [["A+", "A", "A-"], ["A+", "A", "A-"], []],
  ])("makes of %j the groups %j", async (g, labels, codes) => {
    const data = { g, y: g.map((_, row) => row) };
    const { names } = await describe({ formula: GROUPS, data });
    expect(names).toEqual(labels.map((label) => `a[${label}]`));
    expect(await codesOf(GROUPS, data)).toEqual(codes);
  });

  test("finds a code by its number, or by its spelling in quotes", async () => {
    const data = { g: ["01", "02"], y: [10, 20] };
    const fit = await sample({ target: { formula: GROUPS, data }, seed: 1, draws: 20 });
    const second = fit.draws("a[02]");
    expect((await fit.derive("a[2]")).draws("a[2]")).toEqual(second);
    const derived = await fit.derive('a[g] * (g == "02")', { g: ["02"] });
    expect(derived.draws(derived.names[0] as string)).toEqual(second);
  });

  test("is warned only about the columns that it uses, and as it uses them", async () => {
    const data = { o: ["a", "A"], g: ["1.1", "1.10"], y: [1, 2] };
    expect(await codesOf("y ~ normal(m*g, 1); m ~ flat() # not o", data)).toEqual([]);
    expect(await codesOf(MEAN, data, { skip: 1 })).toEqual(["unused-option"]);
  });

  test("passes the reader's warnings to a fit and to a sampler", async () => {
    const target = { formula: MEAN, data: "g,y\na,4\nb,6\nTotal,10" };
    const [fit, sampler] = [await sample({ target, seed: 1 }), await createSampler({ target })];
    expect(fit.summary()[0]?.mean).toBeCloseTo(5, 0);
    expect([fit, sampler].map(({ warnings }) => warnings[0]?.code)).toEqual(
      Array(2).fill("skipped-lines"),
    );
    sampler.dispose();
  });

  test("with huge labels gets short messages", async () => {
    const long = "x".repeat(1e6);
    const data = { g: [long, `${long}.`], y: [1, 2] };
    const { warnings } = await sample({ target: { formula: GROUPS, data }, seed: 1, draws: 10 });
    expect(warnings.map(({ code }) => code)).toEqual(
      expect.arrayContaining(["similar-labels", "low-ess"]),
    );
    for (const { message } of warnings) expect(message.length).toBeLessThan(600);
  });
});

afterEach(() => vi.unstubAllGlobals());

test("decodes with no more than Node has without ICU", async () => {
  vi.stubGlobal(
    "TextDecoder",
    class extends TextDecoder {
      constructor(encoding: string, options?: TextDecoderOptions) {
        if (!/^utf-(8|16le)$/.test(encoding) || options?.fatal) throw new RangeError(encoding);
        super(encoding, options);
      }
    },
  );
  const text = "g\n€ü";
  const bigEndian = Buffer.from(text, "utf16le").swap16();
  for (const file of [Buffer.from(text), bigEndian, Uint8Array.of(103, 10, 0x80, 0xfc)]) {
    expect(await parseData(file)).toEqual({ g: ["€ü"] });
  }
});

group("for any", () => {
  const seeded = (numRuns: number) => ({ seed: 1, numRuns });
  const rows = fc.array(
    fc.tuple(
      fc.constantFrom(..."ABC"),
      fc.constantFrom("1.1", "1.10", "07"),
      fc.integer({ min: 1, max: 99 }),
    ),
    { minLength: 3, maxLength: 8 },
  );
  const separators = fc.constantFrom(...",;\t|");
  const join = (table: unknown[][], separator: string) =>
    table.map((row) => row.join(separator)).join("\n");

  test("clean table and dialect, the columns come back without a warning", () =>
    fc.assert(
      fc.asyncProperty(cleanTables, async ({ file, columns }) => {
        const found = await read(file);
        expect([found.columns, found.told]).toEqual([columns, ""]);
      }),
      seeded(500),
    ));

  test("gaps, words and blank lines under the header, the header stands and no row is lost", () => {
    const change = fc.tuple(
      fc.nat(),
      fc.nat(2),
      fc.constantFrom("", "NA", "absent", "no data", "y", "\n"),
    );
    const changes = fc.array(change, { minLength: 1, maxLength: 4 });
    const titles = fc.constantFrom("", "A title\n", "# a comment\n");
    const property = fc.asyncProperty(
      rows,
      changes,
      separators,
      titles,
      async (body, changes, separator, title) => {
        const table: unknown[][] = body.map(([g, , y], row) => [g, y, `p${row}`, y]);
        const blanks = table.map(() => "");
        for (const [at, column, cell] of changes) {
          if (cell === "\n") blanks[at % table.length] = cell;
          else table[at % table.length]?.splice([0, 1, 3][column] as number, 1, cell);
        }
        const lines = table.map((row, at) => blanks[at] + row.join(separator));
        const { columns } = await read(
          title + join([["g", "x", "id", "y"], ...lines.map((line) => [line])], separator),
        );
        expect(Object.keys(columns)).toEqual(["g", "x", "id", "y"]);
        expect(columns.id).toEqual(table.map((row) => row[2]));
      },
    );
    return fc.assert(property, seeded(1000));
  });

  /** The log density with each group's parameter at a value that its name alone decides. */
  async function densityOf(data: string) {
    const target = { formula: GROUPS, data };
    const { names } = await describe(target);
    const position = names.map((name) =>
      [...name].reduce((sum, c) => (sum * 7 + c.charCodeAt(0)) % 101, 0),
    );
    return { names: names.toSorted(), logDensity: (await evaluate(target, position)).logDensity };
  }

  test("column that the model does not use, the posterior is the same", () => {
    const cell = fc.constantFrom(
      '"1,3"',
      '"1,2,4"',
      "1.5",
      "none",
      "",
      "NA",
      "a",
      "A",
      "#1",
      "Total",
      "5%",
      "-999",
    );
    const cells = fc.array(cell, { minLength: 8, maxLength: 8 });
    const property = fc.asyncProperty(rows, cells, fc.nat(2), async (body, cells, place) => {
      const table = [["g", "y"], ...body.map(([g, , y]) => [g, `${y}.125`])];
      const wider = table.map((row, at) =>
        row.toSpliced(place, 0, at ? `${cells[at - 1]}` : "other"),
      );
      // A last row that begins with "Total" is refused.
      fc.pre(wider.at(-1)?.[0] !== "Total");
      const [file, plain] = [join(wider, ","), join(table, ",")];
      // A row that is the sum of the others is passed over, and said to be.
      fc.pre(!(await read(file)).kinds.includes("summary"));
      expect(await densityOf(file)).toEqual(await densityOf(plain));
    });
    return fc.assert(property, seeded(100));
  });

  test("order of the rows, each named group has the same posterior", () => {
    const orders = rows.chain((body) =>
      fc.tuple(fc.constant(body), fc.shuffledSubarray(body, { minLength: body.length })),
    );
    const headers = fc.constantFrom(["g", "code", "y"], ["label", "g", "y"]);
    const property = fc.asyncProperty(orders, headers, async ([first, second], header) => {
      const { names, logDensity } = await densityOf(join([header, ...first], ","));
      const expected = { names, logDensity: expect.closeTo(logDensity, 8) };
      expect(await densityOf(join([header, ...second], ","))).toEqual(expected);
    });
    return fc.assert(property, seeded(60));
  });
});
