// Which sampler each panel shows, and which attributes it takes. Nothing here needs a DOM.

import { readKernelName } from "../api/options/algorithm.js";
import type { FieldOption, KernelOptions } from "../api/types.js";
import { refusal } from "../engine/errors.js";
import { isList } from "../engine/show.js";
import { isNonZero } from "../views/shared/panel.js";
import type { FigureOptions, SamplerName, ViewName } from "./types.js";

type Options = Partial<FigureOptions>;

/** A panel's sampler, before the target suggests what it leaves out. */
export interface Entry extends Omit<KernelOptions, "field" | "steps"> {
  field: FieldOption | "auto";
  steps?: number | "nuts" | undefined;
  /** Whether it is the element's own sampler, and not one that `compare` adds. */
  own?: boolean;
  /** Whether a warm-up finds its step size, unless that is given. */
  tuned?: boolean;
}

export const isHmc = ({ algorithm = "hmc" }: Pick<KernelOptions, "algorithm">) =>
  algorithm === "hmc";

export const runsChains = (view: ViewName = "chain") => view === "chain" || view === "fit";

/** One field for each panel of the element's own sampler. */
export function fieldsOf({ field }: Options, suggested: FieldOption): Entry["field"][] {
  const list: unknown[] = isList(field) ? Array.from<unknown>(field) : [];
  const isMatrix = list.every((row) => isList(row) && typeof row[0] === "number");
  return (isMatrix ? [field ?? suggested] : list) as Entry["field"][];
}

/** The word of `compare` that means just this sampler, if there is one. */
function nameOf(entry: Entry): SamplerName | undefined {
  if (!isHmc(entry)) return entry.algorithm;
  const turns = isNonZero(entry.field) || isNonZero(entry.eBlock);
  if (entry.persistence || entry.adaptiveSteps) return undefined;
  if ((entry.tempering ?? 1) !== 1) return turns ? undefined : "tempered";
  return turns ? "magnetic" : entry.steps === "nuts" ? "nuts" : "hmc";
}

/** The panels in order. The element's own come last, unless `compare` names them. */
export function lineupOf(options: Options, suggested: FieldOption): Entry[] {
  const { algorithm, compare, eBlock, steps, maxDepth, persistence, tempering } = options;
  const { jitter, mass, preconditioner, stepSize } = options;
  const fields = fieldsOf(options, suggested);
  const common = { field: 0, jitter, mass, preconditioner };
  // A walk's step would be no use to a leapfrog.
  const hmc = { ...common, steps, maxDepth, stepSize: isHmc(options) ? stepSize : undefined };
  // The suggested path is long, to be looked at. Against a walk, HMC gets one that is efficient.
  const fair = !isHmc(options) && steps === undefined && { tuned: true, jitter: jitter ?? 0.3 };
  const fixed = { ...hmc, steps: steps === "nuts" ? undefined : steps };
  // Views that run no chain take a fixed number of plain steps.
  const adapts = options.adaptiveSteps && runsChains(options.view) && { adaptiveSteps: true };
  const own: Entry[] = isHmc(options)
    ? fields.map((field) => ({
        ...hmc,
        ...adapts,
        field,
        eBlock,
        persistence,
        tempering,
        own: true,
      }))
    : [{ ...common, algorithm, stepSize, own: true, tuned: true }];
  if (!compare) return own;
  if (compare === true) {
    // A lone field keeps its partner at g = 0, so that the layout holds while a slider passes 0.
    const plain = own.length > 1 && !adapts ? fields.indexOf(0) : -1;
    if (plain < 0) return [{ ...hmc, ...fair }, ...own];
    return own.map((entry, index) => (index === plain ? { ...hmc, own: true } : entry));
  }
  const diagonal = (scaling: typeof mass) => (isList(scaling?.[0]) ? undefined : scaling);
  const named = (name: SamplerName): Entry[] => {
    const same = own.filter((entry) => nameOf(entry) === name);
    if (same.length > 0) return same;
    if (name === "hmc") return [{ ...fixed, ...fair }];
    if (name === "magnetic") return fields.map((field) => ({ ...hmc, field, eBlock }));
    if (name === "tempered") return [{ ...fixed, tempering }];
    if (name === "nuts") return [{ ...common, steps: name, maxDepth, tuned: true }];
    // Gibbs moves along the axes, by steps that need no jitter.
    const axial = { field: 0, mass: diagonal(mass), preconditioner: diagonal(preconditioner) };
    return [{ ...(name === "gibbs" ? axial : common), algorithm: name, tuned: true }];
  };
  return [...new Set([...[...new Set(compare)].flatMap(named), ...own])];
}

/** Refuses an attribute that no panel has a use for, and a sampler that the view cannot show. */
export function checkLineup(options: Options): void {
  const { algorithm, compare, view = "chain" } = options;
  const names = isList(compare) ? (compare as readonly SamplerName[]) : [];
  const lineup = lineupOf(options, 1);
  if (names.includes("tempered") && options.tempering === undefined) {
    throw refusal('compare has "tempered", and there is no tempering. Add one, such as 10.', {
      option: "compare",
    });
  }
  if (options.adaptiveSteps && (options.steps !== "nuts" || !isHmc(options))) {
    throw refusal('adaptive-steps needs No-U-Turn. Give steps="nuts", and no algorithm.', {
      option: "adaptiveSteps",
    });
  }
  if (!isHmc(options)) {
    const { field, eBlock, steps, maxDepth, persistence, tempering, sign } = options;
    const left = { field, eBlock, steps, maxDepth, persistence, tempering, sign };
    const compared = lineup.filter(isHmc);
    const isTaken = (key: string) =>
      key === "field" || key === "sign"
        ? names.includes("magnetic")
        : compared.some((entry) => Reflect.get(entry, key) === Reflect.get(left, key));
    const unused = Object.entries(left).filter(([key]) => !isTaken(key));
    readKernelName({ ...Object.fromEntries(unused), algorithm });
  }
  if (runsChains(view) || view === "density") return;
  const jumps = view !== "proposals" && lineup.find((entry) => !isHmc(entry));
  if (jumps) {
    throw refusal(
      `view="${view}" follows a trajectory, and "${jumps.algorithm}" has none. ` +
        'Use view="chain" or "proposals".',
      { option: "view" },
    );
  }
  if (view !== "proposals" && (options.tempering ?? 1) !== 1) {
    throw refusal(
      `view="${view}" conserves energy, and tempering does not. Use view="chain" or "proposals".`,
      { option: "view" },
    );
  }
  if (names.includes("nuts")) {
    throw refusal(`view="${view}" needs a fixed number of steps. Compare "nuts" in view="chain".`, {
      option: "view",
    });
  }
}
