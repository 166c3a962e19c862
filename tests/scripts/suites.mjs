// Runs each test framework and reads back how many of its tests passed and failed.
import fs from "node:fs";
import path from "node:path";
import { attempt, npmProgram } from "../../wasm/toolchain/commands.mjs";
import { fromRoot, readJson } from "../../wasm/toolchain/files.mjs";

/** @typedef {{ passed: number, failed: number }} Tally */

/**
 * A run that crashes, or finds no test, counts as a failure even if no test reported one.
 * @param {boolean} ok
 * @param {number} [passed]
 * @param {number} [failed]
 * @returns {Tally}
 */
function tally(ok, passed = 0, failed = 0) {
  return { passed, failed: ok && passed > 0 ? failed : Math.max(failed, 1) };
}

/**
 * @param {boolean} ok
 * @param {string} output Catch2's console report, of version 2 or 3.
 */
export function tallyCatch2(ok, output) {
  /** @param {RegExp} pattern */
  const count = (pattern) => Number(pattern.exec(output)?.[1] ?? 0);
  const passed =
    count(/^All tests passed \(.* in (\d+) test case/m) || count(/^test cases:.* (\d+) passed/m);
  return tally(ok, passed, count(/^test cases:.* (\d+) failed/m));
}

/**
 * @param {string} buildFolder
 * @param {string[]} filters
 */
export async function runCatch2(buildFolder, ...filters) {
  const program = path.join(buildFolder, "tests/core/mhmc_tests");
  // UBSan would otherwise print its finding and let the tests pass.
  const env = { UBSAN_OPTIONS: "halt_on_error=1:print_stacktrace=1" };
  const { ok, output } = await attempt(program, filters, { env });
  return tallyCatch2(ok, output);
}

/**
 * Runs a program that writes a JSON report to the given file.
 * @param {(reportFile: string) => Promise<{ ok: boolean }>} launch
 */
async function runWithReport(launch) {
  const file = fromRoot("build", `report-${process.pid}.json`);
  const { ok } = await launch(file);
  const report = fs.existsSync(file) ? readJson(file) : undefined;
  fs.rmSync(file, { force: true });
  return { ok, report };
}

/** @param {string} folder */
export async function runVitest(folder) {
  const args = ["run", folder, "-c", "tests/vitest.config.ts", "--reporter=default"];
  const { ok, report } = await runWithReport((file) =>
    attempt(npmProgram("vitest"), [...args, "--reporter=json", `--outputFile.json=${file}`]),
  );
  return tally(ok, report?.numPassedTests, report?.numFailedTests);
}

export async function runPlaywright() {
  const args = ["test", "-c", "tests/playwright.config.ts", "--reporter=list,json"];
  const { ok, report } = await runWithReport((file) =>
    attempt(npmProgram("playwright"), args, { env: { PLAYWRIGHT_JSON_OUTPUT_FILE: file } }),
  );
  return tally(ok, report?.stats.expected, report?.stats.unexpected);
}
