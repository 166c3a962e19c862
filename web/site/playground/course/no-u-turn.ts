// The rule that sets each path's length.

import type { Chapter, Scene } from "./scene.js";

const scenes: Scene[] = [
  {
    id: "doubling",
    label: "Doubling",
    watch:
      "The path doubles, forwards or backwards at random, until its ends turn towards each other.",
    more: "The draw is then picked from its points, so there is no length to tune.",
    alone: true,
    attributes: {
      target: '{"name":"anisotropic","variances":[2,0.8]}',
      field: "0",
      "step-size": "0.2",
      "x-range": "-4 4",
      "y-range": "-3 3",
      steps: "nuts",
      mass: "1 1",
      controls: "play step leapfrog reset step-size speed",
    },
  },
  {
    id: "half-swing",
    label: "A bad length",
    watch:
      "Each of HMC’s paths lasts half a swing, so it hops between two points; No-U-Turn fills the target.",
    more: "HMC accepts nearly every path, and learns nothing. Try other numbers of steps.",
    attributes: {
      target: "gaussian",
      compare: "hmc nuts",
      field: "0",
      "step-size": "0.196",
      steps: "16",
      speed: "10",
      controls: "play step reset steps speed",
    },
  },
];

export const noUTurn: Chapter = { label: "No-U-Turn", scenes };
