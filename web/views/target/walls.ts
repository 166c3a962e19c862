// Finds where a density ends abruptly along a coordinate, though no bound says so.

import type { LiveTarget, Warning } from "../../api/live.js";
import { column } from "./ranges.js";

/** A wall is a bound only if it is in the same place from this many typical points. */
const WITNESSES = 6;
/** The share of the sample's width that is searched beyond it. Further out, densities underflow. */
const REACH = 0.3;

export function findWalls(live: LiveTarget, sample: Float64Array): Warning[] {
  const { dimension, names } = live;
  const found: string[] = [];
  const [lower, upper] = [0, 1].map((side) =>
    names.map((name, i) => {
      const given = live.support(i)[side];
      const values = column(sample, dimension, i);
      const ends = [Math.min(...values), Math.max(...values)];
      const width = ends[side] - ends[1 - side];
      const rows = sample.slice(0, WITNESSES * dimension);
      const alive = (value: number) =>
        live
          .logDensities(rows.map((x, k) => (k % dimension === i ? value : x)))
          .filter((logDensity) => logDensity > -Infinity).length;
      let inside = ends[side];
      let outside = inside + REACH * width;
      if (!((given - outside) / width > 0) || alive(outside)) return given;
      for (let halving = 0; halving < 40; halving++) {
        const middle = (inside + outside) / 2;
        if (alive(middle)) inside = middle;
        else outside = middle;
      }
      if (alive(inside - 1e-6 * width) < WITNESSES) return given;
      const wall = Math.abs(inside / width) < 1e-9 ? 0 : Number(inside.toPrecision(9));
      found.push(`${name} ${side ? ">" : "<"} ${wall}`);
      return wall;
    }),
  );
  if (found.length === 0) return [];
  const message =
    `The density is zero or undefined where ${found.join(" or ")}, and a path that meets ` +
    "this wall diverges. ";
  // A model's bounds come from its priors.
  const remedy = live.structure ? "Choose a prior that ends there." : "Give it as a bound.";
  const detail = live.structure ? {} : { detail: { lower, upper } };
  return [{ code: "hard-wall", message: message + remedy, ...detail }];
}
