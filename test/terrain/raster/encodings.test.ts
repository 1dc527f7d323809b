import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { findRasters } from '../../../engine/terrain/raster/find.js';
import { prepareReading, readWindow } from '../../../engine/terrain/raster/read.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { problemsOf } from '../../support/raster-files.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();

interface Recipe {
  type?: string;
  options?: string;
  bands?: number;
  width?: number;
  noData?: number | string;
  /** Python, run with the open `file`, its first `band` and the `values` written. */
  edit?: string;
  /** Python, run once the file at `path` is closed. */
  after?: string;
  metresPerUnit?: number;
  crs?: string;
}

const TILES = 'TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16';
const recipes: Record<string, Recipe> = {};
const WHOLE = ['Byte', 'Int16', 'UInt16', 'Int32', 'UInt32', 'Int64', 'UInt64'];
for (const type of [...WHOLE, 'Float32', 'Float64']) {
  const predictors = WHOLE.includes(type) ? [1, 2] : [1, 2, 3];
  const codecs = [
    ...['NONE', 'PACKBITS', ...(type.endsWith('nt64') ? [] : ['LERC', 'LERC_DEFLATE', 'LERC_ZSTD'])],
    ...['LZW', 'DEFLATE', 'ZSTD'].flatMap((codec) => predictors.map((number) => `${codec} PREDICTOR=${number}`)),
  ];
  for (const codec of codecs) {
    for (const layout of [`ENDIANNESS=LITTLE ${TILES}`, 'ENDIANNESS=BIG BLOCKYSIZE=7']) {
      if (type.startsWith('Float') && codec.startsWith('LERC') && layout.includes('BIG')) continue;
      recipes[`${type} ${codec} ${layout}`] = { type, options: `COMPRESS=${codec} ${layout}`, noData: 77 };
    }
  }
}
const MASK =
  'file.CreateMaskBand(gdal.GMF_PER_DATASET); band.GetMaskBand().WriteArray((values % 3 > 0).astype("uint8") * 255)';
const VOIDS =
  'values = values.astype("f"); values[3:9, 5:50] = np.nan; values[16:32, :32] = np.nan; band.WriteArray(values)';
const READ_ONLY = 'file = gdal.Open(path); band = file.GetRasterBand(1)';
Object.assign(recipes, {
  'signed bytes': { type: 'Byte', options: 'PIXELTYPE=SIGNEDBYTE COMPRESS=LZW PREDICTOR=2' },
  'half floats': { type: 'Float32', options: 'NBITS=16 COMPRESS=DEFLATE PREDICTOR=3' },
  'big-endian half floats': { type: 'Float32', options: 'NBITS=16 ENDIANNESS=BIG' },
  '12 bits': { type: 'UInt16', options: 'NBITS=12', edit: 'band.WriteArray(values % 4096)' },
  '6 bits in tiles': { type: 'Byte', options: `NBITS=6 COMPRESS=LZW ${TILES}`, edit: 'band.WriteArray(values % 64)' },
  // geotiff reads a big-endian table as little-endian when it lies far from its directory.
  'big-endian with many blocks': { width: 5000, options: `ENDIANNESS=BIG COMPRESS=DEFLATE ${TILES}` },
  'big-endian BigTIFF': { width: 5000, options: `BIGTIFF=YES ENDIANNESS=BIG ${TILES}` },
  'long plain rows': { type: 'Float32', width: 5000, bands: 2 },
  'one LZW strip that fills the code table': { width: 3000, options: 'COMPRESS=LZW BLOCKYSIZE=45' },
  'long LZW runs': { width: 3000, options: 'COMPRESS=LZW BLOCKYSIZE=45', edit: 'band.Fill(5)' },
  'long PackBits runs': { width: 3000, options: 'COMPRESS=PACKBITS', edit: 'band.Fill(0)' },
  'a tile larger than the raster': { options: 'TILED=YES COMPRESS=DEFLATE' },
  'interleaved bands': { bands: 3, options: 'COMPRESS=LZW PREDICTOR=2' },
  'interleaved floats': { type: 'Float32', bands: 2, options: `COMPRESS=DEFLATE PREDICTOR=3 ${TILES}` },
  'interleaved LERC': { type: 'Float32', bands: 2, options: 'COMPRESS=LERC' },
  'separate bands': { bands: 3, options: `INTERLEAVE=BAND COMPRESS=DEFLATE ${TILES}` },
  'lossy LERC': { type: 'Float32', options: 'COMPRESS=LERC MAX_Z_ERROR=0.01' },
  // geotiff's LERC decoder gives 0 for these.
  'NaN in LERC': { type: 'Float32', options: `COMPRESS=LERC ${TILES}`, edit: VOIDS },
  'NaN in lossy LERC': { type: 'Float32', options: `COMPRESS=LERC_ZSTD MAX_Z_ERROR=0.01 ${TILES}`, edit: VOIDS },
  'NaN without a tag': { type: 'Float32', edit: VOIDS },
  'NaN as no-data, sparse': { type: 'Float32', noData: 'nan', options: `SPARSE_OK=YES ${TILES}`, edit: VOIDS },
  'no-data that Float32 rounds': { type: 'Float32', noData: -99.9 },
  'the lowest Float32 as no-data': { type: 'Float32', noData: -3.4028234663852886e38 },
  'infinite no-data': { type: 'Float32', noData: '-inf' },
  'scale and offset': { type: 'UInt16', noData: 65535, edit: 'band.SetScale(0.02); band.SetOffset(-100)' },
  'scale and offset with a vertical system': { crs: 'EPSG:4326+5773', edit: 'band.SetScale(0.5); band.SetOffset(7)' },
  'feet by band unit': { edit: 'band.SetUnitType("ft")', metresPerUnit: 0.3048 },
  centimetres: { edit: 'band.SetUnitType("cm"); band.SetOffset(50)', metresPerUnit: 0.01 },
  'feet by vertical system': { crs: 'EPSG:4326+6360', metresPerUnit: 1200 / 3937 },
  overviews: { options: TILES, edit: 'file.BuildOverviews("AVERAGE", [2, 4])' },
  'an internal mask': { options: 'COMPRESS=DEFLATE', edit: `${MASK}; file.BuildOverviews("NEAREST", [2])` },
  'a mask file': { edit: `gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "NO"); ${MASK}` },
  'an alpha band': {
    type: 'UInt16',
    bands: 2,
    options: 'ALPHA=YES',
    edit: 'file.GetRasterBand(2).WriteArray(values % 2 * 65535)',
  },
  'cloud-optimised': {
    edit: MASK,
    after: 'gdal.Translate(path + "c", path, format="COG"); os.replace(path + "c", path)',
  },
  'pixel is point': { edit: 'file.SetMetadataItem("AREA_OR_POINT", "Point")' },
  'south up': { edit: 'file.SetGeoTransform([5, 0.002, 0, 50, 0, 0.001])' },
  'south up, pixel is point': {
    edit: 'file.SetGeoTransform([5, 0.002, 0, 50, 0, 0.001]); file.SetMetadataItem("AREA_OR_POINT", "Point")',
  },
  'east to west': { edit: 'file.SetGeoTransform([5, -0.002, 0, 50, 0, -0.001])' },
  'all said in an .aux.xml file': { options: 'PROFILE=BASELINE', noData: 77, edit: 'band.SetScale(0.1)' },
  'no-data set later in an .aux.xml file': {
    noData: 77,
    after: `${READ_ONLY}; band.SetNoDataValue(float(values[0, 0]))`,
  },
  'a world file and a .prj': {
    options: 'PROFILE=BASELINE TFW=YES',
    after:
      'os.remove(path + ".aux.xml"); open(path[:-3] + "prj", "w").write(system("EPSG:4326").ExportToWkt(["FORMAT=WKT1_ESRI"]))',
  },
} satisfies Record<string, Recipe>);

const refused: Record<string, Recipe & { cause: RegExp }> = {
  rotated: { edit: 'file.SetGeoTransform([5, 0.002, 0.0001, 50, 0.0001, -0.001])', cause: /rotated.*gdalwarp/ },
  JPEG: { type: 'Byte', options: 'COMPRESS=JPEG', cause: /JPEG or WebP picture/ },
  LZMA: { options: 'COMPRESS=LZMA', cause: /LZMA.*gdal_translate/ },
  'big-endian LERC floats': { type: 'Float32', options: 'COMPRESS=LERC ENDIANNESS=BIG', cause: /little-endian/ },
  complex: { type: 'CFloat32', cause: /type of sample/ },
  'a rendered picture': { type: 'Byte', bands: 3, cause: /colour picture/ },
  'a map of losses': { edit: 'band.SetUnitType("dB")', cause: /"dB".*unit of height/ },
  'a plain TIFF': { options: 'PROFILE=BASELINE', after: 'os.remove(path + ".aux.xml")', cause: /where its grid lies/ },
};

/** Writes each file, then reads it back with GDAL to give the expected values. */
const MAKE = `
import os
from osgeo import gdal_array
random = np.random.default_rng(452)
result = {}
for number, (name, recipe) in enumerate(given.items()):
    gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'YES')
    path, width, kind = f'{number}.tif', recipe.get('width', 70), recipe.get('type', 'Int16')
    file = gdal.GetDriverByName('GTiff').Create(
        path, width, 45, recipe.get('bands', 1), gdal.GetDataTypeByName(kind), recipe.get('options', '').split())
    file.SetGeoTransform([5, 0.002, 0, 51, 0, -0.001])
    file.SetSpatialRef(system(recipe.get('crs', 'EPSG:4326')))
    low, high = dict(Byte=(0, 256), UInt16=(0, 65535), UInt32=(0, 2**32), UInt64=(0, 2**40), Int32=(-2**31, 2**31),
        Int64=(-2**40, 2**40)).get(kind, (-400, 9000))
    for index in range(file.RasterCount, 0, -1):
        values = random.uniform(low, high, (45, width)) if 'Float' in kind else random.integers(low, high, (45, width))
        band = file.GetRasterBand(index)
        if 'noData' in recipe:
            noData = float(recipe['noData']) if 'Float' in kind else recipe['noData']
            band.SetNoDataValue(noData)
            values[20:23, 30:40] = noData
        band.WriteArray(values)
    exec(recipe.get('edit', ''))
    file = band = None
    exec(recipe.get('after', ''))
    file = band = None
    file = gdal.Open(path)
    band = file.GetRasterBand(1)
    if 'PREDICTOR=3 ENDIANNESS=BIG' in recipe.get('options', ''):
        # Some versions of GDAL cannot read these back, so the values written are expected.
        file = gdal_array.OpenArray(values)
        file.SetGeoTransform([5, 0.002, 0, 51, 0, -0.001])
        band = file.GetRasterBand(1)
        band.SetNoDataValue(noData)
    values = band.ReadAsArray().real * float(band.GetScale() or 1) + (band.GetOffset() or 0)
    values = values.astype('d') * recipe.get('metresPerUnit', 1)
    values[band.GetMaskBand().ReadAsArray() == 0] = np.nan
    values.astype('<f4').tofile(path + '.expected')
    result[name] = dict(path=path, transform=file.GetGeoTransform())
`;

describe.skipIf(!hasGdal)('GeoTIFFs written by GDAL', () => {
  let made: Record<string, { path: string; transform: number[] }>;
  beforeAll(() => {
    made = withGdal(folder, MAKE, { ...recipes, ...refused });
  });

  it.each(Object.keys(recipes))('reads what GDAL reads: %s', async (name) => {
    const path = join(folder, made[name].path);
    const raster = structuredClone((await findRasters([path]))[0]);
    const [x, dx, , y, , dy] = made[name].transform;
    expect(Math.hypot(raster.x0 - x - dx / 2, raster.y0 - y - dy / 2, raster.dx - dx, raster.dy - dy)).toBeLessThan(
      1e-12,
    );
    expect(raster.crs.proj4).toBeNull();

    await prepareReading([raster]);
    const expected = new Float32Array(new Uint8Array(readFileSync(`${path}.expected`)).buffer);
    const windows = [
      { column: 29, row: 13, width: 37, height: 22 },
      { column: 0, row: 0, width: raster.width, height: 45 },
      { column: raster.width - 1, row: 44, width: 1, height: 1 },
    ];
    for (const window of windows) {
      const values = readWindow(raster, window);
      expect(values.length).toBe(window.width * window.height);
      const expectedAt = (at: number) =>
        expected[(window.row + Math.floor(at / window.width)) * raster.width + window.column + (at % window.width)];
      // Scaling in another order may change the last bit of a Float32.
      const wrongAt = values.findIndex((value, at) =>
        Number.isNaN(expectedAt(at))
          ? !Number.isNaN(value)
          : !(Math.abs(value - expectedAt(at)) <= Math.abs(value) * 2 ** -23),
      );
      expect(wrongAt, `${values[wrongAt]} for ${expectedAt(wrongAt)}`).toBe(-1);
      if (raster.wholeNumbers) expect(values.every((value) => Number.isNaN(value) || value % 1 === 0)).toBe(true);
    }
  });

  it.each(Object.keys(refused))('refuses with the cause: %s', async (name) => {
    const file = join(folder, made[name].path);
    expect(await problemsOf(() => findRasters([file]))).toEqual([
      { code: 'raster-unsupported', file, message: expect.stringMatching(refused[name].cause) },
    ]);
  });
});
