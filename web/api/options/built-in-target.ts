// Reads the options of the built-in targets.
import { MhmcError } from "../../engine/errors.js";
import type { TargetSpec } from "../../engine/types.js";
import type { TargetName } from "../types.js";
import { suggest } from "./suggest.js";
import {
  LIMITS,
  type Options,
  or,
  readChoice,
  readInteger,
  readNumber,
  readOptions,
  readVector,
  show,
  snapshot,
} from "./values.js";

function readReadings(options: Options): Options {
  const data =
    options.data === undefined ? undefined : readOptions("data", options.data, ["t", "V", "R"]);
  const present = !data || (data.V && data.R) ? "both" : data.R ? "R" : "V";
  const observe = readChoice("observe", or(options.observe, present), ["both", "V", "R"]);
  const noise = readNumber("noise", or(options.noise, 0.1));
  if (!data) return { observe, noise };
  const t = readVector("data.t", data.t);
  const series = (name: string): Float64Array | undefined =>
    observe === "both" || observe === name
      ? readVector(`data.${name}`, data[name], t.length)
      : undefined;
  return { observe, noise, t, V: series("V"), R: series("R") };
}

/** The options of each built-in target, and their reader. */
const BUILT_IN: Record<TargetName, [string[], ((options: Options) => Options)?]> = {
  gaussian: [
    ["dimension"],
    ({ dimension }) => ({
      dimension: readInteger("dimension", or(dimension, 2), 1, LIMITS.dimension),
    }),
  ],
  anisotropic: [
    ["variances"],
    ({ variances }) => ({ variances: readVector("variances", or(variances, [4, 0.25])) }),
  ],
  "multiscale-2d": [[]],
  "multiscale-10d": [[]],
  mixture: [["mean"], ({ mean }) => ({ mean: readVector("mean", or(mean, [2.5, -2.5]), 2) })],
  banana: [
    ["variance", "curvature"],
    ({ variance, curvature }) => ({
      variance: readNumber("variance", or(variance, 100)),
      curvature: readNumber("curvature", or(curvature, 0.03)),
    }),
  ],
  funnel: [[]],
  "fitzhugh-nagumo": [["data", "noise", "observe"], readReadings],
};

export function readBuiltIn(name: string, options: Options): { spec: TargetSpec; option: Options } {
  if (!Object.hasOwn(BUILT_IN, name)) {
    const { remedy, ...details } = /[-+*/^(]/.test(name.replace(/\b-\b/g, ""))
      ? { remedy: "Give a formula as { formula }." }
      : suggest(name, Object.keys(BUILT_IN));
    throw new MhmcError(
      "unknown-target",
      `target is ${show(name)}, which is not built in. ${remedy}`,
      { option: "target", ...details },
    );
  }
  const [known, read] = BUILT_IN[name as TargetName];
  readOptions(`The target "${name}"`, options, ["name", ...known]);
  const spec: TargetSpec = { name, ...read?.(options) };
  const plain = (value: unknown): unknown => (value instanceof Float64Array ? [...value] : value);
  const resolved = known.filter((key) => key in spec).map((key) => [key, plain(spec[key])]);
  return { spec, option: snapshot({ ...options, ...Object.fromEntries(resolved) }) };
}
