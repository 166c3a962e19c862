import { expect, test } from "vitest";
import { tallyCatch2 } from "../scripts/suites.mjs";

test.each([
  ["success", true, "All tests passed (120 assertions in 14 test cases)", 14, 0],
  [
    "some failures",
    false,
    "test cases:  14 |  12 passed | 2 failed\nassertions: 9 | 9 failed",
    12,
    2,
  ],
  ["only failures", false, "test cases: 3 | 3 failed\nassertions: 9 | 6 passed | 3 failed", 0, 3],
  ["a leak found at exit", false, "All tests passed (1 assertion in 1 test case)", 1, 1],
  ["a crash", false, "AddressSanitizer: heap-buffer-overflow", 0, 1],
  ["no test", true, "No tests ran", 0, 1],
])("counts a Catch2 run with %s", (_, ok, output, passed, failed) => {
  expect(tallyCatch2(ok, output)).toEqual({ passed, failed });
});
