// Reads a figure's attributes and its own choices as text, and repairs those of a damaged link.

import type { Figure, FigureSettings } from "../../api.js";
import { withPageLabels } from "../../option-words.js";
import { faultOf } from "../figure-state.js";
import type { Values } from "./codec.js";

/** The page sets the first three for itself. With `src`, a link could make it fetch any address. */
const UNLINKED = ["zoomable", "theme", "alt", "src"];
/** Settings that are never pinned: their defaults are fixed, or they only frame the picture. */
const UNPINNED = ["target", "parse", "view", "jitter", "x-range", "y-range", "camera"];
/** These make up the density, so a repair gives them up last. */
const DENSITY = ["variables", "constants", "parse", "data", "target", "formula"];
const PATIENCE_MILLISECONDS = 800;

export function linkedAttributes(): string[] {
  const element = customElements.get("magnetic-hmc") as unknown as { observedAttributes: string[] };
  return element.observedAttributes.filter((name) => !UNLINKED.includes(name));
}

export function readAttributes(figure: Figure): Values {
  const present = linkedAttributes().filter((name) => figure.hasAttribute(name));
  return Object.fromEntries(present.map((name) => [name, figure.getAttribute(name) ?? ""]));
}

/** Changes whenever what the figure computes does. */
export function signature(values: Readonly<Values>): string {
  const { paused, speed, controls, hide, sliders, camera, ...rest } = values;
  return JSON.stringify(rest);
}

export const camelCase = (name: string) =>
  name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** An element that is never shown. Its properties turn values into attribute text. */
let writer: Figure | undefined;

/** What a ready figure chose for the attributes that are left out. */
export function readSuggested(figure: Figure): Values {
  writer ??= document.createElement("magnetic-hmc");
  const settings: Record<string, unknown> = { ...figure.settings };
  const suggested: Values = {};
  for (const name of linkedAttributes()) {
    if (UNPINNED.includes(name) || figure.getAttribute(name)) continue;
    Reflect.set(writer, camelCase(name), settings[camelCase(name)]);
    const text = writer.getAttribute(name);
    if (text !== null) suggested[name] = text;
  }
  return suggested;
}

/** For a link. An empty preconditioner records that a formula's pilot run suggested none. */
export function readPins(figure: Figure): Values {
  const isOpen = figure.formula && !figure.mass && !figure.preconditioner;
  return { ...(isOpen && { preconditioner: "" }), ...readSuggested(figure) };
}

/** Sets only those that this release would choose differently, so the rest stay automatic. */
export function pinSuggested(figure: Figure, pinned: Values): void {
  const suggested = readSuggested(figure);
  const unit = figure.settings?.position.map(() => 1).join(" ") ?? "";
  for (const [name, text] of Object.entries(pinned)) {
    if (figure.getAttribute(name) || (suggested[name] ?? "") === text) continue;
    figure.setAttribute(name, name === "preconditioner" ? text || unit : text);
  }
}

/** Rejects with the figure's error, or if it is slow: out of sight, it opens no new target. */
export async function settingsOnShow(figure: Figure): Promise<FigureSettings> {
  await new Promise((resolve, reject) => {
    const late = new Error("The figure has yet to load. Bring it into sight, and try again.");
    const timer = setTimeout(reject, PATIENCE_MILLISECONDS, late);
    figure.ready.then(resolve, reject).finally(() => clearTimeout(timer));
  });
  return figure.settings as FigureSettings;
}

/** The attributes to try removing: first the one that the error blames, and last the density. */
function suspects(figure: Figure, error: Error): string[] {
  // Of "field.planes[0]", the attribute is "field".
  const [blamed] = `${Object(error).option}`.split(/[.[]/);
  const rank = (name: string) =>
    [name, camelCase(name)].includes(blamed) ? -2 : DENSITY.indexOf(name);
  return Object.keys(readAttributes(figure)).sort((a, b) => rank(a) - rank(b));
}

/**
 * Removes the attributes that keep the figure from showing, and gives a sentence for each. A faulty
 * formula stays, for the reader to mend. It stops as soon as anyone else changes the figure.
 */
export async function repair(figure: Figure): Promise<string[]> {
  const problems: string[] = [];
  let interrupted = false;
  const check = async () => {
    const before = signature(readAttributes(figure));
    const fault = await faultOf(figure.ready);
    interrupted ||= signature(readAttributes(figure)) !== before;
    return fault;
  };
  let fault = await check();
  while (fault && !interrupted) {
    const { message } = fault;
    const { code, option } = Object(fault);
    const isInTarget = code === "invalid-formula" && option === "formula";
    if (isInTarget && figure.hasAttribute("formula")) {
      return [...problems, `The link's formula has a fault. ${message}`];
    }
    for (const name of suspects(figure, fault)) {
      const text = figure.getAttribute(name) ?? "";
      figure.removeAttribute(name);
      fault = await check();
      if (interrupted) return problems;
      if (fault?.message !== message) {
        problems.push(`The link's ${name} was left out: ${withPageLabels(message)}`);
        break;
      }
      figure.setAttribute(name, text);
    }
    if (fault?.message === message) return [...problems, withPageLabels(message)];
  }
  return problems;
}
