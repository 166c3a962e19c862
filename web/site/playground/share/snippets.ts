// What is on screen as HTML to embed, and as a call of the API. Nothing here needs a DOM.

import type { FigureSettings } from "../../api.js";
import type { Values } from "../link/codec.js";
import { panelsOf } from "../panels.js";

const escapeHtml = (text: string) =>
  text.replace(/[&"<>\r\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function embedSnippet(attributes: Values): string {
  const lines = Object.entries(attributes).map(
    ([name, value]) => `\n  ${name}${value && `="${escapeHtml(value)}"`}`,
  );
  return `<script src="magnetic-hmc.js"></script>\n<magnetic-hmc${lines.join("")}\n></magnetic-hmc>`;
}

/** Unlike JSON it keeps infinities, and it is safe inside a script element. */
function literal(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value).replace(/<(?=[/!])/g, "\\u003c");
  if (typeof value !== "object" || value === null) return String(value);
  if (Symbol.iterator in value) return `[${Array.from(value as unknown[], literal).join(", ")}]`;
  return `{ ${members(value).join(", ")} }`;
}

function members(object: object): string[] {
  const key = (name: string) => (/^[a-z]\w*$/i.test(name) ? name : `[${literal(name)}]`);
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${key(name)}: ${literal(value)}`);
}

/** The function that suits the view, and its options: every setting but those that it lacks. */
function callFor(settings: FigureSettings, draws: number): [name: string, options: object] {
  const { target, view, field, fields, eBlock, coordinates, xRange, yRange, ...rest } = settings;
  const options = { target, ...rest };
  if (view === "chain") {
    const { position, ...kernel } = options;
    return ["sample", { ...kernel, init: position, chains: 1, draws }];
  }
  const { jitter, maxDepth, seed, ...dynamics } = options;
  return view === "proposals" ? ["proposals", { ...dynamics, seed }] : ["trajectory", dynamics];
}

/** Leaves one result for each panel in `results`. */
export function callSnippet(settings: FigureSettings, draws: number, compare?: boolean): string {
  const header = '// After magnetic-hmc.js, or: import * as MagneticHMC from "magnetic-hmc";';
  if (settings.view === "density") {
    const given = [settings.target, settings.position].map(literal).join(", ");
    return `${header}\nconst results = [await MagneticHMC.evaluate(${given})];`;
  }
  const [name, options] = callFor(settings, draws);
  return [
    header,
    "const options = {",
    ...members(options).map((member) => `  ${member},`),
    "};",
    "const results = [",
    ...panelsOf(settings, compare).map(
      (panel) => `  await MagneticHMC.${name}({ ...options, ${members(panel).join(", ")} }),`,
    ),
    "];",
  ].join("\n");
}
