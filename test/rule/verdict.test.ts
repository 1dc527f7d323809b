import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS, type Settings } from '../../engine/base/settings.js';
import type { PathLoss } from '../../engine/rule/path-loss.js';
import { siteResultOf } from '../../engine/rule/site-result.js';
import { groupSites } from '../../engine/rule/sites.js';
import type { Transmitter } from '../../engine/rule/stations.js';
import { assess } from '../../engine/rule/verdict.js';
import { radar, transmitter } from '../support/ground.js';
import { problemsOf } from '../support/raster-files.js';

const PATH: PathLoss = {
  distanceKm: 7,
  azimuthDeg: 90,
  elevationDeg: 0,
  lossDb: 130,
  mechanism: 'diffraction',
  seaFraction: 0,
  voidPoints: 0,
  terrainFiles: [],
  notes: [],
};

interface Given {
  path?: Partial<PathLoss> | ((from: Transmitter, frequencyMhz: number) => Partial<PathLoss>);
  settings?: Partial<Settings>;
  channels?: [number, number][];
}

function pairOf(transmitters: Transmitter[], { path = {}, settings, channels = [] }: Given = {}) {
  const target = radar({ channels: channels.map(([frequencyMhz, bandwidthMhz]) => ({ frequencyMhz, bandwidthMhz })) });
  const pathOf = (from: Transmitter, frequencyMhz: number) => ({
    ...PATH,
    ...(typeof path === 'function' ? path(from, frequencyMhz) : path),
  });
  return assess(groupSites({ transmitters })[0], target, { ...DEFAULT_SETTINGS, ...settings }, pathOf).pair;
}

const ramp = (count: number, first: number, step: number) =>
  Float64Array.from({ length: count }, (_, i) => first + step * i);

describe('the verdict', () => {
  it('passes only strictly below the limit', () => {
    expect(pairOf([transmitter()])).toMatchObject({
      uDbwMhz: -50,
      pfdDbwM2Mhz: -150,
      marginDb: 1,
      verdict: 'pass',
      frequencyMhz: 2700,
    });
    expect(pairOf([transmitter()], { path: { lossDb: 129 } })).toMatchObject({ marginDb: 0, verdict: 'fail' });
    expect(pairOf([transmitter()], { settings: { limitDbwM2Mhz: -152, fluxConversionDb: 30.5 } }).marginDb).toBe(-2.5);
  });

  it('needs coordination strictly within 1 km, whatever the verdict', () => {
    expect([0.9999, 1].map((distanceKm) => pairOf([transmitter()], { path: { distanceKm } }).coordination)).toEqual([
      true,
      false,
    ]);
  });

  it('interpolates both cuts, across north too, and adds or caps them', () => {
    const shaped = [transmitter({ azimuthAttenuationDb: ramp(36, 0, 1), elevationAttenuationDb: ramp(21, 0, 2) })];
    const path = { azimuthDeg: 352, elevationDeg: -8.5 }; // 35·0.8 = 28 dB, and 3 dB
    expect(pairOf(shaped, { path }).uDbwMhz).toBeCloseTo(-81, 9);
    expect(pairOf(shaped, { path, settings: { antennaCuts: 'azimuth-only' } }).uDbwMhz).toBeCloseTo(-78, 9);
    expect(pairOf(shaped, { path, settings: { attenuationCapDb: 25 } }).uDbwMhz).toBe(-75);
    expect(pairOf(shaped, { path: { azimuthDeg: 0, elevationDeg: 14 } })).toMatchObject({
      uDbwMhz: -90,
      notes: [{ code: 'beyond-elevation-cut' }],
    });
  });

  it("takes the highest level over the radar's band, and reports its worst channel", () => {
    const spuriousDbwMhz = ramp(41, -40, -1);
    spuriousDbwMhz[20] = -45; // 2800 MHz
    const site = [transmitter({ spuriousDbwMhz })];
    expect(pairOf(site, { channels: [[2755, 6]] })).toMatchObject({
      uDbwMhz: expect.closeTo(-50.4, 9),
      frequencyMhz: 2752,
    });
    expect(
      pairOf(site, {
        channels: [
          [2755, 6],
          [2801, 4],
        ],
      }),
    ).toMatchObject({ uDbwMhz: -45, frequencyMhz: 2799 });
    const settings = { spuriousBand: 'whole', lossFrequency: 'centre' } as const;
    expect(pairOf(site, { channels: [[2755, 6]], settings })).toMatchObject({ uDbwMhz: -40, frequencyMhz: 2755 });
  });

  it('gives each height its own loss, and the direction of the strongest', () => {
    const path = ({ heightM }: Transmitter) => (heightM === 40 ? { lossDb: 120, elevationDeg: -1 } : {});
    // 10 log(10^−15 + 10^−14) = −139.5861, and U = −46.9897.
    expect(pairOf([transmitter(), transmitter({ heightM: 40 })], { path })).toMatchObject({
      pfdDbwM2Mhz: expect.closeTo(-139.5861, 4),
      lossDb: expect.closeTo(122.5964, 4),
      elevationDeg: -1,
    });
  });

  it("adds 3.01 dB to U when a site's transmitters are doubled", () => {
    const levels = fc.array(fc.double({ min: -150, max: 20, noNaN: true }), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(levels, (levelsDb) => {
        const site = levelsDb.map((levelDb) => transmitter({ spuriousDbwMhz: ramp(41, levelDb, -0.1) }));
        expect(Number(pairOf([...site, ...site]).uDbwMhz) - Number(pairOf(site).uDbwMhz)).toBeCloseTo(3.0103, 4);
      }),
      { seed: 452 },
    );
  });

  it('is undetermined, never a pass, where any number is missing', () => {
    const holed = ramp(41, -90, 0);
    holed[7] = Number.NaN;
    const open = { verdict: 'undetermined', marginDb: null, lossDb: null };
    expect(pairOf([transmitter(), transmitter({ spuriousDbwMhz: holed })])).toMatchObject({
      ...open,
      notes: [{ code: 'not-a-number' }],
    });
    const notes = [{ code: 'outside-method', message: 'no' }];
    const path = (_: Transmitter, frequencyMhz: number) => (frequencyMhz > 2800 ? { lossDb: null, notes } : {});
    expect(
      pairOf([transmitter()], {
        path,
        channels: [
          [2750, 2],
          [2850, 2],
        ],
      }),
    ).toMatchObject({ ...open, notes, coordination: false });
  });

  it('lets a failure at one radar decide a site, and an undetermined radar outweigh passes', () => {
    const [site] = groupSites({ transmitters: [transmitter()] });
    const [pass, fail, open] = [140, 100, null].map((lossDb) => pairOf([transmitter()], { path: { lossDb } }));
    expect(siteResultOf(site, [pass, open, fail])).toMatchObject({ verdict: 'fail', marginDb: -29 });
    expect(siteResultOf(site, [pass, open])).toMatchObject({ verdict: 'undetermined', marginDb: null });
  });
});

describe('sites', () => {
  /** A degree of latitude is 111,231 m here. */
  const north = (site: string, metres: number, row?: number) =>
    transmitter({ site, latDeg: 50.1 + metres / 111_231, row });
  const names = (sites: ReturnType<typeof groupSites>) =>
    sites.map((site) => [site.name, ...site.otherNames].join('+'));

  it('join rows by name, case and spaces aside, and within 25 m, also through each other', () => {
    const transmitters = [north('Mast 1', 0), north('B', 24.9), north('C', 49), north('D', 74.2), north('mast1 ', 400)];
    expect(names(groupSites({ transmitters }))).toEqual(['Mast 1+B+C', 'D']);
    expect(names(groupSites({ transmitters }, { siteRadiusM: 0, siteSpanM: 500 }))).toEqual(['Mast 1', 'B', 'C', 'D']);
  });

  it('refuse one name over 500 m apart, also where each row is near the first', async () => {
    const transmitters = [north('A', 0, 1), north('A', 260, 2), north('A', -260, 3)];
    expect(await problemsOf(() => groupSites({ transmitters, file: 's.csv' }))).toMatchObject([
      { code: 'site-too-wide', file: 's.csv', row: 3, message: expect.stringContaining('row 2, 520 m away') },
    ]);
  });

  it('keep a lost row with its site by name or position, or else with its neighbours', () => {
    const transmitters = [
      north('A', 0, 1),
      north('B', 900, 3),
      north('C', 1800, 5),
      north('D', 2700, 6),
      north('E', 3600, 8),
      north('F', 4500, 9),
    ];
    const lostRows = [
      { row: 2, site: 'a' },
      { row: 4, site: 'X', lonDeg: 5.6, latDeg: transmitters[1].latDeg },
      { row: 7 },
    ];
    const lost = groupSites({ transmitters, lostRows }).map(
      (site) => `${site.name}:${site.lostRows.map(({ row }) => row)}`,
    );
    expect(lost).toEqual(['A:2', 'B:4', 'C:', 'D:7', '(row 7):7', 'E:7', 'F:']);
  });
});
