// The playground's state as the text after "#", and back (docs/links.md). Nothing here needs a DOM.

export type Values = Record<string, string>;

export interface LinkState {
  /** The element's attributes. */
  attributes: Values;
  /** What the element chose for attributes that were left out. */
  auto: Values;
  /** The page's own values. */
  page: Values;
}

export interface DecodedLink {
  /** Undefined if nothing could be kept. */
  state: LinkState | undefined;
  /** A sentence for each kind of damage. */
  problems: string[];
}

const VERSION = 1;
export const LONGEST_LINK = 100_000;
const NAMES_SHOWN = 3;

/** Escapes what chat apps read as markup or as a link's end, and keeps lists readable. */
export function escapeText(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD"))
    .replace(/[!'()*~_]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%(2C|2F|3A)/g, decodeURIComponent)
    .replaceAll("%20", "+");
}

function unescapeText(text: string): string | undefined {
  try {
    return decodeURIComponent(text.replaceAll("+", " "));
  } catch {
    return undefined;
  }
}

export function encodeLink({ attributes, auto, page }: LinkState): string {
  const pairs = (prefix: string, values: Values) =>
    Object.entries(values).map(
      ([name, value]) => prefix + escapeText(name) + (value && `=${escapeText(value)}`),
    );
  const body = [...pairs("", attributes), ...pairs("auto.", auto), ...pairs("page.", page)];
  return [`#v=${VERSION}`, "begin", ...body, "end"].join("&");
}

const quote = (text: string) => `"${text.length > 24 ? `${text.slice(0, 24)}…` : text}"`;

export function listNames(names: ReadonlySet<string>): string {
  const more = names.size > NAMES_SHOWN ? ` and ${names.size - NAMES_SHOWN} more` : "";
  return [...names].slice(0, NAMES_SHOWN).map(quote).join(", ") + more;
}

/** Undoes what mail and chat apps do to links. No link of ours holds any of these marks. */
function unmangle(text: string): string {
  const once = /^v%3D/i.test(text) ? text.replace(/%(25|26|2B|3D)/gi, decodeURIComponent) : text;
  return once.replace(/&(amp;)+/gi, "&").replace(/\\(?=[&=.+-])/g, "");
}

/** The pairs between the markers, without one that a cut may have shortened. */
function splitPairs(text: string, problems: string[]): string[] {
  const pairs = text.slice(0, LONGEST_LINK).split("&").filter(Boolean);
  // Whatever follows "end" is the sentence in which the link stood.
  const end = pairs.findIndex((pair) => /^end(?![a-z=]|-[a-z])/i.test(pair));
  if (end >= 0) pairs.length = end;
  else if (text.length > LONGEST_LINK) {
    const limit = LONGEST_LINK.toLocaleString("en");
    problems.push(`The link is too long: only its first ${limit} characters were read.`);
    pairs.pop();
  } else if (pairs.includes("begin")) {
    problems.push("The link was cut short, so its last settings are missing.");
    pairs.pop();
  }
  return pairs.filter((pair) => pair !== "begin");
}

function versionProblem(version: string | undefined): string | undefined {
  if (version === String(VERSION)) return undefined;
  if (version !== undefined && /^\d+$/.test(version) && Number(version) > VERSION) {
    return `The link is from a newer release (version ${quote(version)}), so the scene may differ.`;
  }
  const fault = version === undefined ? "no version" : `the unknown version ${quote(version)}`;
  return `The link has ${fault}, and was read as version ${VERSION}.`;
}

/** Never throws. `known` are the attributes that a link may set; the element checks their values. */
export function decodeLink(hash: string, known: readonly string[]): DecodedLink {
  const given = hash.replace(/^#/, "");
  if (given === "") return { state: undefined, problems: [] };
  const problems: string[] = [];
  const text = unmangle(given);
  if (text !== given) problems.push("Another app escaped the link a second time; that was undone.");

  const values = new Map<string, string>();
  const [garbled, unknown, repeated] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const pair of splitPairs(text, problems)) {
    const [rawName, ...rest] = pair.split("=");
    const [name, value] = [rawName, rest.join("=")].map(unescapeText);
    if (name === undefined || value === undefined) garbled.add(name ?? rawName);
    else if (values.has(name)) repeated.add(name);
    else if (name === "v" || name.startsWith("page.")) values.set(name, value);
    else if (known.includes(name.replace(/^auto\./, ""))) values.set(name, value);
    else unknown.add(name);
  }
  const version = versionProblem(values.get("v"));
  values.delete("v");
  if (version && values.size > 0) problems.push(version);
  if (garbled.size) problems.push(`A broken % escape in the link spoilt ${listNames(garbled)}.`);
  if (unknown.size) problems.push(`The link has unknown settings: ${listNames(unknown)}.`);
  if (repeated.size) problems.push(`The link repeats ${listNames(repeated)}; the first counts.`);
  if (values.size === 0) {
    return { state: undefined, problems: [...problems, "No setting could be read from the link."] };
  }

  const group = (prefix: string): Values =>
    Object.fromEntries(
      [...values]
        .filter(([name]) => (prefix ? name.startsWith(prefix) : known.includes(name)))
        .map(([name, value]) => [name.slice(prefix.length), value]),
    );
  return { state: { attributes: group(""), auto: group("auto."), page: group("page.") }, problems };
}
