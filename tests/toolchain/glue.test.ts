import { expect, test } from "vitest";
import { glueAsFunction } from "../../wasm/toolchain/engine.mjs";

/** A script of Emscripten's shape, whose factory runs destructors with this loop body. */
const script = (body: string) =>
  `var createEngine=destructors=>{while(destructors.length){${body}}};module.exports=createEngine`;

test.each([
  ["is patched", "var ptr=destructors.pop();var del=destructors.pop();del(ptr)"],
  ["is not minified", "var ptr = destructors.pop();\n  var del = destructors.pop();\n  del(ptr)"],
  ["needs no patch", "var pair=destructors.splice(-2);pair[0](pair[1])"],
])("glue that %s runs each destructor on its pointer, last first", async (_, body) => {
  const glue = await glueAsFunction(script(body));
  expect(glue).not.toContain("pop");
  const { default: run } = await import(
    `data:text/javascript,${encodeURIComponent(`export default (${glue})()`)}`
  );
  const calls: string[] = [];
  run([(ptr: number) => calls.push(`a${ptr}`), 1, (ptr: number) => calls.push(`b${ptr}`), 2]);
  expect(calls).toEqual(["b2", "a1"]);
});

test.each([
  [script("var p=destructors.pop(),d=destructors.pop();d(p)"), "no longer applies"],
  [script("const ptr = list.pop();\nconst del = list.pop();\ndel(ptr)"), "no longer applies"],
  [script('require("fs")'), "bundlers would try to resolve"],
  ["var Module={}", "does not declare createEngine"],
])("%j fails the build", async (text, message) => {
  await expect(glueAsFunction(text)).rejects.toThrow(message);
});
