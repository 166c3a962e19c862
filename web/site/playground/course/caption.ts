// The caption, which claims a scene only while the figure shows it.

import type { TargetName } from "../../api.js";
import { h } from "../../dom.js";
import { agree, builtInName, type Figure, isLine, SAMPLER_ATTRIBUTES } from "../figure-state.js";
import { isHmc } from "../panels.js";
import { rivalsOf } from "../sampler/choices.js";
import type { Playground } from "../store.js";
import { type Exhibit, exhibits, readyFormulas } from "../target/exhibits.js";
import { attributesFor, type Scene } from "./scene.js";

/** A change to any of these can make a scene's caption untrue. */
const PREMISES = [
  ...SAMPLER_ATTRIBUTES,
  "compare",
  "position",
  "momentum",
  "sign",
  "seed",
  "coordinates",
];

const VIEWS: Record<string, string> = {
  fit: "Each place of the particle is one fit to the data, and the faint ones are earlier draws.",
  trajectory: "One path: drag its start or its momentum.",
  particle: "One path in three coordinates: drag to turn the view.",
  landscape: "One path, rolling on −log density: drag to turn the view.",
};

const OF_PRIOR = "Each place of the particle is one guess made before seeing the data.";

const PROPOSALS = {
  points: "Each dot is one proposal from the marked start.",
  density: "The stronger the colour, the likelier a proposal from the marked start lands there.",
  mesh: "Kicks of equal size form a ring, and kicks in one direction a spoke.",
};

const CHAINS: Record<string, string> = {
  hmc: "Each path is accepted or rejected.",
  nuts: "Each path doubles until it turns back, and the draw is picked from its points.",
  "random-walk": "Each blind jump is accepted or rejected.",
  mala: "Each jump leans up the gradient, and is accepted or rejected.",
  gibbs: "Each coordinate in turn is drawn from its conditional, and nothing is rejected.",
};

const chainOf = ({ algorithm = "hmc", steps }: Figure) =>
  algorithm === "hmc" && steps === "nuts" ? "nuts" : algorithm;

/** Whether all the panels take the figure's own steps, as the bare comparison and the field alone do. */
function isOfOneKind({ figure, attributes }: Playground): boolean {
  const alike = [chainOf(figure), ...(isHmc(figure) ? ["magnetic", "tempered"] : [])];
  if (figure.compare === true && isHmc(figure)) alike.push("hmc");
  return rivalsOf(attributes).every((rival) => alike.includes(rival));
}

function viewCaption(page: Playground): string {
  const { figure } = page;
  const { view = "chain" } = figure;
  if (view === "fit" && figure.prior) return OF_PRIOR;
  if (view === "trajectory" && isLine(figure)) return "One path in phase space: drag its start.";
  if (view === "proposals") return PROPOSALS[(!isLine(figure) && figure.marks) || "points"];
  if (view !== "chain") return VIEWS[view] ?? "";
  if (!isOfOneKind(page)) return "Each sampler gets as many evaluations of the density.";
  return CHAINS[chainOf(figure)] ?? "";
}

/** What an exhibit says of the field is said of long, plain paths, so the figure must draw such. */
function words(page: Playground, exhibit: Exhibit | undefined): string {
  if (!exhibit) return "";
  const { figure } = page;
  const { field, eBlock, tempering = 1, view } = figure;
  const isMagnetic = chainOf(figure) === "hmc" && field !== 0 && !eBlock && tempering === 1;
  const drawsPaths = view !== "proposals" && view !== "density" && isOfOneKind(page);
  return isMagnetic && drawsPaths ? `${exhibit.caption} ${exhibit.ofField}` : exhibit.caption;
}

function targetCaption(page: Playground): string {
  const { figure } = page;
  if (figure.prior) return "This is the prior: the observations are left out.";
  const name = builtInName(figure);
  if (name === "gaussian" && figure.view === "particle") return "";
  // A target with options of its own is not the one that the exhibit describes.
  if (name)
    return typeof figure.target === "object" ? "" : words(page, exhibits[name as TargetName]);
  return words(
    page,
    readyFormulas.find(({ formula }) => formula === figure.formula),
  );
}

export function showCaption(
  caption: HTMLElement,
  page: Playground,
  scene: Scene | undefined,
): void {
  const isAltered = scene && !agree(attributesFor(scene), page.attributes, PREMISES);
  const text = h(
    "span",
    {},
    isAltered && h("em", {}, "Before your changes: "),
    h("strong", {}, scene?.watch ?? viewCaption(page)),
    ` ${scene?.more ?? targetCaption(page)}`,
  );
  // A screen reader speaks every replacement.
  if (text.textContent !== caption.textContent) caption.replaceChildren(text);
}
