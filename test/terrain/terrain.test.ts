import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Settings } from '../../engine/base/settings.js';
import { Engine, type EngineOptions } from '../../engine/batch/engine.js';
import type { SolvedPath } from '../../engine/batch/path.js';
import { readLandClasses } from '../../engine/inputs/land-classes.js';
import { groundFile } from '../support/ground.js';
import { problemsOf } from '../support/raster-files.js';
import { hasShared, scratchFolder, shared } from '../support/shared.js';
import { source } from '../support/tables.js';

const folder = scratchFolder();
const at = (lonDeg: number, latDeg: number) => ({ lonDeg, latDeg, heightM: 30 });

async function cut(
  options: EngineOptions,
  from = at(5.55, 50.1),
  to = at(5.85, 50.1),
  settings: Partial<Settings> = {},
) {
  return (await Engine.open(options)).path({ from, to, frequencyMhz: 2700, settings }) as SolvedPath;
}

const codesOf = (path: { notes: { code: string }[] }) => path.notes.map(({ code }) => code);
const SAMPLE_TYPES = ['int16', 'float32'] as const;

describe.each(SAMPLE_TYPES)('profiles from %s samples', (sampleType) => {
  it('are bilinear in every direction, across pages', async () => {
    const plane = (x: number, y: number) => 100 + 3 * 1200 * (x - 5.5) + 7 * 1200 * (y - 50);
    const engine = await Engine.open({ dem: groundFile(folder, (x, y) => Math.round(plane(x, y)), { sampleType }) });
    for (let angle = 0; angle < 6.28; angle += Math.PI / 8) {
      const [east, north] = [0.19 * Math.cos(angle), 0.12 * Math.sin(angle)];
      const path = engine.path({
        from: at(5.7 - east, 50.125 - north),
        to: at(5.7 + east, 50.125 + north),
        frequencyMhz: 2700,
      }) as SolvedPath;
      const { heightsM, lonsDeg = [], latsDeg = [] } = path.profile;
      expect(heightsM.length).toBe(Math.ceil(path.distanceKm / 0.03) + 1);
      expect(Math.max(...heightsM.map((heightM, i) => Math.abs(heightM - plane(lonsDeg[i], latsDeg[i]))))).toBeLessThan(
        1e-6,
      );
    }
    // One corner of 100 m, a quarter of a cell away in x and a half in y: 100 · 0.75 · 0.5.
    const spike = (x: number, y: number) => (Math.abs(x - 5.7) + Math.abs(y - 50.1) < 1e-6 ? 100 : 0);
    const spiked = await Engine.open({ dem: groundFile(folder, spike, { sampleType }) });
    expect(spiked.heightM({ lonDeg: 5.7 + 0.25 / 1200, latDeg: 50.1 - 0.5 / 1200 })).toBeCloseTo(37.5, 6);
  });

  const holed = (west: number, east: number) =>
    groundFile(folder, (x) => (x > west && x < east ? -32768 : Math.round(1200 * (x - 5.5))), { sampleType });

  it('bridge a short void along the profile, and count its points', async () => {
    // Five void columns spoil six cells of 59.6 m, which hold 11 or 12 points.
    const path = await cut({ dem: holed(5.6996, 5.7037) });
    expect([11, 12]).toContain(path.voidPoints);
    expect(codesOf(path)).toEqual(['voids-filled']);
    for (const [i, lonDeg] of (path.profile.lonsDeg ?? []).entries())
      expect(path.profile.heightsM[i]).toBeCloseTo(1200 * (lonDeg - 5.5), 3);
  });

  it('are refused over a void of more than 1 km', async () => {
    expect(await cut({ dem: holed(5.7, 5.716) })).toMatchObject({ lossDb: null, notes: [{ code: 'long-void' }] });
  });

  it('take the nearest height, and say so, where an antenna stands in a void', async () => {
    const path = await cut({ dem: holed(5.549, 5.552) });
    expect(codesOf(path)).toEqual(['voids-filled', 'void-at-terminal']);
    expect(path.profile.heightsM[0]).toBe(path.profile.heightsM[path.voidPoints]);
  });
});

describe('profiles', () => {
  const flat = groundFile(folder, () => 200);

  it('never read missing land as 0 m, and name the tile', async () => {
    const path = await cut({ dem: flat }, at(5.55, 50.1), at(6.2, 50.1));
    expect(path).toMatchObject({
      lossDb: null,
      notes: [{ message: 'no terrain file covers the land in tiles N50E005, N50E006' }],
    });
  });

  it('need no file at sea', async () => {
    const path = await cut({ dem: flat }, at(2.2, 51.6), at(2.9, 51.8));
    expect(new Set(path.profile.heightsM)).toEqual(new Set([0]));
    expect(codesOf(path)).toEqual(['end-at-open-sea']);
    expect(path).toMatchObject({ terrainFiles: [], climate: { seaFraction: 1 }, link: { txCoastKm: 0 } });
  });

  it('have at least four parts, use a surveyed ground, and refuse two ends in one place', async () => {
    const path = await cut({ dem: flat }, at(5.6, 50.1), { ...at(5.6005, 50.1), groundM: 190 } as never);
    expect(path.profile.heightsM).toEqual([200, 200, 200, 200, 190]);
    expect(await cut({ dem: flat }, at(5.6, 50.1), at(5.6, 50.1))).toMatchObject({
      lossDb: null,
      notes: [{ code: 'no-path' }],
    });
  });

  it('cross ±180°', async () => {
    const dem = [179.8, -180].map((x0) => groundFile(folder, () => 500, { x0, y0: 67.6, width: 241, height: 241 }));
    const path = await cut({ dem }, at(179.9, 67.5), at(-179.9, 67.5));
    expect(path.terrainFiles).toHaveLength(2);
    expect(path.profile.heightsM.every((heightM) => Math.abs(heightM - 500) < 1e-9)).toBe(true);
  });
});

describe("a user's land polygons", () => {
  const box = (west: number, east: number) => ({
    type: 'Feature',
    properties: {},
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [west, 48],
          [east, 48],
          [east, 52],
          [west, 52],
          [west, 48],
        ],
      ],
    },
  });
  const land = join(folder, 'land.geojson');
  writeFileSync(land, JSON.stringify({ type: 'FeatureCollection', features: [box(5.6, 6.5), box(6.5, 9)] }));

  it('give sea at 0 m, coastal land up to 100 m and 50 km, and no coast at a shared border', async () => {
    const surface = (x: number) => (x < 5.59 ? -20 : x > 5.8 && x < 5.9 ? 150 : 40);
    const path = await cut({ dem: groundFile(folder, surface, { width: 1441 }), land }, at(5.52, 50.1), at(6.65, 50.1));
    const { zones, lonsDeg = [], heightsM } = path.profile;
    const changes = zones.flatMap((zone, i) => (zone === zones[i - 1] ? [] : [[zone, lonsDeg[i]]]));
    // A degree of longitude is 71.55 km here, so 50 km inland of 5.6°E is 6.299°E.
    const expected = [
      [3, 5.52],
      [1, 5.6],
      [2, 5.8],
      [1, 5.9],
      [2, 6.299],
    ];
    expect(changes).toEqual(expected.map(([zone, lonDeg]) => [zone, expect.closeTo(lonDeg, 2.5)]));
    expect(heightsM[0]).toBe(0);
    expect(path.link.txCoastKm).toBe(0);
  });

  it('do not turn real land that they leave out into sea at 0 m', async () => {
    const dem = groundFile(folder, () => 300);
    expect((await cut({ dem, land }, at(5.3, 50.1), at(5.7, 50.1))).lossDb).toBeNull();
    expect(codesOf(await cut({ dem, land }, at(5.52, 50.1), at(5.7, 50.1)))).toEqual(['high-sea']);
  });

  it('must be polygons in degrees', async () => {
    writeFileSync(join(folder, 'metres.geojson'), JSON.stringify(box(150_000, 160_000)));
    const problems = await problemsOf(() =>
      Engine.open({ dem: groundFile(folder, () => 1), land: join(folder, 'metres.geojson') }),
    );
    expect(problems).toMatchObject([{ code: 'bad-land', message: expect.stringContaining('not WGS84 degrees') }]);
  });
});

describe('land cover', () => {
  const dem = groundFile(folder, () => 200);
  const cover = (west: number, east: number) =>
    groundFile(folder, (x) => (x < 5.65 ? west : east), { sampleType: 'int16', width: 301 });

  it.each([
    ['CORINE grid codes', 1, 24, 20],
    ['CORINE classes', 112, 312, 10],
    ['WorldCover', 50, 10, 10],
  ])('reads %s, and says where it has no data', async (_, town, forest, townM) => {
    const engine = await Engine.open({ dem, landcover: cover(town, forest) });
    const path = engine.path({ from: at(5.55, 50.1), to: at(5.85, 50.1), frequencyMhz: 2700 }) as SolvedPath;
    expect([100, 400, 700].map((i) => path.profile.clutterM?.[i])).toEqual([townM, 15, 0]);
    expect(path.notes).toMatchObject([
      { code: 'landcover-gap', message: expect.stringMatching(/between km 14\.3\d and 21\.46/) },
    ]);
    expect(engine.warnings.map(({ code }) => code).filter((code) => code !== 'landcover-guessed')).toEqual([
      'clutter-on-surface-model',
    ]);
  });

  it("gives editions 16 and 17 the category at each terminal, and takes the user's own table", async () => {
    const landcoverClasses = await readLandClasses(
      source('code;height_m;category\n7;12,5;High rise urban\n8;0;none\n'),
    );
    const options = { dem, landcover: cover(7, 8), landcoverClasses };
    const old = await cut(options, at(5.55, 50.1), at(5.7, 50.1), { edition: 16 });
    expect(old).toMatchObject({ txShelter: { heightM: 35, distanceKm: 0.02 }, rxShelter: undefined });
    expect((await cut(options)).profile.clutterM?.[100]).toBe(12.5);
    expect((await cut(options, undefined, undefined, { clutter: 'never' })).profile.clutterM).toBeUndefined();
  });

  it('does not guess between the two products', async () => {
    expect(await problemsOf(() => Engine.open({ dem, landcover: cover(10, 20) }))).toMatchObject([
      { code: 'unknown-landcover' },
    ]);
  });

  it.skipIf(!hasShared)('finds dense town in central Ghent in the real CORINE', async () => {
    const options = { dem: shared('terrain/belgium-srtm3'), landcover: shared('terrain/landcover') };
    expect((await cut(options, at(3.722, 51.054), at(3.9, 51.1))).profile.clutterM?.[0]).toBe(20);
  });
});
