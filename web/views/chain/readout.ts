// A chain's tally in words. A narrow heading sheds the parts that come first.

import { counted, formatCount, formatPercent } from "../shared/format.js";
import type { ChainPanel, Tally } from "./chain-panel.js";

/** Before this many draws no chain has mixed or filled its histogram, and saying so tells nothing. */
const FEWEST_JUDGED = 100;

export const isUnmixed = ({ ess, draws }: Tally): boolean => ess === 0 && draws >= FEWEST_JUDGED;

function describeFault(fault: ChainPanel["fault"], slowest: string): string {
  if (!fault) return `not mixed (${slowest})`;
  if (fault === "contour") return "log density not mixed";
  return `misses ${Math.round(100 * fault.share)}% of ${fault.name}`;
}

export function summarize({ panel, tally, score, fault }: ChainPanel): string {
  const { draws, acceptance, evaluations, divergent, ess, essCoordinate, essSquared } = tally;
  const { modeSwitches, histogramError } = score;
  const parts = [counted(draws, "draw")];
  if (draws === 0) return parts[0];
  // Neither a tree nor a sweep is accepted or rejected, but their costs vary.
  const unit = panel.noUTurn ? "step" : panel.algorithm === "gibbs" && "evaluation";
  parts.push(
    unit
      ? `${counted(Math.round(evaluations / draws), unit)} a draw`
      : `${formatPercent(acceptance)} accepted`,
  );
  if (modeSwitches !== undefined) {
    if (histogramError && draws >= FEWEST_JUDGED)
      parts.push(`histogram ${formatPercent(histogramError)} off`);
    parts.push(counted(modeSwitches, "mode switch", "es"));
  } else if (ess > 0) {
    parts.push(
      `ESS ${formatCount(Math.round(ess))} (${essSquared ? "spread of " : ""}${essCoordinate})`,
    );
  } else if (isUnmixed(tally)) parts.push(describeFault(fault, essCoordinate));
  if (divergent > 0) parts.push(`${formatCount(divergent)} divergent`);
  return parts.join(" · ");
}
