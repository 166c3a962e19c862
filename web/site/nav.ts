// The header's links, which every page shares.

import { h } from "./dom.js";

const PAGES = [
  { file: "index.html", label: "Playground" },
  { file: "article.html", label: "Article" },
  { file: "manual.html", label: "Manual" },
];

/** The open page is named but not linked, since following its link would drop its state. */
export function mountNav(nav: HTMLElement, openFile: string, ...extras: HTMLElement[]): void {
  const links = PAGES.map(({ file, label }) =>
    h("a", file === openFile ? { "aria-current": "page" } : { href: file }, label),
  );
  nav.replaceChildren(...links, ...extras);
}
