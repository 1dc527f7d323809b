import { describe, expect, it } from 'vitest';
import type { Reading } from '../../../../engine/operations/dossier/studies/campaign.js';
import { measuredEvidence } from '../../../../engine/operations/dossier/studies/claim.js';
import { measuredLossOf, measuredOf } from '../../../../engine/operations/dossier/studies/measurements.js';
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
  expect(year).toMatchObject({ coversYear: true, isBound: false, coveredDays: 8783 / 24 });
});

describe('the 95% interval, on seeded correlated campaigns', () => {
  function intervals(days: number, memoryHours: number, count: number) {
    const everyHours = days > 100 ? 6 : 1;
    return Array.from({ length: count }, (_, seed) => {
      const lossesDb = fading((24 * days) / everyHours, memoryHours / everyHours, 1000 * days + seed);
      const readings = hourly(lossesDb).map((each, i) => ({ ...each, timeMs: START_MS + i * everyHours * HOUR_MS }));
      return measuredLossOf(readings, 20);
    }).filter(({ lowDb }) => lowDb !== null);
  }

  it.each([
    [7, 48],
    [14, 48],
    [30, 48],
    [60, 48],
    [200, 168],
  ])('is declined for %i days with a correlation of %i hours', (days, memoryHours) => {
    expect(intervals(days, memoryHours, 40)).toEqual([]);
  });

  it.each([
    [30, 1],
    [45, 3],
    [200, 12],
    [460, 48],
    [460, 336],
  ])('holds the truth 92 times in 100 for %i days with a correlation of %i hours', (days, memoryHours) => {
    const given = intervals(days, memoryHours, 150);
    const holding = given.filter(({ lowDb, highDb }) => (lowDb ?? 0) <= LEVEL_20_DB && LEVEL_20_DB <= (highDb ?? 0));
    expect(given.length).toBeGreaterThan(40);
    expect(holding.length / given.length).toBeGreaterThanOrEqual(0.92);
  });
});

it('treats readings at the noise floor as bounds', () => {
  const lossesDb = fading(2000, 1, 3);
  const { lossDb, lowDb, highDb } = measuredLossOf(hourly(lossesDb), 20);
  expect(lowDb).toBeLessThan(lossDb);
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
  expect(measuredLossOf([...week, ...later], 20)).toMatchObject({ coveredDays: 335 / 24, coversYear: false });
  expect(measuredLossOf(week.slice(0, 1), 20)).toMatchObject({ lossDb: week[0].lossDb, lowDb: null, highDb: null });
});

describe('what a campaign supports', () => {
  const year = hourly(fading(8784, 1, 5));
  const judged = (readings: Reading[], neededDb: number, calibrationDb: number | null = 1, frequencyMhz = 2690) =>
    measuredOf(
      { readings, frequencyMhz },
      { timePercent: 20, timeBasis: 'year', frequencyMhz: 2700, date: '2024-12-31' },
      { frequencyShiftDb: 0, calculatedDb: 135, neededDb, calibrationDb },
    );

  it('is the lower end of the interval less the calibration uncertainty, and nothing without that', () => {
    const { supportedDb, lowDb, conclusion } = judged(year, 133, 2);
    expect([supportedDb, conclusion]).toEqual([(lowDb as number) - 2, 'enough']);
    expect(judged(year, 133, 4).conclusion).toBe('unproven');
    expect(judged(year, 133, null)).toMatchObject({ supportedDb: null, unmet: ['calibration'] });
  });

  it.each([
    ['one hour of the day', (time: Date) => time.getUTCHours() === 13],
    ['no nights', (time: Date) => time.getUTCHours() >= 4],
    ['a summer all but missed', (time: Date) => ![5, 6, 7].includes(time.getUTCMonth()) || time.getUTCDate() < 13],
  ])('is nothing with %s', (_, isKept) => {
    const readings = year.filter(({ timeMs }) => isKept(new Date(timeMs)));
    const { supportedDb, unmet, coveredDays } = judged(readings, 120);
    expect([supportedDb, unmet[0]]).toEqual([null, 'year']);
    expect(coveredDays).toBeLessThan(366);
  });

  it('needs a daily sign of life where the readings are at the floor, or stuck', () => {
    const silent = year.map((each) => ({ ...each, lossDb: 150, isBound: true }));
    expect(judged(silent, 140)).toMatchObject({ unmet: ['link-alive'], conclusion: 'unproven' });
    const stuck = year.map((each, i) => (i > 4000 ? { ...each, lossDb: 145 } : each));
    expect(judged(stuck, 130).unmet).toEqual(['link-alive']);
    const checked = silent.map((each, i) => ({ ...each, isAlive: i % 24 === 0 }));
    expect(judged(checked, 140)).toMatchObject({ supportedDb: 149, conclusion: 'enough' });
  });

  const normal = seededNormals(6);
  const noise = year.map((each) => ({ ...each, lossDb: 150 + 0.4 * normal() }));
  const overFloor = (noiseFloorDbm: number) =>
    noise.map((each) => ({
      ...each,
      received: { levelDbm: -each.lossDb, budget: { eirpDbm: 0, rxGainDbi: 0, cableLossDb: 0, noiseFloorDbm } },
    }));

  it.each([
    ['whose floor is not declared', noise],
    ['whose floor is declared too low', overFloor(-156)],
    ['that lived for a week', noise.map((each, i) => (i < 168 ? year[i] : each))],
    [
      'with a stray pulse a day',
      noise.map((each, i) => (i % 24 ? { ...each, isBound: true } : { ...each, lossDb: 135 })),
    ],
  ])('is nothing from a dead link %s', (_, readings) => {
    expect(judged(readings, 140)).toMatchObject({ unmet: ['link-alive'], supportedDb: null });
  });

  it('takes a steady signal far above the floor, and a signal that sinks into it daily, for alive', () => {
    expect(judged(overFloor(-170), 140).conclusion).toBe('enough');
    const tidal = noise.map((each, i) => (i % 24 < 3 ? { ...each, lossDb: 142 } : { ...each, isBound: true }));
    expect(judged(tidal, 140).conclusion).toBe('enough');
  });

  it('counts the gaps as low losses', () => {
    // A tenth of the days is at 128 dB and a sixth is missing: together they fill the lowest fifth.
    const day = (i: number) => Math.floor(i / 24);
    const patchy = year
      .map((each, i) => (day(i) % 12 === 3 ? { ...each, lossDb: 128 } : each))
      .filter((_, i) => day(i) % 6 !== 1);
    expect(judged(patchy, 130)).toMatchObject({ unmet: [], supportedDb: 127, conclusion: 'unproven' });
    expect(judged(patchy, 130).gapShare).toBeCloseTo(1 / 6, 3);
    const culled = year.filter(({ lossDb }) => lossDb > 139);
    expect(judged(culled, 137).unmet).toContain('gaps');
  });

  it('sees only the change itself as a gap where the logger was set to another interval', () => {
    const slowed = year.filter((_, i) => i < 6000 || i % 2 === 0);
    expect(judged(slowed, 130).gapShare).toBeCloseTo(1 / 8782, 8);
  });

  it('is nothing from the future, or from a distant frequency', () => {
    const late = year.map((each) => ({ ...each, timeMs: each.timeMs + 24 * HOUR_MS }));
    expect(judged(late, 130).unmet).toEqual(['dates']);
    expect(judged(year, 130, 1, 26_000)).toMatchObject({ unmet: ['frequency'], conclusion: 'inconclusive' });
  });

  it('counts against the site from a higher frequency, where trees lose more, but not from a lower one', () => {
    expect(judged(year, 145, 1, 3600)).toMatchObject({ supportedDb: null, conclusion: 'below' });
    expect(judged(year, 145, 1, 800).conclusion).toBe('inconclusive');
    const [higher, lower] = [3600, 800].map((mhz) => measuredEvidence(judged(year, 130, 1, mhz), 2700).atMostDb);
    expect([higher, lower]).toEqual([expect.any(Number), undefined]);
  });

  it('shows the limit exceeded though some low readings are bounds', () => {
    const mixed = year.map((each, i) => (i % 50 === 0 ? { ...each, lossDb: 100, isBound: true } : each));
    expect(judged(mixed, 145)).toMatchObject({ isBound: true, conclusion: 'exceeded' });
  });

  it('tells a limit exceeded from a level that is only below the need', () => {
    expect([140, 137.3].map((neededDb) => judged(year, neededDb).conclusion)).toEqual(['exceeded', 'below']);
  });
});
