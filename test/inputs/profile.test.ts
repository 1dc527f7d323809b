import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { formatProfile, type ProfileOptions, readProfile } from '../../engine/inputs/profile.js';
import { hasShared, shared } from '../support/shared.js';
import { codes, errorsOf, source } from '../support/tables.js';

const ZONES = 'zone: A1=Coastal Land/A2=Inland/B=Sea,zone: 1=Coastal Land/2=Inland/3=Sea';
const EDITION_16 = `d (km),h(m),${ZONES}\n0,40,A1,1\n0.125,24.5,A2,2\n1.125,0,B,3\n`;
const EDITION_18 = `d (km),h(m),Ground cover height (m),${ZONES}\n0,40,0,A1,1\n0.125,24.5,15,A2,2\n1.125,0,0,B,3\n`;
const BARE = {
  distancesKm: Float64Array.of(0, 0.125, 1.125),
  heightsM: Float64Array.of(40, 24.5, 0),
  zones: Uint8Array.of(1, 2, 3),
};
const COVERED = { ...BARE, clutterM: Float64Array.of(0, 15, 0) };
const read = (text: string, options?: ProfileOptions) => readProfile(source(text), options);
const headless = (text: string) => text.slice(text.indexOf('\n') + 1);

it.each([
  ['edition 16', EDITION_16, BARE],
  ['edition 18', EDITION_18, COVERED],
  ['edition 16 with no header', headless(EDITION_16), BARE],
  ['edition 18 with no header', headless(EDITION_18), COVERED],
  ['Belgian Excel', EDITION_18.replaceAll(',', ';').replaceAll('.', ','), COVERED],
  ['letters that the numbers contradict', EDITION_16.replace('A1,1', 'A1,2'), BARE],
])('reads %s', async (_, text, profile) => {
  expect(await read(text)).toEqual({ profile, warnings: [], read: expect.objectContaining({ rows: 3 }) });
});

it.each(['-32768', '-9999', '32767', 'NaN', '', '-3.4e38'])('never takes %j for a height', async (cell) => {
  const { profile, warnings } = await read(EDITION_16.replace('24.5', cell));
  expect(profile.heightsM).toEqual(Float64Array.of(40, Number.NaN, 0));
  expect(warnings).toMatchObject([{ code: 'profile-void', row: 3 }]);
});

it('says that a profile without zones is inland', async () => {
  const { profile, warnings } = await read('Distance (km);Altitude (m)\n0;10\n1;20');
  expect([profile.zones, codes(warnings)]).toEqual([Uint8Array.of(2, 2), ['profile-without-zones']]);
});

it.each([
  ['distances that fall', EDITION_16.replace('1.125', '0.1'), 'profile-distances'],
  ['a start other than 0', EDITION_16.replace('0,40', '0.1,40'), 'profile-distances'],
  ['one point', 'd,h,zone\n0,1,A2', 'profile-distances'],
  ['distances in miles', EDITION_16.replace('(km)', '(mi)'), 'missing-column'],
  ['two layers', 'layer,d (m),h\ndtm,0,1\ndtm,9,1\ndsm,0,5', 'profile-distances'],
  ['zones of both numberings', 'd (km),h,zone\n0,1,2\n1,1,4', 'unknown-zone'],
  ['an unknown zone', EDITION_16.replace('B,3', 'C,3'), 'unknown-zone'],
  ["edition 17's numbers alone", 'd,h,zone: 2=Coastal Land/1=Inland/3=Sea\n0,1,1\n1,1,2', 'unknown-zone'],
])('refuses %s', async (_, text, code) => {
  expect(codes(await errorsOf(read(text)))).toEqual([code]);
});

describe('the unit of the distances', () => {
  it.each<[string, ProfileOptions]>([
    ['Afstand (m);Hoogte\n0;5\n250;6\n2500;7', {}],
    ['distance,elevation\nm,m\n0,5\n250,6\n2500,7', {}],
    ['distance,elevation\n0 m,5\n250 m,6\n2500 m,7', {}],
    ['distance,elevation\nkm,m\n0,5\n0.25,6\n2.5,7', {}],
    ['Height,30\nd (m),h\n0,5\n250,6\n2500,7', {}],
    ['layer,distance,elevation\na,0,5\na,250,6\na,2500,7', { distanceUnit: 'm' }],
    ['0,5\n250,6\n2500,7', { distanceUnit: 'm' }],
    ['# from a script\n0,5\n250,6\n2500,7', { distanceUnit: 'm' }],
    ['0,0;5,0\n0,25;6,0\n2,5;7,0', { distanceUnit: 'km' }],
    ['s;z\n0;5\n250;6\n2500;7', { columns: ['distance_m=s', 'height_m=z'] }],
    ['s;z\n0;5\n0,25;6\n2,5;7', { columns: ['distance_km=s', 'height_m=z'] }],
  ])('is found for %j with %j', async (text, options) => {
    const { profile, warnings } = await read(text, options);
    expect([...profile.distancesKm, ...profile.heightsM]).toEqual([0, 0.25, 2.5, 5, 6, 7]);
    expect(codes(warnings)).toEqual(['profile-without-zones']);
  });

  it.each<[string, ProfileOptions?]>([
    ['0,5\n2,6'],
    ['layer,distance,elevation\na,0,5\na,90,6'],
    ['distance,elevation\n0,5\n450,6'],
    ['distance,elevation\n0,5\n45000,6'],
    ['0,5,A2\n4500,6,A2'],
    ['d (km),h\n0,5\n2,6', { distanceUnit: 'm' }],
  ])('is asked for in %j', async (text, options) => {
    expect(codes(await errorsOf(read(text, options)))).toEqual(['profile-unit']);
  });

  it("stays the kilometre of the ITU's layout for a short profile, with a warning", async () => {
    const { profile, warnings } = await read('d,h,zone\n0,5,A2\n12,6,A2');
    expect([profile.distancesKm[1], codes(warnings)]).toEqual([12, ['profile-unit']]);
  });
});

describe('numbered zones', () => {
  const crossing = (land: number, sea: number, header = 'zone') =>
    `d (km),h,${header}\n0,9,${land}\n1,0,${sea}\n2,0,${sea}\n3,4,${land}`;

  it.each<[string, ProfileOptions, number[], string[]]>([
    [crossing(2, 3), {}, [2, 3, 3, 2], []],
    [crossing(1, 3), {}, [1, 3, 3, 1], ['profile-zone-codes']],
    [crossing(4, 1), {}, [2, 3, 3, 2], ['profile-zone-codes']],
    [crossing(3, 1), { zoneCodes: 'databank' }, [1, 3, 3, 1], []],
    [crossing(3, 1), { zoneCodes: 'p452' }, [3, 1, 1, 3], []],
    [crossing(3, 1, 'zone: 1=Sea/3=Coast/4=Inland'), {}, [1, 3, 3, 1], []],
    [crossing(3, 1, 'Radio Met Code'), {}, [1, 3, 3, 1], []],
    ['d (km),h\n0,0\n1,0', { set: ['zone=B'] }, [3, 3], ['column-set']],
  ])('are read from %j with %j', async (text, options, zones, warned) => {
    const { profile, warnings } = await read(text, options);
    expect([Array.from(profile.zones), codes(warnings)]).toEqual([zones, warned]);
  });

  it.each([crossing(3, 1), 'd (km),h,zone\n0,0,1\n9,0,1', 'd (km),h,zone\n0,40,3\n9,50,3'])(
    'are refused where the sea would be the high ground: %j',
    async (text) => {
      expect((await errorsOf(read(text)))[0].message).toContain('--zone-codes databank');
    },
  );
});

describe("the ITU's databank", () => {
  const DATABANK = `invented
First Point TX or RX:,T
Distance from first point,Gnd hgt a.m.s.l.,Coverage Code,Ground cover height,Radio Met Code
[km],[m],(1-5),[m],(1 3 4)
{Begin of Profile}
Number of Points:,3
0,40,2,,3
0.125,24.5,4,15,4
1.125,0,1,0,1
{End of Profile}
{Begin of Measurements}
95.3,60,,7,1,,,30
{End of Measurements}
`;

  it.each([DATABANK, DATABANK.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2')])(
    'gives zones and clutter',
    async (text) => {
      const { profile, warnings } = await read(text);
      expect([profile, warnings]).toEqual([COVERED, []]);
    },
  );

  it('is turned round where it starts at the receiver', async () => {
    const { profile, warnings } = await read(DATABANK.replace('RX:,T', 'RX:,R'));
    expect(Object.values(profile).map((each) => Array.from(each))).toEqual([
      [0, 1, 1.125],
      [0, 24.5, 40],
      [3, 2, 1],
      [0, 15, 0],
    ]);
    expect(codes(warnings)).toEqual(['profile-reversed']);
  });

  it.each([
    ['a lost point', DATABANK.replace('0.125,24.5,4,15,4\n', ''), 'bad-databank'],
    ['a cut', DATABANK.slice(0, DATABANK.indexOf('{End')), 'bad-databank'],
    ['two profiles', DATABANK + DATABANK, 'bad-databank'],
    ['feet', DATABANK.replace('[km],[m]', '[km],[ft]'), 'bad-databank'],
    [
      'other columns',
      DATABANK.replace('Coverage Code,Ground cover height', 'Ground cover height,Coverage'),
      'bad-databank',
    ],
    ['water with no zone', DATABANK.replace('1,0,1\n', '1,0,\n'), 'unknown-zone'],
    ["P.452's code for inland", DATABANK.replace('15,4', '15,2'), 'unknown-zone'],
  ])('is refused with %s', async (_, text, code) => {
    expect(codes(await errorsOf(read(text)))).toEqual([code]);
  });

  it.skipIf(!hasShared)('is read as the ITU ships it', async () => {
    const file = shared('real-files/sg3-b2iseac.csv');
    const rows = readFileSync(file, 'utf8')
      .split('\n')
      .slice(38, 249)
      .map((line) => line.split(','));
    const { profile, warnings } = await readProfile(file);
    expect(Array.from(profile.clutterM ?? [])).toEqual(rows.map((row) => Number(row[3])));
    expect(Array.from(profile.zones)).toEqual(rows.map((row) => ({ 1: 3, 3: 1, 4: 2 })[row[4]]));
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('--delta-n 45 --n0 326.079979')]);
  });
});

it("writes each edition's layout", () => {
  expect([...formatProfile(COVERED, 17)].join('')).toBe(EDITION_16);
  expect([...formatProfile(COVERED, 18)].join('')).toBe(EDITION_18);
});

it.skipIf(!hasShared)("reads every one of the ITU's profiles as a plain split does", async () => {
  for (const edition of [16, 17, 18]) {
    const folder = shared(`itu-validation/p452-${edition}/profiles`);
    for (const name of readdirSync(folder)) {
      const cells = headless(readFileSync(`${folder}/${name}`, 'utf8'))
        .trim()
        .split('\n')
        .map((line) => line.split(','));
      const { profile, warnings } = await readProfile(`${folder}/${name}`);
      expect(warnings).toEqual([]);
      expect(Array.from(profile.distancesKm)).toEqual(cells.map((row) => Number(row[0])));
      expect(Array.from(profile.heightsM)).toEqual(cells.map((row) => Number(row[1])));
    }
  }
});

describe('a profile that is hardly what was meant', () => {
  const warningsOf = async (text: string) => codes((await read(text)).warnings);

  it('is named where metres are called kilometres', async () => {
    expect(await warningsOf('distance_km,h,zone\n0,10,A2\n8000,20,A2')).toEqual(['profile-unit']);
    expect(await warningsOf('distance_m,h,zone\n0,10,A2\n8000,20,A2')).toEqual([]);
  });

  it('is named where the ground drops to 0 inland, but not at a cliff by the sea or on a slope', async () => {
    const endingAt = (last: string) => warningsOf(`distance_m,h,zone\n0,90,A2\n100,95,A2\n${last}`);
    expect(await endingAt('200,0,A2')).toEqual(['profile-zeros']);
    expect([await endingAt('200,0,B'), await endingAt('5000,0,A2')]).toEqual([[], []]);
  });

  it("reads heights that name Belgium's datum", async () => {
    const { profile } = await read('Afstand (m);Hoogte (mTAW)\n0;10\n100;20');
    expect(profile.heightsM).toEqual(Float64Array.of(10, 20));
  });
});

it('does not advise one height for a whole profile', async () => {
  const [{ message }] = await errorsOf(read('Distance (km),Relief\n0,10\n1,20'));
  expect(message).toMatch(/--column height_m=HEADER$/);
});
