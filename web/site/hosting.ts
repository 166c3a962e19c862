// How a page elsewhere can reach the site's files.

/** Pages on the web cannot load from a disk, and other machines cannot reach a local server. */
export type Hosting = "disk" | "local" | "web";

export function hostingOf({ protocol, hostname }: URL | Location): Hosting {
  if (!protocol.startsWith("http")) return "disk";
  return /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$/.test(hostname) ? "local" : "web";
}

/** Absolute if the site is served. From a disk it is the bare name, for a copy beside the page. */
export const addressOf = (file: string, page: URL | Location): string =>
  hostingOf(page) === "disk" ? file : new URL(file, page.href).href;
