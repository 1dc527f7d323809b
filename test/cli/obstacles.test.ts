import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../engine/base/demo.js';
import { serve } from '../support/bridge.js';
import { hasGdal, withGdal } from '../support/gdal.js';
import { csvRows } from '../support/ground.js';
import { runCommand } from '../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../support/shared.js';

const folder = scratchFolder();
const LIDAR = ['--dem', shared('terrain/lidar/ground'), '--surface', shared('terrain/lidar/surface')];
const SRTM = ['--dem', shared('terrain/belgium-srtm3')];
const FIGURES = ['obstacle_profile_db', 'obstacle_opaque_db', 'obstacle_screen_db', 'obstacle_db'];

async function rowsOf(...words: string[]) {
  const { status, stdout } = await runCommand([...words, '--zones', 'inland', '--format', 'csv']);
  expect(status).toBe(0);
  return csvRows(stdout.replace(/"[^"]*"/g, 'text'));
}

/** The sizes of a column's errors against a case's expected values, the largest first. */
function errorsOf(rows: Record<string, string>[], name: string, column: string) {
  const wanted = csvRows(readFileSync(shared('cases', `${name}.expected.csv`), 'utf8'));
  expect(rows.map((row) => row.id ?? row.site)).toEqual(wanted.map((row) => row.id ?? row.site));
  const errors = rows.map((row, i) => Math.abs(Number.parseFloat(row[column]) - Number(wanted[i][column])));
  expect(errors).not.toContain(Number.NaN);
  return errors.sort((a, b) => b - a);
}

describe.skipIf(!hasShared)('the reference cases with obstacles', () => {
  it('100 paths over real lidar', async () => {
    const rows = await rowsOf('batch', shared('cases/lidar-paths.csv'), ...LIDAR);
    for (const column of FIGURES) expect(errorsOf(rows, 'lidar-paths', column)[5], column).toBeLessThan(0.2);
    expect(errorsOf(rows, 'lidar-paths', 'obstacle_db')[0]).toBeLessThan(1);
    expect(errorsOf(rows, 'lidar-paths', 'loss_db')[0]).toBeLessThan(0.05);
  }, 120_000);

  it('a drawn wood, tower and hangar', async () => {
    const drawn = shared('cases/drawn-obstacles.geojson');
    const rows = await rowsOf('batch', shared('cases/drawn-paths.csv'), ...SRTM, '--obstacles', drawn);
    for (const column of ['loss_db', ...FIGURES])
      expect(errorsOf(rows, 'drawn-paths', column)[0], column).toBeLessThan(0.2);
  });

  it('three sites at Essen, whose verdicts stay the decision’s', async () => {
    const rows = await rowsOf(
      'check',
      shared('cases/essen.csv'),
      '--radars',
      shared('cases/essen-radars.csv'),
      ...LIDAR,
    );
    expect(rows.map((row) => row.verdict)).toEqual(['fail', 'fail', 'fail']);
    for (const column of ['margin_db', 'obstacle_db', 'supported_margin_db'])
      expect(errorsOf(rows, 'essen', column)[0], column).toBeLessThan(0.2);
  });

  it('where to look: P.452 alone would take 5.5 m for ARD013', async () => {
    const words = [shared('cases/ardennes.csv'), '--radars', shared('cases/radars.csv'), '--where-to-look'];
    const rows = (await rowsOf('check', ...words, ...SRTM)).filter((row) => row.look_finding !== '');
    expect(rows.map((row) => row.verdict)).toEqual(new Array(7).fill('fail'));
    const at = (site: string) => rows.find((row) => row.site === site && row.radar === 'Florennes');
    expect(Number(at('ARD013')?.look_p452_height_m)).toBeCloseTo(5.5, 0);
    expect(at('ARD038')).toMatchObject({ look_finding: 'over-cap', look_height_m: '' });
  });
});

describe('the demo’s surface', () => {
  const check = ['check', DEMO.stations, '--radars', DEMO.radars, '--dem', DEMO.dem];

  it('saves one failing site, and the summary says which', async () => {
    const { stdout } = await runCommand([...check, '--surface', DEMO.surface]);
    expect(stdout).toContain('Obstacles would save 1 of the 3 failing sites (not an ITU method');
    expect(/Worth contesting\n.*\n {2}(.*?) {2}.*\n\n/.exec(stdout)?.[1]).toBe('Invented Ridge');
  });

  it.skipIf(!hasGdal)('no output replaces a layer of obstacles', async () => {
    const ring = [5.4, 50.2, 5.41, 50.2, 5.41, 50.21, 5.4, 50.2];
    const coordinates = [[0, 2, 4, 6].map((at) => ring.slice(at, at + 2))];
    const wood = { type: 'Feature', properties: { kind: 'trees' }, geometry: { type: 'Polygon', coordinates } };
    writeFileSync(join(folder, 'wood.geojson'), JSON.stringify(wood));
    withGdal(folder, 'gdal.VectorTranslate("wood.gpkg", "wood.geojson")');
    for (const [name, layer] of [
      ['wood.geojson', ''],
      ['wood.gpkg', '|layername=wood'],
    ]) {
      const file = join(folder, name);
      const before = readFileSync(file);
      const { status, stderr } = await runCommand([...check, '--obstacles', file + layer, '--out', file]);
      expect([status, stderr]).toEqual([2, expect.stringContaining('it is one of the inputs')]);
      expect(readFileSync(file)).toEqual(before);
    }
  });

  it('gives the same through the bridge, and follows a file that changes', async () => {
    const surface = join(folder, 'surface.tif');
    const obstacles = join(folder, 'drawn.geojson');
    copyFileSync(DEMO.surface, surface);
    writeFileSync(obstacles, '{"type":"FeatureCollection","features":[]}');
    const bridge = await serve([DEMO.stations, '--radars', DEMO.radars, '--dem', DEMO.dem]);
    try {
      const terrain = { dem: [DEMO.dem], surface: [surface], obstacles: [obstacles] };
      expect((await bridge.job('check', { terrain })).result.counts).toMatchObject({ fail: 3, worthContesting: 1 });
      const { features } = (await bridge.ask('collections/paths/items')).body;
      const saved = features.find(({ properties }) => properties.supported_margin_db > 0);
      const { height_m, frequency_mhz, obstacle_db, margin_db } = saved.properties;
      const [from, to] = [0, -1].map((at) => saved.geometry.coordinates.at(at));
      const { radars } = (await bridge.job('check', {})).result;
      const asked = {
        from: { lonDeg: from[0], latDeg: from[1], heightM: height_m },
        to: { lonDeg: to[0], latDeg: to[1], heightM: radars[0].heightM, groundM: radars[0].groundM },
        frequencyMhz: frequency_mhz,
        shortfall: -margin_db,
        terrain,
      };
      const { body } = await bridge.ask('path', asked);
      expect(body.obstacles.addedDb).toBeCloseTo(obstacle_db, 1);
      expect(Object.keys(body.scene)).toEqual(expect.arrayContaining(['cover', 'needed']));

      const { lonDeg, latDeg } = body.obstacles.counted[0];
      const corners = [-1, -1, 1, -1, 1, 1, -1, 1].map((sign, i) => (i % 2 ? latDeg : lonDeg) + 0.004 * sign);
      const coordinates = [[0, 2, 4, 6, 0].map((at) => corners.slice(at, at + 2))];
      const geometry = { type: 'Polygon', coordinates };
      writeFileSync(obstacles, JSON.stringify({ type: 'Feature', properties: { kind: 'building' }, geometry }));
      const solid = (await bridge.ask('path', asked)).body.obstacles;
      expect(solid.counted[0].kind).toBe('building');
      expect(solid.screenDb).toBeCloseTo(body.obstacles.opaqueDb, 1);
    } finally {
      await bridge.stop();
    }
  }, 60_000);
});
