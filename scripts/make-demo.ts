// Writes the demo's synthetic terrain and surface, and its Annex 1 file from examples/sectors.csv.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../engine/base/atomic.js';
import { DEMO } from '../engine/base/demo.js';
import { encodeTile, formatGeoTiff, type GeoTiffLayout } from '../engine/files/geotiff-write.js';
import { readSectors } from '../engine/inputs/sectors/sectors.js';
import { formatAnnex1 } from '../engine/inputs/stations/annex1.js';
import { seededRandom } from './random.js';

const LAYOUT: GeoTiffLayout = {
  width: 721,
  height: 481,
  tileSize: 256,
  sampleType: 'int16',
  bands: [{ name: 'synthetic height', unit: 'm' }],
  epsg: 4326,
  x0: 5.2,
  y0: 50.4,
  dx: 1 / 1200,
  dy: -1 / 1200,
  noData: -32768,
  metadata: { DESCRIPTION: 'Synthetic terrain for the terra452 demo. It is not the ground at these coordinates.' },
};

const random = seededRandom(452);
/** Plane waves from 24 km down to 0.7 km, lower as they get shorter. */
const WAVES = Array.from({ length: 70 }, (_, i) => {
  const lengthKm = 24 * 0.95 ** i;
  const angle = 2 * Math.PI * random();
  const perKm = (2 * Math.PI) / lengthKm;
  return {
    east: perKm * Math.cos(angle),
    north: perKm * Math.sin(angle),
    phase: 2 * Math.PI * random(),
    heightM: 1.5 * lengthKm ** 0.85,
  };
});
/** A hill for each radar to stand on. */
const HILLS = [
  { lonDeg: 5.5, latDeg: 50.2, heightM: 130, radiusKm: 3 },
  { lonDeg: 5.66, latDeg: 50.277, heightM: 70, radiusKm: 2.5 },
];

function heightAt(lonDeg: number, latDeg: number): number {
  const eastKm = (lonDeg - 5.5) * 71.4;
  const northKm = (latDeg - 50.2) * 111.2;
  let heightM = 340;
  for (const wave of WAVES) heightM += wave.heightM * Math.sin(wave.east * eastKm + wave.north * northKm + wave.phase);
  for (const hill of HILLS) {
    const awayKm = Math.hypot((lonDeg - hill.lonDeg) * 71.4, (latDeg - hill.latDeg) * 111.2);
    heightM += hill.heightM * Math.exp(-((awayKm / hill.radiusKm) ** 2));
  }
  const riverKm = northKm + 4.5 - 2.2 * Math.sin(eastKm / 3.1) - 0.8 * Math.sin(eastKm / 1.2);
  return Math.round(heightM - 110 * Math.exp(-((riverKm / 1.1) ** 2)));
}

/** Around the path from Invented Ridge to Invented Radar A, with three samples to each of the terrain's. */
const SURFACE_LAYOUT: GeoTiffLayout = {
  ...LAYOUT,
  width: 385,
  height: 181,
  tileSize: 128,
  sampleType: 'float32',
  bands: [{ name: 'synthetic surface', unit: 'm' }],
  x0: 5.4,
  y0: 50.245,
  dx: LAYOUT.dx / 3,
  dy: LAYOUT.dy / 3,
  metadata: { DESCRIPTION: 'Synthetic surface for the terra452 demo: its terrain, with an invented wood.' },
};
/** On the crest between them. */
const WOOD = { lonDeg: 5.4431, latDeg: 50.2233, radiusKm: 0.28, heightM: 17 };

/** The terrain as it is interpolated, and the wood. Sixteenths of a metre keep the file small. */
function surfaceAt(lonDeg: number, latDeg: number): number {
  const { x0, y0, dx, dy } = LAYOUT;
  const [x, y] = [(lonDeg - x0) / dx, (latDeg - y0) / dy];
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const along = (at: number): number =>
    (column + 1 - x) * heightAt(x0 + column * dx, y0 + at * dy) +
    (x - column) * heightAt(x0 + (column + 1) * dx, y0 + at * dy);
  const groundM = (row + 1 - y) * along(row) + (y - row) * along(row + 1);
  const awayKm = Math.hypot((lonDeg - WOOD.lonDeg) * 71.4, (latDeg - WOOD.latDeg) * 111.2);
  const treesM = awayKm < WOOD.radiusKm ? WOOD.heightM + 4 * (random() - 0.5) : 0;
  return Math.floor(16 * (groundM + treesM)) / 16;
}

function writeRaster(path: string, layout: GeoTiffLayout, valueAt: (lonDeg: number, latDeg: number) => number): void {
  const { width, height, tileSize, x0, y0, dx, dy } = layout;
  const tiles: Uint8Array[] = [];
  for (let top = 0; top < height; top += tileSize) {
    for (let left = 0; left < width; left += tileSize) {
      const values = Array.from({ length: tileSize * tileSize }, (_, i) => {
        const column = left + (i % tileSize);
        const row = top + Math.floor(i / tileSize);
        return column < width && row < height ? valueAt(x0 + column * dx, y0 + row * dy) : 0;
      });
      tiles.push(
        encodeTile(layout.sampleType === 'int16' ? [Int16Array.from(values)] : [Float32Array.from(values)], tileSize),
      );
    }
  }
  const byteCounts = tiles.map((tile) => tile.length);
  writeFileAtomically(path, formatGeoTiff(layout, byteCounts, tiles));
}

// Stored dossiers of the demo name this file by its hash, and compressing the same heights again gives other bytes.
const hills = join(DEMO.dem, 'synthetic-hills.tif');
if (!existsSync(hills)) writeRaster(hills, LAYOUT, heightAt);
writeRaster(DEMO.surface, SURFACE_LAYOUT, surfaceAt);
writeFileAtomically(DEMO.stations, formatAnnex1((await readSectors(join(DEMO.examples, 'sectors.csv'))).transmitters));
