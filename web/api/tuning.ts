// Each chain's step size and F, as users see them.
import type { ChainReport } from "../engine/types.js";

export interface Tuning {
  stepSize: number;
  /** F, or its diagonal, in the form that the `preconditioner` option takes. */
  preconditioner: number[] | number[][];
}

export function toRows(values: Float64Array, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) => [
    ...values.subarray(row * width, (row + 1) * width),
  ]);
}

export function tuningOf(
  { stepSize, preconditioner, dense }: ChainReport,
  dimension: number,
): Tuning {
  if (dense) return { stepSize, preconditioner: toRows(preconditioner, dimension) };
  const diagonal = Array.from({ length: dimension }, (_, i) => preconditioner[i] ?? 1);
  return { stepSize, preconditioner: diagonal };
}

/** F F', which Stan calls the inverse metric. */
export function inverseMetric(tuning: Tuning): { dense: boolean; values: Float64Array } {
  const f = tuning.preconditioner;
  if (typeof f[0] === "number") {
    return { dense: false, values: Float64Array.from(f as number[], (entry) => entry * entry) };
  }
  const rows = f as number[][];
  const dot = (a: number[], b: number[]): number =>
    a.reduce((sum, entry, k) => sum + entry * (b[k] as number), 0);
  return {
    dense: true,
    values: Float64Array.from(rows.flatMap((a) => rows.map((b) => dot(a, b)))),
  };
}
