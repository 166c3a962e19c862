// The distributions. A native test holds this fixture to the core's table, so none is left out.

import fs from "node:fs";

/** For each name, rows that begin with a value and its arguments. */
export const DISTRIBUTIONS: Record<string, [number[]][]> = JSON.parse(
  fs.readFileSync(new URL("../fixtures/distributions.json", import.meta.url), "utf8"),
);
