// The keys that every view shares. A view listens for its own arrows and zoom.

import type { MagneticHmcElement } from "./types.js";

export function onKey(host: MagneticHmcElement, event: KeyboardEvent, onReset: () => void): void {
  const action = {
    " ": () => (host.paused ? host.play() : host.pause()),
    ".": () => host.step(),
    r: onReset,
  }[event.key];
  if (!action || !host.settings || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}

/** Keeps a key that the figure uses from the page, where a slide show would take it. */
export function keepKey(event: KeyboardEvent): void {
  // Page Up and Page Down are left to a presenter's remote control.
  const used = {
    range: /^(Arrow|Home|End)/,
    radio: /^(Arrow| )/,
    button: /^(Enter| )/,
  }[(event.target as HTMLInputElement).type];
  if (event.defaultPrevented || used?.test(event.key)) event.stopPropagation();
}
