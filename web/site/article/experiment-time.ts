// Estimates how long a run will take, and says it in words.

/** The forecast counts for as much as this share of the run, measured. */
const FORECAST_WEIGHT = 0.02;

export function secondsLeft(forecast: number, elapsed: number, fraction: number): number {
  return ((1 - fraction) * (elapsed + FORECAST_WEIGHT * forecast)) / (fraction + FORECAST_WEIGHT);
}

export function roughly(seconds: number): string {
  if (seconds < 20) return `about ${Math.max(1, Math.round(seconds))} s`;
  if (seconds < 90) return `about ${5 * Math.round(seconds / 5)} s`;
  return `about ${Math.round(seconds / 60)} min`;
}
