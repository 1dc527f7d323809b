import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import { pathOnProfile, type SolvedPath } from '../../engine/batch/path.js';
import { attenuationDb } from '../../engine/obstacles/across.js';
import { type BuildingType, buildingEntryLossDb } from '../../engine/obstacles/building-entry.js';
import { type Corridor, STRIP_COUNT } from '../../engine/obstacles/corridor.js';
import { obstacleFigures, type Variation } from '../../engine/obstacles/figures.js';
import { Field } from '../../engine/obstacles/fresnel.js';
import { sortDownwards } from '../../engine/obstacles/sort.js';
import { decodeCorridor, encodeCorridor } from '../../engine/obstacles/stored.js';
import { obstacleProfile, obstaclesThatCount, planOf, skylineOf } from '../../engine/obstacles/views.js';
import { whereToLook } from '../../engine/obstacles/where-to-look.js';
import { corridorOf, type Heights, type InventedScene } from '../support/corridors.js';
import { csvRows } from '../support/ground.js';
import { hasShared, shared } from '../support/shared.js';

const figuresOf = (corridor: Corridor, variation?: Variation) => obstacleFigures(corridor, DEFAULT_SETTINGS, variation);
const block =
  (x: number, depthM: number, y: number, widthM: number, heightM: number): Heights =>
  (atX, atY) =>
    atX >= x && atX < x + depthM && Math.abs(atY - y) <= widthM / 2 ? heightM : 0;

describe('known answers', () => {
  const wide = (solidNu: number, foliageNus: number[] = []) =>
    new Array(STRIP_COUNT).fill({ groundNu: solidNu, solidNu, foliageNus: Float64Array.from(foliageNus) });

  it('nothing, a wide edge, and a hedge', () => {
    expect(attenuationDb(wide(Number.NEGATIVE_INFINITY), 0.3)).toBeCloseTo(0, 9);
    expect(attenuationDb(wide(0), 0.3)).toBeCloseTo(6.021, 3);
    expect(attenuationDb(wide(2.4), 0.3)).toBeCloseTo(20.618, 3);
    expect(attenuationDb(wide(Number.NEGATIVE_INFINITY, new Array(20).fill(1e6)), 0.3)).toBeCloseTo(6, 4);
  });

  // The values of C and S are SciPy's.
  it.each([
    [-1.3, -0.63855045473, -0.68633328553],
    [0.777, 0.7099711243, 0.23028511952],
    [5.4321, 0.54136747603, 0.5414784484],
    [15.999, 0.49897568499, 0.48013085131],
    [16.001, 0.50097484289, 0.48013085235],
    [-40.25, -0.50077360449, -0.49212960918],
  ])('Q(%d) follows from the Fresnel integrals', (t, c, s) => {
    const { re, im } = new Field().addBeyond(t, 1);
    expect(Math.hypot(re - (1 - c - s) / 2, im - (s - c) / 2)).toBeLessThan(1e-8);
  });

  it('a hedge in a scene, and none within 50 m of an end', () => {
    const scene = { lengthM: 400, txHeightM: 200, rxHeightM: 200 };
    expect(figuresOf(corridorOf({ ...scene, trees: block(190, 20, 0, 1e4, 600) })).claimDb).toBeCloseTo(6, 1);
    expect(figuresOf(corridorOf({ ...scene, solid: (x) => (x < 50 || x > 350 ? 600 : 0) })).profileDb).toBe(0);
  });

  it.skipIf(!hasShared)("P.2109 gives the ITU's 568 values", () => {
    const rows = csvRows(readFileSync(shared('itu-validation/p2109.csv'), 'utf8'));
    const errors = rows.map((row) => {
      const building: BuildingType = row.building === 'traditional' ? 'traditional' : 'efficient';
      return buildingEntryLossDb(building, 1000 * +row.frequency_ghz, +row.elevation_deg, +row.percent) - +row.loss_db;
    });
    expect(errors).toHaveLength(568);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.001);
  });
});

it('sorts a strip as the language does, also where its values crowd', () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 999 }), { maxLength: 400, size: 'max' }),
      fc.nat(1e6),
      (some, far) => {
        const values = Float64Array.from([...some, far + 1], (value) => value / 7);
        const expected = values.toSorted().reverse();
        sortDownwards(values, values.length);
        expect(values).toEqual(expected);
      },
    ),
    { seed: 452 },
  ));

describe('on any scene', () => {
  const between = (min: number, max: number) => fc.integer({ min: 10 * min, max: 10 * max }).map((n) => n / 10);
  const blocks = fc
    .array(fc.tuple(between(30, 550), between(1, 300), between(-15, 15), between(1, 80), between(3, 35)), {
      maxLength: 3,
    })
    .map((all): Heights => {
      const each = all.map((sizes) => block(...sizes));
      return (x, y) => each.reduce((highest, at) => Math.max(highest, at(x, y)), 0);
    });
  const scenes: fc.Arbitrary<Required<InventedScene>> = fc.record({
    lengthM: fc.integer({ min: 300, max: 1300 }),
    txHeightM: between(5, 30),
    rxHeightM: between(5, 30),
    ground: fc.tuple(between(0, 8), between(-1, 1)).map(
      ([swellM, tilt]): Heights =>
        (x, y) =>
          swellM * Math.sin(x / 70) + 0.1 * tilt * y,
    ),
    solid: blocks,
    trees: blocks,
  });
  const holds = (check: (scene: Required<InventedScene>) => void) =>
    fc.assert(fc.property(scenes, check), { seed: 452, numRuns: 15 });

  it('the claim is from 0 to the cap, and over none of its figures', () =>
    holds((scene) => {
      const { claimDb, profileDb, opaqueDb, screenDb } = figuresOf(corridorOf(scene));
      expect(claimDb).toBeGreaterThanOrEqual(0);
      for (const limitDb of [profileDb, opaqueDb, screenDb, 25])
        expect(claimDb).toBeLessThanOrEqual(Math.max(0, limitDb));
    }));

  it('mirroring changes nothing', () =>
    holds((scene) => {
      const [ground, solid, trees] = [scene.ground, scene.solid, scene.trees].map(
        (at): Heights =>
          (x, y) =>
            at(x, -y),
      );
      const mirrored = figuresOf(corridorOf({ ...scene, ground, solid, trees }));
      for (const [name, value] of Object.entries(figuresOf(corridorOf(scene))))
        expect(mirrored[name as 'claimDb']).toBeCloseTo(value, 6);
    }));

  it("a narrowing tower's claim goes to 0", () =>
    holds(({ lengthM, txHeightM, rxHeightM }) => {
      const claims = (y: number) => (widthM: number) =>
        figuresOf(corridorOf({ lengthM, txHeightM, rxHeightM, solid: block(lengthM / 2, 5, y, widthM, 90) })).claimDb;
      const [wide, narrow, thin] = [60, 3, 0.01].map(claims(0));
      expect(wide).toBeGreaterThan(15);
      expect(narrow).toBeLessThan(wide / 1.5);
      // A scene, unlike a polygon, has no width to tell. On the line it still fills strip 0,
      // whose weight is 0.25/√2 at 45°: 20 log |1 − W| is 1.1 dB.
      expect(thin).toBeLessThan(1.25);
      expect(claims(0.05)(0.01)).toBe(0);
    }));

  it('passing over the strips that cannot count changes nothing', () =>
    holds((scene) => {
      expect(corridorOf(scene, {}, false).strips).toEqual(corridorOf(scene).strips);
    }));

  it('a stored corridor answers, within its scope, as one cut for the question', () =>
    holds((scene) => {
      const stored = decodeCorridor(encodeCorridor(corridorOf(scene, { leastFoliageDbPerM: 0.05 })), 'c');
      for (const foliageLossDbPerM of [0, 0.05, 2]) {
        const direct = corridorOf(scene, { leastFoliageDbPerM: foliageLossDbPerM });
        expect(figuresOf(stored, { foliageLossDbPerM })).toEqual(figuresOf(direct, { foliageLossDbPerM }));
      }
    }));
});

describe('a corridor', () => {
  const scene = {
    lengthM: 1000,
    txHeightM: 15,
    rxHeightM: 15,
    trees: block(200, 40, 0, 500, 20),
    solid: block(600, 10, 22, 40, 25),
  };
  const corridor = corridorOf(scene);

  it('refuses a question outside its scope, and damaged bytes', () => {
    expect(() => figuresOf(corridor, { foliageLossDbPerM: 0.1 })).toThrow(/foliage/);
    expect(() => obstacleFigures(corridor, { ...DEFAULT_SETTINGS, deltaN: 60 })).toThrow(/ΔN/);
    for (const bytes of [
      encodeCorridor(corridor).subarray(0, -20),
      gzipSync('{"format":"terra452-corridor","formatVersion":1}\n'),
    ])
      expect(() => decodeCorridor(bytes, 'a.gz')).toThrow(/a.gz: cannot read the corridor/);
  });

  it('shows its trees apart from its building, which is on the right', () => {
    expect(obstaclesThatCount(corridor)).toMatchObject([
      { kind: 'trees', depthM: 40, heightM: 20, rightM: 0, startM: 199.5 },
      { kind: 'building', depthM: 10, heightM: 25, rightM: expect.closeTo(2.7, 1) },
    ]);
    // At 200 m, s = √(0.109·200·800/2000) = 2.953 m, and the trees are 5.01 m above the line.
    const [left, right] = [56, 72].map((strip) => skylineOf(corridor, [41])[strip]);
    expect(left).toMatchObject({
      u: -2,
      topNu: expect.closeTo(1.696, 2),
      solidNu: left.groundNu,
      depthNus: [left.groundNu],
    });
    expect(right.solidNu).toBeGreaterThan(2.7);
    const buildings = planOf(corridor).filter(({ kind }) => kind === 'building');
    expect(Math.min(...buildings.map(({ leftM }) => leftM))).toBeCloseTo(2.26, 1);
    const { topM, solidM } = obstacleProfile(corridor, 50);
    expect([topM.length <= 50, Math.max(...topM), Math.max(...solidM)]).toEqual([true, 20, 0]);
  });
});

describe('where to look', () => {
  const pathOver = (ground: Heights, heightM: number) => {
    const distancesKm = Array.from({ length: 2001 }, (_, x) => x / 1000);
    const profile = { distancesKm, heightsM: distancesKm.map((_, x) => ground(x, 0)), zones: distancesKm.map(() => 2) };
    return pathOnProfile({
      profile,
      frequencyMhz: 2750,
      txHeightM: heightM,
      rxHeightM: heightM,
      latitudeDeg: 50,
    }) as SolvedPath;
  };

  it.each([12, 24])('gives the least wall that the whole method supports, by a hill of %d m', (hillM) => {
    const ground: Heights = (x) => hillM * Math.exp(-(((x - 700) / 150) ** 2));
    const { places } = whereToLook(pathOver(ground, 20), 7);
    expect(Math.abs(places[0].distanceKm - 0.7)).toBeLessThan(0.05);
    expect(places).toHaveLength(3);
    for (const { distanceKm, heightM } of places) {
      const claimOf = (wallM: number) =>
        figuresOf(
          corridorOf({
            lengthM: 2000,
            txHeightM: 20,
            rxHeightM: 20,
            ground,
            solid: block(Math.round(1000 * distanceKm), 1, 0, 1e4, wallM),
          }),
        ).claimDb;
      expect([claimOf(heightM - 0.11) < 7, claimOf(heightM + 0.01) >= 7]).toEqual([true, true]);
    }
  });

  it('says where nothing would do', () => {
    expect(
      whereToLook(
        pathOver(() => 0, 60),
        7,
      ),
    ).toMatchObject({ finding: 'too-tall', places: [] });
    expect(
      whereToLook(
        pathOver(() => 0, 10),
        26,
      ),
    ).toMatchObject({ finding: 'over-cap', places: [] });
  });
});
