import { describe, expect, it } from 'vitest';
import { readRadars } from '../../engine/inputs/radars.js';
import { codes, errorsOf, source } from '../support/tables.js';

const HEADER = 'name,lon,lat,height_m,frequency_mhz,bandwidth_mhz,ground_m';
const read = (...rows: string[]) => readRadars(source([HEADER, ...rows].join('\n')), { skipInvalid: true });
const NORTH = { name: 'North', lonDeg: 4.5, latDeg: 50.9, heightM: 35 };
const CHANNEL = { frequencyMhz: 2760, bandwidthMhz: 12 };

it('gathers the rows of one name as channels', async () => {
  expect(await read('North,4.5,50.9,35,2760,12,', 'South,4,50,20', 'NORTH ,4.5,50.9,35,2842.5,6,41')).toEqual({
    radars: [
      { ...NORTH, groundM: 41, channels: [CHANNEL, { frequencyMhz: 2842.5, bandwidthMhz: 6 }] },
      { name: 'South', lonDeg: 4, latDeg: 50, heightM: 20, channels: [] },
    ],
    warnings: [],
    read: expect.objectContaining({ what: 'radars' }),
  });
});

it.each([
  'Nom;Longitude;Latitude;Hauteur (m);Fréquence (MHz);Largeur de bande (MHz)\nNorth;4,500;50,900;35;2760;12',
  'Bandbreedte\tFrequentie\tHoogte\tBreedtegraad\tLengtegraad\tNaam\n12\t2760\t35\t50,9\t4,5\tNorth',
])('reads %j', async (text) => {
  expect(await readRadars(source(text))).toEqual({
    radars: [{ ...NORTH, channels: [CHANNEL] }],
    warnings: [],
    read: expect.objectContaining({ rows: 1 }),
  });
});

it('keeps the whole band for a row without one, beside rows that have one', async () => {
  const { radars, warnings } = await read('North,4.5,50.9,35,,', 'North,4.5,50.9,35,2760,12');
  expect(radars[0].channels).toEqual([CHANNEL, { frequencyMhz: 2800, bandwidthMhz: 200 }]);
  expect(warnings).toMatchObject([{ code: 'radar-band-missing', row: 2 }]);
});

it.each([
  ['North,4.6,50.9,35,2800,12', 'radar-rows-disagree'],
  ['North,4.5,50.9,36,2800,12', 'radar-rows-disagree'],
  ['North,4.5,50.9,35,2800,12,42', 'radar-rows-disagree'],
  ['B,4,50,20,2800,', 'incomplete-band'],
  ['B,4,50,20,,10', 'incomplete-band'],
  ['B,4,50,20,1300,10', 'radar-band-outside'],
  ['B,4,50,20,2905,10', 'radar-band-outside'],
  ['B,4,50,20,2.8,10', 'frequency-unit'],
  ['B,50,4,20', 'swapped-coordinates'],
])('refuses %s, even when asked to skip bad rows', async (row, code) => {
  expect(await errorsOf(read('North,4.5,50.9,35,2760,12,41', row))).toMatchObject([{ code, row: 3 }]);
});

it.each([
  ['B,4,50,20,2702,10', 'radar-band-partly-outside'],
  ['B,4,50,580', 'height-like-altitude'],
  ['North,4.5,50.9,35,2760,12', 'duplicate-row'],
])('warns of %s', async (row, code) => {
  expect((await read('North,4.5,50.9,35,2760,12', row)).warnings).toMatchObject([{ code, row: 3 }]);
});

describe('GeoJSON', () => {
  const properties = { Nom: 'North', height_m: '35', frequency_mhz: 2760, bandwidth_mhz: 12, ground_m: null, lon: 1 };
  const point = (coordinates: unknown, type = 'Point') => ({
    type: 'Feature',
    geometry: { type, coordinates },
    properties,
  });
  const collection = (features: unknown[], more = {}) =>
    readRadars(source(JSON.stringify({ type: 'FeatureCollection', features, ...more }), 'radars.geojson'));

  it('takes the position from the geometry, and no height from it', async () => {
    expect(await collection([point([4.5, 50.9, 120])])).toEqual({
      radars: [{ ...NORTH, channels: [CHANNEL] }],
      warnings: [expect.objectContaining({ code: 'position-disagrees' })],
      read: expect.objectContaining({ what: 'radars' }),
    });
  });

  it('follows the system that QGIS declares', async () => {
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3812' } };
    // Lambert 2008's origin is 4°21'33.177"E, 50°47'52.134"N.
    const [{ lonDeg, latDeg }] = (await collection([point([649_328, 665_262])], { crs })).radars;
    expect(lonDeg).toBeCloseTo(4 + 21 / 60 + 33.177 / 3600, 6);
    expect(latDeg).toBeCloseTo(50 + 47 / 60 + 52.134 / 3600, 6);
  });

  it('numbers features from 1 in messages', async () => {
    expect(await errorsOf(collection([point([4, 50]), point([], 'Polygon')]))).toMatchObject([
      { code: 'bad-geojson', row: 2 },
    ]);
    expect(await errorsOf(collection([point([50, 4])]))).toMatchObject([{ code: 'swapped-coordinates', row: 1 }]);
  });

  it('does not pass over a feature with nothing in it', async () => {
    const empty = { ...point([null, null]), properties: {} };
    expect(await errorsOf(collection([point([4, 50]), empty]))).toMatchObject([{ code: 'bad-geojson', row: 2 }]);
  });

  it('names broken JSON', async () => {
    expect(codes(await errorsOf(readRadars(source('{"type": "Feat'))))).toEqual(['bad-geojson']);
  });
});
