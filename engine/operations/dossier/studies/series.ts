// Statistics of a time series whose readings stand for unequal times.

import type { Reading } from './campaign.js';

export const HOUR_MS = 3_600_000;

/** The median of those above 0. */
export function usualGapMs(gapsMs: Float64Array): number {
  const sorted = gapsMs.filter((ms) => ms > 0).sort();
  return sorted[sorted.length >> 1] ?? 1;
}

/** The time that each reading stands for: until the next, or the usual interval before an outage and at the end. */
export function durationsMs(readings: readonly Reading[]): Float64Array {
  const gapsMs = Float64Array.from(readings, ({ timeMs }, i) => (readings[i + 1]?.timeMs ?? timeMs) - timeMs);
  const usualMs = usualGapMs(gapsMs);
  const longestMs = Math.max(HOUR_MS, 3 * usualMs);
  const durations = new Float64Array(readings.length);
  for (let first = 0, i = 0; i < readings.length; i++) {
    if (gapsMs[i] === 0 && i + 1 < readings.length) continue;
    // Readings with one time share it.
    const spanMs = gapsMs[i] > 0 && gapsMs[i] <= longestMs ? gapsMs[i] : usualMs;
    durations.fill(spanMs / (i + 1 - first), first, i + 1);
    first = i + 1;
  }
  return durations;
}

/** Gives the lowest value that is not exceeded for a share of the time. */
export function quantilesOf(values: Float64Array, weights: Float64Array): (share: number) => number {
  const order = Uint32Array.from(values.keys()).sort((a, b) => (values[a] < values[b] ? -1 : +(values[a] > values[b])));
  let total = 0;
  const reached = Float64Array.from(order, (index) => {
    total += weights[index];
    return total;
  });
  return (share) => values[order[reached.findIndex((weight) => weight >= share * total * (1 - 1e-12))]];
}

/** The standard error of a share of the time, if the readings were independent. */
export function independentError(share: number, weights: Float64Array): number {
  const total = weights.reduce((sum, weight) => sum + weight);
  return Math.sqrt(share * (1 - share) * weights.reduce((sum, weight) => sum + (weight / total) ** 2, 0));
}

/** Consecutive parts of about equal weight, each as its first index and the one past its last. None is empty. */
export function partsOf(weights: Float64Array, count: number): [from: number, to: number][] {
  const total = weights.reduce((sum, weight) => sum + weight);
  const parts: [number, number][] = [];
  for (let i = 0, from = 0, reached = 0; i < weights.length; i++) {
    reached += weights[i];
    if (reached < ((parts.length + 1) / count) * total * (1 - 1e-9)) continue;
    parts.push([from, i + 1]);
    from = i + 1;
  }
  return parts;
}

export const meanOf = (values: readonly number[]): number => values.reduce((sum, each) => sum + each) / values.length;

/** Of each value with the one `lag` places on. */
export function covarianceOf(values: readonly number[], lag: number): number {
  const mean = meanOf(values);
  return (
    values.slice(lag).reduce((sum, value, i) => sum + (value - mean) * (values[i] - mean), 0) / (values.length - 1)
  );
}
