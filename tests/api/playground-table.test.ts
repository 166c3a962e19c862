// The playground writes dragged or mended columns as text, and drafts models of any columns.
import fc from "fast-check";
import { expect, test } from "vitest";
import { describe, parseData } from "../../web/api/index.ts";
import { draftModel } from "../../web/site/playground/models/draft.ts";
import { toText } from "../../web/site/playground/models/table.ts";

const NAMES = ["a", "b", "mu", "sigma", "mean", "Größe (cm)", "x, y", 'the "best"', "# of eggs"];
const LABELS = ["x", "a;b", "1,5 l", 'say "hi"', "Total", "=1+1", "two\nlines", "{", "é|è"];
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
    expect(await parseData(toText(columns))).toEqual({ ...columns });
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
