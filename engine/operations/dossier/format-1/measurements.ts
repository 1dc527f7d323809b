// The statistics of format 1, kept only to verify such dossiers. Its interval is too narrow for correlated readings,
// and its conclusion asks nothing of the campaign.

import { DAY_MS } from '../../../files/table/dates.js';
import type { Reading } from '../studies/campaign.js';
import { durationsMs, independentError, quantilesOf } from '../studies/series.js';

const BATCHES = 10;
/** Student's t for 95%, with BATCHES − 1 degrees of freedom. */
const STUDENT_T = 2.262;
const FEWEST_READINGS = 30;
const YEAR_COVERED_DAYS = 300;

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

function conclusionOf(lowDb: number | null, highDb: number, calculatedDb: number, neededDb: number): string {
  if (highDb < calculatedDb) return 'lower';
  if (lowDb !== null && lowDb > neededDb) return 'enough';
  return lowDb !== null && lowDb > calculatedDb ? 'higher' : 'inconclusive';
}

/** The members of `measurements` that format 1 works out in its own way. The interval is Woodruff's. */
export function formatOneStatistics(
  readings: readonly Reading[],
  { percent, calculatedDb, neededDb }: Record<'percent' | 'calculatedDb' | 'neededDb', number>,
): object {
  const share = percent / 100;
  const weights = durationsMs(readings);
  const totalMs = weights.reduce((sum, ms) => sum + ms);
  const leastDb = Float64Array.from(readings, ({ lossDb }) => lossDb);
  const mostDb = leastDb.map((lossDb, i) => (readings[i].isBound ? Number.POSITIVE_INFINITY : lossDb));
  const [atLeast, atMost] = [quantilesOf(leastDb, weights), quantilesOf(mostDb, weights)];
  const lossDb = atLeast(share);
  const error = Math.max(independentError(share, weights), batchError(leastDb, weights, totalMs, lossDb));
  const [lowShare, highShare] = [share - STUDENT_T * error, share + STUDENT_T * error];
  const hasInterval = readings.length >= FEWEST_READINGS;
  const lowDb = hasInterval && lowShare > 0 ? atLeast(lowShare) : null;
  const highDb = hasInterval && highShare < 1 ? atMost(highShare) : Number.POSITIVE_INFINITY;
  const months = new Set(readings.map(({ timeMs }) => new Date(timeMs).getUTCMonth())).size;
  return {
    coveredDays: totalMs / DAY_MS,
    coversYear: hasInterval && months === 12 && totalMs / DAY_MS >= YEAR_COVERED_DAYS,
    lossDb,
    isBound: atMost(share) > lossDb,
    lowDb,
    highDb: Number.isFinite(highDb) ? highDb : null,
    effectiveReadings: hasInterval ? (share * (1 - share)) / error ** 2 : null,
    curve: Array.from({ length: 50 }, (_, i) => ({ percent: 2 * i + 1, lossDb: atLeast((2 * i + 1) / 100) })),
    conclusion: conclusionOf(lowDb, highDb, calculatedDb, neededDb),
  };
}
