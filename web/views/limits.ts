// What is too much to animate. The API checks that values are valid, and has wider limits.

import { overLimit } from "../api/live.js";

export const LIMITS = {
  "the dimension": 1000,
  "the number of panels": 12,
  steps: 10_000,
  maxDepth: 13,
  count: 200_000,
  "steps × coordinates × panels": 1_000_000,
  "count × coordinates × panels": 1_000_000,
} as const;

export function checkLimit(what: keyof typeof LIMITS, value = 0): void {
  if (value > LIMITS[what]) throw overLimit(`In a view, ${what}`, value, LIMITS[what]);
}
