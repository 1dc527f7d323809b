import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { formatProfile, readProfile } from '../../engine/inputs/profile.js';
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
const read = (text: string) => readProfile(source(text));
const headless = (text: string) => text.slice(text.indexOf('\n') + 1);

it.each([
  ['edition 16', EDITION_16, BARE],
  ['edition 18', EDITION_18, COVERED],
  ['edition 16 with no header', headless(EDITION_16), BARE],
  ['edition 18 with no header', headless(EDITION_18), COVERED],
  ['Belgian Excel', EDITION_18.replaceAll(',', ';').replaceAll('.', ','), COVERED],
  ['letters that the numbers contradict', EDITION_16.replace('A1,1', 'A1,2'), BARE],
])('reads %s', async (_, text, profile) => {
  expect(await read(text)).toEqual({ profile, warnings: [] });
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
  ['distances in metres', EDITION_16.replace('(km)', '(m)'), 'missing-column'],
  ['an unknown zone', EDITION_16.replace('B,3', 'C,3'), 'unknown-zone'],
  ["edition 17's numbers alone", 'd,h,zone: 2=Coastal Land/1=Inland/3=Sea\n0,1,1\n1,1,2', 'unknown-zone'],
])('refuses %s', async (_, text, code) => {
  expect(codes(await errorsOf(read(text)))).toEqual([code]);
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
