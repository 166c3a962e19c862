// How the page presents each built-in target.

import type { TargetName } from "../api/types.js";

export interface Exhibit {
  label: string;
  caption: string;
  /** The top of the field slider. */
  strongestField: number;
  /** Sets the first flights that a visitor sees. */
  seed: number;
}

export const exhibits: Record<TargetName, Exhibit> = {
  gaussian: {
    label: "Gaussian",
    caption:
      "Without a field the particle retraces one ellipse. The field turns that orbit as it goes, into a rosette. Both samplers find this target easy.",
    strongestField: 4,
    seed: 1,
  },
  anisotropic: {
    label: "Anisotropic",
    caption:
      "Standard deviations of 2 and 0.5. Without a field the two directions swing independently; the field passes energy between them.",
    strongestField: 4,
    seed: 1,
  },
  mixture: {
    label: "Two modes",
    caption:
      "Crossing takes a rare, strong kick, so add draws and compare the histograms. With long paths the field crosses more often. It does not beat HMC tuned to short ones.",
    strongestField: 2,
    seed: 1,
  },
  banana: {
    label: "Banana",
    caption:
      "A long, curved valley. The field changes where proposals land, but a strong one also slows travel along the valley.",
    strongestField: 4,
    seed: 1,
  },
  funnel: {
    label: "Funnel",
    caption:
      "Ten coordinates whose scale is set by an eleventh, v. The field couples v to each of them. It raises the effective sample size of v by about a tenth, and lowers that of the others at these settings.",
    strongestField: 2,
    seed: 1,
  },
  "multiscale-2d": {
    label: "Multiscale 2-D",
    caption:
      "One direction is 1,000 times wider than the other, so the axes differ in scale. Both samplers creep along it, and the field makes little difference there.",
    strongestField: 2,
    seed: 1,
  },
  "multiscale-10d": {
    label: "Multiscale 10-D",
    caption:
      "Two wide directions and eight narrow ones, with one of each shown. The field couples wide to narrow, but neither sampler crosses the wide ones quickly.",
    strongestField: 2,
    seed: 1,
  },
  "fitzhugh-nagumo": {
    label: "FitzHugh–Nagumo",
    caption:
      "The posterior of a neuron model: each step solves an ODE. The paper’s g = 0.1 is far too weak to bend so short a path, and the chains look alike. It takes tens to see a curl.",
    strongestField: 200,
    seed: 1,
  },
};
