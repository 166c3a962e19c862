// The library in a page: the same bits as in Node, with workers, without, and where they are refused.
import { fileURLToPath } from "node:url";
import type { Page } from "@playwright/test";
import { build } from "esbuild";
import { api } from "./replay.ts";
import { expect, openPage, test } from "./support.ts";

const SCRIPT = "/library.js";
const NO_WORKERS = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const fixed = { target: "banana", field: 0.5, stepSize: 0.3, steps: 10 } as const;
const tuned = { target: { formula: "2 log(x) - x - (y - sin(x))^2", lower: [0, -Infinity] } };
const size = { chains: 9, draws: 40, seed: 1 };

/** Opens an empty page that can import the library as a module. */
async function open(page: Page, headers: Record<string, string> = {}): Promise<void> {
  const entryPoints = [fileURLToPath(new URL("../../web/api/index.ts", import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false });
  const script = { contentType: "text/javascript", body: outputFiles[0].text };
  await page.route(`**${SCRIPT}`, (route) => route.fulfill(script));
  await openPage(page, "", { head: "", headers });
}

/** The CSV holds every bit of every draw and statistic. */
function sampleIn(page: Page, options: object): Promise<{ csv: string; workers: number }> {
  return page.evaluate(
    async ({ script, options }) => {
      const fit = await (await import(script)).sample(options);
      return { csv: fit.toCsv(), workers: fit.settings.workers };
    },
    { script: SCRIPT, options },
  );
}

/** Runs without end, until the page has drawn five frames during the run and then aborts it. */
function abortAfterFrames(page: Page): Promise<string> {
  return page.evaluate(
    async ({ script, options }) => {
      const { sample } = await import(script);
      const stop = new AbortController();
      const { promise: begun, resolve: onProgress } = Promise.withResolvers();
      const running = sample({ ...options, signal: stop.signal, onProgress });
      await Promise.race([begun, running]);
      for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      stop.abort("alive");
      return running.catch((reason: unknown) => reason);
    },
    { script: SCRIPT, options: { ...fixed, ...size, draws: 1e9, keepDraws: false, workers: 2 } },
  );
}

test("0, 1 and 2 workers give the bits that Node gives, and can be aborted", async ({ page }) => {
  await open(page);
  for (const settings of [fixed, tuned]) {
    const options = { ...settings, ...size };
    const csv = (await api.sample({ ...options, workers: 0 })).toCsv();
    for (const workers of [0, 1, 2]) {
      expect(await sampleIn(page, { ...options, workers })).toEqual({ csv, workers });
    }
  }
  expect(await abortAfterFrames(page)).toBe("alive");
});

test("where a policy refuses workers, the run ends and the page stays alive", async ({
  page,
  consoleErrors,
}) => {
  await open(page, { "content-security-policy": NO_WORKERS });
  const csv = (await api.sample({ ...fixed, ...size, workers: 0 })).toCsv();
  expect(await sampleIn(page, { ...fixed, ...size, workers: 2 })).toEqual({ csv, workers: 0 });
  expect(await abortAfterFrames(page)).toBe("alive");
  expect(consoleErrors.splice(0).filter((text) => !text.includes("worker"))).toEqual([]);
});
