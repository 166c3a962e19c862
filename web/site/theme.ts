// The light/dark switch. Until the reader chooses, a page follows the system.

import { button } from "./dom.js";

const STORAGE_KEY = "magnetic-hmc-theme";
const root = document.documentElement;

export const chosenTheme = (): string | undefined => root.dataset.theme;

/** Anything but "light" or "dark" changes nothing. */
export function showTheme(theme: unknown): void {
  if (theme === "light" || theme === "dark") root.dataset.theme = theme;
}

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // Where storage is refused, the choice lasts as long as the page.
  }
}

/** Also shows the theme that the reader last chose, on any page of the site. */
export function createThemeSwitch(onChange?: () => void): HTMLButtonElement {
  withStorage((storage) => showTheme(storage.getItem(STORAGE_KEY)));
  const label = "Switch between light and dark";
  const onclick = () => {
    const theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
    showTheme(theme);
    withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
    onChange?.();
  };
  return button("", onclick, { class: "theme-switch", "aria-label": label, title: label });
}
