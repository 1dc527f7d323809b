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
    'B 4.6 50.6 20',
    'B|4.6|50.6|20',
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
    ['further to the right', [['', '', ...row]], []],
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

describe('a title that may be more', () => {
  it.each([
    ['B,4.6,,', 'lon'],
    ['B,,,20', 'height_m'],
    [',,,ft', 'height_m'],
  ])('%s gets a warning', async (line, field) => {
    const { warnings } = await readRadars(source(`${line}\n${RADARS}`));
    expect(warnings).toMatchObject([{ code: 'doubtful-title', row: 1, field }]);
  });
});

describe('rows inside other rows', () => {
  const HEADER = 'name,lon,lat,height_m,note,owner';
  it.each([
    ['a name', `${HEADER}\n"A,4.5,50.5,20\nB",4.6,50.6,20\n`, 'unclosed-quote'],
    ['a note', `${HEADER}\nA,4.5,50.5,20,"x\nB,4.6,50.6,20,y"\n`, 'unclosed-quote'],
    ['the header', `${HEADER},"x\nA,4.5,50.5,20,6"\nB,4.6,50.6,20\n`, 'unclosed-quote'],
    ['a header that lost its line break', `${HEADER}A,4.5,50.5,20\nB,4.6,50.6,20\n`, 'data-above-header'],
    [
      "a workbook's cell",
      workbook({ a: sheetRows([HEADER.split(','), ['A', 4.5, 50.5, 20, 'x\nB;4,6;50,6;20']]) }),
      'unclosed-quote',
    ],
  ])('are refused in %s', async (_, content, code) => {
    expect(codes(await errorsOf(readRadars(source(content))))).toEqual([code]);
  });

  it('are not seen in a note of two lines', async () => {
    const { radars } = await readRadars(source(`${HEADER}\nA,4.5,50.5,20,"masts\n1, 2, 3"\n`));
    expect(radars).toHaveLength(1);
  });

  it.each([
    [
      'spaces between its fields',
      [
        annex1Row()
          .map((cell) => cell.replace(/\.\d+/, ''))
          .join(' '),
      ],
    ],
    ['formulas for its numbers', annex1Row().map((cell) => `="${cell}"`)],
    ['only a height and a carrier', ['B', '', '', 15, 2655]],
  ])('a first transmitter with %s is no title', async (_, first) => {
    expect((await errorsOf(readStations(source(csv([first, annex1Row()])))))[0]).toMatchObject({ row: 1 });
  });
});

describe('GeoJSON', () => {
  const warningsOf = async (more: object, crs?: string) => {
    const geometry = { type: 'Point', coordinates: [4.50012, 50.5] };
    const feature = { type: 'Feature', geometry, properties: { name: 'A', height_m: 20, ...more } };
    const text = JSON.stringify({ features: [feature], crs: crs && { properties: { name: crs } } });
    return codes((await readRadars(source(text))).warnings);
  };

  it('warns where the properties give another position, but not a rounded or projected one', async () => {
    expect(await warningsOf({ Latitude: '50,6' })).toEqual(['position-disagrees']);
    expect(await warningsOf({ lon: 4.5, lat: null, x: 159_000 })).toEqual([]);
  });

  it('warns of a system that it cannot follow', async () => {
    expect(await warningsOf({}, 'Belge 1972')).toEqual(['crs-not-applied']);
    expect(await warningsOf({}, 'urn:ogc:def:crs:OGC:1.3:CRS84')).toEqual([]);
  });

  it.each(['EPSG:4326', 'urn:ogc:def:crs:OGC:1.3:CRS84'])(
    'keeps a declared %s from --crs of another datum',
    async (name) => {
      const geometry = { type: 'Point', coordinates: [4.5, 50.5] };
      const features = [{ type: 'Feature', geometry, properties: { name: 'A', height_m: 20 } }];
      const text = JSON.stringify({ features, crs: { properties: { name } } });
      const { radars, warnings } = await readRadars(source(text), { crs: 'EPSG:4313' });
      expect([radars[0].lonDeg, radars[0].latDeg, codes(warnings)]).toEqual([4.5, 50.5, ['crs-not-applied']]);
    },
  );
});
