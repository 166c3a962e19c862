// `npm run build [-- engine library site]`: builds the named parts, or all of them.
import { runScript } from "../../wasm/toolchain/commands.mjs";
import { build } from "./parts.mjs";

await runScript(async (names) => {
  await build(names);
  console.log(`Built ${names.join(", ") || "everything"}`);
});
