// The link, the embed snippets and the call for what is on screen, and the downloads.

import { copyText } from "../../clipboard.js";
import { h } from "../../dom.js";
import { messageOf } from "../../format.js";
import { addressOf, type Hosting, hostingOf } from "../../hosting.js";
import { downloadsOf } from "../downloads/buttons.js";
import { DrawLog } from "../downloads/draw-log.js";
import { faultOf } from "../figure-state.js";
import { encodeLink } from "../link/codec.js";
import { settingsOnShow } from "../link/figure.js";
import { hasLargeData, leastLength } from "../models/figure-data.js";
import type { Playground } from "../store.js";
import { figureToEmbed, SCRIPT } from "./hand-out.js";
import { embedSnippet, iframeSnippet } from "./markup.js";
import { callSnippet } from "./snippets.js";

const REFRESH_MILLISECONDS = 200;
/** The call makes the draws that the CSV would hold, but never fewer than `sample` does. */
const FEWEST_DRAWS = 1000;
const UNLINKED =
  "The data are too large for the link, which holds only the model. Send the file too.";

/** More would stall the box, and most editors. */
const LONGEST_SNIPPET = 200_000;

const HINTS: Record<Hosting, { snippet: string; iframe: string }> = {
  web: {
    snippet: "Paste it into any page.",
    iframe: "For a host that strips scripts.",
  },
  local: {
    snippet: "Works on this computer. To publish it, host the script (below).",
    iframe: "Works on this computer. Others need a published site.",
  },
  disk: {
    snippet: "For a page that has the script (below) beside it.",
    iframe: "For a page beside this site’s embed.html.",
  },
};

function requireShort(length: number): void {
  if (length <= LONGEST_SNIPPET) return;
  throw new Error("The data are too large to paste. Download the HTML file instead.");
}

function pasteable(snippet: string): string {
  requireShort(snippet.length);
  return snippet;
}

interface Copyable {
  title: string;
  label: string;
  hint: string;
  /** Rejects if there is nothing to copy. */
  text(): Promise<string>;
}

function copyBox({ title, label, hint, text }: Copyable) {
  const area = h("textarea", { readonly: true, "aria-label": title, spellcheck: "false" });
  const status = h("span", { class: "note", role: "status" });
  const button = h("button", { type: "button", onclick: copy }, label);

  async function refresh(): Promise<void> {
    const fresh = await text().catch((error) => {
      area.placeholder = messageOf(error);
      return "";
    });
    // Setting the same text again would drop the reader's selection.
    if (fresh === area.value) return;
    area.value = fresh;
    status.textContent = "";
  }

  async function copy(): Promise<void> {
    await refresh();
    const select = () => {
      area.focus();
      area.select();
    };
    status.textContent = area.value
      ? await copyText(area.value, select)
      : "There is nothing to copy.";
    status.scrollIntoView({ block: "nearest" });
  }

  const element = h(
    "div",
    { class: "share-box" },
    h("h3", {}, title),
    h("p", { class: "note" }, hint),
    button,
    area,
    status,
  );
  return { element, refresh };
}

export function mountShare(container: HTMLElement, page: Playground): void {
  const { figure } = page;
  const log = new DrawLog();
  figure.addEventListener("draw", ({ detail }) => log.add(detail.panels));
  figure.addEventListener("restart", () => log.clear());

  // Large data are refused before they are written out.
  const toEmbed = () => {
    requireShort(leastLength(figure));
    return figureToEmbed(page);
  };
  const hints = HINTS[hostingOf(location)];
  const boxes = [
    copyBox({
      title: "Link",
      label: "Copy link",
      hint: "Replays this scene, with the same random numbers.",
      async text() {
        // A link to a faulty formula is worth having too.
        await faultOf(settingsOnShow(figure));
        return location.href.split("#")[0] + encodeLink(page.toShare());
      },
    }),
    copyBox({
      title: "Embed snippet",
      label: "Copy snippet",
      hint: hints.snippet,
      text: async () => pasteable(embedSnippet(await toEmbed(), addressOf(SCRIPT, location))),
    }),
    copyBox({
      title: "Iframe",
      label: "Copy iframe",
      hint: hints.iframe,
      text: async () =>
        pasteable(iframeSnippet(await toEmbed(), addressOf("embed.html", location))),
    }),
    copyBox({
      title: "JavaScript call",
      label: "Copy call",
      hint: "Gives each panel’s numbers.",
      async text() {
        const settings = await settingsOnShow(figure);
        requireShort(leastLength(figure));
        const samplers = figure.snapshot().map(({ options }) => options);
        const draws = samplers.map((_, i) => Math.max(log.kept[i] ?? 0, FEWEST_DRAWS));
        return pasteable(callSnippet({ ...settings, marks: figure.marks }, samplers, draws));
      },
    }),
  ];
  const copyables = h("div", { class: "share-boxes" }, ...boxes.map(({ element }) => element));
  const unlinked = h("p", { class: "warnings", hidden: true }, UNLINKED);
  container.append(h("div", { class: "share" }, unlinked, copyables, downloadsOf(page, log)));

  const section = container.closest("details");
  let isDue = false;
  const refresh = () => {
    isDue = false;
    unlinked.hidden = !hasLargeData(figure);
    if (section?.open !== false) for (const box of boxes) void box.refresh();
  };
  const refreshSoon = () => {
    if (!isDue) setTimeout(refresh, REFRESH_MILLISECONDS);
    isDue = true;
  };

  section?.addEventListener("toggle", refresh);
  page.follow(refreshSoon);
}
