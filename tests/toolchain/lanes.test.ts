import { afterEach, expect, test, vi } from "vitest";
import { runLanes } from "../scripts/lanes.mjs";

const TABLE = new URL(
  `data:text/javascript,${encodeURIComponent(`export const lanes = [{
    passes: { run: async () => (console.log("all is well"), { passed: 3, failed: 0 }) },
    fails: { run: async () => ({ passed: 1, failed: 2 }) },
    throws: { run: async () => Promise.reject("no compiler") },
    exits: { run: async () => process.exit(0) },
  }];`)}`,
);

afterEach(() => vi.restoreAllMocks());

test("a stage behind the first lane is counted however it ends, and its output is kept", async () => {
  const printed: string[] = [];
  vi.spyOn(console, "log").mockImplementation((text) => printed.push(`${text}\n`));
  vi.spyOn(process.stdout, "write").mockImplementation((text) => printed.push(`${text}`) > 0);
  const results = await runLanes([[], ["fails"], ["throws", "exits", "passes"]], TABLE);
  expect(results).toMatchObject([
    { name: "fails", passed: 1, failed: 2 },
    { name: "throws", passed: 0, failed: 1 },
    { name: "exits", passed: 0, failed: 1 },
    { name: "passes", passed: 3, failed: 0 },
  ]);
  expect(printed.join("")).toContain("== throws ==\nno compiler\n");
  expect(printed.join("")).toContain("== passes ==\nall is well\n");
});
