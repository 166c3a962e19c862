// Diagnostics for any draws, from this sampler or another.
import type {
  DistributionSpec,
  LeastEss,
  Diagnostics as Measures,
} from "../engine/diagnostics-types.js";
import { loadEngine } from "../engine/load.js";
import {
  copyNumbers,
  invalid,
  isList,
  isRecord,
  LIMITS,
  or,
  overLimit,
  readInteger,
  readOptions,
  readVector,
} from "./options/values.js";
import type { Warning } from "./warning-types.js";

export interface Diagnostics extends Measures {
  /** Doubts about the input. */
  warnings: Warning[];
}

/** Lists of draws of one length. A flat list of numbers is one such list. */
export type DrawLists = ArrayLike<number> | readonly ArrayLike<number>[];

/** Ranking takes 40 bytes a draw, and the engine's memory ends at 2 GB. */
const MOST_DRAWS = 30_000_000;
const DEFAULT_MAX_LAG = 100;
const MOST_USUAL_CHAINS = 32;

interface Lists {
  /** The lists end to end. */
  values: Float64Array;
  count: number;
  length: number;
}

function readLists(option: string, value: unknown, each: string, limit: number): Lists {
  if (!isList(value) || value.length === 0) {
    throw invalid(option, value, `a list of numbers for each ${each}`);
  }
  const nested = isList(value[0]);
  const lists = nested ? value : [value];
  const { length } = lists[0] as ArrayLike<unknown>;
  const count = lists.length;
  if (length === 0) throw invalid(`${option}[0]`, lists[0], "at least one draw");
  if (count > limit) {
    const remedy = count > length ? `It looks transposed: give one list for each ${each}.` : "";
    throw overLimit(`The number of ${each}s`, count, limit, { option, remedy });
  }
  if (count * length > MOST_DRAWS) {
    throw overLimit(`The number of values in ${option}`, count * length, MOST_DRAWS, {
      option,
      remedy: "Thin them.",
    });
  }
  const values = new Float64Array(count * length);
  for (let i = 0; i < count; i++) {
    const name = nested ? `${option}[${i}]` : option;
    const list = lists[i];
    if (!isList(list) || list.length !== length) {
      throw invalid(name, list, `a list of ${length}, as long as ${option}[0]`);
    }
    copyNumbers(name, list, values, i * length);
  }
  return { values, count, length };
}

const readChains = (value: unknown, option = "chains"): Lists =>
  readLists(option, value, "chain", LIMITS.chains);

const readColumns = (option: string, value: unknown): Lists =>
  readLists(option, value, "coordinate", LIMITS.denseDimension);

function readReference(value: unknown, dimension: number): DistributionSpec {
  if (isList(value)) {
    const { values, count } = readColumns("reference", value);
    if (count === dimension) return { columns: values };
    throw invalid("reference", value, `one list of draws for each of ${dimension} coordinates`);
  }
  if (!isRecord(value)) throw invalid("reference", value, "lists of draws or { mean, covariance }");
  const given = readOptions("reference", value, ["mean", "covariance"]);
  const mean = readVector("reference.mean", given.mean, dimension);
  const covariance = new Float64Array(dimension * dimension);
  if (!isList(given.covariance) || given.covariance.length !== covariance.length) {
    const wanted = `a flat list of ${covariance.length}, row by row`;
    throw invalid("reference.covariance", given.covariance, wanted);
  }
  copyNumbers("reference.covariance", given.covariance, covariance, 0);
  return { mean, covariance };
}

/** Samplers make more draws than chains, and many short chains are seldom as short as this. */
function shapeWarnings({ count, length }: Lists): Warning[] {
  if (count <= length || (length > MOST_USUAL_CHAINS && count < 10 * length)) return [];
  const message =
    `The input was read as ${count} chains of ${length} draw${length === 1 ? "" : "s"} each, ` +
    "which looks transposed. Give one list for each chain, or R-hat and ESS mean nothing.";
  return [{ code: "transposed-draws", message }];
}

/** Summarises one quantity, given its draws in each chain. */
export async function diagnose(chains: DrawLists): Promise<Diagnostics> {
  const lists = readChains(chains);
  const measures = (await loadEngine()).diagnose({ values: lists.values, chains: lists.count });
  return { ...measures, warnings: shapeWarnings(lists) };
}

/** The ESS that the figures show. `coordinates` holds, for each coordinate, its draws in each chain. */
export async function leastEss(coordinates: readonly DrawLists[]): Promise<LeastEss> {
  if (!Array.isArray(coordinates) || !isList(coordinates[0])) {
    throw invalid("coordinates", coordinates, "a list that holds each coordinate's chains");
  }
  const engine = await loadEngine();
  const found = Array.from(coordinates, (chains, coordinate) => {
    const { values, count } = readChains(chains, `coordinates[${coordinate}]`);
    return { ...engine.leastEss({ values, chains: count }), coordinate };
  });
  return found.reduce((least, each) =>
    each.ess < least.ess || Number.isNaN(each.ess) ? each : least,
  );
}

/**
 * The autocorrelation at lags 0 to `maxLag`, averaged over the chains.
 * `maxLag` is 100 by default, or the last lag of shorter chains.
 */
export async function autocorrelation(
  chains: DrawLists,
  options: { maxLag?: number | undefined } = {},
): Promise<Float64Array> {
  const given = readOptions("autocorrelation()", options, ["maxLag"]);
  const { values, count, length } = readChains(chains);
  const lastLag = length - 1;
  const asked = or(given.maxLag, Math.min(DEFAULT_MAX_LAG, lastLag));
  const maxLag = readInteger("maxLag", asked, 0, lastLag);
  return (await loadEngine()).autocorrelation({ values, chains: count, maxLag });
}

/**
 * The maximum mean discrepancy under the kernel (1 + x'y)^2, between draws and either other draws
 * or exact moments. `columns` holds one list for each coordinate; `covariance` goes row by row.
 */
export async function mmd(
  columns: DrawLists,
  reference: DrawLists | { mean: ArrayLike<number>; covariance: ArrayLike<number> },
): Promise<number> {
  const { values, count: dimension } = readColumns("columns", columns);
  const other = readReference(reference, dimension);
  return (await loadEngine()).mmd({ dimension, draws: { columns: values }, reference: other });
}
