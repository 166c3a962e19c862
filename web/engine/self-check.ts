// Safari before 17.2 can corrupt SIMD vectors (WebKit bug 258302), and would give wrong draws in
// silence. So the engine works out a known result before it is trusted.
import { MhmcError } from "./errors.js";
import type { Engine } from "./types.js";

const MEAN = [0.75, -0.5] as const;
/** One for each lane, on both sides of the mixture, so that its masks differ between lanes. */
const POINTS = [
  [0.5, 0.25],
  [-1.5, 2],
  [3, -0.75],
  [-0.25, 0.125],
] as const;
const TOLERANCE = 1e-12;

const normal = (x: number, y: number): number => Math.exp(-(x * x + y * y) / 2);

/** The mixture's density takes SIMD arithmetic, comparison, selection, exp and log. */
export function checkArithmetic({ Target }: Pick<Engine, "Target">): void {
  const target = new Target({ name: "mixture", mean: new Float64Array(MEAN) });
  const found = target.logDensities(new Float64Array(POINTS.flat()));
  target.delete();
  const [a, b] = MEAN;
  const isRight = POINTS.every(([x, y], lane) => {
    const known = Math.log(normal(x - a, y - b) + normal(x + a, y + b));
    return Math.abs(Number(found[lane]) - known) < TOLERANCE;
  });
  if (isRight) return;
  throw new MhmcError(
    "engine-unavailable",
    "WebAssembly SIMD gave a wrong answer to a known calculation here, so no result could be " +
      "trusted. Safari and iOS before 17.2 have such a fault. Update the browser, or use another.",
  );
}
