// The README and the pages of docs/, for the tests that hold them to the product.
import fs from "node:fs";
import { fromRoot } from "../wasm/toolchain/files.mjs";

export const PAGES = [
  "README.md",
  ...fs
    .readdirSync(fromRoot("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const readPage = (page: string): string => fs.readFileSync(fromRoot(page), "utf8");

/** A block closes with the fence that opened it, so a block that is quoted in another is left out. */
export const FENCED_BLOCK = /^(`{3,})(\w*)\n(.*?)^\1$/gms;

export interface Block {
  /** The page and the line. */
  place: string;
  /** The heading of its section. */
  heading: string;
  code: string;
}

/** The code blocks in one language. */
export function blocksIn(language: string): Block[] {
  return PAGES.flatMap((page) => {
    const text = readPage(page);
    return [...text.matchAll(FENCED_BLOCK)]
      .filter((match) => match[2] === language)
      .map((match) => {
        const above = text.slice(0, match.index);
        return {
          place: `${page}:${above.split("\n").length}`,
          heading: above.match(/(?<=^#+ ).*/gm)?.at(-1) ?? "",
          code: match[3],
        };
      });
  });
}
