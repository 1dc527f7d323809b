// When a campaign's readings were taken, and whether its link was working then.

import { DAY_MS } from '../../../files/table/dates.js';
import type { Reading } from './campaign.js';
import { covarianceOf, HOUR_MS, meanOf, quantilesOf, usualGapMs } from './series.js';

/** The year is four seasons by six parts of the day. No reading covers more than one such part. */
export const PART_OF_DAY_HOURS = 4;
const PARTS_OF_DAY = 24 / PART_OF_DAY_HOURS;
export const CELLS = 4 * PARTS_OF_DAY;
/** Half of a season. */
export const CELL_DAYS = 45;
export const YEAR_COVERED_DAYS = 300;

export interface Coverage {
  /** Outages left out. Never more than the time from the first reading to the last. */
  coveredDays: number;
  /** Calendar months with a reading, whatever the year. */
  months: number;
  /** Of the `CELLS`, those with readings on `CELL_DAYS` days. */
  coveredCells: number;
  coversYear: boolean;
  /** The share of the time from the first reading to the last for which readings are missing. */
  gapShare: number;
}

/** Winter is December to February, and the day is UTC's. */
function cellOf(timeMs: number): number {
  const time = new Date(timeMs);
  const season = Math.floor(((time.getUTCMonth() + 1) % 12) / 3);
  return season * PARTS_OF_DAY + Math.floor(time.getUTCHours() / PART_OF_DAY_HOURS);
}

/** A gap is over an hour and half as long again as the logger's interval, which may change during the campaign. */
function gapShareOf(readings: readonly Reading[]): number {
  const gapsMs = readings.flatMap(({ timeMs }, i) => (readings[i + 1]?.timeMs ?? timeMs) - timeMs || []);
  const usualMs = usualGapMs(Float64Array.from(gapsMs));
  let [missingMs, totalMs] = [0, 0];
  for (const [i, ms] of gapsMs.entries()) {
    const aroundMs = Math.min(gapsMs[i - 1] ?? ms, gapsMs[i + 1] ?? ms, PART_OF_DAY_HOURS * HOUR_MS);
    const intervalMs = Math.max(usualMs, aroundMs);
    if (ms > Math.max(HOUR_MS, 1.5 * intervalMs)) missingMs += ms - intervalMs;
    totalMs += ms;
  }
  return missingMs && missingMs / totalMs;
}

export function coverageOf(readings: readonly Reading[], durationsMs: Float64Array): Coverage {
  const days = Array.from({ length: CELLS }, () => new Set<number>());
  const months = new Set<number>();
  let [coveredMs, standsForMs] = [0, 0];
  for (const [i, { timeMs }] of readings.entries()) {
    days[cellOf(timeMs)].add(Math.floor(timeMs / DAY_MS));
    months.add(new Date(timeMs).getUTCMonth());
    standsForMs += durationsMs[i];
    const gapMs = (readings[i + 1]?.timeMs ?? timeMs) - timeMs;
    coveredMs += Math.min(standsForMs, gapMs, PART_OF_DAY_HOURS * HOUR_MS);
    if (gapMs > 0) standsForMs = 0;
  }
  const coveredDays = coveredMs / DAY_MS;
  const coveredCells = days.filter(({ size }) => size >= CELL_DAYS).length;
  const coversYear = months.size === 12 && coveredCells === CELLS && coveredDays >= YEAR_COVERED_DAYS;
  return { coveredDays, months: months.size, coveredCells, coversYear, gapShare: gapShareOf(readings) };
}

/** Weights with which each season and part of the day counts the same, so that a second winter does not tip the year. */
export function evenedOut(readings: readonly Reading[], durationsMs: Float64Array): Float64Array {
  const cells = readings.map(({ timeMs }) => cellOf(timeMs));
  const totalsMs = new Float64Array(CELLS);
  for (const [i, cell] of cells.entries()) totalsMs[cell] += durationsMs[i];
  return durationsMs.map((ms, i) => ms / totalsMs[cells[i]]);
}

/** With no floor to go by, a loss so far above the calculation may as well be a dead link's. */
const IMPLAUSIBLE_DB = 20;
/** Noise does not reach so far above the doubtful readings. */
const CLEAR_SIGNAL_DB = 6;
/** A stray pulse is no sign of life, so a clear signal must last for so many readings, and for an hour. */
const CLEAR_READINGS = 3;
/** Averaged noise scatters by less than this, and no loss can be read far above it. */
const NOISE = { deviationDb: 0.5, belowHighestDb: 3, days: 7, fewestReadings: 20 };
/** A floor that is declared may be wrong, but not by this much. */
const ROOM_DB = 10;

/** Marks the weeks that look like a noise floor that was not declared, or declared too low. */
function markNoiseLike(readings: readonly Reading[], isDoubtful: boolean[]): void {
  const lossesDb = Float64Array.from(readings, ({ lossDb }) => lossDb);
  const highestDb = quantilesOf(lossesDb, new Float64Array(readings.length).fill(1))(0.99);
  for (let first = 0, i = 1; i <= readings.length; i++) {
    if (i < readings.length && readings[i].timeMs < readings[first].timeMs + NOISE.days * DAY_MS) continue;
    // The weakest nine in ten, so that stray pulses do not pass for fading.
    const weekDb = [...lossesDb.slice(first, i).sort()].slice(Math.floor((i - first) / 10));
    const isSteady = i - first >= NOISE.fewestReadings && covarianceOf(weekDb, 0) < NOISE.deviationDb ** 2;
    if (isSteady && meanOf(weekDb) > highestDb - NOISE.belowHighestDb) {
      for (let k = first; k < i; k++) {
        const { lossDb, received } = readings[k];
        const roomDb = (received?.levelDbm ?? Number.NaN) - (received?.budget.noiseFloorDbm ?? Number.NaN);
        isDoubtful[k] ||= lossDb >= weekDb[0] && !(roomDb >= ROOM_DB);
      }
    }
    first = i;
  }
}

/** Those that a dead link would give too: at the floor, unchanged for a day, like noise, or implausible with no floor. */
function doubtfulAmong(readings: readonly Reading[], calculatedDb: number): boolean[] {
  const isDoubtful = readings.map(
    ({ isBound, lossDb, received }) =>
      isBound || ((received?.budget.noiseFloorDbm ?? null) === null && lossDb > calculatedDb + IMPLAUSIBLE_DB),
  );
  for (let first = 0, i = 0; i < readings.length; i++) {
    if (readings[i + 1]?.lossDb === readings[first].lossDb) continue;
    if (i - first >= 2 && readings[i].timeMs - readings[first].timeMs >= DAY_MS) isDoubtful.fill(true, first, i + 1);
    first = i + 1;
  }
  markNoiseLike(readings, isDoubtful);
  return isDoubtful;
}

/** The times of the checks of the link, and of the readings in a lasting run at or under `clearDb`. */
function signsOfLifeMs(readings: readonly Reading[], clearDb: number): number[] {
  const isSign = readings.map(({ isAlive = false }) => isAlive);
  for (let first = 0, i = 0; i <= readings.length; i++) {
    if (readings[i]?.lossDb <= clearDb) continue;
    const lasts = i - first >= CLEAR_READINGS && readings[i - 1].timeMs - readings[first].timeMs >= HOUR_MS;
    if (lasts) isSign.fill(true, first, i);
    first = i + 1;
  }
  return readings.filter((_, i) => isSign[i]).map(({ timeMs }) => timeMs);
}

/** Counts the doubtful readings with no sign of life, a check of the link or a clear signal, within a day of them. */
export function unprovenReadings(readings: readonly Reading[], calculatedDb: number): number {
  const isDoubtful = doubtfulAmong(readings, calculatedDb);
  const doubtful = readings.filter((_, i) => isDoubtful[i]);
  const clearDb = doubtful.reduce((db, { lossDb }) => Math.min(db, lossDb), Number.POSITIVE_INFINITY) - CLEAR_SIGNAL_DB;
  const signsMs = signsOfLifeMs(readings, clearDb);
  let next = 0;
  return doubtful.filter(({ timeMs }) => {
    while (signsMs[next] < timeMs - DAY_MS) next++;
    return !(signsMs[next] <= timeMs + DAY_MS);
  }).length;
}
