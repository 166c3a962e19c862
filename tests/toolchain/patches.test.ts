import { expect, test } from "vitest";
import { glueAsModule } from "../../wasm/toolchain/engine.mjs";
import { applyPatch } from "../../wasm/toolchain/patches.mjs";

const RUN_DESTRUCTOR = "var ptr=destructors.pop();var del=destructors.pop();del(ptr);";

/** A script of Emscripten's shape, whose factory runs destructors with this loop body. */
const script = (body: string) =>
  `var createEngine=destructors=>{while(destructors.length){${body}}};module.exports=createEngine`;

test("the patched glue runs each destructor on its pointer, last first", async () => {
  const glue = await glueAsModule(script(RUN_DESTRUCTOR));
  expect(glue).not.toContain("pop");
  const { createEngine: run } = await import(`data:text/javascript,${encodeURIComponent(glue)}`);
  const calls: string[] = [];
  run([(ptr: number) => calls.push(`a${ptr}`), 1, (ptr: number) => calls.push(`b${ptr}`), 2]);
  expect(calls).toEqual(["b2", "a1"]);
});

test.each([
  [script("var p=destructors.pop(),d=destructors.pop();d(p)"), "no longer applies"],
  [script(`${RUN_DESTRUCTOR}require("fs")`), "bundlers would try to resolve"],
  ["var Module={}", "does not declare createEngine"],
])("%j fails the build", async (text, message) => {
  await expect(glueAsModule(text)).rejects.toThrow(message);
});

test.each([0, 2])("a patch whose text occurs %i times is refused by name", (count) => {
  expect(() => applyPatch("uPlotInEnglish", "nav.language;".repeat(count))).toThrow(
    `uPlotInEnglish no longer applies: "nav.language" occurs ${count} times`,
  );
});
