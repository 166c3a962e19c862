// A figure as HTML for another page, or as a page of its own. Nothing here needs a DOM.

import type { Values } from "../link/codec.js";

/** Some servers refuse a longer address. */
const LONGEST_QUERY = 2000;
const TITLE = "Magnetic Hamiltonian Monte Carlo";

/** On one line, since Markdown ends a block of HTML at a blank one. JSON keeps its quotes. */
function quoted(text: string): string {
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  const marks = new RegExp(`[&<>\r\n${quote}]`, "g");
  return quote + text.replace(marks, (mark) => `&#${mark.charCodeAt(0)};`) + quote;
}

/** No line begins with ">", which Markdown would take for a quotation. */
function element(attributes: Values): string {
  const lines = Object.entries(attributes).map(
    ([name, value]) => `\n  ${name}${value && `=${quoted(value)}`}`,
  );
  return `<magnetic-hmc${lines.join("")}></magnetic-hmc>`;
}

/** Within a div, Markdown leaves the `*` and `_` of a formula alone. */
export const embedSnippet = (attributes: Values, script: string): string =>
  `<script src=${quoted(script)}></script>\n<div>${element(attributes)}</div>`;

/** What follows a # is sent to no server, so data go there. */
export function iframeSnippet(attributes: Values, page: string): string {
  const query = String(new URLSearchParams(attributes));
  const mark = "data" in attributes || query.length > LONGEST_QUERY ? "#" : "?";
  const source = quoted(page + mark + query).replaceAll("&#38;", "&amp;");
  return `<iframe src=${source}
  title="${TITLE}" width="100%" height="520" style="border: 0" loading="lazy"></iframe>`;
}

export function standalonePage(attributes: Values, script: string): string {
  // These could end the script element, or keep it from ending. They occur only within literals.
  const inline = script.replace(/<(?=\/script|!--)/gi, "\\x3c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${TITLE}</title>
<style>
  body { max-width: 180vh; margin: 0 auto; padding: 3vmin; background: #fdfcfa; }
  @media (prefers-color-scheme: dark) { body { background: #0c0f17; } }
  @media (min-width: 700px) and (min-height: 500px) { magnetic-hmc { height: calc(100vh - 6vmin); } }
</style>
</head>
<body>
<main>
<noscript>This figure needs JavaScript and WebAssembly.</noscript>
${element({ ...attributes, zoomable: "" })}
</main>
<script>${inline}</script>
</body>
</html>
`;
}
