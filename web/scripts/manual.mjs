// Turns pages of docs/ into the chapters of the site's manual.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { escapeHtml } from "./page-parts.mjs";

/** The pages for contributors are left out: whoever needs them has the source. */
const PARTS = {
  "Start here": ["guide"],
  Figures: ["element", "embedding", "playground", "links"],
  Sampling: [
    "api",
    "formulas",
    "models",
    "diagnostics",
    "samplers",
    "race",
    "own-sampler",
    "limits",
  ],
  Background: ["reproduction", "beyond", "performance"],
};
const CHAPTERS = Object.values(PARTS).flat();
/** Its markup is about the page round a figure, so showing the figure would add nothing. */
const WITHOUT_FIGURES = "embedding";
const FIGURE = /<magnetic-hmc[\s>].*?<\/magnetic-hmc>/gs;
/** These have several panels, and need the page's whole width. */
const WIDE_FIGURE = /\scompare\b|view="fit"/;
/** An example with a script of its own goes into the page whole, so what runs is what is printed. */
const OWN_SCRIPT = "<script>";

/** @param {string} prose */
const curlQuotes = (prose) => prose.replaceAll("'", "’").replace(/"([^"]*)"/g, "“$1”");

/** @type {(kind: string, listing: string, live: string) => string} */
const example = (kind, listing, live) =>
  `<div class="${kind}">${listing}<div class="live">${live}</div></div>\n`;

/** Loading all of highlight.js's languages would take longer than the rest of the build. */
function loadHighlighter() {
  /** @param {string} name Out of tsc's sight: the package's types would bring in the DOM's. */
  const load = (name) => createRequire(import.meta.url)(`highlight.js/lib/${name}`);
  const highlighter = load("core");
  for (const name of ["bash", "css", "javascript", "python", "xml", "yaml"]) {
    highlighter.registerLanguage(name, load(`languages/${name}`));
  }
  return highlighter;
}

/**
 * A page that is no chapter is linked in the source or, if that has no address, only named.
 * @param {string} chapter
 * @param {string} href As in the Markdown.
 * @param {string} html
 * @param {string} [source]
 */
function link(chapter, href, html, source) {
  /** @param {string} address */
  const to = (address) => `<a href="${escapeHtml(address)}">${html}</a>`;
  if (/^\w+:/.test(href)) return to(href);
  const [name, anchor] = href.split("#");
  const file = path.posix.join("docs", name || `${chapter}.md`);
  const target = CHAPTERS.find((each) => file === `docs/${each}.md`);
  if (target) return to(anchor ? `#${target}-${anchor}` : `#${target}`);
  if (source) return to(`${source}blob/HEAD/${file}${anchor ? `#${anchor}` : ""}`);
  return `${html} <span class="elsewhere">(${escapeHtml(file)} in the source)</span>`;
}

/**
 * @param {string} chapter
 * @param {string} [source]
 */
async function renderChapter(chapter, source) {
  const [{ Marked, Renderer }, { default: Slugger }] = await Promise.all([
    import("marked"),
    import("github-slugger"),
  ]);
  const highlighter = loadHighlighter();
  const slugger = new Slugger();
  /** @type {string[]} */
  const entries = [];
  let csv = "";
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === "text") token.text = curlQuotes(token.text);
    },
    renderer: {
      heading({ tokens, depth, text }) {
        const slug = slugger.slug(text);
        const id = depth === 1 ? chapter : `${chapter}-${slug}`;
        const self = `<a href="#${id}">${this.parser.parseInline(tokens)}</a>`;
        if (depth <= 2) entries.push(self);
        return `<h${depth + 1} id="${id}">${self}</h${depth + 1}>\n`;
      },
      link({ href, tokens }) {
        return link(chapter, href, this.parser.parseInline(tokens), source);
      },
      code({ text, lang: language = "" }) {
        const code = highlighter.getLanguage(language)
          ? highlighter.highlight(text, { language }).value
          : escapeHtml(text);
        const listing = `<div class="listing"><pre tabindex="0"><code>${code}</code></pre></div>`;
        if (language === "csv") csv = text;
        const figures = language === "html" && chapter !== WITHOUT_FIGURES && text.match(FIGURE);
        if (!figures) return `${listing}\n`;
        if (text.includes(OWN_SCRIPT)) return example("example wide scripted", listing, text);
        const kind = WIDE_FIGURE.test(text) ? "example wide" : "example";
        // The file that a figure names is printed above it, and a page on a disk could not fetch it.
        const live = figures.join("").replace(/src="\w+\.csv"/g, () => `data="${escapeHtml(csv)}"`);
        return example(kind, listing, live);
      },
      table(token) {
        // On a phone each row is a list, whose items carry their columns' names.
        const names = token.header.map(({ text }) => escapeHtml(text.replace(/[`*\\]/g, "")));
        let cell = 0;
        return Renderer.prototype.table
          .call(this, token)

          .replace(/<td/g, () => `<td data-label="${names[cell++ % names.length]}"`);
      },
    },
  });
  const html = await marked.parse(fs.readFileSync(fromRoot("docs", `${chapter}.md`), "utf8"));
  const [title, ...sections] = entries;
  return {
    entry: `<li>${title}<ol>${sections.map((entry) => `<li>${entry}</li>`).join("")}</ol></li>`,
    section: `<section aria-labelledby="${chapter}">\n${html}</section>`,
  };
}

/** @param {string} [source] The repository's address. */
export async function renderManual(source) {
  const parts = await Promise.all(
    Object.entries(PARTS).map(async ([title, names]) => {
      const chapters = await Promise.all(names.map((name) => renderChapter(name, source)));
      const entries = chapters.map(({ entry }) => entry).join("\n");
      return { list: `<p>${title}</p><ol aria-label="${title}">${entries}</ol>`, chapters };
    }),
  );
  return {
    contents: parts.map(({ list }) => list).join("\n"),
    chapters: parts.flatMap(({ chapters }) => chapters.map(({ section }) => section)).join("\n"),
  };
}
