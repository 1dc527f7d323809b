import { expect, it } from 'vitest';
import { readPaths } from '../../engine/inputs/paths.js';
import { codes, errorsOf, source } from '../support/tables.js';

const HEADER = 'id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz';
const file = (...rows: string[]) => source([HEADER, ...rows].join('\n'));

it('reads paths anywhere on Earth', async () => {
  const from = { lonDeg: -28.03, latDeg: 39.05, heightM: 10 };
  const to = { lonDeg: 8.5, latDeg: 46.5, heightM: 20 };
  expect(await readPaths(file('007,-28.03,39.05,10,8.5,46.5,20,2700'))).toEqual({
    paths: [{ id: '007', from, to, frequencyMhz: 2700 }],
    warnings: [],
    read: expect.objectContaining({ what: 'paths', rows: 1 }),
    lostRows: [],
  });
});

it('reads French and Dutch headers, a ground altitude, and numbers the paths where there is no id', async () => {
  const header =
    'Longitude émetteur;Latitude émetteur;Hauteur émetteur (m);Lon ontvanger;Lat ontvanger;Hoogte ontvanger;rx_ground_m;Fréquence';
  expect((await readPaths(source(`${header}\n4,5;50;10;5;51;20;33;2700`))).paths).toEqual([
    {
      id: '1',
      from: { lonDeg: 4.5, latDeg: 50, heightM: 10 },
      to: { lonDeg: 5, latDeg: 51, heightM: 20, groundM: 33 },
      frequencyMhz: 2700,
    },
  ]);
});

it('names the end that is wrong', async () => {
  expect(await errorsOf(readPaths(file('a,4,50,10,51,5,20,2700', 'b,4,95,10,5,51,20,60')))).toMatchObject([
    { code: 'swapped-coordinates', row: 2, field: 'rx_lon and rx_lat' },
    { code: 'bad-position', row: 3, field: 'tx_lon and tx_lat' },
    { code: 'out-of-range', row: 3, field: 'frequency_mhz' },
  ]);
});

it('keeps the place of each skipped row, and warns of an id given twice', async () => {
  const good = 'a,4,50,10,5,51,20,2700';
  const { paths, lostRows, warnings } = await readPaths(file('x,4', good, 'y,4,50,-1,5,51,20,2700', good), {
    skipInvalid: true,
  });
  expect(paths).toHaveLength(2);
  expect(lostRows).toEqual([
    { index: 0, id: 'x', row: 2 },
    { index: 1, id: 'y', row: 4 },
  ]);
  expect(new Set(codes(warnings))).toEqual(new Set(['row-skipped', 'duplicate-id']));
});
