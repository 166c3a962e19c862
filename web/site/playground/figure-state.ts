// Reads, replaces and follows the figure's attributes, which are the page's state.

import { api, type Figure, type TargetDescription, type TargetOption } from "../api.js";
import { messageOf } from "../format.js";
import { type Attributes, withFittingRivals } from "./sampler/choices.js";

export type { Attributes, Figure };

/** What the page's parts share. */
export interface Playground {
  figure: Figure;
  /** Makes a change that Back undoes. */
  choose(change: () => void): void;
  /** Shows a message above the figure, until the next choice. */
  report(message: string): void;
}

/** The attributes that say which density is shown. */
export const TARGET_ATTRIBUTES = ["target", "formula", "variables", "constants", "lower", "upper"];
export const SAMPLER_ATTRIBUTES =
  "algorithm field e-block step-size steps max-depth adaptive-steps jitter persistence tempering mass preconditioner".split(
    " ",
  );
/** Those that hold for any target, in any number of dimensions. */
export const PORTABLE = ["compare", "zoomable", "paused", "seed", "theme"];

export function attributesOf(figure: Figure): Attributes {
  const own = [...figure.attributes].filter(({ name }) => !["id", "class", "style"].includes(name));
  return Object.fromEntries(own.map(({ name, value }) => [name, value]));
}

export function pick(attributes: Attributes, names: readonly string[]): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => names.includes(name)));
}

export function agree(a: Attributes, b: Attributes, names: readonly string[]): boolean {
  return names.every((name) => a[name] === b[name]);
}

export function replaceAttributes(figure: Figure, attributes: Attributes): void {
  // Data that are no attribute, being large or dragged, stay for as long as their model does.
  if (attributes.formula !== (figure.getAttribute("formula") ?? undefined)) figure.data = undefined;
  for (const name of Object.keys(attributesOf(figure))) figure.removeAttribute(name);
  for (const [name, value] of Object.entries(attributes)) figure.setAttribute(name, value);
}

/** What `work` rejects with, if it does. */
export const faultOf = (work: Promise<unknown>): Promise<Error | undefined> =>
  work.then(
    () => undefined,
    (error) => error,
  );

/** Makes a change, and takes it back if the figure refuses it. Gives the reason, or "". */
export async function attempt(figure: Figure, change: () => void): Promise<string> {
  const before = attributesOf(figure);
  change();
  try {
    await figure.ready;
    return "";
  } catch (error) {
    replaceAttributes(figure, before);
    return messageOf(error);
  }
}

/** Shows another density at its own suggested settings. It may have too few coordinates for 3-D. */
export function showTarget(figure: Figure, target: Attributes, alsoKept: string[] = []): void {
  const kept = [
    ...PORTABLE,
    "algorithm",
    ...alsoKept,
    ...(figure.view === "particle" || figure.view === "fit" ? [] : ["view"]),
  ];
  replaceAttributes(figure, withFittingRivals({ ...pick(attributesOf(figure), kept), ...target }));
}

/** Calls back now, and whenever the attributes or the settings in force may have changed. */
export function follow(figure: Figure, update: () => void): void {
  new MutationObserver(() => {
    update();
    // A search for the field ends later. The figure shows its own errors.
    figure.ready.then(
      () => update(),
      () => {},
    );
  }).observe(figure, { attributes: true });
  figure.addEventListener("ready", () => update());
  update();
}

const descriptions = new WeakMap<object, Promise<TargetDescription>>();

/** Many parts ask, and a model with large data is slow to open. */
function describeOnce(target: TargetOption): Promise<TargetDescription> {
  if (typeof target === "string") return api.describe(target);
  const about = descriptions.get(target) ?? api.describe(target);
  descriptions.set(target, about);
  return about;
}

/** Calls back with the description of each new target that comes on show. */
export function followTarget(figure: Figure, update: (about: TargetDescription) => void): void {
  let latest = 0;
  figure.addEventListener("ready", async () => {
    const request = ++latest;
    const target = figure.settings?.target;
    const about = target && (await describeOnce(target));
    if (about && request === latest) update(about);
  });
}

/** Whether the target on show has one coordinate. */
export const isLine = (figure: Figure): boolean => figure.settings?.position.length === 1;

/** These views turn under a drag, and have neither zoom nor flat axes. */
export const isTurned = (view: unknown): boolean => view === "particle" || view === "landscape";

/** The built-in target that the attributes ask for, if they ask for one. */
export function builtInName({ target = "gaussian", formula }: Figure): string | undefined {
  if (formula !== undefined) return undefined;
  return typeof target === "string" ? target : Object(target).name;
}
