// When a campaign's readings were taken, and whether its link was working then.

import { DAY_MS } from '../../../files/table/dates.js';
import type { Reading } from './campaign.js';
import { HOUR_MS } from './series.js';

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
}

/** Winter is December to February, and the day is UTC's. */
function cellOf(timeMs: number): number {
  const time = new Date(timeMs);
  const season = Math.floor(((time.getUTCMonth() + 1) % 12) / 3);
  return season * PARTS_OF_DAY + Math.floor(time.getUTCHours() / PART_OF_DAY_HOURS);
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
  return { coveredDays, months: months.size, coveredCells, coversYear };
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

/** Those that a dead link would give too: at the floor, unchanged for a day, or implausibly high with no floor. */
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
  return isDoubtful;
}

/** Counts the doubtful readings with no sign of life, a check of the link or a clear signal, within a day of them. */
export function unprovenReadings(readings: readonly Reading[], calculatedDb: number): number {
  const isDoubtful = doubtfulAmong(readings, calculatedDb);
  const doubtful = readings.filter((_, i) => isDoubtful[i]);
  const clearDb = doubtful.reduce((db, { lossDb }) => Math.min(db, lossDb), Number.POSITIVE_INFINITY) - CLEAR_SIGNAL_DB;
  const signsMs = readings.filter(({ isAlive, lossDb }) => isAlive || lossDb <= clearDb).map(({ timeMs }) => timeMs);
  let next = 0;
  return doubtful.filter(({ timeMs }) => {
    while (signsMs[next] < timeMs - DAY_MS) next++;
    return !(signsMs[next] <= timeMs + DAY_MS);
  }).length;
}
