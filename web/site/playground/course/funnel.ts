// One model in two sets of coordinates: v ~ normal(0, 3), and x ~ normal(0, exp(v/2)).

import type { Chapter, Scene } from "./scene.js";

const SAMPLER = {
  field: "0",
  steps: "nuts",
  "step-size": "0.7",
  mass: "1 1",
  position: "0.5 0",
  "y-range": "-9 9",
  speed: "100",
  controls: "play step reset step-size speed",
};

const CENTRED = {
  ...SAMPLER,
  formula: "-v^2/18 - (x^2 exp(-v) + v) / 2",
  variables: "x v",
  "x-range": "-9 9",
};

const scenes: Scene[] = [
  {
    id: "centred",
    label: "Centred",
    watch:
      "The neck is too narrow for this step, so paths diverge at its mouth and the deep neck stays empty.",
    more: "The marks show where the draws cannot be trusted.",
    alone: true,
    attributes: CENTRED,
  },
  {
    id: "small-step",
    label: "A smaller step",
    watch: "A tenth of the step reaches deeper into the neck, and diverges far less often.",
    more: "Each draw now costs about ten times the gradients, and the neck narrows without end.",
    alone: true,
    attributes: { ...CENTRED, "step-size": "0.07" },
  },
  {
    id: "non-centred",
    label: "Non-centred",
    watch:
      "The same model in z = x / exp(v/2) has no neck: the large step covers all of v, and nothing diverges.",
    more: "Each draw of z and v gives one of x.",
    alone: true,
    attributes: { ...SAMPLER, formula: "-v^2/18 - z^2/2", variables: "z v", "x-range": "-9 9" },
  },
];

export const funnel: Chapter = { label: "The funnel", scenes };
