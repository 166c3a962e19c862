// The caption, which claims a scene only while the figure shows it.

import type { TargetName } from "../../api.js";
import { h } from "../../dom.js";
import {
  agree,
  attributesOf,
  builtInName,
  type Figure,
  SAMPLER_ATTRIBUTES,
} from "../figure-state.js";
import { exhibits, readyFormulas } from "../target/exhibits.js";
import { viewOf } from "../view-bar.js";
import { attributesFor, type Scene } from "./scene.js";

const DYNAMICS = [...SAMPLER_ATTRIBUTES, "compare"];

function targetCaption(figure: Figure): string {
  const name = builtInName(figure);
  if (name === "gaussian" && figure.view === "particle") return "";
  // A target with options of its own is not the one that the exhibit describes.
  if (name)
    return typeof figure.target === "object" ? "" : (exhibits[name as TargetName]?.caption ?? "");
  return readyFormulas.find(({ formula }) => formula === figure.formula)?.caption ?? "";
}

export function showCaption(caption: HTMLElement, figure: Figure, scene: Scene | undefined): void {
  const isAltered = scene && !agree(attributesFor(scene), attributesOf(figure), DYNAMICS);
  const words = h(
    "span",
    {},
    isAltered && h("em", {}, "Before your changes: "),
    h("strong", {}, scene?.watch ?? viewOf(figure)?.watch ?? ""),
    ` ${scene?.more ?? targetCaption(figure)}`,
  );
  // A screen reader speaks every replacement.
  if (words.textContent !== caption.textContent) caption.replaceChildren(words);
}
