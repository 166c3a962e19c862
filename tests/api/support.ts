// Helpers that the API tests share.
import fs from "node:fs";
import { expect } from "vitest";
import {
  type Diagnostics,
  diagnose,
  type ErrorCode,
  type Fit,
  MhmcError,
  type TargetOption,
  type WarningCode,
} from "../../web/api/index.ts";
import { openTarget } from "../../web/api/live.ts";
import { FramedTarget, type FramingOptions } from "../../web/views/target/framed-target.ts";

/** With 64 replicates, a right estimate strays this far about once in 30,000 seeds. */
export const STANDARD_ERRORS = 4.5;

export function readFixture<Contents>(name: string): Contents {
  return JSON.parse(fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8"));
}

export const frame = async (target: TargetOption, options?: FramingOptions) =>
  FramedTarget.open(await openTarget(target), options);

/** Row `index` of a row-major table. A negative index counts from the end. */
export function row(rows: Float64Array, index: number, width: number): Float64Array {
  const first = index < 0 ? rows.length + index * width : index * width;
  return rows.slice(first, first + width);
}

/** The largest difference, relative where `expected` is above 1. NaN if any value is. */
export function mismatch(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (actual.length !== expected.length) return Infinity;
  return Array.from(expected).reduce(
    (worst, value, i) =>
      Math.max(worst, Math.abs(actual[i] - value) / Math.max(1, Math.abs(value))),
    0,
  );
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function meanProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum / a.length;
}

export interface Estimate {
  mean: number;
  standardError: number;
}

/** The mean of independent replicates. */
export function estimate(replicates: ArrayLike<number>): Estimate {
  const centre = mean(replicates);
  const gaps = Array.from(replicates, (value) => value - centre);
  return { mean: centre, standardError: Math.sqrt(meanProduct(gaps, gaps) / (gaps.length - 1)) };
}

/** The mean of a statistic of each chain, which gets that chain's coordinates in order. */
export function overChains(fit: Fit, statistic: (...columns: Float64Array[]) => number): Estimate {
  const ofChain = (_: unknown, chain: number) =>
    statistic(...fit.names.map((name) => fit.draws(name, chain)));
  return estimate(Array.from({ length: fit.settings.chains ?? 0 }, ofChain));
}

/** The diagnostics of a function of each draw. */
export function summaryOf(fit: Fit, quantity: (point: number[]) => number): Promise<Diagnostics> {
  const ofChain = (_: unknown, chain: number) => {
    const columns = fit.names.map((name) => fit.draws(name, chain));
    return columns[0].map((_, n) => quantity(columns.map((column) => column[n])));
  };
  return diagnose(Array.from({ length: fit.settings.chains }, ofChain));
}

/** The fit has a warning of this code, whose message holds all of `words`. */
export function expectWarning(fit: Fit, code: WarningCode, ...words: string[]): void {
  expect(fit.warnings.map((warning) => warning.code)).toContain(code);
  const message = fit.warnings.find((warning) => warning.code === code)?.message;
  for (const word of words) expect(message).toContain(word);
}

/** `largestError` stops an estimate from passing by being too noisy to tell anything. */
export function expectEstimate(actual: Estimate, expected: number, largestError: number): void {
  const label = `${actual.mean} ± ${actual.standardError} against ${expected}`;
  expect(Math.abs(actual.mean - expected), label).toBeLessThanOrEqual(
    STANDARD_ERRORS * actual.standardError,
  );
  expect(actual.standardError, label).toBeLessThanOrEqual(largestError);
}

/** The standard normal distribution function, by its series. */
export function normalCdf(x: number): number {
  let [term, sum] = [x, x];
  for (let k = 1; k < 200; k++) {
    term *= (x * x) / (2 * k + 1);
    sum += term;
  }
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

/** Draws have these moments, and this distribution function `at` some points, by batch means. */
export function expectDraws(
  draws: Float64Array,
  truth: { mean: number; variance: number; cdf?: (x: number) => number; at?: number[] },
): void {
  const size = Math.floor(draws.length / 50);
  const check = (quantity: (x: number) => number, expected: number, scale: number) => {
    const batch = (_: unknown, k: number) =>
      mean(draws.slice(k * size, (k + 1) * size).map(quantity));
    expectEstimate(
      estimate(Array.from({ length: 50 }, batch)),
      expected,
      (4 * scale) / Math.sqrt(draws.length),
    );
  };
  check((x) => x, truth.mean, Math.sqrt(truth.variance));
  check((x) => (x - truth.mean) ** 2, truth.variance, 1.5 * truth.variance);
  for (const point of truth.at ?? []) {
    const share = truth.cdf?.(point) ?? NaN;
    check((x) => +(x <= point), share, Math.sqrt(share * (1 - share)));
  }
}

/** `work` fails with an MhmcError of this code, whose message holds all of `words`. */
export async function expectError(
  work: () => unknown,
  code: ErrorCode,
  ...words: string[]
): Promise<void> {
  const error = await Promise.resolve()
    .then(work)
    .then(
      () => "no error",
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(MhmcError);
  expect(error.code, error.message).toBe(code);
  for (const word of words) expect(error.message).toContain(word);
}
