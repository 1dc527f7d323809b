import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../../engine/batch/engine.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { folderOf, placeIn, sheetOf, UPLAND } from '../../support/landscapes.js';
import { problemsOf, zipOf } from '../../support/raster-files.js';
import { scratchFolder } from '../../support/shared.js';

const ramp = (x: number, y: number) => 300 + x / 100 + y / 50;
const west = sheetOf(ramp, { width: 40 });
const east = sheetOf((x, y) => ramp(x + 4000, y), { width: 40, corner: [UPLAND[0] + 4000, UPLAND[1]] });
const folder = folderOf(scratchFolder(), { 'west.tif': west, 'east.tif': east, 'whole.tif': sheetOf(ramp) });

/** Where the two sheets meet, at 400 m. */
async function heightIn(name: string, offsetM?: number) {
  const dem = join(folder, name);
  const engine = await Engine.open({ dem, heightOffsets: offsetM === undefined ? [] : [{ path: dem, offsetM }] });
  return engine.heightM(placeIn(UPLAND, 4000, 3000));
}

it('reads sheets of which some are zipped, and names what an archive holds besides', async () => {
  const dem = folderOf(folder, { 'w.tif': west, 'e.zip': zipOf({ 'x/e.tif': east, 'x/e.img': east }) });
  const engine = await Engine.open({ dem });
  expect(engine.heightM(placeIn(UPLAND, 4000, 3000))).toBeCloseTo(400, 2);
  expect(engine.warnings).toMatchObject([{ code: 'raster-passed-over', file: `${join(dem, 'e.zip')}/x/e.img` }]);
});

describe.skipIf(!hasGdal)('files written by GDAL and Python', () => {
  if (!hasGdal) return it.skip('need GDAL');
  withGdal(
    folder,
    `
import zipfile
gdal.BuildVRT('plain.vrt', ['west.tif', 'east.tif'])
gdal.BuildVRT('bands.vrt', ['west.tif', 'east.tif'], separate=True)
gdal.BuildVRT('alpha.vrt', ['west.tif', 'east.tif'], addAlpha=True)
gdal.Translate('heights.gpkg', 'whole.tif')
gdal.Translate('scaled.vrt', 'whole.tif', scaleParams=[[0, 1000, 0, 100]])
gdal.Translate('cropped.vrt', 'whole.tif', srcWin=[10, 10, 50, 50])
gdal.Warp('warped.vrt', 'whole.tif', dstSRS='EPSG:4326')
gdal.Translate('grid.asc', 'whole.tif')
for name, code in [('ostend', '31370+5710'), ('feet', '31370+8228'), ('depth', '31370+5715')]:
    gdal.Translate(name + '.tif', 'whole.tif', outputSRS='EPSG:' + code)
gdal.Translate('feet.asc', 'feet.tif')
gdal.Warp('/vsimem/degrees.tif', 'whole.tif', dstSRS='EPSG:4258', resampleAlg='bilinear', dstNodata=-9999)
gdal.Translate('ellipsoid.tif', '/vsimem/degrees.tif', outputSRS='EPSG:4937')
with zipfile.ZipFile('grid.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
    for name in ['grid.asc', 'grid.prj']: archive.write(name)
zipfile.ZIP64_LIMIT = 100
with zipfile.ZipFile('zip64.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
    for name in ['west.tif', 'east.tif']: archive.write(name)
`,
  );

  it.each([
    ['plain.vrt', 400],
    ['alpha.vrt', 400],
    ['grid.asc', 400],
    ['grid.zip', 400],
    ['zip64.zip', 400],
    ['ostend.tif', 400],
    ['feet.tif', 121.92],
    ['feet.asc', 121.92],
    ['depth.tif', -400],
  ])('%s gives %d m', async (name, heightM) => {
    expect(await heightIn(name)).toBeCloseTo(heightM, 2);
  });

  it.each(['scaled.vrt', 'cropped.vrt', 'warped.vrt'])('%s is refused, since it changes its files', async (name) => {
    expect(await problemsOf(() => heightIn(name))).toMatchObject([{ code: 'raster-unsupported' }]);
  });

  it('a VRT with a band for each file is refused, since only one would be read', async () => {
    expect(await problemsOf(() => heightIn('bands.vrt'))).toMatchObject([
      { message: expect.stringMatching(/without -separate/) },
    ]);
  });

  it('a folder has its grid named .txt read, and its GeoPackage of heights named', async () => {
    const [grid, system, heights] = ['grid.asc', 'grid.prj', 'heights.gpkg'].map((name) =>
      readFileSync(join(folder, name)),
    );
    const dem = folderOf(folder, { 'a.txt': grid, 'a.prj': system, 'b.gpkg': heights, 'notes.txt': 'invented' });
    const engine = await Engine.open({ dem });
    expect(engine.terrain.files).toEqual([join(dem, 'a.txt')]);
    expect(engine.warnings).toMatchObject([{ code: 'raster-passed-over', file: join(dem, 'b.gpkg') }]);
  });

  it('heights over the ellipsoid are refused until their offset is given', async () => {
    expect(await problemsOf(() => heightIn('ellipsoid.tif'))).toMatchObject([{ code: 'ellipsoidal-heights' }]);
    expect(await heightIn('ellipsoid.tif', -45)).toBeCloseTo(355, 0);
  });

  it('an ASCII grid may have decimal commas, but no value too few', async () => {
    const text = readFileSync(join(folder, 'grid.asc'), 'latin1');
    writeFileSync(join(folder, 'grid.asc'), text.replaceAll('.', ','));
    expect(await heightIn('grid.asc')).toBeCloseTo(400, 2);
    writeFileSync(join(folder, 'grid.asc'), text.replace(/\S+\s*$/, ''));
    expect(await problemsOf(() => heightIn('grid.asc'))).toMatchObject([
      { message: expect.stringMatching(/6399 values/) },
    ]);
  });
});
