// What the build writes into the site's pages, and which declarations it ships.
import { expect, test } from "vitest";
import { publicDeclarations } from "../../web/scripts/declarations.mjs";
import { renderManual } from "../../web/scripts/manual.mjs";
import { fillPage, readAddresses, sharedParts } from "../../web/scripts/page-parts.mjs";

const PAGE = '<meta name="description" content="About it."><title>A page</title>';
const SOURCE = "https://example.org/someone/repository";

test("addresses come from the environment, and none is made up", async () => {
  const bare = sharedParts("index.html", PAGE, readAddresses({ SITE_URL: "" }));
  expect(bare.head).toContain('<meta property="og:description" content="About it.">');
  expect(bare.head + bare.links).not.toMatch(/og:url|og:image|Source/);
  expect((await renderManual()).chapters).toContain("(docs/development.md in the source)");

  const addresses = readAddresses({ SITE_URL: "https://a.test/b", SOURCE_URL: `${SOURCE}.git` });
  const { head, links } = sharedParts("article.html", PAGE, addresses);
  expect(head).toContain('"og:url" content="https://a.test/b/article.html"');
  expect(head).toContain('"og:image" content="https://a.test/b/preview.png"');
  expect(links).toContain(`<a href="${SOURCE}/">Source</a>`);
  const { chapters } = await renderManual(addresses.source);
  expect(chapters).toContain(`href="${SOURCE}/blob/HEAD/docs/development.md#set-up"`);
});

test.each(["example.org", "git@example.org:a/b", "javascript:1", "https://me:secret@example.org"])(
  "%s is refused as an address",
  (SOURCE_URL) => expect(() => readAddresses({ SOURCE_URL })).toThrow(/^SOURCE_URL must be/),
);

test("a page's parts go in as they are, and an unknown one is an error", () => {
  expect(fillPage("a.html", "<!-- {a} --><!-- b -->", { a: "$& <!-- {a} -->" })).toBe(
    "$& <!-- {a} --><!-- b -->",
  );
  expect(() => fillPage("a.html", "<!-- {haed} -->", {})).toThrow(/a.html.*haed/);
});

test("only declarations that an entry point leads to are kept", async () => {
  const run =
    "/** Uses no Handle. */\nexport declare function run(Handle: Kept): {\n    a: 1;\n};\n";
  const files: Record<string, string> = {
    "index.d.ts": 'export { run } from "./a/run.js";\n',
    "a/run.d.ts":
      'import type { Handle } from "../engine.js";\n' +
      'import { type Options as Kept, read } from "../options.js";\n' +
      `${run}export declare function inner(handle: Handle): void;\n`,
    "options.d.ts": "export type Options = 1;\nexport declare function read(): Options;\n",
  };
  expect(
    Object.fromEntries(await publicDeclarations(["index.d.ts"], (file) => files[file])),
  ).toEqual({
    "index.d.ts": `${files["index.d.ts"]}export {};\n`,
    "a/run.d.ts": `import { type Options as Kept } from "../options.js";\n${run}export {};\n`,
    "options.d.ts": "export type Options = 1;\nexport {};\n",
  });
});
