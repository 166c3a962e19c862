// The catalogue of built-in targets.
import { presets } from "./presets.js";
import type { TargetName } from "./types.js";

export interface TargetInfo {
  readonly name: TargetName;
  readonly title: string;
  readonly description: string;
  /** With the target's default options. */
  readonly dimension: number;
  readonly names: readonly string[];
  /** Settings that sample it well, ready to spread into options. */
  readonly settings: { readonly field: number; readonly stepSize: number; readonly steps: number };
}

const PLANE = ["x", "y"];
const TEN = Array.from({ length: 10 }, (_, i) => `x${i + 1}`);

function entry(name: TargetName, title: string, names: string[], description: string): TargetInfo {
  return Object.freeze({
    name,
    title,
    description,
    dimension: names.length,
    names: Object.freeze(names),
    settings: Object.freeze(presets[name]),
  });
}

const CATALOGUE = [
  entry("gaussian", "Gaussian", PLANE, "A standard normal, the same in every direction."),
  entry("anisotropic", "Anisotropic Gaussian", PLANE, "A normal four times as wide as it is tall."),
  entry("multiscale-2d", "Multiscale, 2-D", PLANE, "A normal 1,000 times as wide as it is tall."),
  entry(
    "multiscale-10d",
    "Multiscale, 10-D",
    TEN,
    "A normal with two directions 1,000 times as wide as the other eight.",
  ),
  entry("mixture", "Mixture", PLANE, "Two normals with a barrier between them."),
  entry("banana", "Banana", PLANE, "A normal bent into a parabola."),
  entry("funnel", "Funnel", [...TEN, "v"], "Ten coordinates whose spread shrinks as v grows."),
  entry(
    "fitzhugh-nagumo",
    "FitzHugh–Nagumo",
    ["a", "b", "c"],
    "The posterior of a neuron model's three parameters, given 200 noisy readings.",
  ),
];

export const targets = Object.freeze(
  Object.fromEntries(CATALOGUE.map((info) => [info.name, info])) as Record<TargetName, TargetInfo>,
);
