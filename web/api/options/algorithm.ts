// Which kernel the options ask for, and which of them it has a use for.
import { refusal } from "../../engine/errors.js";
import type { KernelSpec } from "../../engine/types.js";
import type { Algorithm } from "../types.js";
import { type Options, or, readChoice, show } from "./values.js";

export const ALGORITHMS: readonly Algorithm[] = ["hmc", "random-walk", "mala", "gibbs"];

/** At these values an option asks for nothing, so a fit's settings can be given again. */
const NEUTRAL: Options = {
  field: 0,
  maxDepth: 10,
  jitter: 0,
  persistence: 0,
  tempering: 1,
  targetAcceptance: 0.8,
  sign: 1,
};

const NO_U_TURN = /^"(nuts|no.?u.?turn)"$/i;

const OF_FIXED_STEPS = ["persistence", "tempering"];
const OF_HMC = ["field", "eBlock", "steps", "maxDepth", "sign", ...OF_FIXED_STEPS];

const UNUSED: Record<KernelSpec["name"], readonly string[]> = {
  "fixed-length": [],
  "no-u-turn": OF_FIXED_STEPS,
  mala: OF_HMC,
  "random-walk": OF_HMC,
  gibbs: [...OF_HMC, "jitter", "targetAcceptance"],
};

export const unusedBy = (algorithm: unknown): readonly string[] =>
  Object.entries(UNUSED).find(([name]) => name === algorithm)?.[1] ?? [];

export const usesGradient = (name: KernelSpec["name"]): boolean =>
  name !== "random-walk" && name !== "gibbs";

export function readKernelName(options: Options): KernelSpec["name"] {
  const asked = or(options.algorithm, "hmc") === "hmc" ? options.steps : options.algorithm;
  if (NO_U_TURN.test(show(asked)))
    throw refusal("No-U-Turn is the default: leave algorithm and steps out.");
  const algorithm = readChoice("algorithm", or(options.algorithm, "hmc"), ALGORITHMS);
  const ofHmc = options.steps === undefined ? "no-u-turn" : "fixed-length";
  const name = algorithm === "hmc" ? ofHmc : algorithm;
  const unused = UNUSED[name].find((key) => or(options[key], NEUTRAL[key]) !== NEUTRAL[key]);
  if (unused === undefined) return name;
  throw refusal(
    algorithm === "hmc"
      ? `${unused} needs trajectories of a fixed length. Give steps, or leave ${unused} out.`
      : `algorithm "${algorithm}" has no use for ${unused}. Leave it out.`,
  );
}
