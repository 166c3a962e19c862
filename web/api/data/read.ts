// Reads the `data` option into the engine's columns.
import type { DatumSpec } from "../../engine/types.js";
import { invalid, isList, isRecord } from "../options/values.js";

function datumOf(name: string, value: unknown): DatumSpec {
  const isMatrix = isList(value) && isList(value[0]);
  const cells: unknown[] = isList(value)
    ? Array.from(value).flatMap((cell) => (isList(cell) ? Array.from(cell) : [cell]))
    : [value];
  const labels = cells.some((cell) => typeof cell === "string")
    ? [...new Set(cells.map(String))]
    : [];
  return {
    name,
    values: Float64Array.from(cells, (cell) =>
      labels.length > 0 ? labels.indexOf(String(cell)) : Number(cell ?? NaN),
    ),
    shape: isMatrix ? 2 : isList(value) ? 0 : 1,
    width: isMatrix ? (value[0] as unknown[]).length : 1,
    labels,
    fault: "",
  };
}

/** Only columns whose names occur in `texts` are read. The engine gets the others' names alone. */
export function readData(value: unknown, ...texts: string[]): DatumSpec[] {
  if (value === undefined) return [];
  if (!isRecord(value)) throw invalid("data", value, "an object of columns");
  return Object.keys(value).map((name) =>
    datumOf(name, texts.some((text) => text.includes(name)) ? value[name] : []),
  );
}
