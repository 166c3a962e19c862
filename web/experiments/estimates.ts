// Estimates from independent chains, and the comparisons that verdicts rest on.
import type { Estimate } from "./types.js";

/** A gap counts when it is more than this many standard errors. */
const CLEAR = 3;

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The mean of independent replicates. */
export function estimate(replicates: readonly number[]): Estimate {
  const value = mean(replicates);
  const squares = replicates.map((replicate) => (replicate - value) ** 2);
  return { value, error: Math.sqrt(mean(squares) / (replicates.length - 1)) };
}

/** The sd of independent replicates. If they are normal, its relative error is 1 / sqrt(2 (n - 1)). */
export function spread(replicates: readonly number[]): Estimate {
  const value = estimate(replicates).error * Math.sqrt(replicates.length);
  return { value, error: value / Math.sqrt(2 * (replicates.length - 1)) };
}

/** The mean at each index of curves of one length, with its standard error. */
export function meanCurve(curves: readonly ArrayLike<number>[]): { y: number[]; error: number[] } {
  const points = Array.from(curves[0], (_, i) => estimate(curves.map((curve) => curve[i])));
  return { y: points.map(({ value }) => value), error: points.map(({ error }) => error) };
}

export function scaled({ value, error }: Estimate, factor: number): Estimate {
  return { value: value * factor, error: error * factor };
}

/** Of independent estimates, with the error to first order. */
export function ratio(top: Estimate, bottom: Estimate): Estimate {
  const value = top.value / bottom.value;
  return { value, error: Math.hypot(top.error, value * bottom.error) / Math.abs(bottom.value) };
}

export function clearlyAbove(a: Estimate, b: Estimate): boolean {
  return a.value - b.value > CLEAR * Math.hypot(a.error, b.error);
}

export function consistentWith({ value, error }: Estimate, exact: number): boolean {
  return Math.abs(value - exact) <= CLEAR * error;
}

/** The mean of independent estimates. */
export function pooled(estimates: readonly Estimate[]): Estimate {
  const error = Math.hypot(...estimates.map(({ error }) => error)) / estimates.length;
  return { value: mean(estimates.map(({ value }) => value)), error };
}
