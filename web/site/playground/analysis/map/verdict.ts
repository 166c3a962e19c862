// What the map's numbers say, in a sentence.

import { formatNumber } from "../../../format.js";
import { type Cell, isTrusted, relativeError } from "./efficiency-map.js";

/** The best of many noisy cells is flattered, so a difference must pass three standard errors. */
const STANDARD_ERRORS = 3;

export const perThousand = ({ estimate }: Cell): number =>
  estimate ? (1000 * estimate.ess) / estimate.gradients : Number.NaN;

export const stepsText = (steps: number): string => `${steps} step${steps === 1 ? "" : "s"}`;

export function bestOf(cells: Cell[]): Cell | undefined {
  return cells.filter(isTrusted).sort((a, b) => perThousand(b) - perThousand(a))[0];
}

export function verdictOf(cells: Cell[]): string {
  const plain = bestOf(cells.filter((cell) => cell.field === 0));
  const magnetic = bestOf(cells.filter((cell) => cell.field !== 0));
  if (!plain?.estimate && !magnetic?.estimate)
    return "No cell has enough effective draws to trust.";
  if (!plain?.estimate || !magnetic?.estimate) {
    const lacking = plain ? "with" : "without";
    return `No cell ${lacking} a field has enough effective draws to trust, so there is no comparison.`;
  }
  const ratio = perThousand(magnetic) / perThousand(plain);
  const noise = Math.hypot(relativeError(plain.estimate), relativeError(magnetic.estimate));
  const winner = ratio > 1 ? "the field wins" : "plain HMC wins";
  const outcome =
    Math.abs(Math.log(ratio)) > STANDARD_ERRORS * noise
      ? `${winner} on this grid, by more than the noise`
      : "the difference is within the noise";
  return (
    `The best cell with a field (g = ${magnetic.field}, ${stepsText(magnetic.steps)}) is ` +
    `${ratio < 0.1 ? formatNumber(ratio, 2) : ratio.toFixed(2)} times as efficient as the best without (${stepsText(plain.steps)}): ${outcome}.`
  );
}
