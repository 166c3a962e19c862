// The links between the pages of the manual, and the files that they name.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { FENCED_BLOCK, PAGES, readPage } from "../markdown.ts";

const proseOf = (page: string) => readPage(page).replace(FENCED_BLOCK, "");

/** As GitHub names them. */
function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(page: string, link: string): boolean {
  const [name, anchor] = link.split("#");
  const file = name ? path.join(path.dirname(page), name) : page;
  return fs.existsSync(fromRoot(file)) && (!anchor || anchorsOf(file).includes(anchor));
}

test.each(PAGES)("the links and source paths of %s lead somewhere", (page) => {
  const find = (pattern: RegExp) => [...proseOf(page).matchAll(pattern)].map((match) => match[1]);
  const links = find(/\]\((?!https?:)([^\s)]+)\)/g);
  const sources = find(/`((?:core|wasm|web|tests)\/[\w./-]+\.\w+)`/g);
  expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  expect(sources.filter((file) => !fs.existsSync(fromRoot(file)))).toEqual([]);
});

test("the README links to every page", () => {
  const readme = readPage("README.md");
  expect(PAGES.filter((page) => !readme.includes(`(${page})`))).toEqual(["README.md"]);
});
