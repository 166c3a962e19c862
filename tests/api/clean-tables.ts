// Ordinary tables, saved in every dialect that docs/models.md lists, with the columns that they hold.
import fc from "fast-check";

const LABELS = ["North", "South", "East", "Zürich", "New York", "a;b", "Smith, J", 'the "A" team'];
const NAMES = ["x", "y", "dose", "Height (cm)", "group", "année", "n_2", "site", "weight, kg"];

type Cell = string | number;

const cellsOf = (length: number) =>
  fc.oneof(
    ...[
      fc.constantFrom(...LABELS),
      fc.integer({ min: -50, max: 2030 }),
      fc.integer({ min: -9999, max: 9_999_999 }).map((x) => x / 100),
      fc.integer({ min: 1, max: 99 }).map((x) => x / 10),
    ].map((cell) => fc.array<Cell>(cell, { minLength: length, maxLength: length })),
  );

const tables = fc
  .tuple(
    fc.shuffledSubarray(NAMES, { minLength: 2, maxLength: 5 }),
    fc.integer({ min: 2, max: 12 }),
  )
  .chain(([names, length]) =>
    fc.tuple(...names.map((name) => fc.tuple(fc.constant(name), cellsOf(length)))),
  );

const utf16 = (text: string) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  text: (text: string) => text,
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a BOM": (text: string) => Buffer.from(`\uFEFF${text}`),
  "UTF-16": utf16,
  "UTF-16, big-endian": (text: string) => utf16(`\uFEFF${text}`).swap16(),
  "Windows-1252": (text: string) => Buffer.from(text, "latin1"),
};

const dialects = fc.record({
  separator: fc.constantFrom(...",;\t| "),
  marks: fc.constantFrom([".", ""], [",", ""], [".", ","], [",", "."], [",", " "], [".", "'"]),
  end: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
  above: fc.constantFrom([], [], ["Results"], ["Our towns, by size", ""], ["# made by hand", "#"]),
  quotes: fc.constantFrom("few", "texts", "all"),
  hasRowNames: fc.boolean(),
  encoding: fc.constantFrom(...(Object.keys(ENCODINGS) as (keyof typeof ENCODINGS)[])),
});

export const cleanTables = fc.tuple(tables, dialects).map(([table, dialect]) => {
  const { separator, marks, end, above, quotes, hasRowNames, encoding } = dialect;
  const spell = (x: number): string => {
    // Grouped digits keep their decimals, or 1,234 could be either number.
    const [whole = "", decimals] = (marks[1] ? x.toFixed(2) : `${x}`).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, marks[1]) + (decimals ? marks[0] + decimals : "");
  };
  const write = (cell: Cell): string => {
    const text = typeof cell === "string" ? cell : spell(cell);
    const isQuoted =
      quotes === "all" ||
      (typeof cell === "string" && (quotes === "texts" || hasRowNames || separator === " ")) ||
      text.includes(separator) ||
      text.includes('"');
    return isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const rows = (table[0]?.[1] ?? []).map((_, row) => [
    ...(hasRowNames ? [`${row + 1}`] : []),
    ...table.map(([, cells]) => cells[row] as Cell),
  ]);
  const lines = [table.map(([name]) => name), ...rows].map((row) => row.map(write).join(separator));
  const text = [...above, ...lines, ""].join(end);
  return { text, dialect, file: ENCODINGS[encoding](text), columns: Object.fromEntries(table) };
});
