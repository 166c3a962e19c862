// Times a figure from navigation to its first frame, over a throttled network, as a ratio to a
// released commit. FIRST_FRAME_REFERENCE may name a checkout of that commit that is already built.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import zlib from "node:zlib";
import { chromium } from "@playwright/test";
import { run } from "../../wasm/toolchain/commands.mjs";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { findChromium } from "../../wasm/toolchain/requirements.mjs";

export const REFERENCE_COMMIT = "be04422";
const SCRIPT = "dist/magnetic-hmc.js";
const ROUNDS = 9;
const BYTES_PER_SECOND = 10e6 / 8;

// The clock of `performance.now()` starts at navigation.
const PAGE = `<!doctype html>
  <magnetic-hmc target="banana" compare></magnetic-hmc>
  <script src="magnetic-hmc.js"></script>
  <script>
    window.firstFrame = document.querySelector("magnetic-hmc").ready
      .then(() => new Promise(requestAnimationFrame))
      .then(() => performance.now());
  </script>`;

/** The reference commit's script. Building it takes some minutes, and is done once. */
async function referenceScript() {
  const given = process.env.FIRST_FRAME_REFERENCE;
  if (given) return path.resolve(given, SCRIPT);
  const folder = fromRoot("build", REFERENCE_COMMIT);
  if (!fs.existsSync(path.join(folder, SCRIPT))) {
    console.log(`Building commit ${REFERENCE_COMMIT}, to compare the first frame with`);
    fs.mkdirSync(folder, { recursive: true });
    const archive = path.join(folder, "source.tar");
    await run("git", ["archive", "--output", archive, REFERENCE_COMMIT]);
    await run("tar", ["-xf", archive, "-C", folder]);
    await run("npm", ["run", "--prefix", folder, "build", "engine", "library"], { quiet: true });
  }
  return path.join(folder, SCRIPT);
}

/** Serves the page, and the script gzipped as a static host would. */
async function servePage(scriptFile) {
  const script = zlib.gzipSync(fs.readFileSync(scriptFile));
  const server = http.createServer(({ url }, response) => {
    if (url.endsWith(".js")) {
      response.writeHead(200, { "Content-Type": "text/javascript", "Content-Encoding": "gzip" });
      response.end(script);
    } else response.writeHead(200, { "Content-Type": "text/html" }).end(PAGE);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/** A new context has a new process, which has cached and compiled nothing. */
async function timeFirstFrame(browser, server) {
  const page = await browser.newPage();
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Network.enable");
  await devTools.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: 0,
    downloadThroughput: BYTES_PER_SECOND,
    uploadThroughput: BYTES_PER_SECOND,
  });
  // The browser is still setting the process up, which would be counted against the script.
  await page.waitForTimeout(800);
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const milliseconds = await page.evaluate(() => window.firstFrame);
  await page.close();
  return milliseconds;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Median milliseconds of this build and of the reference, which take turns. */
export async function firstFrameMilliseconds() {
  const servers = await Promise.all([fromRoot(SCRIPT), await referenceScript()].map(servePage));
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const [subject, reference] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      subject.push(await timeFirstFrame(browser, servers[0]));
      reference.push(await timeFirstFrame(browser, servers[1]));
    }
    return { subject: median(subject), reference: median(reference) };
  } finally {
    await browser.close();
    for (const server of servers) server.close();
  }
}
