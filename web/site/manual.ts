// The manual: the build writes its text from docs/, and this adds copying and the reader's place.

import { copyText } from "./clipboard.js";
import { byId, h } from "./dom.js";
import { addressOf } from "./hosting.js";
import { mountNav } from "./nav.js";
import { createThemeSwitch } from "./theme.js";

const STATUS_MILLISECONDS = 4000;
/** A heading above this line, in pixels from the window's top, has been reached. */
const READING_LINE = 120;

function addCopyButton(code: Element): void {
  const status = h("span", { role: "status" });
  let timer = 0;
  async function onclick(): Promise<void> {
    const select = () => getSelection()?.selectAllChildren(code);
    status.textContent = await copyText(code.textContent ?? "", select);
    clearTimeout(timer);
    timer = setTimeout(() => status.replaceChildren(), STATUS_MILLISECONDS);
  }
  const button = h("button", { type: "button", onclick }, "Copy");
  code.closest(".listing")?.append(h("div", { class: "copy" }, status, button));
}

/** So that an example works wherever it is pasted. */
function pointAtThisSite(text: Element): void {
  const [, file, rest] = /^"(magnetic-hmc\.js|embed\.html)(.*)/.exec(text.textContent ?? "") ?? [];
  if (file) text.textContent = `"${addressOf(file, location)}${rest}`;
}

function followReader(contents: HTMLDetailsElement): void {
  const links = [...contents.querySelectorAll("a")];
  const headings = links.map((link) => byId(decodeURIComponent(link.hash.slice(1))));
  const mark = () => {
    const reached = headings.findLastIndex((it) => it.getBoundingClientRect().top < READING_LINE);
    const link = links[Math.max(reached, 0)];
    if (link.hasAttribute("aria-current")) return;
    contents.querySelector("[aria-current]")?.removeAttribute("aria-current");
    link.setAttribute("aria-current", "location");
    byId("place").textContent = link.closest("div > ol > li")?.firstChild?.textContent ?? "";
  };
  addEventListener("scroll", mark, { passive: true });
  mark();

  const isBeside = matchMedia("(min-width: 900px)");
  const fold = () => contents.toggleAttribute("open", isBeside.matches);
  isBeside.addEventListener("change", fold);
  for (const link of links) link.addEventListener("click", fold);
  fold();
}

mountNav(byId("nav"), "manual.html", createThemeSwitch());
// Embedding is about where to put a copy of the script, so its examples keep the bare name.
document
  .querySelectorAll('section:not([aria-labelledby="embedding"]) .hljs-tag .hljs-string')
  .forEach(pointAtThisSite);
document.querySelectorAll(".listing code").forEach(addCopyButton);
followReader(byId("contents"));
