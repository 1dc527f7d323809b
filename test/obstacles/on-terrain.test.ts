import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Engine, type EngineOptions } from '../../engine/batch/engine.js';
import type { PathQuery, SolvedPath } from '../../engine/batch/path.js';
import { readObstacles } from '../../engine/inputs/obstacles/read.js';
import { whereToLook } from '../../engine/obstacles/where-to-look.js';
import { hasGdal, withGdal } from '../support/gdal.js';
import { groundFile } from '../support/ground.js';
import { problemsOf, type Surface } from '../support/raster-files.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();

// An invented square kilometre at about 2 m, crossed from west to east.
const GRID = { width: 500, height: 500, x0: 5, y0: 50.01, dx: 3e-5, dy: -2e-5 };
const raster = (surface: Surface, grid = {}) => groundFile(folder, surface, { ...GRID, ...grid });
const swell: Surface = (lon, lat) => 100 + 2 * Math.sin(900 * lon) + Math.cos(700 * lat);
const wooded: Surface = (lon, lat, band) => swell(lon, lat, band) + (lon > 5.007 && lon < 5.0075 ? 25 : 0);
const [dem, surface] = [raster(swell), raster(wooded)];
const LINK = {
  from: { lonDeg: 5.001, latDeg: 50.005, heightM: 15 },
  to: { lonDeg: 5.014, latDeg: 50.005, heightM: 15 },
  frequencyMhz: 2750,
};

async function solved(options: Partial<EngineOptions>, query: Partial<PathQuery> = {}) {
  const engine = await Engine.open({ dem, threads: 1, ...options });
  const path = engine.path({ ...LINK, ...query, settings: { zones: 'inland', ...query.settings } }) as SolvedPath;
  return { path, ...path.obstacles, codes: [...engine.warnings, ...path.notes].map(({ code }) => code) };
}

/** A ring about the path, as GeoJSON has it. */
const box = (west: number, east: number, halfDeg = 0.003) =>
  [-1, -1, 1, 1, -1].map((side, i) => [i === 1 || i === 2 ? east : west, 50.005 + side * halfDeg]);

function drawn(...features: [properties: object, ...rings: number[][][]][]) {
  const file = join(mkdtempSync(join(folder, 'drawn-')), 'drawn.geojson');
  const listed = features.map(([properties, ...coordinates]) => ({
    type: 'Feature',
    properties,
    geometry: { type: 'Polygon', coordinates },
  }));
  writeFileSync(file, JSON.stringify({ type: 'FeatureCollection', features: listed }));
  return file;
}

describe('a surface', () => {
  it('that equals the ground adds nothing to any path', async () => {
    const engine = await Engine.open({ dem, surface: raster(swell), threads: 1 });
    const end = (west: number) =>
      fc.tuple(fc.nat(400), fc.nat(600), fc.integer({ min: 1, max: 30 })).map(([east, north, heightM]) => ({
        lonDeg: west + east * 1e-5,
        latDeg: 50.002 + north * 1e-5,
        heightM,
      }));
    fc.assert(
      fc.property(end(5.001), end(5.01), (from, to) => {
        const { obstacles } = engine.path({ ...LINK, from, to, settings: { zones: 'inland' } }) as SolvedPath;
        expect(obstacles).toMatchObject({ profileDb: 0, opaqueDb: 0, screenDb: 0, addedDb: 0 });
      }),
      { seed: 452, numRuns: 20 },
    );
  });

  it('leaves the loss as it is, and adds 0.3 dB for each metre of a tall wood', async () => {
    const [bare, { path, screenDb, codes }] = [await solved({}), await solved({ surface })];
    expect([path.lossDb, codes]).toEqual([bare.path.lossDb, []]);
    // 0.0005° is 35.8 m here. A little of the wave comes over the top.
    expect(Math.abs((screenDb as number) - 0.3 * 35.8)).toBeLessThan(1.5);
  });

  it('says how much of the path it covers', async () => {
    const { surfaceShare, codes } = await solved({ surface: raster(wooded, { width: 300 }) });
    expect(surfaceShare).toBeCloseTo(8 / 13, 2);
    expect(codes).toEqual(['surface-partial']);
  });

  it.each([
    ['surface-below-ground', () => ({ dem: surface, surface: dem })],
    ['surface-offset', () => ({ surface: raster((...at) => wooded(...at) + 2.3) })],
    [
      'surface-over-surface-model',
      () => ({ surface, dem: raster(swell, { dx: 1 / 1200, dy: -1 / 1200, x0: 4.9, y0: 50.1 }) }),
    ],
    ['antenna-below-surface', () => ({ surface: raster((...at) => swell(...at) + (at[0] < 5.0012 ? 20 : 0)) })],
  ])('warns: %s', async (code, options) => {
    expect((await solved(options())).codes).toContain(code);
  });
});

describe('what a path says against its claim', () => {
  it('a surface that is too high by less than its file shows', async () => {
    const { path } = await solved({ surface: raster((...at) => wooded(...at) + 0.8) });
    expect(path.notes).toMatchObject([{ code: 'surface-offset', message: expect.stringContaining('stays 0.8 m') }]);
  });

  it('a polygon far above the surface, as when its height is an altitude', async () => {
    const notesWith = async (height_m: number, ring = box(5.007, 5.0075)) =>
      (await solved({ surface, obstacles: await readObstacles(drawn([{ kind: 'trees', height_m }, ring])) })).path
        .notes;
    expect(await notesWith(39)).toMatchObject([
      { code: 'obstacle-above-surface', message: expect.stringMatching(/given 39.0 m.* at most 25.0 m/) },
    ]);
    expect(await notesWith(27)).toEqual([]);
    // Neither of these bears on the claim.
    expect(await notesWith(6, box(5.0025, 5.0026))).toEqual([]);
    expect(await notesWith(14, box(5.0011, 5.0013))).toEqual([]);
  });

  it.each([{ foliageLossDbPerM: 1 }, { obstacleCapDb: 40 }])('%j', async (raised) => {
    expect((await solved({ surface, ...raised })).codes).toEqual(['obstacle-assumptions-raised']);
  });

  it('a coarse step', async () => {
    expect((await solved({ surface, obstacleStepM: 5 })).codes).toEqual(['obstacle-step-coarse']);
  });
});

describe('obstacles and clutter', () => {
  it('count only the larger, of land cover or of a terminal’s category', async () => {
    const forest = raster((lon) => (lon > 5.0068 && lon < 5.0078 ? 10 : 30), { sampleType: 'int16' });
    const alone = await solved({ surface }, { settings: { edition: 18 } });
    const landcover = { landcover: [forest], landcoverClasses: 'worldcover' } as const;
    for (const [options, settings] of [
      [landcover, {}],
      [{}, { edition: 17, txClutter: 'urban' }],
    ] as const) {
      const bare = await solved({}, { settings: { ...settings, txClutter: 'none' } });
      const { path, supportedLossDb, codes } = await solved({ surface, ...options }, { settings });
      const clutterDb = path.lossDb - bare.path.lossDb;
      expect(clutterDb).toBeGreaterThan(1);
      expect(supportedLossDb).toBeCloseTo(bare.path.lossDb + Math.max(clutterDb, alone.claimDb as number), 6);
      expect(codes).toContain('obstacles-and-clutter');
    }
  });
});

describe('polygons', () => {
  const withPolygons = async (file: string, options = {}, more = {}) =>
    solved({ obstacles: await readObstacles(file, options), ...more });

  it('with no height make the surface solid; with no surface they add nothing, and say so', async () => {
    const footprint = drawn([{ kind: 'building' }, box(5.0069, 5.0076)]);
    const { opaqueDb } = await solved({ surface });
    expect((await withPolygons(footprint, {}, { surface })).screenDb).toBeCloseTo(opaqueDb as number, 1);
    expect(await withPolygons(footprint)).toMatchObject({ addedDb: 0, codes: ['obstacles-without-height'] });
  });

  it('with a height of their own warn where the ground under them is as coarse as SRTM', async () => {
    const wood = drawn([{ kind: 'trees', height_m: 20 }, box(5.004, 5.005)]);
    const coarse = raster(swell, { dx: 1 / 1200, dy: -1 / 1200, x0: 4.9, y0: 50.1 });
    expect((await withPolygons(wood, {}, { dem: coarse })).codes).toEqual(['obstacles-over-surface-model']);
    expect((await withPolygons(wood, {}, { dem: [dem, coarse] })).codes).toEqual([]);
  });

  it("a narrowing tower's claim goes to 0, also on the line, but thin parts still make a wall", async () => {
    const metres = 1 / 111_229;
    // The geodesic passes 2 cm north of the parallel there.
    const part = (centreM: number, widthM: number): Parameters<typeof drawn>[0] => [
      { kind: 'building', height_m: 90 },
      box(5.0075, 5.0076, (widthM / 2) * metres).map(([lon, lat]) => [lon, lat + (centreM + 0.02) * metres]),
    ];
    const claims: number[] = [];
    for (const widthM of [20, 5, 1, 0.15]) claims.push((await withPolygons(drawn(part(0, widthM)))).claimDb as number);
    expect(claims).toEqual(claims.toSorted((a, b) => b - a));
    expect([claims[2] > 0.5, claims[3]]).toEqual([true, 0]);
    const sliced = drawn(...Array.from({ length: 25 }, (_, i) => part((i - 12) * 0.2, 0.2)));
    expect((await withPolygons(sliced)).claimDb).toBeCloseTo(claims[1], 6);
  });

  it('a hole is open, and overlapping woods are one', async () => {
    const tall = { kind: 'trees', height_m: 50 };
    const screenDb = async (...features: Parameters<typeof drawn>) => (await withPolygons(drawn(...features))).screenDb;
    const [west, east] = [box(5.007, 5.0072), box(5.008, 5.0082)];
    const apart = (await screenDb([tall, west], [tall, east])) as number;
    expect(await screenDb([tall, box(5.007, 5.0082), box(5.0072, 5.008, 0.002)])).toBeCloseTo(apart, 6);
    expect(await screenDb([tall, west], [tall, west], [tall, east])).toBeCloseTo(apart, 6);
  });

  // The command tells its engines apart by their options as JSON, which once took 1 GB for a million footprints.
  it('keep their vertices out of JSON', async () => {
    const obstacles = await readObstacles(drawn([{ kind: 'trees' }, box(5.004, 5.005)]));
    expect(JSON.stringify({ obstacles })).not.toContain('50040000');
  });

  it('a wall of the height that where to look gives covers the shortfall, and a lower one does not', async () => {
    const level = { dem: raster((lon) => 100 + 2 * Math.sin(900 * lon)) };
    const [{ lonDeg, heightM }] = whereToLook((await solved(level)).path, 8).places;
    const wall = (height_m: number) =>
      drawn([{ kind: 'building', height_m }, box((lonDeg as number) - 1e-5, (lonDeg as number) + 1e-5)]);
    expect((await withPolygons(wall(heightM + 0.05), {}, level)).addedDb).toBeGreaterThan(8);
    expect((await withPolygons(wall(heightM - 0.3), {}, level)).addedDb).toBeLessThan(8);
  });

  describe.skipIf(!hasGdal)('as GDAL writes them', () => {
    const source = drawn(
      [{ type: 'bos', hoogte_boven_grond: 22.5 }, box(5.004, 5.005), box(5.0042, 5.0048, 0.001)],
      [{ type: 'Bâtiment', hoogte_boven_grond: 16 }, box(5.01, 5.0102, 0.00004)],
    );
    const fields = { kindField: 'type', heightField: 'hoogte_boven_grond' };
    const FILES = {
      'a.gpkg': '',
      'lambert.gpkg': '-t_srs EPSG:31370 -nlt MULTIPOLYGON -dim XYZ',
      'a.shp': '',
      'lambert.shp': '-t_srs EPSG:31370 -dim XYZM',
      'lambert.shp.zip': '-t_srs EPSG:31370',
      'lambert.geojson': '-t_srs EPSG:31370',
      'lambert-2008.gpkg': '-t_srs EPSG:3812 -nlt CURVEPOLYGON',
      'utm.shp': '-t_srs EPSG:32631',
    };

    it('every format and system gives the figures of the GeoJSON', async () => {
      const script = 'for name, flags in given[1].items(): gdal.VectorTranslate(name, given[0], options=flags)';
      withGdal(folder, script, [source, FILES]);
      const wanted = await withPolygons(source, fields);
      // 0.0002° twice, since the wood has a clearing.
      expect(wanted.counted?.filter(({ kind }) => kind === 'trees').map(({ depthM }) => Math.round(depthM))).toEqual([
        14, 14,
      ]);
      for (const name of Object.keys(FILES)) {
        const { screenDb, codes } = await withPolygons(join(folder, name), fields);
        expect(codes, name).toEqual([]);
        expect(Math.abs((screenDb as number) - (wanted.screenDb as number)), name).toBeLessThan(0.2);
      }
    });
  });

  it.each([
    [{ kind: 'hedge', height_m: 5 }, 'obstacle-kind'],
    [{ kind: 'trees', height_m: -9999 }, 'obstacle-height'],
    [{ kind: 'trees', height_m: 'tall' }, 'obstacle-height'],
  ])('refuses %j, and names the feature', async (properties, code) => {
    const file = drawn([{ kind: 'trees' }, box(5.004, 5.005)], [properties, box(5.004, 5.005)]);
    expect(await problemsOf(() => readObstacles(file))).toMatchObject([{ code, file, field: 'feature 2' }]);
  });

  it.each([
    [{ kind: 'trees', HOOGTE: 20 }, box(5.004, 5.005), 'obstacle-height-unused'],
    [{ kind: 'building' }, box(5.002, 5.016), 'obstacle-wide'],
    [{ kind: 'building', height_m: 212 }, box(5.004, 5.005), 'obstacle-tall'],
    [{ kind: 'trees', height_m: 20 }, box(5.004, 5.005).map(([lon, lat]) => [lat, lon]), 'obstacles-off-terrain'],
    [{ kind: 'building', height_m: 20 }, box(5.0009, 5.0011), 'antenna-below-surface'],
  ])('warns of %j', async (properties, ring, code) => {
    expect((await withPolygons(drawn([properties, ring]))).codes).toContain(code);
  });
});
