// `npm start`: sets up, builds and serves the site.

import { runScript, ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { build } from "./parts.mjs";
import { serve } from "./server.mjs";
import { buildSite, siteFolder } from "./site.mjs";

await runScript(async () => {
  const port = Number(process.env.PORT || 8000);
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new ToolchainError(`PORT must be from 0 to 65535, not "${process.env.PORT}".`);
  }
  await build(["engine", "site"]);
  const { url } = await serve(siteFolder, { port, beforePage: buildSite });
  console.log(`\nMagnetic HMC is running at ${url}\nReload to see edits to web/. Ctrl+C stops it.`);
});
