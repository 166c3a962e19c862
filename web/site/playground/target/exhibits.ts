// How the page presents each built-in target and each ready formula.

import type { TargetName } from "../../api.js";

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
      "Crossing takes a rare, strong kick, so raise the chain’s speed and compare the histograms. At the opening settings the field crosses more often. It does not beat HMC tuned to short paths.",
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
    label: "Multiscale 2‑D",
    caption:
      "One direction is 1,000 times wider than the other, so a path swings up and down dozens of times as it creeps sideways. The field makes little difference to that creep.",
  },
  "multiscale-10d": {
    label: "Multiscale 10‑D",
    caption:
      "Two wide directions and eight narrow ones, with one of each shown. The field couples wide to narrow, but neither sampler crosses the wide ones quickly.",
  },
  "fitzhugh-nagumo": {
    label: "FitzHugh–Nagumo",
    caption:
      "The posterior of a neuron model: each step solves an ODE. The paper’s g = 0.1 is far too weak to bend so short a path, and the chains look alike. Raise g to 100 to see it act.",
  },
};

export const readyFormulas: readonly (Exhibit & { formula: string })[] = [
  {
    label: "Ring",
    formula: "radius = 2.5\nwidth = 0.3\nr = hypot(x, y);\n-(r - radius)^2 / (2 width^2)",
    caption: "A circular valley. The field’s sign favours one way round, and a rejection flips it.",
  },
  {
    label: "Three modes",
    formula: `gap = 2.4
a = x^2 + (y - gap)^2
b = (x - 0.866 gap)^2 + (y + gap/2)^2
c = (x + 0.866 gap)^2 + (y + gap/2)^2
logsumexp(-a, -b, -c)`,
    caption: "Three equal modes. Widen the gap, and watch how much rarer the crossings become.",
  },
  {
    label: "Wavy ridge",
    formula: `height = 1.2
waves = 1.5
width = 0.35
ridge = height * sin(waves * x);
-x^2/8 - (y - ridge)^2 / (2 width^2)`,
    caption:
      "A narrow ridge that keeps turning. Its width limits the step size, field or no field.",
  },
  {
    label: "Heavy tails",
    formula: "nu = 3;\n-(nu + 2)/2 * log1p((x^2 + y^2) / nu)",
    caption:
      "Student’s t. Far out the slope is faint, so HMC coasts in straight lines and the field draws circles.",
  },
  {
    label: "2-D funnel",
    formula: "scale = 1.5;\n-y^2 / (2 scale^2) - (x^2 exp(-y) + y) / 2",
    caption:
      "The width of x shrinks as y falls, so no one step size suits both the mouth and the neck. A field does not mend that.",
  },
];
