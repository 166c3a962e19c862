// `npm test [-- stages]`: runs the named stages, or all of them, carrying on after a failure.
import { printError, runScript, selectByName } from "../../wasm/toolchain/commands.mjs";
import { setUp } from "../../wasm/toolchain/setup.mjs";
import { stages } from "./stages.mjs";

await runScript(async (names) => {
  const chosen = selectByName(stages, names);
  await setUp(chosen.flatMap(([, { requirements }]) => requirements));

  const total = { passed: 0, failed: 0 };
  const summary = [];
  for (const [name, stage] of chosen) {
    console.log(`\n== ${name} ==`);
    const began = performance.now();
    const { passed, failed } = await stage.run().catch((error) => {
      printError(error);
      return { passed: 0, failed: 1 };
    });
    const seconds = ((performance.now() - began) / 1000).toFixed(1);
    const verdict = failed > 0 ? "FAILED" : "ok";
    summary.push(`${name.padEnd(14)}${verdict.padEnd(7)}${seconds.padStart(6)} s`);
    total.passed += passed;
    total.failed += failed;
  }
  console.log(`\n${summary.join("\n")}\n\n${total.passed} passed, ${total.failed} failed`);
  if (total.failed > 0) process.exitCode = 1;
});
