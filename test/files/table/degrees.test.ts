import { expect, it } from 'vitest';
import { parseDegrees } from '../../../engine/files/table/degrees.js';
import { readRadars } from '../../../engine/inputs/radars.js';
import { source } from '../../support/tables.js';

// 22′ 30″ is 0.375°.
it.each([
  [`4°22'30"`, 4.375],
  [`4° 22′ 30,0″ E`, 4.375],
  [`W 4°22.5'`, -4.375],
  [`4º22'30''OL`, 4.375],
  [`-0°22'30"`, -0.375],
  ['4 22 30', 4.375],
  ['4:22:30W', -4.375],
  ['4d22m30s', 4.375],
  ['0042230E', 4.375],
  ['4.375°E', 4.375],
])('reads the longitude %s', (text, degrees) => {
  expect(parseDegrees(text, 'EW')).toBeCloseTo(degrees, 12);
});

it.each([
  [`4°22'30"O`, 'west in French'],
  [`50°22'30"N`, 'swapped'],
  [`4°22'60"`, '60 or more'],
  [`4.5°22'`, 'decimals'],
  [`-4°22'W`, 'both'],
])('refuses the longitude %s', (text, cause) => {
  expect(parseDegrees(text, 'EW')).toContain(cause);
});

it('reads them in a table, quoted or not', async () => {
  const file = source(`name,lon,lat,height_m\nA,4°22'30"E,50°45'00"N,20\nB,"4°22'30""",504500S,20\n`);
  expect((await readRadars(file)).radars.flatMap(({ lonDeg, latDeg }) => [lonDeg, latDeg])).toEqual([
    4.375, 50.75, 4.375, -50.75,
  ]);
});
