// `npm test [-- stages]`: runs the named stages, or all of them, carrying on after a failure.
import { runScript, selectByName } from "../../wasm/toolchain/commands.mjs";
import { setUp } from "../../wasm/toolchain/setup.mjs";
import { runLanes } from "./lanes.mjs";
import { lanes } from "./stages.mjs";

await runScript(async (names) => {
  const chosen = Object.fromEntries(selectByName(Object.assign({}, ...lanes), names));
  await setUp(Object.values(chosen).flatMap(({ requirements }) => requirements));
  const results = await runLanes(
    lanes.map((lane) => Object.keys(lane).filter((name) => name in chosen)),
    new URL("stages.mjs", import.meta.url),
  );

  console.log();
  const total = { passed: 0, failed: 0 };
  for (const { name, passed, failed, seconds } of results) {
    const verdict = failed > 0 ? "FAILED" : "ok";
    console.log(`${name.padEnd(14)}${verdict.padEnd(7)}${seconds.toFixed(1).padStart(6)} s`);
    total.passed += passed;
    total.failed += failed;
  }
  console.log(`\n${total.passed} passed, ${total.failed} failed`);
  if (total.failed > 0) process.exitCode = 1;
});
