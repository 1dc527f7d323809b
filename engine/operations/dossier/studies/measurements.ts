import { DAY_MS } from '../../../files/table/dates.js';
import type { Reading } from './campaign.js';

/** The loss not exceeded for a share of a campaign's time. */
export interface MeasuredLoss {
  readings: number;
  /** Readings at the noise floor: the loss was at least theirs. */
  bounds: number;
  firstTime: string;
  lastTime: string;
  /** Outages left out. */
  coveredDays: number;
  /** Calendar months with a reading, whatever the year. */
  months: number;
  coversYear: boolean;
  percent: number;
  lossDb: number;
  /** Whether the noise floor hides that level, so that it is at least `lossDb`. */
  isBound: boolean;
  /** The 95% confidence interval. An end that the campaign cannot fix is null. */
  lowDb: number | null;
  highDb: number | null;
  /** As many independent readings would give the same interval. Null where there are too few to tell. */
  effectiveReadings: number | null;
  /** The distribution, for the chart, with bounds at their own value. */
  curve: { percent: number; lossDb: number }[];
}

export const BATCHES = 10;
/** Student's t for 95%, with BATCHES − 1 degrees of freedom. */
const STUDENT_T = 2.262;
const FEWEST_READINGS = 30;
const LONGEST_INTERVAL_MS = 3_600_000;
const YEAR_COVERED_DAYS = 300;

/** The time that each reading stands for: until the next, or the usual interval before an outage and at the end. */
function durationsMs(readings: readonly Reading[]): Float64Array {
  const gapsMs = Float64Array.from(readings, ({ timeMs }, i) => (readings[i + 1]?.timeMs ?? timeMs) - timeMs);
  const sorted = gapsMs.filter((ms) => ms > 0).sort();
  const usualMs = sorted[sorted.length >> 1] ?? 1;
  const longestMs = Math.max(LONGEST_INTERVAL_MS, 3 * usualMs);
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
function quantilesOf(values: Float64Array, weights: Float64Array): (share: number) => number {
  const order = Uint32Array.from(values.keys()).sort((a, b) => (values[a] < values[b] ? -1 : +(values[a] > values[b])));
  let total = 0;
  const reached = Float64Array.from(order, (index) => {
    total += weights[index];
    return total;
  });
  return (share) => values[order[reached.findIndex((weight) => weight >= share * total * (1 - 1e-12))]];
}

/** The standard error of the share of time at or below a level, from its scatter between consecutive batches. */
function batchError(values: Float64Array, weights: Float64Array, totalMs: number, levelDb: number): number {
  const batchMs = totalMs / BATCHES;
  const shares = new Float64Array(BATCHES);
  for (let i = 0, startMs = 0; i < values.length; startMs += weights[i++]) {
    if (values[i] > levelDb) continue;
    const endMs = startMs + weights[i];
    for (let batch = Math.floor(startMs / batchMs); batch < BATCHES && batch * batchMs < endMs; batch++) {
      shares[batch] += (Math.min(endMs, (batch + 1) * batchMs) - Math.max(startMs, batch * batchMs)) / batchMs;
    }
  }
  const mean = shares.reduce((sum, share) => sum + share) / BATCHES;
  return Math.sqrt(shares.reduce((sum, share) => sum + (share - mean) ** 2, 0) / (BATCHES - 1) / BATCHES);
}

/**
 * `readings` are in time order. The interval is Woodruff's: that of the share of time, carried through the distribution.
 * Bounds count at their own value for the level and its lower end, and as infinite for the upper end.
 */
export function measuredLossOf(readings: readonly Reading[], percent: number): MeasuredLoss {
  const share = percent / 100;
  const weights = durationsMs(readings);
  const totalMs = weights.reduce((sum, ms) => sum + ms);
  const leastDb = Float64Array.from(readings, ({ lossDb }) => lossDb);
  const mostDb = leastDb.map((lossDb, i) => (readings[i].isBound ? Number.POSITIVE_INFINITY : lossDb));
  const [atLeast, atMost] = [quantilesOf(leastDb, weights), quantilesOf(mostDb, weights)];
  const lossDb = atLeast(share);

  const independentError = Math.sqrt(share * (1 - share) * weights.reduce((sum, ms) => sum + (ms / totalMs) ** 2, 0));
  const error = Math.max(independentError, batchError(leastDb, weights, totalMs, lossDb));
  const [lowShare, highShare] = [share - STUDENT_T * error, share + STUDENT_T * error];
  const hasInterval = readings.length >= FEWEST_READINGS;
  const highDb = hasInterval && highShare < 1 ? atMost(highShare) : Number.POSITIVE_INFINITY;
  const months = new Set(readings.map(({ timeMs }) => new Date(timeMs).getUTCMonth())).size;
  return {
    readings: readings.length,
    bounds: readings.filter(({ isBound }) => isBound).length,
    firstTime: new Date(readings[0].timeMs).toISOString(),
    lastTime: new Date(readings[readings.length - 1].timeMs).toISOString(),
    coveredDays: totalMs / DAY_MS,
    months,
    coversYear: hasInterval && months === 12 && totalMs / DAY_MS >= YEAR_COVERED_DAYS,
    percent,
    lossDb,
    isBound: atMost(share) > lossDb,
    lowDb: hasInterval && lowShare > 0 ? atLeast(lowShare) : null,
    highDb: Number.isFinite(highDb) ? highDb : null,
    effectiveReadings: hasInterval ? (share * (1 - share)) / error ** 2 : null,
    curve: Array.from({ length: 50 }, (_, i) => ({ percent: 2 * i + 1, lossDb: atLeast((2 * i + 1) / 100) })),
  };
}

/** `enough`: the whole interval lies above the loss needed. `higher`, `lower`: it lies to that side of the calculation. */
export type MeasuredConclusion = 'enough' | 'higher' | 'lower' | 'inconclusive';

export function conclusionOf(
  { lowDb, highDb }: Pick<MeasuredLoss, 'lowDb' | 'highDb'>,
  calculatedDb: number,
  neededDb: number,
): MeasuredConclusion {
  if (highDb !== null && highDb < calculatedDb) return 'lower';
  if (lowDb !== null && lowDb > neededDb) return 'enough';
  return lowDb !== null && lowDb > calculatedDb ? 'higher' : 'inconclusive';
}
