// `npm run build [-- engine library site]`: builds the named parts, or all of them.
import { runScript, selectByName } from "./commands.mjs";
import { buildEngine } from "./engine.mjs";
import { buildLibrary } from "./library.mjs";
import { needs } from "./requirements.mjs";
import { setUp } from "./setup.mjs";
import { buildSite } from "./site.mjs";

const parts = {
  engine: { requirements: needs.engine, build: buildEngine },
  library: { requirements: [], build: buildLibrary },
  site: { requirements: [], build: buildSite },
};

await runScript(async (names) => {
  const chosen = selectByName(parts, names);
  await setUp(chosen.flatMap(([, { requirements }]) => requirements));
  for (const [name, { build }] of chosen) {
    await build();
    console.log(`Built the ${name}`);
  }
});
