// Finds the theme from the page: its background, its colour scheme and its CSS variables.

import { blend } from "../draw/colors.js";
import { darkTheme, lightTheme, type Theme } from "../draw/theme.js";
import { ATTRIBUTES } from "./attributes.js";
import { create } from "./dom.js";

export const COLORS = Object.keys(lightTheme).filter(
  (name) => name !== "fontFamily",
) as (keyof Theme)[];

/** An element and all round it, outermost first, through slots and shadow roots. */
function lineage(element: Element | null | undefined): Element[] {
  if (!element) return [];
  const { assignedSlot, parentElement, parentNode } = element;
  return [...lineage(assignedSlot ?? parentElement ?? (parentNode as ShadowRoot)?.host), element];
}

export class PageTheme {
  /** The style sheet colours one probe with each variable, so that any CSS colour resolves. */
  readonly probes = create(
    "div",
    { class: "probes" },
    ...COLORS.map((name) => create("i", { class: name })),
  );
  theme = lightTheme;
  #choice = "auto";

  constructor(
    readonly host: HTMLElement,
    readonly frame: HTMLElement,
    readonly onChange: (theme: Theme) => void,
  ) {}

  /** Takes the `theme` attribute. */
  choose(choice = "auto"): void {
    if (choice !== this.#choice) this.refresh(choice);
  }

  /** Reads the page again. */
  refresh(choice = this.#choice): void {
    const { probes, frame } = this;
    this.#choice = choice;
    const backgrounds = [probes, ...lineage(this.host)].map(
      (element) => getComputedStyle(element).backgroundColor,
    );
    const [red, green, blue] = blend("#fff", ...backgrounds);
    const isDark =
      choice === "auto" ? 0.3 * red + 0.59 * green + 0.11 * blue < 128 : choice === "dark";
    const base = { ...(isDark ? darkTheme : lightTheme) };
    if (choice === "auto") base.page = `rgb(${red}, ${green}, ${blue})`;
    for (const name of COLORS) frame.style.setProperty(`--base-${name}`, base[name]);

    const theme = { ...base, fontFamily: getComputedStyle(frame).fontFamily || base.fontFamily };
    COLORS.forEach((name, index) => {
      theme[name] = getComputedStyle(probes.children[index]).color || base[name];
    });
    if (JSON.stringify(theme) === JSON.stringify(this.theme)) return;
    this.theme = theme;
    this.onChange(theme);
  }

  /** Follows the page's colours while the figure is seen, until `signal` aborts. */
  watch(isSeen: () => boolean, signal: AbortSignal): void {
    const onChange = () => isSeen() && this.refresh();
    const observer = new MutationObserver((records) => {
      // A drag writes the element's own attributes in every frame.
      if (records.some(({ attributeName }) => !ATTRIBUTES.includes(attributeName ?? "")))
        onChange();
    });
    for (const element of lineage(this.host)) observer.observe(element, { attributes: true });
    signal.addEventListener("abort", () => observer.disconnect());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", onChange, { signal });
    // The probes have a transition, which tells of a change in any style sheet.
    for (const source of [this.probes, this.host.ownerDocument]) {
      const onEnd = (event: Event) => {
        if ((event as TransitionEvent).propertyName.endsWith("color")) onChange();
      };
      source.addEventListener("transitionend", onEnd, { signal });
    }
  }
}
