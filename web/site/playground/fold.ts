// On a phone the last plot ends at the main slider, or held sideways at the fold,
// however many lines its legend takes.

import { isLine, isTurned } from "./figure-state.js";
import type { Playground } from "./store.js";

/** As in layout.css. */
const PHONE = matchMedia("(max-width: 620px)");
const SIDEWAYS = matchMedia("(max-width: 1059px) and (max-height: 500px)");
/** The height of the ticks under a plot. */
const AXIS = 22;
/** Under the first plot of a one-coordinate chain come two more, so its legend is not measured. */
const SHORT_LEGEND = 40;

/** Scrolls the last plot, and the main slider under it, to just above an open sheet. */
export function showPlots(figure: HTMLElement): void {
  const plots = PHONE.matches && figure.shadowRoot?.querySelector("[part~=plot]");
  (plots || figure).scrollIntoView({ block: "end" });
}

export function keepPlotsAboveFold(page: Playground): void {
  const { figure } = page;
  let request = 0;
  let allowed = -Infinity;
  function measure(): void {
    const canvas = figure.shadowRoot?.querySelector("canvas");
    const panels = figure.settings ? figure.snapshot() : [];
    const last = panels.at(-1);
    // In the fit view, the data come under the chains.
    const plot = ((last?.fit as typeof last) ?? last)?.plot;
    if (!canvas || !plot?.height) return;
    const isStacked = isLine(figure) && figure.settings?.view === "chain";
    const axis = isTurned(figure.view) ? 0 : AXIS;
    const below = isStacked ? SHORT_LEGEND : canvas.clientHeight - plot.y - plot.height - axis;
    // Each panel's height is rounded down. To follow what that leaves would resize the plot for ever.
    if (Math.abs(below - allowed) <= panels.length) return;
    allowed = below;
    figure.parentElement?.style.setProperty("--below", `${Math.round(below)}px`);
  }
  function measureOncePainted(): void {
    cancelAnimationFrame(request);
    if (!PHONE.matches && !SIDEWAYS.matches) return;
    request = requestAnimationFrame(() => {
      request = requestAnimationFrame(measure);
    });
  }
  page.follow(measureOncePainted);
  new ResizeObserver(measureOncePainted).observe(figure);
}
