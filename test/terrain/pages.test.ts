import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { release } from '../../engine/base/release.js';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import { shareTerrain } from '../../engine/terrain/open.js';
import { Terrain } from '../../engine/terrain/terrain.js';
import { seededRandom } from '../../scripts/random.js';
import { geoTiffOf } from '../support/raster-files.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
/** Too large to be decoded in one go, or to fit in 8 MB. Its last pages are full one way and nearly empty the other. */
const GRID = { width: 2049, height: 2052, x0: 5.5, y0: 50.2, dx: 2 ** -14, dy: -(2 ** -14) };

/** Invented ground in which no sample is like its neighbours, with a void where four groups of pages meet. */
function sampleM(column: number, row: number): number {
  if (column === 1024 && row === 1536) return -32768;
  return 200 + (Math.imul(column * 7919 + row, column + row * 104_729) >>> 26);
}

function bilinearM(x: number, y: number): number {
  let sumM = 0;
  for (const column of [Math.floor(x), Math.floor(x) + 1]) {
    for (const row of [Math.floor(y), Math.floor(y) + 1]) {
      if (sampleM(column, row) < 0) return Number.NaN;
      sumM += sampleM(column, row) * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
    }
  }
  return sumM;
}

const at = (x: number, y: number) => ({ lonDeg: GRID.x0 + x * GRID.dx, latDeg: GRID.y0 + y * GRID.dy, heightM: 10 });

describe.each([
  ['int16', 512],
  ['float32', 256],
] as const)('a large raster of %s in tiles of %i', (sampleType, tileSize) => {
  it('gives bilinear heights across all its pages, and the same bits with little memory', async () => {
    const dem = join(folder, `${sampleType}.tif`);
    const surface = (x: number, y: number) => sampleM((x - GRID.x0) / GRID.dx, (y - GRID.y0) / GRID.dy);
    writeFileSync(dem, geoTiffOf({ ...GRID, sampleType, tileSize }, surface));
    const [plenty, little] = [await shareTerrain({ dem }, 1), await shareTerrain({ dem, memoryMb: 8 }, 1)];
    // The thread's own pages and tables then lie past 2 GiB, where an address no longer fits a signed word.
    little.shared.heights.memory.grow(33_000);
    const [ample, small] = [await Terrain.attach(plenty.shared), await Terrain.attach(little.shared)];
    const random = seededRandom(5);
    const paths = [
      // Through the corners of groups, along their edges, and along the raster's own.
      [500.3, 500.2, 1040.3, 1040.2, 1],
      [1023.5, 1500.1, 1023.6, 1570.2, 1],
      [3.5, 511.5, 90.5, 511.4, 2],
      [2047.5, 2050.6, 2047.4, 0.5, 3],
      ...Array.from({ length: 40 }, (_, k) => [...[0, 0, 0, 0].map(() => 3 + 2040 * random()), [2, 30, 4000][k % 3]]),
    ];
    let voids = 0;
    for (const [x1, y1, x2, y2, stepM] of paths) {
      const [heightsM, again] = [ample, small].map((terrain) => {
        const cut = terrain.cut(at(x1, y1), at(x2, y2), { ...DEFAULT_SETTINGS, stepM });
        return cut.profile?.toPoints().heightsM ?? [];
      });
      expect(heightsM.length).toBe(ample.track.parts + 1);
      expect(again).toEqual(heightsM);
      const errorsM = heightsM.map((heightM, point) => {
        const { lonDeg, latDeg } = ample.track.moveTo(point);
        return Math.abs(heightM - bilinearM((lonDeg - GRID.x0) / GRID.dx, (latDeg - GRID.y0) / GRID.dy));
      });
      const known = errorsM.filter((errorM) => !Number.isNaN(errorM));
      expect(Math.max(...known)).toBeLessThan(1e-6);
      expect(ample.latestCut?.voidPoints).toBe(errorsM.length - known.length);
      voids += errorsM.length - known.length;
    }
    expect(voids).toBeGreaterThan(5);
  });
});

it('frees a large array at once, and leaves alone one that shares its buffer', () => {
  const own = new Float32Array(100_000);
  const whole = new Float32Array(100_000);
  release(own);
  release(whole.subarray(0, 50_000));
  expect([own.length, whole.length]).toEqual([0, 100_000]);
});
