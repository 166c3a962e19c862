// How each built-in target, and a model, is best looked at.

import type { LiveTarget, TargetName } from "../../api/live.js";
import type { Bounds } from "../../draw/viewport.js";

export interface Framing {
  coordinates?: readonly [number, number];
  /** The three that the particle view shows. */
  spatial?: readonly number[];
  /** Where chains and proposals begin, and what a slice passes through. */
  start: number[];
  bounds?: Bounds;
  /** For views of single paths, where those would be lost in `bounds`. */
  closeUp?: Bounds;
  equalScales?: boolean;
  /** A count of proposals that keeps dragging fluid at the target's own settings. */
  proposals: number;
}

/** The first two. A model's noise comes last, and a vector is seen against its scale, if it has one. */
export function usualCoordinates({ names, structure, support }: LiveTarget): number[] {
  const noises = structure?.observations.flatMap(({ texts }) => texts.slice(2)) ?? [];
  const isNoise = (i: number) => support(i)[0] === 0 && noises.includes(names[i]);
  const order = [...names.keys()].sort((i, j) => +isNoise(i) - +isNoise(j));
  const element = names.findIndex((name) => name.includes("["));
  const scale = order.find((i) => support(i)[0] === 0 && !isNoise(i) && !names[i].includes("["));
  return structure && element >= 0 && scale !== undefined ? [element, scale] : order.slice(0, 2);
}

/** Equal scales would show a line, and scales fitted to each axis a disc. */
const MULTISCALE = {
  bounds: { x: [-3500, 3500], y: [-10, 10] },
  closeUp: { x: [-750, -50], y: [-4, 4] },
} as const;

export const framings: Record<TargetName, Framing> = {
  gaussian: { start: [1.9, 1.1], proposals: 6000 },
  anisotropic: { start: [-3, 0.5], proposals: 8000 },
  "multiscale-2d": { ...MULTISCALE, start: [-400, 0.8], proposals: 3000 },
  "multiscale-10d": {
    ...MULTISCALE,
    coordinates: [0, 2],
    spatial: [0, 2, 3],
    start: [-400, 300, 0.8, -0.5, 1.1, 0.2, -1.3, 0.6, -0.9, 0.4],
    proposals: 1500,
  },
  mixture: {
    start: [-4.2, 4.6],
    bounds: { x: [-6.2, 6.2], y: [-6.2, 6.2] },
    proposals: 8000,
  },
  banana: {
    start: [-9, 1.5],
    bounds: { x: [-27, 27], y: [-15, 7.5] },
    // On equal scales the valley is too thin to show a path inside it.
    equalScales: false,
    proposals: 8000,
  },
  funnel: {
    coordinates: [0, 10],
    spatial: [0, 1, 10],
    start: [1.4, -1.1, 0.6, -1.8, 0.9, 0.3, -0.7, 2.1, -1.2, 0.5, -0.5],
    bounds: { x: [-7, 7], y: [-7, 7] },
    proposals: 1500,
  },
  // c starts at its posterior mean.
  "fitzhugh-nagumo": {
    start: [0.2, 0.18, 3.006],
    bounds: { x: [0.183, 0.208], y: [0.135, 0.26] },
    proposals: 300,
  },
};
