// Imports within web/ run one way and in no circle. Those of types count too.
import fs from "node:fs";
import path from "node:path/posix";
import { expect, test } from "vitest";
import { fromRoot } from "../../wasm/toolchain/files.mjs";

const BELOW_VIEWS = "draw/|api/live.ts|views/[^/]*$";
/** What a file may import, by the first pattern that matches it. `$1` is the pattern's group. */
const LAYERS: [files: string, imports: string][] = [
  ["engine/", "engine/"],
  ["api/", "api/|engine/"],
  ["draw/", "draw/"],
  ["views/[^/]*$", BELOW_VIEWS],
  ["views/target/", `${BELOW_VIEWS}|views/target/`],
  ["views/fit/", `${BELOW_VIEWS}|views/(target|shared|chain|fit)/`],
  ["views/(.*)/", `${BELOW_VIEWS}|views/(target|shared|$1)/`],
  ["element/", "element/|views/|draw/|api/|engine/"],
  ["experiments/", "experiments/|api/index.ts"],
  ["site/", "site/|experiments/|(api|element)/index.ts"],
];

const files = fs
  .readdirSync(fromRoot("web"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts") && !file.includes("generated"));

function importsOf(file: string): string[] {
  const source = fs.readFileSync(fromRoot(`web/${file}`), "utf8");
  return [...source.matchAll(/(?:from |import ?\(?)"(\.[^"]*)"/g)].map(([, to]) =>
    path.join(path.dirname(file), to.replace(/\.js$/, ".ts")),
  );
}

test("each layer imports only those below it", () => {
  const strays = files.flatMap((file) => {
    const [pattern, imports] = LAYERS.find(([each]) => file.match(`^${each}`)) ?? ["", ".*"];
    const allowed = `^(${imports.replace("$1", file.match(pattern)?.[1] ?? "")})`;
    return importsOf(file).flatMap((to) => (to.match(allowed) ? [] : `${file} imports ${to}`));
  });
  expect(strays).toEqual([]);
});

test("no file imports itself through others", () => {
  const cleared = new Set<string>();
  function visit(file: string, trail: string[]): void {
    expect(trail, `${[...trail, file].join(" > ")}`).not.toContain(file);
    if (cleared.has(file) || !files.includes(file)) return;
    for (const to of importsOf(file)) visit(to, [...trail, file]);
    cleared.add(file);
  }
  for (const file of files) visit(file, []);
  expect(cleared).toContain("views/shared/view.ts");
});
