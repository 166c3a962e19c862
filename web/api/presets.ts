// The settings each built-in target opens on: stable, clear of resonances, and worth watching.
import type { TargetName } from "./types.js";

export const presets = {
  gaussian: { field: 0.3, stepSize: 0.2, steps: 100 },
  anisotropic: { field: 1, stepSize: 0.2, steps: 51 },
  "multiscale-2d": { field: 0.2, stepSize: 0.9, steps: 200 },
  "multiscale-10d": { field: 0.2, stepSize: 0.7, steps: 200 },
  mixture: { field: 0.3, stepSize: 0.4, steps: 50 },
  banana: { field: 0.5, stepSize: 0.4, steps: 50 },
  funnel: { field: 0.2, stepSize: 0.05, steps: 300 },
  "fitzhugh-nagumo": { field: 0.1, stepSize: 0.002, steps: 10 },
} satisfies Record<TargetName, object>;
