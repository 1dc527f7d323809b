// What obstacles cost: the time against P.452 on the surface alone, and the memory on a large mosaic and many footprints.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../../engine/base/atomic.js';
import { encodeTile, formatGeoTiff, type GeoTiffLayout } from '../../engine/files/geotiff-write.js';
import { projectionOf, resolveCrs } from '../../engine/terrain/raster/crs.js';
import { seededRandom } from '../random.js';
import { cost, report, times } from './report.js';
import { type Run, timeCommand } from './timing.js';
import { pathsCsv } from './workload.js';

/** An invented square of Lambert 72, at 1 m. Its ground and its surface decode to 1.2 GB together. */
const SQUARE = { west: 150_000, north: 180_000, sideM: 12_288 };
const MEMORY_MB = 128;
const FOOTPRINTS = 1_000_000;

/** One tile, repeated. */
function writeSquare(path: string, heightAt: (column: number, row: number) => number): void {
  const tileSize = 256;
  const layout: GeoTiffLayout = {
    width: SQUARE.sideM,
    height: SQUARE.sideM,
    tileSize,
    sampleType: 'float32',
    bands: [{ name: 'invented height', unit: 'm' }],
    epsg: 31370,
    x0: SQUARE.west,
    y0: SQUARE.north,
    dx: 1,
    dy: -1,
  };
  const heights = new Float32Array(tileSize ** 2).map((_, i) => heightAt(i % tileSize, Math.floor(i / tileSize)));
  const tiles = new Array<Uint8Array>((SQUARE.sideM / tileSize) ** 2).fill(encodeTile([heights], tileSize));
  const byteCounts = tiles.map(({ length }) => length);
  writeFileAtomically(path, formatGeoTiff(layout, byteCounts, tiles));
}

/** Houses of six corners on a grid over the square, as GeoJSON. */
function* footprints(): Iterable<string> {
  const side = Math.sqrt(FOOTPRINTS);
  const outline = [0, 0, 8, 0, 8, 4, 5, 4, 5, 8, 0, 8, 0, 0];
  yield '{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:31370"}},"features":[\n';
  for (let row = 0; row < side; row++) {
    const features = Array.from({ length: side }, (_, column) => {
      const [x, y] = [SQUARE.west + 12 * column, SQUARE.north - 12 * (row + 1)];
      const ring = Array.from({ length: outline.length / 2 }, (_, i) => [x + outline[2 * i], y + outline[2 * i + 1]]);
      const geometry = { type: 'Polygon', coordinates: [ring] };
      return JSON.stringify({ type: 'Feature', properties: { kind: 'building', height_m: 9 }, geometry });
    });
    yield features.join(',\n') + (row === side - 1 ? ']}\n' : ',\n');
  }
}

/** `shared` holds the lidar and its 100 paths. With `isFull`, a million footprints are read too. */
export async function benchObstacles(shared: string, folder: string, isFull: boolean): Promise<void> {
  const file = (name: string): string => join(folder, 'obstacles', name);
  mkdirSync(file(''));
  const batch = (runs: number, paths: string, ...flags: string[]): Promise<Run> =>
    timeCommand(runs, ['batch', paths, '--zones', 'inland', '--out', file('losses.csv'), ...flags]);

  const lidarPaths = join(shared, 'cases/lidar-paths.csv');
  const [ground, surface] = ['ground', 'surface'].map((name) => join(shared, 'terrain/lidar', name));
  const plain = await batch(3, lidarPaths, '--dem', surface, '--step', '1');
  const lidar = await batch(3, lidarPaths, '--dem', ground, '--surface', surface);
  const ratio = times(lidar.seconds / plain.seconds);
  report('obstacles on 100 lidar paths', `${cost(lidar)}; ${ratio} the time of --step 1 on the surface alone`);

  writeSquare(file('dtm.tif'), () => 20.5);
  writeSquare(file('dsm.tif'), (column, row) => (column < 80 && row < 80 ? 38.5 : 20.5));
  const random = seededRandom(452);
  const lambert = projectionOf(resolveCrs('EPSG:31370'));
  const end = (eastM: number): { lonDeg: number; latDeg: number; heightM: number } => {
    const [lonDeg, latDeg] = lambert.toWgs84(SQUARE.west + eastM, SQUARE.north - 300 - (SQUARE.sideM - 600) * random());
    return { lonDeg, latDeg, heightM: 25 };
  };
  const paths = Array.from({ length: 40 }, (_, i) => ({
    id: `P${i}`,
    from: end(100),
    to: end(SQUARE.sideM - 100),
    frequencyMhz: 2750,
  }));
  writeFileSync(file('paths.csv'), pathsCsv(paths));
  const onSquare = (memoryMb: number, ...flags: string[]): Promise<Run> =>
    batch(1, file('paths.csv'), '--dem', file('dtm.tif'), '--memory', `${memoryMb}`, ...flags);
  for (const memoryMb of [MEMORY_MB, 2 * MEMORY_MB]) {
    const run = await onSquare(memoryMb, '--surface', file('dsm.tif'));
    report(`40 paths of 12 km over 1.2 GB of lidar, --memory ${memoryMb}`, cost(run));
  }
  if (!isFull) return;
  writeFileAtomically(file('footprints.geojson'), footprints());
  report(
    'the same paths among a million footprints',
    cost(await onSquare(MEMORY_MB, '--obstacles', file('footprints.geojson'))),
  );
}
