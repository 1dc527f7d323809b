import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectionOf, resolveCrs } from '../../engine/terrain/raster/crs.js';
import { geoTiffOf, hgtOf, zipOf } from '../support/raster-files.js';
import { runCommand } from '../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../support/shared.js';

const folder = scratchFolder();
const lambert = projectionOf(resolveCrs('EPSG:31370'));

function write(name: string, content: Uint8Array | string) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

async function heightsAt(places: unknown[][], ...flags: string[]) {
  const { stdout } = await runCommand(['dem', 'sample', ...places.map(String), ...flags]);
  const lines = stdout.trim().split('\n');
  expect(lines).toHaveLength(places.length);
  return lines;
}

async function profileOf(from: number[], to: number[], ...flags: string[]) {
  const ends = ['--from', `${from},20`, '--to', `${to},20`];
  const { stdout, stderr } = await runCommand(['path', ...ends, '--frequency', '2800', '--format', 'json', ...flags]);
  const codes = [...new Set(stderr.match(/(?<=\[)[a-z-]+(?=\]$)/gm))];
  if (!flags.includes(join(folder, 'lidar'))) expect(stderr).toBe('');
  const { profile, terrainFiles, voidPoints } = JSON.parse(stdout);
  const points = (profile.heightsM as number[]).map((heightM, at) => ({
    heightM,
    lonDeg: profile.lonsDeg[at] as number,
    latDeg: profile.latsDeg[at] as number,
  }));
  return { points, codes, voidPoints, files: (terrainFiles as string[]).map((file) => basename(file)) };
}

const worstOf = (errors: number[]) => errors.reduce((worst, error) => Math.max(worst, Math.abs(error)), 0);

describe.skipIf(!hasShared)("dem sample on providers' files", () => {
  it.concurrent.each(['as-shipped', 'encodings'])('gives the heights listed for %s', async (set) => {
    const lines = readFileSync(shared('terrain', set, 'heights.csv'), 'utf8')
      .trim()
      .split(/\r?\n/);
    const rows = lines.slice(1).map((line) => line.split(','));
    expect(rows.length).toBeGreaterThan(30);
    for (const file of new Set(rows.map(([name]) => name))) {
      const own = rows.filter(([name]) => name === file);
      const heights = await heightsAt(
        own.map((row) => row.slice(1, 3)),
        '--dem',
        shared('terrain', set, file),
      );
      own.forEach(([, , , height], at) => {
        if (height === '') expect(heights[at], file).toBe('nodata');
        else expect(Math.abs(Number(heights[at]) - Number(height)), file).toBeLessThan(0.05);
      });
    }
  });
});

it('lays lidar tiles over SRTM, fills their holes from it, and names the files used', async () => {
  const srtm = write('N50E005.hgt.zip', zipOf({ 'N50E005.hgt': hgtOf(3601, () => 200) }));
  const lidarM = (x: number, y: number) => 204 + (x - 230_000) / 40 + (y - 100_000) / 20;
  const isNearHole = (x: number, reachM: number) => Math.abs(x - 230_100) < reachM;
  for (const west of [230_000, 230_200, 229_000]) {
    const grid = { epsg: 31370, width: 200, height: 200, tileSize: 64, x0: west + 0.5, y0: 100_199.5, dx: 1, dy: -1 };
    write(
      `lidar/${west}.tif`,
      geoTiffOf({ ...grid, noData: -99 }, (x, y) => (isNearHole(x, 20) ? -99 : lidarM(x, y))),
    );
  }
  const [from, to] = [lambert.toWgs84(229_900, 100_020), lambert.toWgs84(230_500, 100_180)];
  const flags = ['--dem', srtm, '--dem', join(folder, 'lidar'), '--step', '1'];
  const { points, files, voidPoints, codes } = await profileOf(from, to, ...flags);
  expect(codes).toEqual(['source-offset', 'source-step']);
  const errors = points.map(({ lonDeg, latDeg, heightM }) => {
    const [x, y] = lambert.fromWgs84(lonDeg, latDeg);
    const isLidar = x > 230_000.5 && x < 230_399.5 && !isNearHole(x, 20.5);
    return heightM - (isLidar ? lidarM(x, y) : 200);
  });
  expect(worstOf(errors)).toBeLessThan(0.005);
  expect({ files, voidPoints }).toEqual({ files: ['230000.tif', '230200.tif', 'N50E005.hgt.zip'], voidPoints: 0 });
});

describe('Copernicus-style tiles, which share no edge and change their column spacing at 50°N', () => {
  const planeM = (lonDeg: number, latDeg: number) => 2000 + 900 * (lonDeg - 5) - 700 * (latDeg - 50);
  for (const west of [4, 5]) {
    for (const [south, width] of [
      [49, 360],
      [50, 240],
    ]) {
      const grid = { width, height: 360, tileSize: 128, x0: west, y0: south + 1, dx: 1 / width, dy: -1 / 360 };
      write(`copernicus/N${south}E00${west}.tif`, geoTiffOf(grid, planeM));
    }
  }
  const dem = ['--dem', join(folder, 'copernicus')];

  it('give a plane all around the corner where four meet', async () => {
    const offsets = [-0.005, -0.0035, -0.002, -0.0001, 0, 0.0001, 0.002, 0.0035];
    const places = offsets.flatMap((east) => offsets.map((north) => [5 + east, 50 + north]));
    const heights = await heightsAt(places, ...dem);
    expect(worstOf(places.map(([lon, lat], at) => Number(heights[at]) - planeM(lon, lat)))).toBeLessThan(0.001);
  });

  it.each([
    ['through the corner', [4.9, 49.93], [5.1, 50.07]],
    ['along the seam at 50°N', [4.8, 50.001], [5.2, 50.001]],
    ['along the seam at 5°E', [4.999, 49.9], [4.999, 50.1]],
  ])('give a plane on a path %s', async (_, from, to) => {
    const { points, voidPoints, files } = await profileOf(from, to, ...dem);
    expect(worstOf(points.map(({ lonDeg, latDeg, heightM }) => heightM - planeM(lonDeg, latDeg)))).toBeLessThan(0.001);
    expect([voidPoints, files.length]).toEqual([0, 4]);
  });
});

it('gives the same losses from a 1 m mosaic eight times larger than --memory', async () => {
  const hillsM = (x: number, y: number) => 300 + Math.abs((x % 700) - 350) / 8 + Math.abs((y % 500) - 250) / 4;
  for (const [west, south] of [
    [0, 0],
    [2048, 0],
    [0, 2048],
    [2048, 2048],
  ]) {
    const corner = { x0: 230_000.5 + west, y0: 102_047.5 + south };
    const grid = { epsg: 31370, width: 2048, height: 2048, tileSize: 256, dx: 1, dy: -1, ...corner };
    write(`mosaic/${west}-${south}.tif`, geoTiffOf(grid, hillsM));
  }
  const rows = Array.from({ length: 40 }, (_, at) => {
    const [from, to] = [lambert.toWgs84(230_010, 100_050 + 100 * at), lambert.toWgs84(234_080, 104_000 - 97 * at)];
    return `P${at},${from},10,${to},10,2800\n`;
  });
  const paths = write(
    'paths.csv',
    `id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz\n${rows.join('')}`,
  );
  const lossesWith = (memoryMb: string) =>
    runCommand([
      'batch',
      paths,
      '--dem',
      join(folder, 'mosaic'),
      '--step',
      '2',
      '--memory',
      memoryMb,
      '--threads',
      '2',
    ]);
  const [small, ample] = [await lossesWith('8'), await lossesWith('500')];
  expect([small.status, small.stdout.trim().split('\n').length]).toEqual([0, 41]);
  expect(small.stdout).toBe(ample.stdout);
});

it('names a corrupt block that a worker meets, and gives no loss', async () => {
  const tiff = geoTiffOf({ tileSize: 48 }, (x, y) => 100 * x + y);
  tiff[tiff.length - 9] ^= 255;
  const header = 'id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz';
  const paths = write('one.csv', `${header}\nP,5.1,50.8,10,5.2,50.9,10,2800\n`);
  const file = write('corrupt.tif', tiff);
  for (const words of [
    ['batch', paths],
    ['dem', 'info', '--scan'],
  ]) {
    expect(await runCommand([...words, '--dem', file])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: .*corrupt\.tif: .*block 0.*\[raster-corrupt\]\n$/),
    });
  }
});
