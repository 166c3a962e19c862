// Ready models, on published figures. Each model's first line gives the source of its data.

import type { Chapter, Scene } from "../course/scene.js";
import { toText } from "./table.js";

const numbers = (text: string) => Float64Array.from(text.split(/\s+/), Number);

const NEBULAE = toText({
  distance: numbers(`0.032 0.034 0.214 0.263 0.275 0.275 0.45 0.5 0.5 0.63 0.8 0.9
    0.9 0.9 0.9 1 1.1 1.1 1.4 1.7 2 2 2 2`),
  velocity: numbers(`170 290 -130 -70 -185 -220 200 290 270 200 300 -30
    650 150 500 920 450 500 500 960 500 850 800 1090`),
}).text;

const BEETLES = toText({
  log_dose: numbers("1.6907 1.7242 1.7552 1.7842 1.8113 1.8369 1.861 1.8839"),
  beetles: numbers("59 60 62 56 63 59 62 60"),
  killed: numbers("6 13 18 28 52 53 61 60"),
}).text;

const SCHOOLS = toText({
  school: [..."ABCDEFGH"],
  effect: numbers("28 8 -3 7 -1 1 18 12"),
  se: numbers("15 10 16 11 9 11 10 18"),
}).text;

const schools = (groups: string, first: string, scale: number, start: string) => ({
  view: "fit",
  formula: `# Rubin (1981): coaching's effect on test scores
effect ~ normal(theta[school], se)
${groups}
mu ~ normal(0, 5)
tau ~ half_cauchy(5)`,
  data: SCHOOLS,
  field: "0",
  steps: "nuts",
  "step-size": "0.5",
  seed: "1",
  // Roughly the posterior's own scales, in both forms.
  preconditioner: `${Array(8).fill(scale).join(" ")} 3 0.7`,
  position: `${start} 4 4`,
  coordinates: `${first} tau`,
  "y-range": "0 12",
  speed: "30",
  controls: "play step reset step-size speed",
});

const scenes: Scene[] = [
  {
    id: "line",
    label: "A line",
    watch: "Each place of the particle is a line through Hubble’s 24 nebulae of 1929. Drag one.",
    more: "The slope b is about 450 ± 80 km/s per megaparsec. To fit your own, drop a CSV file here.",
    alone: true,
    attributes: {
      view: "fit",
      formula: `# Hubble (1929): megaparsecs, and km/s
velocity ~ normal(a + b*distance, sigma)
a ~ normal(0, 500)
b ~ normal(0, 1000)
sigma ~ half_normal(500)`,
      data: NEBULAE,
    },
  },
  {
    id: "logistic",
    label: "A logistic curve",
    watch: "The particle sets where the curve crosses one half, and how steeply it rises.",
    more: "Half of the beetles die at a log dose of 1.772 ± 0.004. The counts are from Bliss (1935).",
    alone: true,
    attributes: {
      view: "fit",
      formula: `# Bliss (1935): beetles and carbon disulphide
killed ~ binomial_logit(beetles, log_odds)
log_odds = slope*(log_dose - midpoint)
midpoint ~ normal(1.8, 0.5)
slope ~ normal(0, 50)`,
      data: BEETLES,
    },
  },
  {
    id: "schools",
    label: "Eight schools",
    watch:
      "As tau shrinks, all eight effects must lie close to mu: a narrow neck, where paths diverge.",
    more: "So no draw reaches the foot of the plot, below tau\u00a0=\u00a01. The data are from Rubin (1981).",
    alone: true,
    attributes: schools("theta[school] ~ normal(mu, tau)", "theta[A]", 5, "7 5 2 5 1 2 8 6"),
  },
  {
    id: "schools-non-centred",
    label: "Schools, non-centred",
    watch: "The same model in z = (theta − mu) / tau has no neck, and paths hardly ever diverge.",
    more: "Now draws reach the foot of the plot: a fifth of the posterior lies below tau\u00a0=\u00a01.",
    alone: true,
    attributes: schools(
      "theta = mu + tau*z\nz[school] ~ normal(0, 1)",
      "z[A]",
      1,
      "0 0 0 0 0 0 0 0",
    ),
  },
  {
    id: "neuron",
    label: "A neuron",
    watch: "The paper’s FitzHugh–Nagumo model: each step solves an ODE for the curves V and R.",
    more: "The 400 simulated readings pin them so tightly that all the draws’ curves look like one.",
    alone: true,
    attributes: { view: "fit", target: "fitzhugh-nagumo" },
  },
];

export const yourData: Chapter = { label: "Your data", scenes };
