import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GeoTiffLayout } from '../../engine/files/geotiff-write.js';
import { shareTerrain } from '../../engine/terrain/open.js';
import { projectionOf, resolveCrs } from '../../engine/terrain/raster/crs.js';
import type { Crs } from '../../engine/terrain/raster/grid.js';
import { Terrain } from '../../engine/terrain/terrain.js';
import { seededRandom } from '../../scripts/random.js';
import { geoTiffOf, type Surface } from './raster-files.js';

/** It reaches from the North Sea to well beyond the 50 km of coastal land. */
const PATCHWORK = { west: 2.6, south: 50.4, east: 4.2, north: 51.4 };
/** Of the files in degrees, whose samples lie on its multiples. */
const PATCHWORK_CELL_DEG = 1 / 400;
/** No file lies south-east of it. */
export const BARE_CORNER = { lonDeg: 4, latDeg: 50.9 };
const NO_DATA = -32768;

/**
 * Invented hills in files of every awkward kind: some share an edge row and some only meet, a corner has no file, voids
 * run from a sample to kilometres, and unless `isWhole` a finer file in Lambert 72, with holes of its own, lies on top.
 */
export async function patchwork(folder: string, isWhole: boolean): Promise<Terrain> {
  const dem = mkdtempSync(join(folder, 'patchwork-'));
  const random = seededRandom(isWhole ? 1 : 2);
  const { west, south, east, north } = PATCHWORK;
  const holes = Array.from({ length: 60 }, () => ({
    lonDeg: west + (east - west) * random(),
    latDeg: south + (north - south) * random(),
    radiusDeg: 0.0015 + 0.008 * random() ** 4,
  }));
  const hillsM: Surface = (lon, lat) =>
    30 + (north - lat) * (90 + 50 * Math.sin(37 * lon + 11 * lat) + 35 * Math.sin(190 * lat) * Math.cos(230 * lon));
  // A long void one sample wide, beside each of the meridians that some paths follow.
  const isDitch = (lon: number, lat: number) => lat < 50.5 && Math.round(lon / PATCHWORK_CELL_DEG) % 20 === 1;
  const groundM: Surface = (lon, lat) =>
    isDitch(lon, lat) ||
    holes.some((hole) => Math.abs(hole.lonDeg - lon) + Math.abs(hole.latDeg - lat) < hole.radiusDeg)
      ? NO_DATA
      : hillsM(lon, lat, 0);
  const write = (name: string, grid: Partial<GeoTiffLayout>, surface: Surface) => {
    const cells = { dx: PATCHWORK_CELL_DEG, dy: -PATCHWORK_CELL_DEG, tileSize: 64, noData: NO_DATA };
    const sampleType = isWhole ? 'int16' : 'float32';
    writeFileSync(join(dem, `${name}.tif`), geoTiffOf({ ...cells, sampleType, ...grid }, surface));
  };
  write('north-west', { x0: 2.6, y0: 51.4, width: 321, height: 201 }, groundM);
  write('north-east', { x0: 3.4, y0: 51.4, width: 321, height: 201 }, groundM);
  write('south-west', { x0: 2.6, y0: 50.9 - PATCHWORK_CELL_DEG, width: 320, height: 200 }, groundM);
  write('south', { x0: 3.4, y0: 50.9, width: 241, height: 201 }, groundM);
  if (!isWhole) {
    const lambert = projectionOf(resolveCrs('EPSG:31370') as Crs);
    const [x0, y0] = lambert.fromWgs84(3.25, 51);
    write('fine', { epsg: 31370, x0, y0, dx: 100, dy: -100, width: 200, height: 200 }, (x, y) =>
      Math.sin(x / 900) * Math.sin(y / 700) > 0.8 ? NO_DATA : 1 + hillsM(...lambert.toWgs84(x, y), 0),
    );
  }
  return Terrain.attach((await shareTerrain({ dem }, 1)).shared);
}

/** One in four lies on a sample, where rounding decides the cell. */
export function placeInPatchwork(random: () => number): { lonDeg: number; latDeg: number } {
  const { west, south, east, north } = PATCHWORK;
  const cellDeg = random() < 0.25 ? 20 * PATCHWORK_CELL_DEG : 1e-9;
  const between = (low: number, high: number) => Math.round((low + (high - low) * random()) / cellDeg) * cellDeg;
  return { lonDeg: between(west, east), latDeg: between(south, north) };
}
