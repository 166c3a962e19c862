// The reader of a model's data: every form, and CSV as people save it.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columnsOf, readAll } from "../../web/api/data/read.ts";
import { type Column, MhmcError } from "../../web/api/index.ts";
import { expectError } from "./support.ts";

const readColumns = (data: unknown) => columnsOf(readAll(data).data);

const listed = (column: Column) => (column instanceof Float64Array ? [...column] : column);

const read = (data: unknown) =>
  Object.fromEntries(Object.entries(readColumns(data)).map(([name, each]) => [name, listed(each)]));

const utf16 = (text: string) => Buffer.from(text, "utf16le");

const CLEAN = "site,x,y\nZürich,1.5,-2\nBern,1200.25,4\n";
const COLUMNS = { site: ["Zürich", "Bern"], x: [1.5, 1200.25], y: [-2, 4] };
const ROWS = [
  { site: "Zürich", x: 1.5, y: -2 },
  { y: 4, x: 1200.25, site: "Bern" },
];

describe("gives the clean file's columns", () => {
  test.each<[string, unknown]>([
    ["columns", COLUMNS],
    [
      "typed arrays",
      { ...COLUMNS, x: Float32Array.of(1.5, 1200.25), y: BigInt64Array.of(-2n, 4n) },
    ],
    ["rows", ROWS],
    ["rows of texts", ROWS.map(({ site, x, y }) => ({ site, x: `${x}`, y: `${y}` }))],
    ["JSON", JSON.stringify(ROWS)],
    ["its own result", readColumns(CLEAN)],
    ["text", CLEAN],
    ["bytes", Buffer.from(CLEAN)],
    ["an ArrayBuffer", new TextEncoder().encode(CLEAN).buffer],
    ["a BOM", `\uFEFF${CLEAN}`],
    ["UTF-16", utf16(`\uFEFF${CLEAN}`)],
    ["UTF-16, big-endian", utf16(`\uFEFF${CLEAN}`).swap16()],
    ["UTF-16 with no BOM", utf16(CLEAN)],
    ["Windows-1252", Buffer.from(CLEAN, "latin1")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["semicolons", CLEAN.replaceAll(",", ";")],
    ["decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["grouped digits", 'site,x,y\nZürich,1.5,−2\nBern,"1,200.25",4'],
    ["grouped digits and decimal commas", "sep=;\nsite;x;y\nZürich;1,5;-2\nBern;1.200,25;4"],
    ["quotes", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["spaces around quotes", CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
    ["indented lines", `\n${CLEAN.replace(/^/gm, "    ")}`],
    ["a title", `Towns, 2024\n${CLEAN}`],
    ["a padded title", `Towns,,\n,,\n${CLEAN},,\n`],
    ["a title as wide as the table", `Towns, by size, 2024\n\n${CLEAN}`],
    ["comments", `# site, x, y are columns\n${CLEAN}`],
    ["NumPy's header", `# ${CLEAN}`],
    ["blank rows", CLEAN.replaceAll("\n", "\n\n")],
    ["trailing separators", CLEAN.replaceAll("\n", ",\n")],
    ["R's write.csv", '"","site","x","y"\n"1","Zürich",1.5,-2\n"2","Bern",1200.25,4\n'],
    ["R's write.table", '"site"\t"x"\t"y"\n"1"\t"Zürich"\t1.5\t-2\n"2"\t"Bern"\t1200.25\t4\n'],
  ])("from %s", (_, data) => expect(read(data)).toEqual(COLUMNS));
});

test.each<[string, unknown, object]>([
  ["Windows-1252's own signs", Uint8Array.of(0x80, 10, 49), { "€": [1] }],
  ["a header of two lines", '"Height\n(cm)",n\n1,2', { "Height (cm)": [1], n: [2] }],
  ["years as names", "land,2019,2020\nA,1,2", { land: ["A"], 2019: [1], 2020: [2] }],
  ["a lone column of decimal commas", "y\n1,5\n2,25\n", { y: [1.5, 2.25] }],
  ["a gap in a lone column", "y\n1\n\n2\n\n", { y: [1, NaN, 2] }],
  ["missing values", "x,g\nNA,a\n,NA\n3,", { x: [NaN, NaN, 3], g: ["a", "", ""] }],
  ["truth values", { a: [true, false], b: ["TRUE", "false"] }, { a: [1, 0], b: [1, 0] }],
  ["a row without a key", [{ x: 1 }, { y: 2 }], { x: [1, NaN], y: [NaN, 2] }],
  ["long identifiers", "id\n9007199254740993", { id: ["9007199254740993"] }],
  ["what only JavaScript calls a number", "a,b\n0x10,1_0", { a: ["0x10"], b: ["1_0"] }],
  ["a mark shown by another column", "x;y\n1,234;0,5", { x: [1.234], y: [0.5] }],
  ["a repeated header as a row", "g,y\nA,1\n\ng,y\nB,2", { g: [..."AgB"], y: [..."1y2"] }],
  ["numbers and matrices", { n: 3, X: [[1, 2]] }, { n: 3, X: [Float64Array.of(1, 2)] }],
])("reads %s", (_, data, columns) => expect(read(data)).toEqual(columns));

test.each<[unknown, string]>([
  ['x,y\n"1,234",1', '"1,234" in row 1, which may be 1234 or 1.234'],
  ["x;y\n7;1\n1.234;2", '"1.234" in row 2, which may be 1.234 or 1234'],
  ["x,x\n1,2", "two columns"],
  [{ x: [[1, 2], [3]] }, "in row 2, where a list of 2 is needed"],
  [{ x: [[1], ["a"]] }, '"a" in row 2'],
  [{ x: [1, {}] }, "an object in row 2"],
])("the column x of %j says why it cannot be used", (data, words) => {
  expect(read(data).x).toEqual({ fault: expect.stringContaining(words) });
});

test.each<[unknown, string]>([
  ['x,g\n1,a\n2,"b\n3,c', "stray quote in line 3"],
  ['x,g\n1,"a"b\n', "stray quote in line 2"],
  ["x,y\n1,5,2,5\n3,5,4,5", "4 cells in row 1, and 2 in its header"],
  ["x,y\n1,2\n3,4\n5,6,7", "3 cells in row 3"],
  ["1,2\n3,4", "row of names"],
  ["g,y\na,1\nb,2\nTotal,4", "total, in row 3"],
  ["heights.csv", "file's contents"],
  ["", "no rows"],
  ['{ "x": [1, }', "not valid JSON"],
  [Uint8Array.of(80, 75, 3, 4, 20, 0), "Save a spreadsheet as CSV"],
  [[[1, 2]], "data[0]"],
  [new Map(), "an object of columns"],
])("refuses %j", (data, words) => expectError(() => read(data), "invalid-option", words));

test("refuses too much without reading it", async () => {
  const unread = (length: number) =>
    Object.defineProperty(Array(length), 1, { get: () => expect.unreachable() });
  const wide = Object.fromEntries(Array.from({ length: 31 }, (_, i) => [i, 0]));
  const rows = Object.assign(unread(1e6), { 0: wide });
  await expectError(() => read({ x: unread(1_000_001) }), "limit-exceeded", "1,000,000 rows");
  await expectError(() => read(rows), "limit-exceeded", "30,000,000 cells");
  await expectError(() => read(new Uint8Array(250_000_001)), "limit-exceeded", "bytes");
  await expectError(() => read(`x\n${"1\n".repeat(1_000_001)}`), "limit-exceeded", "rows");
});

describe("for any", () => {
  const options = { seed: 1, numRuns: 400 };
  const label = fc
    .string({ unit: fc.constantFrom(...'abé€,;|"\t\n =') })
    .map((middle) => `q${middle}z`);
  const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer());
  const style = fc.record({
    separator: fc.constantFrom(...",;\t|"),
    mark: fc.constantFrom(...".,"),
    end: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
    title: fc.constantFrom("", "A title\n", "A title\n\nAnd a note\n\n"),
    quoteAll: fc.boolean(),
    encode: fc.constantFrom<(text: string) => unknown>(
      (text) => text,
      (text) => Buffer.from(`\uFEFF${text}`),
      (text) => utf16(`\uFEFF${text}`),
    ),
  });

  test("table and way of saving it, the table comes back", () => {
    const table = fc.array(fc.tuple(label, number), { minLength: 3 });
    const property = fc.property(table, style, (body, { separator, mark, end, ...how }) => {
      const quote = (cell: string) =>
        how.quoteAll || cell.includes(separator) || /["\n]/.test(cell)
          ? `"${cell.replaceAll('"', '""')}"`
          : cell;
      const cells = body.map(([g, y]) => [g, `${y}`.replace(".", mark), `0${mark}5`]);
      const lines = [["g", "y", "half"], ...cells].map((row) => row.map(quote).join(separator));
      expect(read(how.encode(how.title + lines.join(end)))).toEqual({
        g: body.map(([g]) => g),
        y: body.map(([, y]) => y + 0),
        half: body.map(() => 0.5),
      });
    });
    fc.assert(property, options);
  });

  test("text or bytes, the columns are of one length or the error is ours", () => {
    const text = fc.string({ unit: fc.constantFrom(...'xy12.,;"\t\n\n\r #{['), size: "medium" });
    const property = fc.property(fc.oneof(text, fc.uint8Array()), (data) => {
      let columns: unknown[];
      try {
        columns = Object.values(read(data));
      } catch (error) {
        expect(error).toBeInstanceOf(MhmcError);
        return;
      }
      const lengths = new Set(columns.filter(Array.isArray).map(({ length }) => length));
      expect(lengths.size).toBeLessThan(2);
    });
    fc.assert(property, { ...options, numRuns: 3000 });
  });
});
