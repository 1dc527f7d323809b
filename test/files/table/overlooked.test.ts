import { describe, expect, it } from 'vitest';
import { readPaths } from '../../../engine/inputs/paths.js';
import { readRadars } from '../../../engine/inputs/radars.js';
import { readStations } from '../../../engine/inputs/stations/annex1.js';
import { ANNEX1_TABLE } from '../../../engine/inputs/stations/layout.js';
import { annex1Row, codes, csv, errorsOf, sheetRows, source, workbook } from '../../support/tables.js';

const KEYS = Object.keys(ANNEX1_TABLE.columns);
const RADARS = 'name,lon,lat,height_m\nA,4.5,50.5,20\n';

describe('above a header', () => {
  it.each([
    'B,4.6,50.6,20',
    'B,n/a,50.6,20',
    'B;4,6;50,6;20',
    'B,#N/A,#N/A,#N/A',
    'B,tbd,tbd,20',
    '50.6,4.6,,,B',
    `B,4°36'E,50°36'N,`,
  ])('%s is refused', async (line) => {
    const errors = await errorsOf(readRadars(source(`Title\n${line}\n${RADARS}`)));
    expect(errors).toMatchObject([{ code: 'data-above-header', row: 2 }]);
  });

  it.each(['Radars,,,', 'Radars,2027', 'Exported,01/02/2027,version,3', 'Centred on 4.35 50.85', '2027'])(
    '%s is a title',
    async (line) => {
      const { warnings, read } = await readRadars(source(`${line}\n${RADARS}`));
      expect([warnings, read?.passedOver.rows]).toEqual([[], 1]);
    },
  );
});

describe('before the first good row of Annex 1', () => {
  const filled = (text: string) => ['B', ...Array(105).fill(text)];

  it.each([
    ['lookups that failed', [KEYS], filled('#REF!')],
    ['lookups that failed, with no header', [], filled('#N/A')],
    ['a name alone', [KEYS], filled('')],
    ['a name and a date, with no header', [], filled('').with(105, '01/02/2027')],
    ['words', [KEYS], filled('pending')],
  ])('%s are an error, or leave their site undetermined', async (_, above, row) => {
    const file = source(csv([...above, row, annex1Row()]));
    expect(new Set((await errorsOf(readStations(file))).map((error) => error.row))).toEqual(
      new Set([above.length + 1]),
    );
    expect((await readStations(file, { skipInvalid: true })).lostRows).toMatchObject([{ site: 'B' }]);
  });

  it("a site's name alone, with no header, is warned of", async () => {
    expect(codes((await readStations(source(csv([['Liège 1'], annex1Row()])))).warnings)).toEqual(['site-above-table']);
  });

  it.each([
    ['details', [['Contact', '-', '-'], KEYS]],
    ['a ruled line', [KEYS.map(() => '---'), KEYS]],
    ['a comment', [KEYS, ['# invented']]],
  ])('%s stay a title', async (_, above) => {
    expect(await readStations(source(csv([...above, annex1Row()])))).toMatchObject({ warnings: [], read: { rows: 1 } });
  });

  it('a merged title and a merged header of two lines are not data', async () => {
    const groups = KEYS.map((key, i) =>
      i < 7 || i === 105 ? key : ({ 7: 'Azimuth', 43: 'Elevation', 64: 'Spurious' }[i] ?? ''),
    );
    const samples = KEYS.map((key, i) => (i < 7 || i === 105 ? '' : Number(key.split('_')[1])));
    const merged = [
      'A1:DB1',
      ...[...'ABCDEFG', 'DB'].map((column) => `${column}2:${column}3`),
      'H2:AQ2',
      'AR2:BL2',
      'BM2:DA2',
    ];
    const read = await readStations(
      source(workbook({ a: sheetRows([['Annex 1'], groups, samples, annex1Row()]) }, { merged })),
    );
    const [plain] = (await readStations(source(csv([annex1Row()])))).transmitters;
    expect([read.transmitters, read.warnings]).toEqual([[{ ...plain, row: 4 }], []]);
  });
});

it('never skips a second header, below which the columns may differ', async () => {
  const header = 'tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz';
  const other = 'rx_lon,rx_lat,rx_height_m,tx_lon,tx_lat,tx_height_m,frequency_mhz';
  const row = '4,50,10,5,51,20,2700';
  const errors = await errorsOf(readPaths(source([header, row, other, row].join('\n')), { skipInvalid: true }));
  expect(errors).toMatchObject([{ code: 'second-header', row: 3 }]);
});

describe('other sheets', () => {
  const [header, row] = [
    ['name', 'lon', 'lat', 'height_m'],
    ['A', 4.5, 50.5, 20],
  ];

  it.each([
    ['hidden', [header, row], ['More']],
    ['with no header', [row], []],
    ['with a column missing', [header.slice(0, 3), row.slice(0, 3)], []],
  ])('one %s is warned of', async (_, rows, hidden) => {
    const file = source(workbook({ Main: sheetRows([header, row]), More: sheetRows(rows) }, { hidden }));
    expect(codes((await readRadars(file)).warnings)).toEqual(['sheet-not-read']);
  });

  it('notes, or another kind of table, are only listed; hidden rows count', async () => {
    const main = sheetRows([header, row]).replace('</row><row>', '</row><row hidden="1">');
    const file = source(
      workbook({ Main: main, Notes: sheetRows([['Read me']]), Sites: sheetRows([KEYS, annex1Row()]) }),
    );
    const { warnings, read } = await readRadars(file);
    expect(warnings).toEqual([]);
    expect(read).toMatchObject({ sheet: 'Main', rows: 1, hiddenRows: 1, passedOver: { sheets: ['Notes', 'Sites'] } });
    expect((await readStations(file)).warnings).toEqual([]);
  });
});

it('warns of a column with no header, and of one that looks like another version of ours', async () => {
  expect((await readRadars(source('name,lon,,lat,height_m\nA,4.5,9,50.5,20\n'))).warnings[0].message).toContain(
    'column 3',
  );
  const read = (name: string) =>
    readStations(
      source(
        csv([
          [...KEYS, name],
          [...annex1Row(), 40],
        ]),
      ),
    );
  expect((await read('New height')).warnings).toMatchObject([{ code: 'unknown-column', field: 'height_m' }]);
  expect((await read('Owner')).warnings).toEqual([]);
});
