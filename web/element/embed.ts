// Fills the page with one figure, set by the URL. This is all that embed.html does.

import { ATTRIBUTES, KEYS, misspelling, readOptions } from "./attributes.js";
import { create } from "./dom.js";
import { panelCount } from "./frame.js";

/** The attributes in the query and after the #, to which hosts and trackers add words of their own. */
function attributesInUrl(): Map<string, string> {
  const pairs = [location.hash, location.search].flatMap((part) => [
    ...new URLSearchParams(part.slice(1)),
  ]);
  const named = pairs.map(([name, value]) => [name.toLowerCase(), value] as const);
  // A near miss is passed on so that the figure names it. Nothing else in a URL reaches the page.
  const isNearMiss = (name: string) => /^[a-z_-]+$/.test(name) && misspelling(name);
  // Whoever writes a link must not be able to make its reader's browser fetch an address.
  const isAllowed = (name: string) => ATTRIBUTES.includes(name) && name !== "src";
  return new Map(named.filter(([name]) => isAllowed(name) || isNearMiss(name)));
}

export function fillPage(): void {
  const figure = create("magnetic-hmc");
  const attributes = attributesInUrl();
  for (const [name, value] of attributes) figure.setAttribute(name, value);
  const { options } = readOptions(
    new Map(KEYS.map((key, i) => [key, attributes.get(ATTRIBUTES[i])])),
  );
  const { theme = "auto", alt = document.title } = options;
  const page = document.documentElement.style;
  // A frame cannot see the colour of the page round it, so it must not let that show through.
  page.background = "Canvas";
  if (theme !== "auto") page.colorScheme = theme;
  // A chosen theme brings its own padding.
  const margin = theme === "auto" ? 8 : 0;
  document.body.style.margin = `${margin}px`;

  // Squeezed into a narrow frame, many plots could not be read. They keep their size, and it scrolls.
  const narrow = matchMedia("(max-width: 519px)");
  const fit = () => {
    const isCrowded = narrow.matches && panelCount(options) > 2;
    figure.style.height = isCrowded ? "" : `calc(100vh - ${2 * margin}px)`;
  };
  narrow.addEventListener("change", fit);
  fit();
  document.title = alt;
  document.querySelector("main")?.append(figure);
}
