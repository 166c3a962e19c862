// How the page presents each built-in target.

import type { TargetName } from "../api/types.js";

export interface Exhibit {
  label: string;
  caption: string;
}

export const exhibits: Record<TargetName, Exhibit> = {
  gaussian: {
    label: "Gaussian",
    caption:
      "Without a field the particle retraces one ellipse. The field turns that orbit as it goes, into a rosette. Both samplers find this target easy.",
  },
  anisotropic: {
    label: "Anisotropic",
    caption:
      "Standard deviations of 2 and 0.5. Without a field the two directions swing independently; the field passes energy between them.",
  },
  mixture: {
    label: "Two modes",
    caption:
      "Crossing takes a rare, strong kick, so raise the speed and compare the histograms. At the opening settings the field crosses more often. It does not beat HMC tuned to short paths.",
  },
  banana: {
    label: "Banana",
    caption:
      "A long, curved valley. The field changes where proposals land, but a strong one also slows travel along the valley.",
  },
  funnel: {
    label: "Funnel",
    caption:
      "Ten coordinates whose scale is set by an eleventh, v. The field couples v to each of them. The gain is slight: under a tenth in the effective sample size of v.",
  },
  "multiscale-2d": {
    label: "Multiscale 2-D",
    caption:
      "One direction is 1,000 times wider than the other, so a path swings up and down dozens of times as it creeps sideways. The field makes little difference to that creep.",
  },
  "multiscale-10d": {
    label: "Multiscale 10-D",
    caption:
      "Two wide directions and eight narrow ones, with one of each shown. The field couples wide to narrow, but neither sampler crosses the wide ones quickly.",
  },
  "fitzhugh-nagumo": {
    label: "FitzHugh–Nagumo",
    caption:
      "The posterior of a neuron model: each step solves an ODE. The paper’s g = 0.1 is far too weak to bend so short a path, and the chains look alike. Raise g to 100 to see it act.",
  },
};
