import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectionOf, resolveCrs } from '../../../engine/terrain/raster/crs.js';
import { findRasters } from '../../../engine/terrain/raster/find.js';
import { crsOfGeoKeys } from '../../../engine/terrain/raster/geokeys.js';
import type { Crs } from '../../../engine/terrain/raster/grid.js';
import { KNOWN_SYSTEMS } from '../../../engine/terrain/raster/systems.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { geoTiffOf, problemsOf } from '../../support/raster-files.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const LAMBERT_72 =
  '+proj=lcc +lat_1=51.16666723333333 +lat_2=49.8333339 +lat_0=90 +lon_0=4.367486666666666 +x_0=150000.013 +y_0=5400088.438 +ellps=intl';

function errorOf(crs: Crs, [lonDeg, latDeg]: number[], [x, y]: number[]) {
  const [gotX, gotY] = projectionOf(crs).fromWgs84(lonDeg, latDeg);
  const metresPerUnit = crs.proj4 === null || crs.proj4.includes('longlat') ? 111_195 : 1;
  return Math.hypot(gotX - x, gotY - y) * metresPerUnit;
}

describe('resolveCrs', () => {
  // Without its datum shift Lambert 72 is 108 m off; proj4's own "rnb72" datum has the signs flipped.
  it.each([
    'EPSG:31370',
    ' epsg:31370 ',
    '31370',
    'EPSG:31370+5710',
    'EPSG:6190',
    '+init=epsg:31370',
    'urn:ogc:def:crs:EPSG::31370',
    'urn:ogc:def:crs:EPSG:6.6:31370',
    LAMBERT_72,
    `${LAMBERT_72} +datum=rnb72`,
    `${LAMBERT_72} +towgs84=0,0,0`,
    `${LAMBERT_72} +towgs84=-106.869,52.2978,-103.724,0.3366,-0.457,1.8422,-1.2747 +units=m +no_defs`,
  ])('puts Brussels where it is in Lambert 72: %s', (text) => {
    const crs = resolveCrs(text);
    expect(crs).toEqual(resolveCrs('EPSG:31370'));
    expect(errorOf(crs, [4.3839, 50.8428], [151066.89, 170265.84])).toBeLessThan(0.01);
    const [lonDeg, latDeg] = projectionOf(crs).toWgs84(151066.89, 170265.84);
    expect(Math.hypot(lonDeg - 4.3839, latDeg - 50.8428)).toBeLessThan(2e-7);
  });

  it.each(['EPSG:4326', 'EPSG:4258', 'WGS84', 'OGC:CRS84', '+proj=longlat +datum=WGS84', '+proj=longlat +ellps=GRS80'])(
    'takes %s as plain degrees',
    (text) => {
      expect(resolveCrs(text).proj4).toBeNull();
    },
  );

  it('gives a UTM zone one definition, however it is spelt', () => {
    const spellings = ['EPSG:32631', 'EPSG:25831', '+proj=utm +zone=31 +datum=WGS84'];
    expect(new Set(spellings.map((text) => resolveCrs(text).proj4)).size).toBe(1);
    expect(errorOf(resolveCrs('EPSG:32731'), [3, 0], [500_000, 10_000_000])).toBeLessThan(1e-6);
  });

  it('gives NaN for a place outside the projection', () => {
    expect(projectionOf(resolveCrs('EPSG:3857')).fromWgs84(0, 90)).toEqual([Number.NaN, Number.NaN]);
  });

  it.each([
    ['EPSG:99999', /EPSG:99999 is not among/],
    ['Lambert', /not an EPSG code/],
    ['', /not an EPSG code/],
    ['PROJCS["cut", GEOGCS["short"', /cut short/],
    ['+proj=nothing +ellps=WGS84', /cannot be read/],
    ['+proj=robin +ellps=WGS84', /not supported/],
    ['+proj=utm +zone=31', /no ellipsoid/],
    ['+proj=utm +zone=31 +ellps=intl', /no shift to WGS84/],
    ['+proj=utm +zone=31 +ellps=hayford1909', /ellipsoid/],
    ['+proj=utm +zone=31 +ellps=WGS84 +units=feet', /unit/],
    ['+proj=utm +zone=31 +ellps=intl +towgs84=1,x,3', /impossible/],
    ['+proj=tmerc +lon0=4 +ellps=WGS84', /\+lon0 is not/],
    ['+proj=longlat +datum=ggrs87 +ellps=GRS80', /no shift to WGS84/],
    ['+proj=longlat +ellps=bessel', /no shift to WGS84/],
    ['+proj=longlat +ellps=WGS84 +pm=paris', /Greenwich/],
    [`${LAMBERT_72} +towgs84=-106.8686,52.2978,-103.7239,-0.3366,0.457,-1.8422,-1.2747`, /shift \d\d m away/],
  ])('refuses "%s" and never guesses', async (text, cause) => {
    expect(await problemsOf(() => resolveCrs(text))).toEqual([
      { code: 'crs-unknown', message: expect.stringMatching(cause) },
    ]);
  });
});

describe("a file's coordinate system", () => {
  const write = (name: string, grid: object) => {
    writeFileSync(
      join(folder, name),
      geoTiffOf(grid, () => 1),
    );
    return join(folder, name);
  };
  const metres = { x0: 150_000, y0: 170_000, dx: 5, dy: -5 };

  it('points to --dem-crs when unknown, which then serves that file only', async () => {
    const files = [write('unknown.tif', { ...metres, epsg: 29999 }), write('known.tif', {})];
    expect(await problemsOf(() => findRasters(files))).toEqual([
      { code: 'raster-crs-unknown', file: files[0], message: expect.stringMatching(/EPSG:29999.*--dem-crs/) },
    ]);
    const rasters = await findRasters(files, { crs: 'EPSG:31370' });
    expect(rasters.map(({ crs, spacingM }) => [crs.name, spacingM])).toEqual([
      ['EPSG:31370 (Belgian Lambert 72)', 5],
      ['EPSG:4326 (WGS 84)', 1111.95],
    ]);
  });

  it('comes from a .prj file before --dem-crs, which is meant for other files', async () => {
    writeFileSync(join(folder, 'beside.prj'), LAMBERT_72);
    const [raster] = await findRasters([write('beside.tif', { ...metres, epsg: 29999 })], { crs: 'EPSG:3812' });
    expect(raster.crs.name).toMatch('EPSG:31370');
  });

  it.each([
    ['metres called degrees', metres],
    ['degrees called metres', { epsg: 31370, dx: 0.001, dy: -0.001 }],
    ['longitudes up to 360', { x0: 350 }],
  ])('is checked against the coordinates: %s', async (name, grid) => {
    expect(await problemsOf(() => findRasters([write(`${name}.tif`, grid)]))).toMatchObject([
      { code: 'raster-misplaced' },
    ]);
  });

  it('gives Web Mercator its spacing on the ground', async () => {
    const [raster] = await findRasters([write('web.tif', { epsg: 3857, x0: 0, y0: 8_399_738, dx: 10, dy: -10 })]);
    expect(raster.spacingM).toBeCloseTo(10 * Math.cos(Math.PI / 3), 1);
  });

  it('reads a UTM zone given by its projection code', () => {
    const keys = { GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 32767, ProjectionGeoKey: 16031 };
    expect(crsOfGeoKeys({ ...keys, GeographicTypeGeoKey: 4230 }).name).toMatch('EPSG:23031');
    expect(() => crsOfGeoKeys({ ...keys, GeographicTypeGeoKey: 4275 })).toThrow('EPSG:4275');
    expect(() => crsOfGeoKeys(keys)).toThrow('incomplete');
  });
});

/** For each system: a place in its area, PROJ's coordinates, its other spellings, and a file in each. */
const DESCRIBE = `
import re
result = []
for number, text in enumerate(given):
    srs = system(text)
    area = srs.GetAreaOfUse()
    place = [4.5, 50.6]
    if area and not (area.west_lon_degree < 4.5 < area.east_lon_degree and area.south_lat_degree < 50.6 < area.north_lat_degree):
        place = [(area.west_lon_degree + area.east_lon_degree) / 2, (area.south_lat_degree + area.north_lat_degree) / 2]
    x, y, _ = osr.CoordinateTransformation(system('EPSG:4326'), srs).TransformPoint(*place)
    wkt = srs.ExportToWkt()
    nameless = re.sub(r'^(\\w+)\\["[^"]*"', r'\\1["unnamed"', re.sub(r',AUTHORITY\\[[^]]*\\]', '', wkt))
    wkt2 = srs.ExportToWkt(['FORMAT=WKT2'])
    texts = [text, wkt, wkt2, nameless, re.sub(r',\\s*ID\\[[^]]*\\]', '', wkt2)]
    # ESRI's WKT has no room for a datum shift.
    if 'towgs84' not in text:
        texts.append(srs.ExportToWkt(['FORMAT=WKT1_ESRI']))
    size = 0.01 if srs.IsGeographic() else 1000
    paths = []
    for spelling, options in [(text, []), (nameless, []), (nameless, ['GEOTIFF_KEYS_FLAVOR=ESRI_PE'])]:
        paths.append(f'{number}-{len(paths)}.tif')
        file = gdal.GetDriverByName('GTiff').Create(paths[-1], 100, 100, 1, gdal.GDT_Byte, options + ['SPARSE_OK=YES'])
        file.SetGeoTransform([x - 50 * size, size, 0, y + 50 * size, 0, -size])
        file.SetSpatialRef(system(spelling))
        file = None
    back = osr.CoordinateTransformation(srs, system('EPSG:4326'))
    box = back.TransformBounds(x - 51 * size, y - 51 * size, x + 51 * size, y + 51 * size, 100)
    result.append(dict(place=place, xy=[x, y], texts=texts, paths=paths, box=box))
`;

describe.skipIf(!hasGdal)('against PROJ', () => {
  const isFarZone = ({ title }: { title: string }) => /UTM zone (?!3[12])/.test(title) && !title.endsWith('19S');
  const systems = [
    ...KNOWN_SYSTEMS.filter((system) => !isFarZone(system) && system.code !== 4269).map(({ code }) => `EPSG:${code}`),
    '+proj=tmerc +lat_0=50 +lon_0=4 +k=0.9999 +x_0=1000 +y_0=2000 +ellps=GRS80',
    '+proj=tmerc +lat_0=50 +lon_0=4 +k=0.9999 +x_0=1000 +y_0=2000 +ellps=GRS80 +units=us-ft',
    '+proj=tmerc +lon_0=4 +x_0=1000 +ellps=krass +towgs84=24,-123,-94,0.02,-0.25,-0.13,1.1',
    '+proj=lcc +lat_0=50 +lat_1=50 +lon_0=4 +k_0=0.9998 +x_0=600000 +y_0=200000 +datum=WGS84',
    '+proj=lcc +lat_0=48 +lat_1=52 +lat_2=49 +lon_0=4 +x_0=600000 +y_0=200000 +datum=WGS84',
    '+proj=laea +lat_0=50 +lon_0=5 +x_0=300000 +y_0=100000 +datum=WGS84',
    '+proj=aea +lat_0=30 +lat_1=43 +lat_2=62 +lon_0=10 +datum=WGS84',
    '+proj=merc +lon_0=1 +datum=WGS84',
    '+proj=merc +lon_0=1 +lat_ts=50 +datum=WGS84',
    '+proj=sterea +lat_0=50 +lon_0=4 +k=0.9999 +x_0=100000 +datum=WGS84',
  ];
  let described: { place: number[]; xy: number[]; texts: string[]; paths: string[]; box: number[] }[];
  beforeAll(() => {
    described = withGdal(folder, DESCRIBE, systems);
  });

  it.each(systems)('%s, in every spelling and as GeoKeys', async (text) => {
    const { place, xy, texts, paths, box } = described[systems.indexOf(text)];
    // For these datums PROJ picks a regional shift or a grid, where we use one shift of 3 to 10 m accuracy.
    const toleranceM = /ED50|DHDN|OSGB|National/.test(resolveCrs(text).name) ? 10 : 0.3;
    const rasters = await findRasters(paths.map((path) => join(folder, path)));
    const all = [...texts.map(resolveCrs), ...rasters.map(({ crs }) => crs)];
    expect(errorOf(all[0], place, xy)).toBeLessThan(toleranceM);
    expect(all.map(({ proj4 }) => proj4)).toEqual(all.map(() => all[0].proj4));
    const { west, south, east, north } = rasters[0].boundsDeg;
    for (const spareDeg of [box[0] - west, box[1] - south, east - box[2], north - box[3]]) {
      expect(spareDeg).toBeGreaterThan(-toleranceM / 70_000);
      expect(spareDeg).toBeLessThan(0.001);
    }
  });
});
