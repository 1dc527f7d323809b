// Invented rasters of the kinds that a GIS leaves in a terrain folder by accident, and sound ones that look like them.

import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../engine/batch/engine.js';
import { hasGdal, withGdal } from '../support/gdal.js';
import {
  across,
  type Field,
  folderOf,
  hills,
  LOWLAND,
  patches,
  plain,
  type Sheet,
  sheetOf,
  speckle,
} from '../support/landscapes.js';
import { hgtOf } from '../support/raster-files.js';
import { hasShared, scratchFolder, shared } from '../support/shared.js';

const scratch = scratchFolder();
const file = (field: Field, sheet?: Sheet) => join(folderOf(scratch, { 'a.tif': sheetOf(field, sheet) }), 'a.tif');
const low = { corner: LOWLAND };
const [upland, lowland] = [file(hills), file(plain, low)];
const codesOf = async (dem: string | string[], more = {}) =>
  (await Engine.open({ dem, memoryMb: 16, ...more })).warnings.map(({ code }) => code);

describe('a value that stands for no data, unmarked', () => {
  it.each([-99, 255, 999])('is void as %i, in a border or a hole', async (filler) => {
    const { lossDb = Number.NaN } = await across({ dem: upland });
    for (const isFilled of [(x: number) => x < 1500, (x: number, y: number) => Math.hypot(x - 4000, y - 4000) < 1200]) {
      const dem = [file((x, y) => (isFilled(x, y) ? filler : hills(x, y))), upland];
      expect(await across({ dem })).toMatchObject({ lossDb: expect.closeTo(lossDb, 6), codes: ['unmarked-no-data'] });
    }
  });

  it('is void as a missing sheet of zeros in low country, where a round pond stays', async () => {
    const holed = (distance: (x: number, y: number) => number) =>
      file((x, y) => (distance(Math.abs(x - 4000), Math.abs(y - 4000)) < 1500 ? 0 : plain(x, y)), {
        ...low,
        spacingM: 40,
      });
    expect(await codesOf(holed(Math.max))).toEqual(['unmarked-no-data']);
    expect(await codesOf(holed((x, y) => 1.2 * Math.hypot(x, y)))).toEqual([]);
  });

  it('is not seen in a lake at 255 m', async () => {
    expect(await codesOf(file((x, y) => Math.max(255, hills(x, y) - 140)))).toEqual([]);
  });
});

describe('heights in another unit, unmarked', () => {
  it('are refused over a model in metres, until the unit is stated', async () => {
    const feet = (unit?: string) =>
      file((x, y) => plain(x, y) / 0.3048, { ...low, spacingM: 50, bands: [{ name: 'band', unit }] });
    const { said } = await across({ dem: [feet(), lowland] }, LOWLAND);
    expect(said).toMatchObject([{ code: 'sources-disagree', message: expect.stringMatching(/3\.3 times.*-units ft/) }]);
    expect(await codesOf([feet('ft'), lowland])).toEqual([]);
  });

  it('are named where the ground is never as high', async () => {
    const rough = (factor: number) => file((x, y) => factor * (hills(x, y) + 8 * speckle(x, y)));
    expect(await codesOf(rough(1))).toEqual([]);
    expect(await codesOf(rough(10))).toEqual(['doubtful-heights']);
    expect((await across({ dem: [rough(100), upland] })).codes).toEqual(['refused: not-heights']);
  });
});

describe('in low country', () => {
  const fine = { ...low, spacingM: 50 };

  it.each([
    ['classes', patches([1, 2, 7, 9, 80, 90])],
    ['a mask', patches([0, 1])],
  ])('%s are passed over in a folder, and refused by name', async (_, field) => {
    const dem = folderOf(scratch, { 'a.tif': sheetOf(field, fine), 'b.tif': sheetOf(plain, low) });
    expect(await codesOf(dem)).toEqual(['raster-passed-over']);
    expect((await across({ dem: [join(dem, 'a.tif'), lowland] }, LOWLAND)).codes).toEqual(['refused: not-heights']);
  });

  it('a smooth field that ignores the ground is refused in its folder, until each is given', async () => {
    const dem = folderOf(scratch, {
      'a.tif': sheetOf((x, y) => 12 + 9 * Math.sin((x + y) / 230), fine),
      'b.tif': sheetOf(plain, low),
    });
    expect((await across({ dem }, LOWLAND)).codes).toEqual(['refused: sources-ambiguous']);
    expect(await codesOf([join(dem, 'a.tif'), join(dem, 'b.tif')])).toEqual(['sources-differ']);
  });

  it("only what stands a little higher is offered Belgium's datum", async () => {
    const adviceAt = async (offsetM: number) =>
      (await Engine.open({ dem: [file((x, y) => plain(x, y) + offsetM, fine), lowland] })).warnings[0].message;
    expect(await adviceAt(2.5)).toContain('=-2.3');
    for (const offsetM of [-4, 15]) expect(await adviceAt(offsetM)).toContain('=METRES');
  });

  it('a coarse surface is refused in the folder of a coarser ground', async () => {
    const wooded = sheetOf((x, y) => plain(x, y) + patches([0, 0, 14])(x, y), fine);
    const dem = folderOf(scratch, { 'a.tif': wooded, 'b.tif': sheetOf(plain, low) });
    expect((await across({ dem }, LOWLAND)).codes).toEqual(['refused: sources-ambiguous']);
  });
});

it('names a step between tiles that share their edge only where they differ on it', async () => {
  const codesAt = async (stepM: number) => {
    const valley = (away: number) => 200 + 90 * Math.min(away, 4);
    const dem = folderOf(scratch, {
      'N49E005.hgt': hgtOf(1201, (column) => valley(1200 - column)),
      'N49E006.hgt': hgtOf(1201, (column) => stepM + valley(Math.max(0, column - 3))),
    });
    const [from, to] = [5.97, 6.03].map((lonDeg) => ({ lonDeg, latDeg: 49.5, heightM: 10 }));
    const { notes } = (await Engine.open({ dem })).path({ from, to, frequencyMhz: 2700 });
    return notes.map(({ code }) => code).filter((code) => code === 'source-step');
  };
  expect(await codesAt(0)).toEqual([]);
  expect(await codesAt(-47)).toEqual(['source-step']);
});

describe.skipIf(!hasShared || !hasGdal)('made by GDAL from real terrain', () => {
  if (!hasShared || !hasGdal) return it.skip('need GDAL and the shared files');
  withGdal(
    scratch,
    `
gdal.Warp('hills.tif', given + '/N50E005.tif', dstSRS='EPSG:31370', outputBounds=(223000, 80000, 238000, 92000),
          xRes=30, yRes=30, resampleAlg='bilinear', outputType=gdal.GDT_Float32)
for kind in ['slope', 'aspect', 'roughness', 'TRI', 'TPI']: gdal.DEMProcessing(kind[:3].lower() + '.tif', 'hills.tif', kind)
gdal.Translate('byte.tif', given + '/N51E004.tif', projWin=(4.8, 51.3, 5.0, 51.2), outputType=gdal.GDT_Byte, noData='none')
gdal.Translate('coast.tif', given + '/N51E003.tif', projWin=(3.0, 51.35, 3.1, 51.18), outputType=gdal.GDT_Byte, noData='none')
`,
    shared('terrain/belgium-srtm3'),
  );

  it.each(['slo', 'asp', 'rou', 'tri', 'tpi'])("gdaldem's %s.tif of hills is refused alone", async (name) => {
    expect((await across({ dem: join(scratch, `${name}.tif`) })).codes).toEqual(['refused: not-heights']);
  });

  it('ground in 8 bits is read', async () => {
    expect(await codesOf(join(scratch, 'byte.tif'))).toEqual([]);
    expect(await codesOf(join(scratch, 'coast.tif'))).not.toContain('raster-passed-over');
  });

  it('a lidar surface given as ground is named, also once its datum is corrected', async () => {
    const [path, srtm] = ['lidar/surface', 'belgium-srtm3'].map((name) => shared('terrain', name));
    expect(await codesOf(path)).toEqual(['surface-as-ground']);
    expect(await codesOf([path, srtm], { heightOffsets: [{ path, offsetM: -2.3 }] })).toContain('surface-as-ground');
  });
});
