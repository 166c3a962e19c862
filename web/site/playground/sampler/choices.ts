// Which algorithms, rivals and views go together. Nothing here needs a DOM.

import { isHmc } from "../panels.js";

export type Attributes = Readonly<Record<string, string>>;

export const ALGORITHMS = {
  "random-walk": "Random walk",
  mala: "MALA",
  gibbs: "Gibbs",
  hmc: "HMC",
};
export const RIVALS = {
  ...ALGORITHMS,
  nuts: "No-U-Turn",
  magnetic: "The field alone",
  tempered: "Tempering alone",
};

/** A step of one algorithm is no guide to another's. */
const OF_ONE_ALGORITHM =
  "algorithm step-size steps max-depth adaptive-steps jitter field e-block persistence tempering sign momentum controls".split(
    " ",
  );

/** Views that follow one trajectory, which only HMC has. */
export const needsHmc = (view = "chain"): boolean =>
  !["chain", "fit", "proposals", "density"].includes(view);

export const runsChains = (view = "chain"): boolean => view === "chain" || view === "fit";

export function rivalsOf({ compare }: Attributes): string[] {
  if (compare === undefined || compare === "false") return [];
  return compare === "" || compare === "true" ? ["hmc"] : (compare.match(/[\w-]+/g) ?? []);
}

export function canCompare(attributes: Attributes, rival: string): boolean {
  const { algorithm = "hmc", view = "chain", tempering = "1", field, steps } = attributes;
  if (rival === "magnetic" || rival === "tempered") return Number(tempering) !== 1 && field !== "0";
  if (rival === "nuts") return runsChains(view) && !(steps === "nuts" && field === "0");
  return rival === "hmc" || (rival !== algorithm && !needsHmc(view));
}

/** Keeps those of `rivals` that the view can show. HMC alone is the bare `compare`. */
export function withRivals(attributes: Attributes, rivals: readonly string[]): Attributes {
  const { compare, ...rest } = attributes;
  const kept = Object.keys(RIVALS).filter(
    (name) => rivals.includes(name) && canCompare(rest, name),
  );
  return kept.length === 0
    ? rest
    : { ...rest, compare: kept.join() === "hmc" ? "" : kept.join(" ") };
}

/** Drops the rivals that other changes have left with no place. */
export const withFittingRivals = (attributes: Attributes): Attributes =>
  withRivals(attributes, rivalsOf(attributes));

export function withAlgorithm(attributes: Attributes, algorithm: string): Attributes {
  const dropped = [...OF_ONE_ALGORITHM, ...(needsHmc(attributes.view) ? ["view"] : [])];
  const kept = Object.entries(attributes).filter(([name]) => !dropped.includes(name));
  return withFittingRivals({
    ...Object.fromEntries(kept),
    ...(!isHmc({ algorithm }) && { algorithm }),
  });
}
