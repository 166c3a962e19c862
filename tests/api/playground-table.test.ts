// The playground writes dragged or mended columns as text, and drafts models of any columns.
import fc from "fast-check";
import { expect, test } from "vitest";
import { describe, describeData, parseData, sample } from "../../web/api/index.ts";
import { draftModel } from "../../web/site/playground/models/draft.ts";
import { parseSpans, skipping } from "../../web/site/playground/models/reading.ts";
import { type Columns, factsOf, toText } from "../../web/site/playground/models/table.ts";

const NAMES = ["a", "b", "mu", "sigma", "mean", "Größe (cm)", "x, y", 'the "best"', "# of eggs"];
const LABELS = [
  "x",
  "a;b",
  "1,5 l",
  'say "hi"',
  "Total",
  "=1+1",
  "two\nlines",
  "{",
  "é|è",
  "# 1",
  "Mean",
];
const seeded = { seed: 1, numRuns: 200 };

const table = <Cells>(column: (rows: number) => fc.Arbitrary<Cells>) =>
  fc.integer({ min: 2, max: 6 }).chain((rows) => {
    const entry = fc.tuple(fc.constantFrom(...NAMES), column(rows));
    const entries = fc.uniqueArray(entry, { minLength: 2, selector: ([name]) => name });
    return entries.map((all) => Object.fromEntries(all));
  });
const cells = <Cell>(cell: fc.Arbitrary<Cell>, rows: number) =>
  fc.array(cell, { minLength: rows, maxLength: rows });
const numbers = (cell: fc.Arbitrary<number>, rows: number) =>
  cells(cell, rows).map((values) => Float64Array.from(values, (value) => value + 0));

test("columns read back from their text", async () => {
  const column = (rows: number) =>
    fc.oneof(numbers(fc.double(), rows), cells(fc.constantFrom(...LABELS), rows));
  const property = fc.asyncProperty(table(column), async (columns) => {
    const { text, parse } = toText(columns);
    expect(await parseData(text, parse)).toEqual({ ...columns });
  });
  await fc.assert(property, seeded);
});

test("a draft compiles, and observes only the chosen column", async () => {
  const cell = fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1000);
  const property = fc.asyncProperty(
    table((rows) => numbers(cell, rows)),
    async (data) => {
      const [y, x] = Object.keys(data);
      const { observations } = await describe({ formula: draftModel(data, y, x), data });
      expect(observations?.map(({ predictors }) => predictors)).toEqual([[x]]);
    },
  );
  await fc.assert(property, seeded);
});

test("skipping the lines of rows leaves just the other rows", async () => {
  const line = fc.constantFrom("row", "row", "row", "", "# a comment");
  const property = fc.asyncProperty(fc.array(line), fc.nat(), async (kinds, choice) => {
    const lines = ["row", "row", ...kinds].map((kind, at) => kind.replace("row", `${at},1`));
    const text = ["A title", "x,y", ...lines].join("\n");
    const reading = { name: "", text, parse: undefined, ...(await describeData(text)) };
    const xs = reading.columns.x as Float64Array;
    const dropped = choice % xs.length;
    const { x } = await parseData(text, skipping(reading, [dropped]));
    expect(x).toEqual(xs.filter((_, row) => row !== dropped));
  });
  await fc.assert(property, seeded);
});

test("the account advises on labels that stand for numbers, and keeps codes as spelt", async () => {
  const text =
    "day,share,n,id,who\n2024-01-05,4%,1,007,a\n\n2024-01-06,5%,two,7,b\n2024-01-07,6%,3,8,c";
  const { advice, codes } = await describeData(text);
  expect(advice).toEqual({
    day: expect.stringContaining("date"),
    share: expect.stringContaining("per cent"),
    n: expect.stringMatching(/"two" in row 2.*line 4/),
  });
  expect(codes).toEqual({ id: ["007", "7", "8"] });
});

test("lines to skip are numbers and ranges, and nothing else", () => {
  expect(parseSpans("1 - 3, 40 7–8").flat()).toEqual([1, 3, 40, 40, 7, 8]);
  expect(parseSpans("[[1, 3], 40]").flat()).toEqual([1, 3, 40, 40]);
  expect(parseSpans("[1, 3]").flat()).toEqual([1, 1, 3, 3]);
  for (const text of ["0", "3-1", "1.5", "-2", "2-", "two"])
    expect(() => parseSpans(text), text).toThrow("by their numbers");
});

const floats = (...values: number[]) => Float64Array.from(values);

test.each([
  ["a line", floats(1, 2, 3, 4), floats(0.3, 0.5, 0.7, 0.9)],
  ["groups", ["u", "v", "u", "v"], floats(2, 5, 2, 5)],
  ["one value", undefined, floats(7, 7, 7, 7)],
])("the draft for %s that fits exactly has no unknown noise", async (_, x, y) => {
  const run = (data: Columns) => {
    const formula = draftModel(data, "y", x && "x");
    return sample({ target: { formula, data }, seed: 1, workers: 0 });
  };
  const exact = await run({ y, ...(x && { x }) });
  expect(exact.names).not.toContain("sigma");
  expect(exact.warnings).toEqual([]);
  const noisy = await run({ y: y.map((value, row) => value + row ** 2), ...(x && { x }) });
  expect(noisy.names).toContain("sigma");
});

test("a model that fits exactly is told so, and a constant column's sd is named", async () => {
  const x = Array.from({ length: 20 }, (_, row) => row);
  const priors = "a ~ normal(0, 10); b ~ normal(0, 10); s ~ exponential(1)";
  const run = (mean: string, data: Record<string, number[]>) =>
    sample({ target: { formula: `y ~ normal(${mean}, s); ${priors}`, data }, seed: 1, workers: 0 });
  const { warnings } = await run("a + b*x", { x, y: x.map((value) => 1 + 2 * value) });
  expect(warnings[0].message).toContain("fit exactly");
  await expect(run("a + b*x/sd(x)", { x: [1, 1, 1], y: [2, 1, 4] })).rejects.toThrow('"sd" is 0');
});

test("years are listed with no comma", () => {
  expect(factsOf("year", floats(1990, 2024)).words).toBe("1990 to 2024");
});
