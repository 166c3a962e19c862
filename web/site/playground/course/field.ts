// The magnetic field: what it does to a path, where that helps, and where it does not.

import type { Chapter, Scene } from "./scene.js";

const scenes: Scene[] = [
  {
    id: "rosette",
    label: "Rosette",
    watch:
      "From the same kick, HMC retraces one ellipse while the magnetic field turns it into a rosette.",
    more: "The field does no work, so both keep their energy.",
    attributes: {
      target: "gaussian",
      view: "trajectory",
      field: "0.3",
      "step-size": "0.1",
      steps: "415",
      position: "2.4 0",
      momentum: "0 -0.9",
      "x-range": "-2.8 2.8",
      "y-range": "-2.8 2.8",
      speed: "1.6",
      controls: "play reset field",
    },
  },
  {
    id: "modes",
    label: "Mode hopping",
    watch:
      "On these long paths magnetic HMC changes mode about five times as often as HMC, in the long run.",
    more: "With both tuned to short paths, it gains little.",
    attributes: { target: "mixture", field: "0.1", "step-size": "0.5", steps: "110", speed: "300" },
  },
  {
    id: "banana",
    label: "Banana proposals",
    watch:
      "Proposals from the marked start spread as a sheet that folds: HMC’s goes both ways, and the field steers it down one arm.",
    more: "Flip its sign, or drag the start: from some places the field shortens the jumps.",
    attributes: {
      target: "banana",
      view: "proposals",
      marks: "density",
      position: "0 5",
      field: "1",
      "step-size": "0.4",
      steps: "50",
    },
  },
  {
    id: "pass",
    label: "The pass",
    watch:
      "From this start almost none of HMC’s proposals reach the other mode, and with the field about one in seven do.",
    more: "The field turns a sideways swing toward the pass. Drag the start: from a mode’s centre, few cross either way.",
    attributes: {
      target: "mixture",
      view: "proposals",
      marks: "density",
      position: "0 4.5",
      field: "0.3",
      "step-size": "0.25",
      steps: "80",
    },
  },
  {
    id: "spiral",
    label: "3-D spiral",
    watch: "Like a charge, the particle coils round the field as it swings along it.",
    more: "Without the field it stays in one plane. Drag to turn the view.",
    attributes: { target: "gaussian", view: "particle", speed: "1.5" },
  },
  {
    id: "resonance",
    label: "Resonance",
    watch:
      "Each path lasts one whole swing, so HMC lands where it began; the field breaks the rhythm and moves on.",
    more: "Another path length, or No-U-Turn, cures HMC too.",
    attributes: {
      target: "gaussian",
      field: "1.5",
      "step-size": "0.196",
      steps: "32",
      speed: "4",
      controls: "play step reset field steps speed",
    },
  },
  {
    id: "large-step",
    label: "Step too large",
    watch:
      "The step is too large for the banana’s narrow arms, where most paths are rejected or fly off, so a chain sticks there or stays out.",
    more: "The field is no cure. Lower the step size.",
    attributes: {
      target: "banana",
      field: "0.5",
      "step-size": "1.5",
      steps: "15",
      position: "-14 -2.5",
      speed: "4",
      controls: "play step reset field step-size speed",
    },
  },
  {
    id: "drift",
    label: "Drift",
    watch:
      "The field grows up the plot, so each loop is tighter at its top and the particle drifts sideways.",
    more: "This shows the motion, and says nothing of how well it samples.",
    alone: true,
    attributes: {
      target: '{"name":"anisotropic","variances":[100,100]}',
      view: "trajectory",
      field: '{"formula":"2 + y"}',
      "step-size": "0.1",
      steps: "170",
      position: "2 0",
      momentum: "0 1.5",
      "x-range": "-4 4",
      "y-range": "-2 2",
      speed: "1.6",
      controls: "play step reset steps",
    },
  },
  {
    id: "bottle",
    label: "3-D bottle",
    watch:
      "The field tightens at both ends of this magnetic bottle, and turns the coiling particle back.",
    more: "A trap is no help to a sampler. Drag to turn the view.",
    alone: true,
    attributes: {
      target: '{"name":"gaussian","dimension":3}',
      view: "particle",
      field: '{"formula":["-4*x*z","-4*y*z","24 + 4*z^2"]}',
      "step-size": "0.003",
      steps: "720",
      position: "0.6 0 0",
      momentum: "0 -14.4 17",
      controls: "play reset speed",
    },
  },
];

export const field: Chapter = { label: "The field", scenes };
