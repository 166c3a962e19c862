// Fills the page with one figure, set by the URL's query. This is all that embed.html does.

import { ATTRIBUTES, misspelling } from "./attributes.js";
import { create } from "./dom.js";

export function fillPage(): void {
  const figure = create("magnetic-hmc");
  for (const [given, value] of new URLSearchParams(location.search || location.hash.slice(1))) {
    const name = given.toLowerCase();
    // A near miss is passed on so that the figure names it. Nothing else in a URL reaches the page.
    const isNearMiss = /^[a-z_-]+$/.test(name) && misspelling(name);
    if (ATTRIBUTES.includes(name) || isNearMiss) figure.setAttribute(name, value);
  }
  const { theme } = figure;
  const isChosen = theme === "light" || theme === "dark";
  if (isChosen) document.documentElement.style.colorScheme = theme;
  Object.assign(figure.style, { position: "fixed", inset: isChosen ? "0" : "8px" });
  Object.assign(figure.style, { height: isChosen ? "100%" : "calc(100% - 16px)" });
  document.title = String(figure.alt ?? document.title);
  document.querySelector("main")?.append(figure);
}
