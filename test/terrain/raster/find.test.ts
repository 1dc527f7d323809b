import { mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { projectionOf } from '../../../engine/terrain/raster/crs.js';
import { findRasters } from '../../../engine/terrain/raster/find.js';
import { readWindow } from '../../../engine/terrain/raster/read.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { geoTiffOf, hgtOf, problemsOf, withTag, zipOf } from '../../support/raster-files.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const tiff = geoTiffOf({}, (x) => x);
const corner = { column: 0, row: 0, width: 2, height: 2 };

function write(name: string, content: Uint8Array | string) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

describe('findRasters', () => {
  it('walks folders in order, once, and leaves out what is not terrain', async () => {
    for (const name of ['b.TIF', 'a.tiff', 'sub/c.tif', 'Copernicus_DSM_10_N50_00_E005_00_WBM.tif'])
      write(`set/${name}`, tiff);
    for (const name of ['README.txt', '._a.tif', 'a.tiff.ovr']) write(`set/${name}`, 'not a raster');
    write('set/letters.zip', zipOf({ 'letter.txt': Buffer.from('Dear') }));
    symlinkSync(join(folder, 'set'), join(folder, 'set/sub/loop'), 'junction');
    const rasters = await findRasters([join(folder, 'set/sub/c.tif'), join(folder, 'set')]);
    expect(rasters.map(({ path }) => relative(folder, path))).toEqual(
      ['sub/c.tif', 'a.tiff', 'b.TIF'].map((name) => join('set', name)),
    );
  });

  it('names every bad path at once', async () => {
    const cases = [
      [join(folder, 'absent'), 'raster-unreadable', /no such file/],
      [dirname(write('empty/notes.txt', '')), 'no-rasters', /holds no raster/],
      [write('notes.zip', zipOf({ 'notes.txt': tiff })), 'no-rasters', /holds no raster/],
      [write('grid.img', 'EHFA'), 'raster-unsupported', /gdal_translate/],
      [write('grid.asc', 'ncols 2'), 'raster-corrupt', /header lacks/],
      [write('nothing.tif', ''), 'raster-corrupt', /it is empty/],
      [write('login.tif', '<html>'), 'raster-corrupt', /does not start as a TIFF/],
      [write('cut.tif', tiff.subarray(0, -1)), 'raster-corrupt', /ends at byte/],
      [write('cut-early.tif', tiff.subarray(0, 50)), 'raster-corrupt', /header cannot be read/],
      [write('N50E005.hgt', Buffer.alloc(1_000_000)), 'raster-corrupt', /2,884,802/],
      [write('tile.hgt', Buffer.alloc(2_884_802)), 'raster-unsupported', /N50E005.hgt/],
      [write('N50E005.hgt.zip', zipOf({ 'N50E005.hgt': tiff }).subarray(0, 99)), 'raster-corrupt', /no directory/],
      [write('vast.tif', withTag(tiff, 256, 4_000_001)), 'raster-too-large', /4000001 × 30/],
      [
        write('vast-block.tif', withTag(geoTiffOf({ tileSize: 48 }, Number), 322, 2 ** 21)),
        'raster-too-large',
        /256 MiB/,
      ],
    ] as const;
    expect(await problemsOf(() => findRasters(cases.map(([path]) => path)))).toEqual(
      cases.map(([file, code, cause]) => ({ file, code, message: expect.stringMatching(cause) })),
    );
  });
});

describe('readWindow', () => {
  it('notices a file that was replaced after its header was read', async () => {
    const [raster] = await findRasters([write('changing.tif', tiff)]);
    utimesSync(raster.path, 1000, 1000);
    expect(await problemsOf(() => readWindow(raster, corner))).toMatchObject([{ code: 'raster-changed' }]);
  });

  it('refuses a window that leaves the raster', async () => {
    const [raster] = await findRasters([write('small.tif', tiff)]);
    expect(() => readWindow(raster, { ...corner, column: 39 })).toThrow(RangeError);
  });

  it('stops unpacking an archive that holds more than it says', async () => {
    const bomb = gzipSync(Buffer.alloc(30_000_000), { level: 1 });
    bomb.writeUInt32LE(2_884_802, bomb.length - 4);
    const [raster] = await findRasters([write('N01E001.hgt.gz', bomb)]);
    expect(await problemsOf(() => readWindow(raster, corner))).toMatchObject([
      { code: 'raster-corrupt', message: expect.stringContaining('2884802') },
    ]);
  });
});

describe.each([1201, 3601])('an .hgt tile of %i samples a side', (side) => {
  const tile = hgtOf(side, (column, row) => (column === side - 1 && row === side - 1 ? -32768 : column - 2 * row));
  it.each([
    ['S09W028.hgt', () => tile],
    ['s09w028.HGT.gz', () => gzipSync(tile, { level: 1 })],
    ['S09W028.SRTMGL1.hgt.zip', () => zipOf({ 'S09W028.hgt': tile })],
    ['NASADEM_HGT_s09w028.zip', () => zipOf({ 's09w028.num': tiff, 'in/s09w028.hgt': tile }, 0)],
  ])('reads as %s', async (name, content) => {
    const [raster] = await findRasters([write(`${side}/${name}`, content())]);
    expect(raster).toMatchObject({ x0: -28, y0: -8, dx: 1 / (side - 1), dy: -1 / (side - 1), wholeNumbers: true });
    expect([...readWindow(raster, corner)]).toEqual([0, 1, -2, -1]);
    const last = readWindow(raster, { ...corner, column: side - 2, row: side - 2 });
    expect([...last]).toEqual([2 - side, 3 - side, -side, Number.NaN]);
  });
});

it('keeps apart the tiles of one zip archive', async () => {
  const members = { 'M31/N50E004.hgt': hgtOf(1201, () => 4), 'M31/N50E005.hgt': hgtOf(1201, () => 5) };
  const rasters = await findRasters([write('M31.zip', zipOf(members))]);
  expect(rasters.map((raster) => [raster.x0, readWindow(raster, corner)[0]])).toEqual([
    [4, 4],
    [5, 5],
  ]);
});

describe.skipIf(!hasShared)("providers' files", () => {
  it.each(['as-shipped', 'encodings'])('give the heights listed for %s', async (set) => {
    const rows = readFileSync(shared('terrain', set, 'heights.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1);
    expect(rows.length).toBeGreaterThan(30);
    for (const [file, lon, lat, height] of rows.map((row) => row.split(','))) {
      const [raster] = await findRasters([shared('terrain', set, file)]);
      const [x, y] = projectionOf(raster.crs).fromWgs84(Number(lon), Number(lat));
      const [u, v] = [(x - raster.x0) / raster.dx, (y - raster.y0) / raster.dy];
      const corners = readWindow(raster, { ...corner, column: Math.floor(u), row: Math.floor(v) });
      const [a, b, c, d] = corners.map((value) => (value >= -500 && value <= 9000 ? value : Number.NaN));
      const heightM = (a + (b - a) * (u % 1)) * (1 - (v % 1)) + (c + (d - c) * (u % 1)) * (v % 1);
      if (height === '') expect(heightM, file).toBeNaN();
      else expect(Math.abs(heightM - Number(height)), file).toBeLessThan(0.05);
    }
  });

  it('need --dem-crs where they state no system', async () => {
    const path = shared('terrain/as-shipped/bonn_gtopo.tif');
    expect(await problemsOf(() => findRasters([path]))).toMatchObject([{ code: 'raster-crs-unknown' }]);
    expect((await findRasters([path], { crs: 'EPSG:4326' }))[0].x0).toBeCloseTo(5 + 1 / 240, 12);
  });

  it.skipIf(!hasGdal)("give GDAL's land-cover classes", async () => {
    const [raster] = await findRasters([shared('terrain/landcover')]);
    const script = 'result = gdal.Open(given).ReadAsArray(900, 500, 300, 20).astype("int8").ravel().tolist()';
    expect(raster.crs.name).toMatch('EPSG:3035');
    expect([...readWindow(raster, { column: 900, row: 500, width: 300, height: 20 })]).toEqual(
      withGdal(folder, script, raster.path),
    );
  });
});
