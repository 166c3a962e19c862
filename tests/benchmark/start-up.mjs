// Milliseconds from cold: in Node to a first result, and in Chromium to a figure's first frame.
// node tests/benchmark/start-up.mjs [DIST]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { findChromium } from "../../wasm/toolchain/requirements.mjs";

const dist = process.argv[2] ?? fromRoot("dist");
const ROUNDS = 9;

function inNode() {
  const program = `const began = performance.now();
    const { sample } = await import(${JSON.stringify(pathToFileURL(`${dist}/index.js`))});
    await sample({ target: { formula: "-x^2/2 - y^2/2" }, seed: 1 });
    console.log(performance.now() - began);`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", program]));
}

/** A new context has a new process, which has compiled nothing yet. */
async function inPage(browser) {
  const page = await browser.newPage();
  await page.setContent('<magnetic-hmc target="banana" compare></magnetic-hmc>');
  const script = fs.readFileSync(`${dist}/magnetic-hmc.js`, "utf8");
  // The browser is still setting the process up, which would be counted against the script.
  await page.waitForTimeout(800);
  await page.addScriptTag({
    content: `window.began = performance.now(); ${script};
      window.took = document.querySelector("magnetic-hmc").ready
        .then(() => new Promise(requestAnimationFrame))
        .then(() => performance.now() - began);`,
  });
  const took = await page.evaluate(() => window.took);
  await page.close();
  return took;
}

async function report(name, measure) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await measure());
  console.log(`${name}: ${times.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(0)} ms`);
}

await report("\nNode, from the import to the result of a default call", inNode);
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  await report("Chromium, from the script's first statement to the first frame", () =>
    inPage(browser),
  );
} finally {
  await browser.close();
}
