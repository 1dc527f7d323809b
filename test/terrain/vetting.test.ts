import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../engine/batch/engine.js';
import { crossesMoreThan } from '../../engine/terrain/crossings.js';
import {
  across,
  type Field,
  folderOf,
  hills,
  LOWLAND,
  patches,
  placeIn,
  plain,
  type Sheet,
  sheetOf,
  speckle,
  UPLAND,
  waves,
} from '../support/landscapes.js';
import { withTag } from '../support/raster-files.js';
import { hasShared, scratchFolder, shared } from '../support/shared.js';

const scratch = scratchFolder();
const file = (field: Field, sheet?: Sheet) => join(folderOf(scratch, { 'a.tif': sheetOf(field, sheet) }), 'a.tif');
const ground = file(hills);
const { lossDb: rightDb = Number.NaN } = await across({ dem: ground });

const eastward = (field: Field, x: number, y: number) => (field(x + 50, y) - field(x - 50, y)) / 100;
const southward = (field: Field, x: number, y: number) => (field(x, y + 50) - field(x, y - 50)) / 100;
const OTHER_QUANTITIES: Record<string, (heights: Field) => Field> = {
  hillshade: (h) => (x, y) => Math.round(181 + 127 * (eastward(h, x, y) + southward(h, x, y))),
  slope: (h) => (x, y) => 57.3 * Math.hypot(eastward(h, x, y), southward(h, x, y)),
  aspect: (h) => (x, y) => 180 + 57.29 * Math.atan2(eastward(h, x, y), southward(h, x, y)),
  error: () => (x, y) => 1 + 2 * speckle(x, y),
  classes: () => patches([1, 2, 6, 7, 9]),
  corine: () => patches([2, 12, 18, 23]),
  mask: () => patches([0, 1]),
  canopy: () => patches([0, 0, 14.5, 21.5]),
  loss: () => (x, y) => 100 + 20 * Math.log10(1 + Math.hypot(x, y)),
  temperature: () => (x) => 11 + x / 8000,
  constant: () => () => 12,
};

describe('a raster that is not heights', () => {
  it('never changes a loss in silence, whatever its name, grid, type or unit', async () => {
    const lands = [
      { corner: UPLAND, heights: hills, lossDb: rightDb },
      {
        corner: LOWLAND,
        heights: plain,
        lossDb: (await across({ dem: file(plain, { corner: LOWLAND }) }, LOWLAND)).lossDb,
      },
    ];
    const intruders = fc.record({
      land: fc.constantFrom(...lands),
      quantity: fc.constantFrom(...Object.keys(OTHER_QUANTITIES)),
      name: fc.constantFrom('a.tif', 'z.tif', 'dtm.tif', 'sub/N50E005.tif'),
      spacingM: fc.constantFrom(50, 80, 100, 160),
      sampleType: fc.constantFrom('int16' as const, 'float32' as const),
      unit: fc.constantFrom(undefined, 'm'),
    });
    const holds = fc.asyncProperty(intruders, async ({ land, quantity, name, unit, ...sheet }) => {
      const { corner, heights, lossDb } = land;
      const intruder = sheetOf(OTHER_QUANTITIES[quantity](heights), {
        ...sheet,
        corner,
        bands: [{ name: 'band', unit }],
      });
      const dem = folderOf(scratch, { 'm.tif': sheetOf(heights, { corner }), [name]: intruder });
      const result = await across({ dem }, corner);
      if (Math.abs(Number(result.lossDb) - Number(lossDb)) < 1e-9) return;
      expect(result.said.map(({ file, message }) => `${file} ${message}`).join()).toContain(join(dem, name));
      // Among hills, it is never even used.
      if (corner === UPLAND) expect(result.lossDb).toBeUndefined();
    });
    await fc.assert(holds, { seed: 452, numRuns: 150 });
  });

  it.each([
    ['a palette', withTag(sheetOf(hills, { spacingM: 50 }), 262, 3), /palette/],
    ['decibels', sheetOf(hills, { spacingM: 50, bands: [{ name: 'level', unit: 'dB' }] }), /no unit of height/],
    ['a description', sheetOf(hills, { spacingM: 50, bands: [{ name: 'height error' }] }), /height error/],
    ['patches', sheetOf(patches([10, 30, 50]), { spacingM: 50 }), /land cover/],
    ['values too low for the place', sheetOf((x, y) => 2 + waves(x, y), { spacingM: 50 }), /ground there is higher/],
  ])('is passed over for %s, and the result says so', async (_, intruder, reason) => {
    const dem = folderOf(scratch, { 'a.tif': intruder, 'b.tif': sheetOf(hills) });
    const { lossDb, codes, engine } = await across({ dem });
    expect({ lossDb, codes }).toEqual({ lossDb: rightDb, codes: ['raster-passed-over'] });
    expect(engine?.terrain).toMatchObject({
      files: [join(dem, 'b.tif')],
      passedOver: [{ file: join(dem, 'a.tif'), reason: expect.stringMatching(reason) }],
    });
  });

  it('is not told by its name alone', async () => {
    const dem = folderOf(scratch, { 'pente-nord.tif': sheetOf(hills, { spacingM: 50 }), 'b.tif': sheetOf(hills) });
    const { codes, engine } = await across({ dem });
    expect({ codes, first: engine?.terrain.files[0] }).toEqual({ codes: [], first: join(dem, 'pente-nord.tif') });
  });
});

describe('two sources', () => {
  const wooded: Field = (x, y) => hills(x, y) + patches([0, 0, 18])(x, y);

  it("on one grid are settled by the user's order, never by their names", async () => {
    const dem = folderOf(scratch, { 'a.tif': sheetOf(wooded), 'b.tif': sheetOf(hills) });
    expect((await across({ dem })).codes).toEqual(['refused: sources-ambiguous']);
    const ordered = await across({ dem: [join(dem, 'b.tif'), join(dem, 'a.tif')] });
    expect(ordered).toMatchObject({ lossDb: rightDb, codes: ['sources-differ'] });
    const twins = folderOf(scratch, { 'a.tif': sheetOf(hills), 'b.tif': sheetOf(hills) });
    expect(await across({ dem: twins })).toMatchObject({ lossDb: rightDb, codes: [] });
  });

  it('in one tree are told apart by the closer flag', async () => {
    const files = { 'a/1.tif': sheetOf(wooded), 'b/1.tif': sheetOf(hills), 'c/1.tif': sheetOf(patches([211, 231])) };
    const dem = folderOf(scratch, files);
    const { engine, codes } = await across({ dem, surface: join(dem, 'a'), landcover: join(dem, 'c') });
    expect(engine?.terrain.files).toEqual([join(dem, 'b/1.tif')]);
    expect(codes.filter((code) => /source|passed/.test(code))).toEqual([]);
  });

  it('of nearly one spacing are asked in the order given, and else the finer first', async () => {
    const [alike, finer] = [93, 80].map((spacingM) => file(hills, { spacingM }));
    const { engine } = await across({ dem: [ground, alike, finer] });
    expect(engine?.terrain.files).toEqual([finer, ground, alike]);
  });

  it('get a warning where one is out of place, and none where it is only finer', async () => {
    // These hills slope by up to 11%, so 600 m to the side they are tens of metres higher or lower.
    const [placed, shifted] = [0, 600].map((eastM) => file((x, y) => hills(x + eastM, y), { spacingM: 50 }));
    expect((await across({ dem: [placed, ground] })).codes).toEqual([]);
    expect((await across({ dem: [shifted, ground] })).said).toMatchObject([
      { code: 'sources-differ', file: shifted, message: expect.stringContaining('out of place') },
    ]);
  });

  it('are refused 47 m apart, until the offset is given', async () => {
    const lifted = file((x, y) => hills(x, y) + 47);
    const dem = [lifted, file(hills, { spacingM: 125 })];
    expect((await across({ dem })).codes).toEqual(['refused: sources-disagree']);
    const mended = await across({ dem, heightOffsets: [{ path: lifted, offsetM: -47 }] });
    expect(mended.codes).toEqual([]);
    expect(mended.lossDb).toBeCloseTo(rightDb, 3);
    expect(mended.engine?.terrain.heightOffsets).toEqual([{ path: lifted, offsetM: -47 }]);
    const idle = await across({ dem: ground, heightOffsets: [{ path: lifted, offsetM: -47 }] });
    expect(idle.codes).toEqual(['refused: bad-option']);
  });

  it('have their step named, whether they overlap or only meet', async () => {
    const patch = file((x, y) => hills(x, y) + 8, { spacingM: 50, width: 80 });
    const over = await across({ dem: [patch, ground] });
    expect(over.codes).toEqual(['source-offset', 'source-step']);
    expect(over.said[1].message).toMatch(/steps down by [78]\.\d m at km 4\.[56]/);
    const west = file(hills, { width: 40 });
    for (const stepM of [0, 6, -250]) {
      const east = file((x, y) => hills(x + 4000, y) + stepM, { corner: [UPLAND[0] + 4000, UPLAND[1]], width: 40 });
      for (const dem of [
        [west, east],
        [east, west],
      ]) {
        const told = (await across({ dem })).said.map(({ message }) => /steps (up|down) by [\d.]+/.exec(message)?.[0]);
        expect(told).toEqual(stepM === 0 ? [] : [stepM > 0 ? 'steps up by 6.0' : 'steps down by 250.0']);
      }
    }
  });
});

describe('zeros that stand for no data', () => {
  it('are void in a border', async () => {
    const clipped = file((x, y) => (Math.hypot(x - 4000, y - 4000) < 3500 ? hills(x, y) : 0));
    expect(await across({ dem: [clipped, ground] })).toMatchObject({
      lossDb: expect.closeTo(rightDb, 6),
      codes: ['zero-collar'],
    });
  });

  it('are named in a hole, until the file says what they are', async () => {
    const holed: Field = (x, y) => (Math.hypot(x - 4000, y - 4000) < 400 ? 0 : hills(x, y));
    expect((await across({ dem: file(holed) })).codes).toEqual(['zero-ground']);
    expect(await across({ dem: [file(holed, { noData: 0 }), ground] })).toMatchObject({
      lossDb: expect.closeTo(rightDb, 6),
      codes: [],
    });
  });
});

it('names a profile over the sea bed, until the zones lift it', async () => {
  const offshore = [30_000, 235_000] as const;
  const dem = file(() => -25, { corner: offshore });
  expect((await across({ dem }, offshore)).codes).toEqual(['sea-bed']);
  expect((await across({ dem }, offshore, { zones: 'auto' })).codes).toEqual([]);
});

it('takes the nearest sample when asked to', async () => {
  const engine = await Engine.open({ dem: file((x) => 300 + x / 10) });
  const [from, to] = [placeIn(UPLAND, 1010, 4000), placeIn(UPLAND, 1290, 4000)];
  const heightsOf = (sampling: 'bilinear' | 'nearest') => {
    const settings = { stepM: 75, zones: 'inland', clutter: 'never', edition: 18, sampling } as const;
    return [...(engine.sampler.cut(from, to, settings).profile?.ground.heightsM.subarray(0, 5) ?? [])].map(Math.round);
  };
  expect(heightsOf('bilinear')).toEqual([401, 408, 415, 422, 429]);
  expect(heightsOf('nearest')).toEqual([405, 405, 415, 425, 425]);
});

describe('a surface', () => {
  const fine = { spacingM: 2, width: 256, height: 256 };
  const bare = file(hills, fine);
  const trees: Field = (x, y) => hills(x, y) + (Math.sin(x / 20) * Math.sin(y / 20) > 0.4 ? 15 : 0);
  const fewTrees: Field = (x, y) => hills(x, y) + (x % 100 < 8 && y % 100 < 8 ? 20 : 0);
  const codesOf = async (dem: string, surface: string) =>
    (await Engine.open({ dem, surface })).warnings.map(({ code }) => code);

  it('is refused in the folder of a coarser ground', async () => {
    const dem = folderOf(scratch, { 'a.tif': sheetOf(fewTrees, fine), 'b.tif': sheetOf(hills, { spacingM: 25 }) });
    expect((await across({ dem })).codes).toEqual(['refused: sources-ambiguous']);
  });

  it('is warned of where it is swapped, offset or elsewhere, and not where it is right', async () => {
    expect(await codesOf(bare, file(trees, fine))).toEqual([]);
    expect(await codesOf(file(trees, fine), bare)).toEqual(['surface-below-ground']);
    expect(await codesOf(file(fewTrees, fine), bare)).toEqual(['surface-below-ground']);
    for (const offsetM of [-2.3, 2.3]) {
      const moved = file((x, y) => trees(x, y) + offsetM, fine);
      expect(await codesOf(bare, moved)).toEqual(['surface-offset']);
    }
    expect(await codesOf(bare, file(trees, { ...fine, corner: LOWLAND }))).toEqual(['surface-offset']);
  });
});

describe('land cover', () => {
  const read = async (files: Record<string, Buffer>, landcoverClasses?: 'corine' | 'worldcover') => {
    const { engine, codes } = await across({ dem: ground, landcover: folderOf(scratch, files), landcoverClasses });
    return [engine?.terrain.landcover?.scheme, ...codes.filter((code) => !/^clutter|gap$/.test(code))];
  };
  const refused = [undefined, 'refused: unknown-landcover'];

  it.each([
    ['a.tif', 100, [112, 211, 311], ['corine']],
    ['clc2018.tif', 100, [2, 12, 18, 23], ['corine']],
    ['a.tif', 100, [2, 12, 18, 23], ['corine', 'landcover-guessed']],
    ['worldcover.tif', 40, [10, 30, 50], ['worldcover']],
    ['a.tif', 40, [10, 20, 80], ['worldcover', 'landcover-guessed']],
    ['a.tif', 40, [1, 2, 6, 7], refused],
    ['a.tif', 100, [1, 2, 6, 7], refused],
    ['corine.tif', 40, [1, 2, 6, 7], refused],
    ['a.tif', 100, [20, 40, 111, 121], refused],
  ])('in %s at %i m with codes %j is %j', async (name, spacingM, codes, expected) => {
    expect(await read({ [name]: sheetOf(patches(codes), { spacingM }) })).toEqual(expected);
  });

  it('is what the user says, but not two years of it at once', async () => {
    const [first, second] = [patches([1, 2, 7]), patches([2, 1, 7])].map((field) => sheetOf(field));
    expect(await read({ 'a.tif': first }, 'corine')).toEqual(['corine']);
    expect(await read({ 'a.tif': first, 'b.tif': second }, 'corine')).toEqual([
      undefined,
      'refused: sources-ambiguous',
    ]);
  });
});

describe('--land', () => {
  const star = (vertices: number, radiusDeg: (at: number) => number) => {
    const ring = Array.from({ length: vertices + 1 }, (_, k) => {
      const [at, angle] = [k % vertices, (2 * Math.PI * (k % vertices)) / vertices];
      return [5.5 + radiusDeg(at) * Math.cos(angle), 50 + radiusDeg(at) * Math.sin(angle)];
    });
    return JSON.stringify({ type: 'Polygon', coordinates: [ring] });
  };

  /** 60 bars each way, and four crossings where two meet. */
  const lattice = Array.from({ length: 120 }, (_, k) => [
    [0, 1, 3, 2, 0].map((corner) => {
      const [along, aside] = [corner & 1, 0.1 + (k >> 1) / 100 + (corner >> 1) / 200];
      return k % 2 ? [5 + along, 50 + aside] : [5 + aside, 50 + along];
    }),
  ]);

  it('counts no crossing between squares that share their borders', () => {
    const squares = Array.from({ length: 2500 }, (_, k) => [
      [0, 1, 3, 2, 0].map((corner) => [
        5 + ((k % 50) + (corner & 1)) / 50,
        49.5 + (Math.floor(k / 50) + (corner >> 1)) / 50,
      ]),
    ]);
    expect(crossesMoreThan(squares.flat(), 0)).toBe(false);
  });

  it.each([
    [/cross over 10,000 times/, JSON.stringify({ type: 'MultiPolygon', coordinates: lattice })],
    [/200,001 vertices/, star(200_000, (at) => 1 + (at % 2) / 10)],
    [/outlines are/, star(10_000, (at) => 1 + (at % 2))],
    [/16 MiB/, ' '.repeat(17 * 2 ** 20)],
  ])('is refused past its limits: %s', async (cause, text) => {
    const land = join(folderOf(scratch, { 'land.json': text }), 'land.json');
    expect((await across({ dem: ground, land })).said).toEqual([
      { code: 'land-too-large', file: land, message: expect.stringMatching(cause) },
    ]);
  });
});

describe.skipIf(!hasShared)('real files', () => {
  const [srtm, lidar, surface] = ['belgium-srtm3', 'lidar/ground', 'lidar/surface'].map((name) =>
    shared('terrain', name),
  );
  const codesOf = async (options: Parameters<typeof Engine.open>[0]) =>
    (await Engine.open({ ...options, memoryMb: 16 })).warnings.map(({ code }) => code);

  it('get no warning', async () => {
    const files = ['as-shipped', 'encodings'].flatMap((set) =>
      readdirSync(shared('terrain', set))
        .filter((name) => !name.endsWith('.csv'))
        .map((name) => shared('terrain', set, name)),
    );
    for (const dem of [srtm, lidar, ...files]) expect(await codesOf({ dem, demCrs: 'EPSG:4326' }), dem).toEqual([]);
    expect(await codesOf({ dem: lidar, surface })).toEqual([]);
    expect(await codesOf({ dem: lidar, landcover: shared('terrain/landcover') })).toEqual([]);
  });

  it('get one for lidar over SRTM, until its offset is given, and for a surface over SRTM', async () => {
    for (const path of [lidar, shared('terrain/as-shipped/DHMVII_DTM_25m_gent_crop.tif')]) {
      expect(await codesOf({ dem: [path, srtm] })).toEqual(['source-offset']);
      expect(await codesOf({ dem: [path, srtm], heightOffsets: [{ path, offsetM: -2.3 }] })).toEqual([]);
    }
    expect(await codesOf({ dem: srtm, surface })).toEqual(['surface-over-surface-model']);
  });
});
