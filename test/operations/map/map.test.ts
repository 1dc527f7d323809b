import {
  copyFileSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { Engine } from '../../../engine/batch/engine.js';
import { readRadars } from '../../../engine/inputs/radars.js';
import { type MapQuery, writeMap } from '../../../engine/operations/map/map.js';
import { patchesOf } from '../../../engine/operations/map/outline.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { csvRows } from '../../support/ground.js';
import { problemsOf } from '../../support/raster-files.js';
import { runCommand } from '../../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const file = (name: string) => join(folder, name);
copyFileSync(join(DEMO.dem, 'synthetic-hills.tif'), file('hills.tif'));
const engine = await Engine.open({ dem: file('hills.tif'), threads: 1 });
const { radars } = await readRadars(DEMO.radars);
afterAll(() => engine.close());

/** Random pixels as GDAL sees them: longitude, latitude and each band by name. */
const PIXELS = `
data = gdal.Open(given['file'])
back = osr.CoordinateTransformation(system(data.GetProjection()), system('EPSG:4326'))
bands = {data.GetRasterBand(i + 1).GetDescription(): data.GetRasterBand(i + 1).ReadAsArray() for i in range(data.RasterCount)}
random = np.random.default_rng(452)
result = []
for column, row in zip(random.integers(data.RasterXSize, size=given['count']), random.integers(data.RasterYSize, size=given['count'])):
    lon, lat, _ = back.TransformPoint(*gdal.ApplyGeoTransform(data.GetGeoTransform(), column + 0.5, row + 0.5))
    result.append({'lonDeg': lon, 'latDeg': lat, **{name: float(values[row, column]) for name, values in bands.items()}})
`;
type Pixel = { lonDeg: number; latDeg: number } & Record<string, number>;
const pixelsOf = (name: string, count: number) => withGdal<Pixel[]>(folder, PIXELS, { file: file(name), count });

describe.skipIf(!hasGdal || !hasShared)('a map of real terrain', () => {
  it.each(['EPSG:4326', 'EPSG:31370'])(
    'equals batch within 0.01 dB at 500 random pixels, as GDAL reads it, in %s',
    async (crs) => {
      const name = `real-${crs.slice(5)}`;
      const dem = ['--dem', shared('terrain/belgium-srtm3')];
      const area = ['--bbox', '4.9,49.9,5.7,50.3', '--resolution', '12', '--height', '30', '--crs', crs];
      const run = await runCommand([
        'map',
        '--radars',
        shared('cases/radars.csv'),
        '--radar',
        'saint-hubert',
        ...area,
        ...dem,
        '--out',
        file(`${name}.tif`),
      ]);
      expect(run.status).toBe(0);
      const pixels = pixelsOf(`${name}.tif`, 500);
      const rows = pixels.map(({ lonDeg, latDeg }, i) => `${i},${lonDeg},${latDeg},30,5.4411,50.035,25,2732\n`);
      writeFileSync(
        file(`${name}.csv`),
        `id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz\n${rows.join('')}`,
      );
      const losses = csvRows((await runCommand(['batch', file(`${name}.csv`), ...dem])).stdout);
      expect(losses).toHaveLength(500);
      expect(Math.max(...losses.map((row, i) => Math.abs(Number(row.loss_db) - pixels[i].loss_db)))).toBeLessThan(0.01);
    },
  );
});

describe('a map', () => {
  /** Its last 0.02° lie east of the terrain. */
  const query: MapQuery = {
    radars,
    bounds: { west: 5.4, south: 50.15, east: 5.82, north: 50.3 },
    resolutionArcsec: 9,
    heightM: 30,
    uDbwMhz: -55,
    out: file('map.tif'),
  };

  it.skipIf(!hasGdal)('has the worst radar in every band, and the greatest height below which all pass', async () => {
    const bounds = { ...query.bounds, east: 5.7 };
    await writeMap(engine, {
      ...query,
      bounds,
      resolutionArcsec: 36,
      maxHeightM: 50,
      heightStepM: 4,
      out: file('bands.tif'),
    });
    const channels = [
      [0, 2760],
      [0, 2830],
      [1, 2802],
    ];
    const heights = new Set<number>();
    for (const pixel of pixelsOf('bands.tif', 40)) {
      const pathsAt = (heightM: number) =>
        channels.map(([i, frequencyMhz]) => engine.path({ from: { ...pixel, heightM }, to: radars[i], frequencyMhz }));
      const lossAt = (heightM: number) => Math.min(...pathsAt(heightM).map((path) => Number(path.lossDb)));
      const worst = pathsAt(30).findIndex((path) => path.lossDb === lossAt(30));
      expect(pathsAt(30)[worst]).toMatchObject({
        lossDb: expect.closeTo(pixel.loss_db, 4),
        mechanism: ['line-of-sight', 'diffraction', 'ducting', 'troposcatter'][pixel.mechanism - 1],
        geometry: { isTransHorizon: pixel.line_of_sight === 0 },
      });
      expect(pixel.radar).toBe(channels[worst][0] + 1);
      expect(pixel.allowed_u_dbw_mhz).toBeCloseTo(lossAt(30) - 179, 4);
      expect(pixel.margin_db).toBeCloseTo(lossAt(30) - 124, 4);
      const tried = [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 50];
      const firstFailure = tried.findIndex((heightM) => heightM > 0 && lossAt(heightM) <= 124);
      expect(pixel.max_height_m).toBe(firstFailure < 0 ? 50 : tried[firstFailure - 1]);
      heights.add(pixel.max_height_m);
    }
    expect(heights.size).toBeGreaterThan(2);
  });

  it('counts missing terrain as no-data, and draws a quick look', async () => {
    const result = await writeMap(engine, { ...query, plot: file('map.png') });
    expect(result).toMatchObject({ width: 168, height: 60, missingPixels: 8 * 60 });
    expect(result.warnings).toContainEqual({
      code: 'missing-terrain',
      message: expect.stringMatching(/480 pixels.*N50E005/),
    });
    const picture = PNG.sync.read(readFileSync(file('map.png')));
    const colourAt = (x: number, y: number) =>
      picture.data.toString('hex', 4 * (y * picture.width + x), 4 * (y * picture.width + x) + 3);
    // The map is 900 dots wide from x = 64, so its grey strip ends at 964, and radar A stands at (278, 410).
    expect([colourAt(950, 200), colourAt(268, 412)]).toEqual(['8c8c8c', 'a63603']);
    expect(existsSync(file('map.tif.resume'))).toBe(false);
  });

  it.skipIf(!hasGdal).each(['geojson', 'gpkg'])(
    'writes valid exclusion zones as %s, on exactly the failing pixels',
    async (extension) => {
      await writeMap(engine, { ...query, out: file('zones.tif'), exclusion: file(`zones.${extension}`) });
      const script = `
from osgeo import ogr
data, zones = gdal.Open('zones.tif'), ogr.Open(given)
margin, layer = data.GetRasterBand(5).ReadAsArray(), zones.GetLayer(0)
result = [all(zone.geometry().IsValid() for zone in layer)]
for reason, wanted in (('fail', (margin <= 0) & (margin != -9999)), ('undetermined', margin == -9999)):
    burnt = gdal.GetDriverByName('MEM').CreateCopy('', data)
    burnt.GetRasterBand(1).Fill(0)
    layer.SetAttributeFilter("reason = '%s'" % reason)
    gdal.RasterizeLayer(burnt, [1], layer, burn_values=[1])
    result += [bool(wanted.any()), bool((burnt.GetRasterBand(1).ReadAsArray() == wanted).all())]`;
      expect(withGdal(folder, script, `zones.${extension}`)).toEqual([true, true, true, true, true]);
    },
  );

  async function interrupted(out: string) {
    const stop = new AbortController();
    const bounds = { west: 5.45, south: 50.19, east: 5.75, north: 50.2 };
    const long = { ...query, bounds, resolutionArcsec: 1, out };
    await expect(
      writeMap(engine, { ...long, signal: stop.signal, onProgress: (done) => done >= 3 * 128 * 36 && stop.abort() }),
    ).rejects.toThrow();
    expect(existsSync(out)).toBe(false);
    return long;
  }

  it('resumes to the same bytes, also after a write that was cut short', async () => {
    const long = await interrupted(file('resumed.tif'));
    truncateSync(file('resumed.tif.resume'), statSync(file('resumed.tif.resume')).size - 100);
    expect((await writeMap(engine, long)).resumedPixels).toBeGreaterThanOrEqual(2 * 128 * 36);
    await writeMap(engine, { ...long, out: file('at-once.tif') });
    expect(readFileSync(file('resumed.tif')).equals(readFileSync(file('at-once.tif')))).toBe(true);
  });

  it('refuses to resume when the inputs changed, and says which', async () => {
    const long = await interrupted(file('changed.tif'));
    const refusal = (what: string) => [{ code: 'cannot-resume', message: expect.stringContaining(`differ (${what})`) }];
    expect(await problemsOf(() => writeMap(engine, { ...long, heightM: 31, settings: { stepM: 50 } }))).toMatchObject(
      refusal('station, settings'),
    );
    utimesSync(file('hills.tif'), 1e9, 1e9);
    expect(await problemsOf(() => writeMap(engine, long))).toMatchObject(refusal('terrain'));
    const fresh = await Engine.open({ dem: file('hills.tif'), threads: 1 });
    expect((await writeMap(fresh, { ...long, restart: true })).resumedPixels).toBe(0);
    await fresh.close();
  });

  const besideHills = (band: string) => `<PAMDataset><PAMRasterBand band="1">${band}</PAMRasterBand></PAMDataset>`;
  it.each([
    ['a height offset', [{ path: 'hills.tif', offsetM: -2.3 }], ''],
    ['a unit in an .aux.xml', [], '<UnitType>ft</UnitType>'],
    ['a no-data value in an .aux.xml', [], '<NoDataValue>300</NoDataValue>'],
  ])('refuses to resume on the same file with %s', async (name, heightOffsets, band) => {
    const long = await interrupted(file(`${name}.tif`));
    if (band !== '') writeFileSync(file('hills.tif.aux.xml'), besideHills(band));
    const other = await Engine.open({ dem: file('hills.tif'), heightOffsets, threads: 1 });
    rmSync(file('hills.tif.aux.xml'), { force: true });
    const problems = await problemsOf(() => writeMap(other, long)).finally(() => other.close());
    expect(problems).toMatchObject([{ code: 'cannot-resume', message: expect.stringContaining('differ (terrain)') }]);
  });

  it.each([
    [{ uDbwMhz: undefined, maxHeightM: 40 }, "need the station's U"],
    [{ maxHeightM: 600, settings: { heightReference: 'sea-level' as const } }, 'give --height-reference ground'],
    [{ radar: 'nowhere' }, 'there are Invented Radar A'],
    [{ crs: 'Lambert' }, 'EPSG:31370'],
    [{ bounds: { west: 0, south: 0, east: 90, north: 60 }, resolutionArcsec: 1 }, 'over the limit'],
  ])('refuses %j', async (change, cause) => {
    await expect(writeMap(engine, { ...query, ...change })).rejects.toThrow(cause);
  });
});

describe('outlines', () => {
  it('give a hole that touches the outside at a corner a ring of its own', () => {
    const picture = ['###.', '#.#.', '##..', '..#.'];
    expect(
      patchesOf(4, (column, row) => picture[row][column] === '#').map(({ pixels, rings }) => [
        pixels,
        ...rings.map((ring) => ring.join(' ')),
      ]),
    ).toEqual([
      [7, '0,3 2,3 2,2 3,2 3,0 0,0 0,3', '2,2 1,2 1,1 2,1 2,2'],
      [1, '2,4 3,4 3,3 2,3 2,4'],
    ]);
  });
});
