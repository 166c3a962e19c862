// Numbers and cells as text, with no more digits than their errors support.
import type { Cell, Estimate } from "./types.js";

export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return "n/a";
  if (value !== 0 && Math.abs(value) < 1e-5) return withMinus(value.toExponential(1));
  return withMinus(value.toLocaleString("en-US", { maximumSignificantDigits: digits }));
}

/** Rounds both parts to the second digit of the error. */
export function formatEstimate({ value, error }: Estimate): string {
  if (!(error > 1e-12) || !Number.isFinite(value + error)) return formatNumber(value);
  const power = Math.floor(Math.log10(error)) - 1;
  const [decimals, unit] = [Math.max(0, -power), 10 ** power];
  const places = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const [centre, bar] = [value, error].map((part) =>
    // Adding 0 turns -0 into 0.
    (power > 0 ? Math.round(part / unit) * unit + 0 : part).toLocaleString("en-US", places),
  );
  return `${withMinus(centre)} ± ${bar}`;
}

export function formatCell(cell: Cell): string {
  if (typeof cell === "string") return cell;
  if (typeof cell === "number") return formatNumber(cell);
  return "paper" in cell ? cell.paper : formatEstimate(cell);
}

/** Each of our estimates, followed by the paper's figure for it. */
export function beside(ours: readonly Estimate[], paper: readonly number[]): Cell[] {
  return ours.flatMap((figure, i) => [figure, { paper: formatNumber(paper[i], 4) }]);
}

export const formatCount = (count: number): string => count.toLocaleString("en-US");

export const formatPercent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

/** A ratio as a change, such as "+12% ± 7%". */
export function formatChange({ value, error }: Estimate): string {
  const change = Math.round(100 * (value - 1));
  return `${change < 0 ? "−" : "+"}${Math.abs(change)}%\u00a0±\u00a0${Math.ceil(100 * error)}%`;
}

/** The least and the greatest, such as "80 to 120". */
export function formatRange(values: readonly number[]): string {
  const ends = [Math.min(...values), Math.max(...values)].map((end) => formatNumber(end, 2));
  return [...new Set(ends)].join(" to ");
}

const withMinus = (text: string) => text.replace(/^-/, "−");
