import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, it } from 'vitest';
import { encodeTile, formatGeoTiff, type GeoTiffLayout } from '../../engine/files/geotiff-write.js';
import { hasGdal, withGdal } from '../support/gdal.js';
import { geoTiffOf } from '../support/raster-files.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
const note = 'Liège <b>"A" & \'B\'</b> &amp; =1+1';
const grid = { width: 37, height: 21, epsg: 31370, x0: 0, y0: 0, dx: 1, dy: -1 };
const surface = (x: number, y: number, band: number) => x * 7 + y * 100 - band * 3000 + 0.25;
const expected = (band: number, round: (value: number) => number) =>
  Array.from({ length: 37 * 21 }, (_, at) => round(surface(at % 37, -Math.floor(at / 37), band)) + 0);
const bands = [{ name: 'loss', unit: 'dB' }, { name: note }, { name: 'margin', unit: 'dB' }];
const cases: [string, Partial<GeoTiffLayout>, (value: number) => number][] = [
  ['float32', { ...grid, bands, noData: Number.NaN }, Number],
  ['big', { ...grid, bands, noData: -9999, bigTiff: true }, Number],
  ['int16', { ...grid, sampleType: 'int16', noData: -32768, tileSize: 48 }, Math.trunc],
];

describe.each(cases)('a %s GeoTIFF', (name, layout, round) => {
  const bytes = geoTiffOf({ ...layout, metadata: { 'site <1>': note } }, surface);
  const values = (layout.bands ?? [0]).map((_, band) => expected(band, round));

  it('reads back through geotiff', async () => {
    const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
    expect([...(await image.readRasters())].map((band) => [...(band as Float32Array)])).toEqual(values);
  });

  it.skipIf(!hasGdal)('reads back through GDAL, with its place, names, units and text', () => {
    writeFileSync(join(folder, `${name}.tif`), bytes);
    const read = withGdal(
      folder,
      `
warnings = []
gdal.PushErrorHandler(lambda level, number, text: warnings.append(text))
file = gdal.Open(given)
bands = [file.GetRasterBand(n + 1) for n in range(file.RasterCount)]
result = dict(transform=file.GetGeoTransform(), epsg=file.GetSpatialRef().GetAuthorityCode(None),
    note=file.GetMetadataItem('site <1>'), names=[(b.GetDescription(), b.GetUnitType()) for b in bands],
    noData=float(bands[0].GetNoDataValue()).__format__('g'), values=[b.ReadAsArray().ravel().tolist() for b in bands],
    warnings=warnings)`,
      `${name}.tif`,
    );
    expect(read).toEqual({
      transform: [-0.5, 1, 0, 0.5, 0, -1],
      epsg: '31370',
      note,
      names: (layout.bands ?? [{ name: 'height', unit: 'm' }]).map((band) => [band.name, band.unit ?? '']),
      noData: String(layout.noData).toLowerCase(),
      values,
      warnings: [],
    });
  });
});

describe('formatGeoTiff', () => {
  const layout: GeoTiffLayout = { ...grid, width: 32, height: 16, tileSize: 16, sampleType: 'float32', bands };
  const tile = encodeTile([new Float32Array(256)], 16);

  it('turns to BigTIFF when the tiles pass 4 GiB, and takes no tile for the header', () => {
    const versionFor = (bytes: number) => formatGeoTiff(layout, [bytes, bytes], [])[Symbol.iterator]().next().value[2];
    expect([versionFor(2 ** 30), versionFor(2 ** 31)]).toEqual([42, 43]);
  });

  it('refuses tiles that do not fit the layout, which would give a corrupt file', () => {
    expect(() => [...formatGeoTiff(layout, [tile.length], [tile])]).toThrow('2 tiles are needed');
    expect(() => [...formatGeoTiff(layout, [tile.length, tile.length], [tile])]).toThrow('2 tiles are needed');
    expect(() => [...formatGeoTiff(layout, [tile.length, 1], [tile, tile])]).toThrow('tile 1');
    expect(() => encodeTile([new Float32Array(255)], 16)).toThrow('16 × 16');
  });
});
