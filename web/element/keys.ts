// The keys that every view shares. A view listens for its own arrows and zoom.

import type { MagneticHmcElement } from "./types.js";

export function onKey(host: MagneticHmcElement, event: KeyboardEvent): void {
  const action = {
    " ": () => (host.paused ? host.play() : host.pause()),
    ".": () => host.step(),
    r: () => host.reset(),
  }[event.key];
  if (!action || !host.settings || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}
