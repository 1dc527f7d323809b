import { expect, it } from 'vitest';
import { conclusionOf, measuredLossOf } from '../../../../engine/operations/dossier/studies/measurements.js';
import { fillCorrelated, seededNormals } from '../../../../engine/operations/dossier/studies/random.js';

const HOUR_MS = 3_600_000;
const START_MS = Date.UTC(2024, 0, 1);
/** Of a normal loss of 140 ± 4 dB. */
const LEVEL_20_DB = 140 - 0.8416 * 4;

const hourly = (lossesDb: ArrayLike<number>, floorDb = Number.POSITIVE_INFINITY) =>
  Array.from(lossesDb, (db, i) => ({
    timeMs: START_MS + i * HOUR_MS,
    lossDb: Math.min(db, floorDb),
    isBound: db >= floorDb,
  }));

function fading(hours: number, memoryHours: number, seed: number) {
  const values = new Float64Array(hours);
  fillCorrelated(values, 4, 1 / memoryHours, seededNormals(seed));
  return values.map((db) => db + 140);
}

it('gives back the 20% level of a generated series', () => {
  expect(measuredLossOf(hourly(Array.from({ length: 100 }, (_, i) => 101 + ((i * 37) % 100))), 20).lossDb).toBe(120);
  const year = measuredLossOf(hourly(fading(8784, 1, 1)), 20);
  expect(Math.abs(year.lossDb - LEVEL_20_DB)).toBeLessThan(0.25);
  expect(year).toMatchObject({ coversYear: true, isBound: false, coveredDays: 366 });
});

it('holds the true level in about 95% of its intervals, though readings are correlated', () => {
  const results = Array.from({ length: 300 }, (_, seed) => measuredLossOf(hourly(fading(1000, 10, seed)), 20));
  const holding = results.filter(({ lowDb, highDb }) => (lowDb ?? 0) <= LEVEL_20_DB && LEVEL_20_DB <= (highDb ?? 999));
  expect(holding.length / 300).toBeGreaterThan(0.91);
  expect(holding.length / 300).toBeLessThan(0.99);
  expect(results[0].effectiveReadings).toBeLessThan(300);
});

it('treats readings at the noise floor as bounds', () => {
  const lossesDb = fading(2000, 1, 3);
  const { lossDb, lowDb, highDb } = measuredLossOf(hourly(lossesDb), 20);
  expect(measuredLossOf(hourly(lossesDb, 140), 20)).toMatchObject({ lossDb, lowDb, highDb, isBound: false });
  expect(measuredLossOf(hourly(lossesDb, 133), 20)).toMatchObject({ lossDb: 133, highDb: null, isBound: true });
});

it('weights by time, so that a burst of readings does not outvote the rest', () => {
  const burst = Array.from({ length: 3600 }, (_, i) => ({
    timeMs: START_MS - HOUR_MS + 1000 * i,
    lossDb: 100,
    isBound: false,
  }));
  expect(measuredLossOf([...burst, ...hourly(new Array(50).fill(140))], 20).lossDb).toBe(140);
});

it('does not take two weeks a year apart for a year, nor give an interval for a handful', () => {
  const week = hourly(fading(168, 1, 4));
  const later = week.map((each) => ({ ...each, timeMs: each.timeMs + 8760 * HOUR_MS }));
  expect(measuredLossOf([...week, ...later], 20)).toMatchObject({ coveredDays: 14, coversYear: false });
  expect(measuredLossOf(week.slice(0, 1), 20)).toMatchObject({ lossDb: week[0].lossDb, lowDb: null, highDb: null });
});

it.each([
  [146, null, 'enough'],
  [141, 150, 'higher'],
  [139, 150, 'inconclusive'],
  [null, null, 'inconclusive'],
  [130, 139, 'lower'],
])('concludes from the whole interval %s to %s', (lowDb, highDb, conclusion) => {
  expect(conclusionOf({ lowDb, highDb }, 140, 145)).toBe(conclusion);
});
