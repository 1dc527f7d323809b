import { describe, expect, it } from 'vitest';
import type { ReadOptions } from '../../../engine/files/table/read.js';
import { formatAnnex1, readStations } from '../../../engine/inputs/stations/annex1.js';
import { hasShared, shared } from '../../support/shared.js';
import {
  AZIMUTH_DB,
  annex1Row,
  codes,
  csv,
  ELEVATION_DB,
  errorsOf,
  SPURIOUS_DBW_MHZ,
  source,
} from '../../support/tables.js';

const read = (rows: unknown[][], options?: ReadOptions, delimiter?: string) =>
  readStations(source(csv(rows, delimiter)), options);

const EXPECTED = {
  site: 'Liège 1',
  lonDeg: 5.5714,
  latDeg: 50.6326,
  heightM: 30.5,
  frequencyMhz: 2655,
  bandwidthMhz: 20,
  eirpDbw: 32.5,
  azimuthAttenuationDb: Float64Array.from(AZIMUTH_DB),
  elevationAttenuationDb: Float64Array.from(ELEVATION_DB),
  spuriousDbwMhz: Float64Array.from(SPURIOUS_DBW_MHZ),
  serviceDate: '2027-02-01',
};

const ROW = annex1Row();
const ENGLISH = [
  'Site name',
  'Longitude',
  'Latitude',
  'Antenna height (m)',
  'Frequency (MHz)',
  'Channel width',
  'EIRP (dBW)',
  'Date',
];
const FRENCH = [
  'Nom du site',
  'Longitude',
  'Latitude',
  "Hauteur d'antenne",
  'Fréquence centrale',
  'Largeur du canal',
  'PIRE',
  'Mise en service',
];
const DUTCH = ['NAAM', 'LENGTEGRAAD', 'BREEDTEGRAAD', 'HOOGTE', 'FREQUENTIE', 'BANDBREEDTE', 'EIRP', 'DATUM'];

function header(singles: string[], [az, el, spurious] = ['az_', 'el_', 's_']) {
  return [
    ...singles.slice(0, 7),
    ...AZIMUTH_DB.map((_, i) => `${az}${10 * i}`),
    ...ELEVATION_DB.map((_, i) => `${el}${i - 10}`),
    ...SPURIOUS_DBW_MHZ.map((_, i) => `${spurious}${2700 + 5 * i}`),
    singles[7],
  ];
}
const BARE = header(ENGLISH, ['', '', '']);
const elevationsDownwards = (row: string[]) => [...row.slice(0, 43), ...row.slice(43, 64).reverse(), ...row.slice(64)];
const dateFirst = (row: string[]) => [row[105], ...row.slice(0, 105)];

describe('layouts', () => {
  it.each<[string, unknown[][], string?]>([
    ['no header', [ROW]],
    ['a title and no header', [['Stations', 2027], [], ROW]],
    ['semicolons and decimal commas', [ROW.map((cell) => cell.replace('.', ','))], ';'],
    ['tabs and decimal commas', [ROW.map((cell) => cell.replace('.', ','))], '\t'],
    ['thousands marked in the frequency', [ROW.map((cell) => cell.replace('.', ',').replace('2655', '2.655'))], ';'],
    ['trailing separators', [[...ROW, '', '']]],
    ['an English header under a title', [['Annex 1'], header(ENGLISH), ROW]],
    ['a French header', [header(FRENCH, ['Azimut ', 'Élévation ', 'RNE ']), ROW], ';'],
    ['a Dutch header', [header(DUTCH, ['H', 'V', 'F']), ROW]],
    ['a header that means nothing to us', [ROW.map((_, i) => `field_${i + 1}`), ROW]],
    ['a header of field numbers', [ROW.map((_, i) => i + 1), ROW]],
    ['a header of bare angles', [BARE, ROW]],
    ['every column in reverse', [header(FRENCH).reverse(), ROW.toReversed()]],
    ['the date first', [BARE, ROW].map(dateFirst)],
    ['elevations from +10 down, by bare labels', [BARE, ROW].map(elevationsDownwards)],
    [
      'elevations from +10 down, on a second header line',
      [
        BARE.map((name, i) => (i < 7 || i > 104 ? name : 'dB')),
        BARE.map((name, i) => (i < 7 || i > 104 ? '' : name)),
        ROW,
      ].map(elevationsDownwards),
    ],
    [
      'a further named column',
      [
        [...header(ENGLISH), 'comment'],
        [...ROW, 'new'],
      ],
    ],
  ])('%s', async (_, rows, delimiter) => {
    const stations = await read(rows, {}, delimiter);
    expect(stations.transmitters).toEqual([{ ...EXPECTED, row: rows.length }]);
    expect(stations.warnings).toEqual([]);
  });

  it.each([
    ['an EIRP in dBm', header(ENGLISH.with(6, 'EIRP (dBm)'))],
    ['latitude first, among unknown names', header(['a', 'lat', 'lon', 'b', 'c', 'd', 'e', 'f'])],
  ])('refuses a header with %s', async (_, names) => {
    expect(codes(await errorsOf(read([names, ROW])))).toEqual(['header-mismatch']);
  });

  // Guards against a bad first row being taken for a title or a header, which would lower its site's U unseen.
  it.each([
    ['cut short', ROW.slice(0, 3)],
    ['with no numbers at its start', annex1Row({ 2: '', 3: '', 4: '', 5: '', 6: '', 7: '' })],
    ['with another separator', [ROW.join(';')]],
    ['with spaces as separator', [ROW.join(' ')]],
  ])('reports a first row %s', async (_, first) => {
    expect((await errorsOf(read([first, ROW, ROW]))).length).toBeGreaterThan(0);
  });
});

describe('mistakes', () => {
  it.each<[string, string[], string, string]>([
    ['swapped coordinates', annex1Row({ 2: 50.6, 3: 5.5 }), 'swapped-coordinates', 'swapped'],
    ['Lambert 72', annex1Row({ 2: 235_000, 3: 148_000 }), 'projected-coordinates', '--crs EPSG:31370'],
    ['Lambert 2008', annex1Row({ 2: 735_000, 3: 648_000 }), 'projected-coordinates', '--crs EPSG:3812'],
    ['a position of 0, 0', annex1Row({ 2: 0, 3: 0 }), 'bad-position', 'never filled'],
    ['minutes past 59', annex1Row({ 2: "5°64'" }), 'not-a-number', '60 or more'],
    ['105 fields', ROW.toSpliced(20, 1), 'wrong-field-count', '105 fields, not 106'],
    ['107 fields', ROW.toSpliced(20, 0, '1'), 'wrong-field-count', '107 fields, not 106'],
    ['gains in azimuth', annex1Row({ 9: -3 }), 'negative-attenuation', 'gain'],
    ['gains in elevation', annex1Row({ 64: -3 }), 'negative-attenuation', 'gain'],
    ['GHz', annex1Row({ 5: 2.655 }), 'frequency-unit', 'GHz; give it in MHz (2655)'],
    ['Hz', annex1Row({ 5: 2_655_000_000 }), 'frequency-unit', 'like Hz'],
    ['an EIRP in watts', annex1Row({ 7: 1600 }), 'out-of-range', 'dBW'],
    ['no height', annex1Row({ 4: 0 }), 'out-of-range', 'above the ground'],
    ['an empty level', annex1Row({ 70: '' }), 'missing-value', 'empty'],
  ])('names %s', async (_, row, code, words) => {
    expect(await errorsOf(read([ROW, row]))).toMatchObject([{ code, row: 2, message: expect.stringContaining(words) }]);
  });

  it.each<[string, string[], string]>([
    ['a carrier outside the band', annex1Row({ 5: 1845 }), 'carrier-outside-band'],
    ['an altitude', annex1Row({ 4: 412 }), 'height-like-altitude'],
    ['an EIRP in dBm', annex1Row({ 7: 62 }), 'level-like-dbm'],
    ['a spurious level in dBm', annex1Row({ 80: -13 }), 'level-like-dbm'],
    ['a bandwidth in GHz', annex1Row({ 6: 0.02 }), 'narrow-bandwidth'],
    ['no main direction', ROW.map((cell, i) => (i >= 7 && i < 43 ? '17' : cell)), 'no-main-direction'],
    ['a row given twice', ROW, 'duplicate-row'],
  ])('warns of %s, and keeps the row', async (_, row, code) => {
    const { transmitters, warnings } = await read([ROW, row]);
    expect(transmitters).toHaveLength(2);
    expect(warnings).toMatchObject([{ code, row: 2 }]);
  });

  it('sums up a warning that many rows share', async () => {
    const { warnings = [] } = await read(Array.from({ length: 50 }, (_, i) => annex1Row({ 1: i, 5: 1845 })));
    expect([warnings.length, warnings[20].message]).toEqual([21, expect.stringContaining('30 more')]);
  });
});

describe('--crs', () => {
  it('reads Lambert 72', async () => {
    // gdaltransform -s_srs EPSG:31370 -t_srs EPSG:4326
    const [{ lonDeg, latDeg }] = (await read([annex1Row({ 2: 235_000, 3: 148_000 })], { crs: 'EPSG:31370' }))
      .transmitters;
    expect(lonDeg).toBeCloseTo(5.5703709, 5);
    expect(latDeg).toBeCloseTo(50.6364463, 5);
  });

  it('leaves degrees as they are, and says so', async () => {
    const { transmitters, warnings } = await read([ROW], { crs: 'EPSG:31370' });
    expect([transmitters[0].lonDeg, codes(warnings)]).toEqual([5.5714, ['crs-not-applied']]);
  });

  it('notices the wrong Lambert', async () => {
    const rows = [annex1Row({ 2: 735_000, 3: 648_000 })];
    expect(codes(await errorsOf(read(rows, { crs: 'EPSG:31370' })))).toEqual(['bad-position']);
  });
});

it('tells of a skipped row only what can be trusted', async () => {
  const bad = [annex1Row({ 70: 'x' }), annex1Row({ 2: 'x' }), annex1Row({ 1: '' }), ROW.slice(0, 50)];
  const unknowable = [ROW.slice(1), annex1Row({ 1: 'Liège, 1' }), [...ROW, ...annex1Row({ 1: 'Other' })]];
  const { transmitters, lostRows } = await read([ROW, ...bad, ...unknowable], { skipInvalid: true });
  const place = { lonDeg: 5.5714, latDeg: 50.6326 };
  expect(transmitters).toHaveLength(1);
  expect(lostRows).toEqual([
    { row: 2, site: 'Liège 1', ...place },
    { row: 3, site: 'Liège 1' },
    { row: 4, ...place },
    { row: 5, site: 'Liège 1', ...place },
    ...[6, 7, 8].map((row) => ({ row })),
  ]);
});

it("writes the decision's format, with no exponent", () => {
  expect([...formatAnnex1([EXPECTED])].join('')).toBe(csv([ROW]));
  expect([...formatAnnex1([{ ...EXPECTED, eirpDbw: -1.5e-7 }])].join('')).toBe(csv([annex1Row({ 7: '-0.00000015' })]));
});

it.skipIf(!hasShared)('reads the reference stations without a warning', async () => {
  const { transmitters, warnings } = await readStations(shared('cases/ardennes.csv'));
  expect([transmitters.length, warnings]).toEqual([120, []]);
});
