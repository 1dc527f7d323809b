import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fastModel } from '../../engine/base/fast-model.js';
import { DEFAULT_SETTINGS, type Settings } from '../../engine/base/settings.js';
import { Air } from '../../engine/p452/gases.js';

import { Profile } from '../../engine/p452/profile.js';
import { Zone } from '../../engine/p452/zone.js';
import { seededRandom } from '../../scripts/random.js';
import { plainP452 } from '../support/plain-p452.js';

const RUNS = { seed: 452, numRuns: 600 };
const SHAPES = ['hills', 'plain', 'cliffs', 'bowl', 'slope'] as const;

/** Each case is drawn from its seed, so that it is an ordinary one and not one of round numbers and ties. */
const cases = fc
  .tuple(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom(...SHAPES), fc.boolean())
  .map(([seed, shape, isEven]) => {
    const random = seededRandom(seed);
    const spread = (low: number, high: number) => low * (high / low) ** random();
    for (let i = 0; i < 3; i++) random();
    const lengthKm = spread(0.05, 1000);
    const parts = Math.round(spread(3, 900));
    const raw = [0];
    for (let i = 0; i < parts; i++) raw.push(raw[i] + (isEven ? 1 : spread(0.1, 10)));
    const d = raw.map((value) => (value / raw[parts]) * lengthKm);
    let height = 400;
    const h = d.map((km) => {
      if (shape === 'hills') height = Math.abs(height + 30 * (random() - 0.5));
      else if (shape === 'plain') height = 20 + random();
      else if (shape === 'cliffs') height = random() < 0.03 ? 4000 * random() : height;
      else if (shape === 'bowl') height = 3000 * (km / lengthKm - 0.5) ** 2 + 5 * random();
      else height = (900 * km) / lengthKm + 3 * random();
      return height;
    });
    const settings = { timePercent: spread(0.001, 49), deltaN: -40 + 190 * random() };
    return { d, h, isEven, htg: spread(1, 500), hrg: spread(1, 500), f: spread(0.1, 50), settings };
  });

type Case = typeof cases extends fc.Arbitrary<infer Value> ? Value : never;

function solve(
  { d, h, isEven, htg, hrg, f, settings }: Case,
  more: Partial<Settings> = {},
  zones: Zone[] = d.map(() => Zone.inland),
) {
  const profile = new Profile();
  if (isEven) {
    profile.startEven(d.length - 1, d[d.length - 1]);
    profile.ground.heightsM.set(h);
    for (const [i, zone] of zones.entries()) profile.addZoneRun(i + 1, zone);
    profile.finish();
  } else {
    profile.setPoints({ distancesKm: d, heightsM: h, zones });
  }
  const model = fastModel({ ...DEFAULT_SETTINGS, ...settings, ...more });
  const path = model.analyse(profile, { txHeightM: htg, rxHeightM: hrg, latitudeDeg: 50, txCoastKm: 1, rxCoastKm: 1 });
  return { ...path, ...model.losses(path, 1000 * f) };
}

const mechanisms = (path: ReturnType<typeof solve>) =>
  [path.lineOfSight, path.diffraction, path.troposcatter, path.ducting].map(({ lossDb }) => lossDb);

describe('P.452 on random profiles', () => {
  it('gives what the literal method gives, although its searches skip most points', () => {
    const air = new Air(1013, 15);
    fc.assert(
      fc.property(cases, (given) => {
        const gamma: [number, number] = [air.attenuationDbPerKm(given.f, 7.5), air.attenuationDbPerKm(given.f, 3)];
        const plain = plainP452({ ...given, p: given.settings.timePercent, deltaN: given.settings.deltaN, gamma });
        const { geometry, ...path } = solve(given, { edition: 17 });
        const fast = {
          dlt: geometry.txHorizonKm,
          dlr: geometry.rxHorizonKm,
          hstd: geometry.txDiffractionGroundM,
          hsrd: geometry.rxDiffractionGroundM,
          hm: geometry.roughnessM,
          ldp: path.diffraction.excessDb,
          lb0p: path.lineOfSight.lossDb,
          lbs: path.troposcatter.lossDb,
          lba: path.ducting.lossDb,
          fj: path.blend.angleFactor,
        };
        for (const [name, value] of Object.entries(plain))
          expect(fast[name as keyof typeof fast], name).toBeCloseTo(value, 6);
      }),
      RUNS,
    );
  });

  it('is finite from 50 m to 1,000 km, over cliffs and sea, in every edition', () => {
    const shares = fc.tuple(
      fc.double({ min: 0, max: 1, noNaN: true }),
      fc.constantFrom(16, 17, 18),
      fc.constantFrom(0.001, 1, 50),
    );
    fc.assert(
      fc.property(cases, shares, (given, [seaShare, edition, timePercent]) => {
        const zones = given.d.map((_, i) => (i <= seaShare * given.d.length ? Zone.sea : Zone.coastalLand));
        const h = given.h.map((heightM, i) => (zones[i] === Zone.sea ? 0 : heightM));
        const path = solve({ ...given, h }, { edition, timePercent }, zones);
        expect([path.lossDb, ...mechanisms(path)].every(Number.isFinite)).toBe(true);
      }),
      RUNS,
    );
  });

  it('refuses a share of the worst month that is over half of the year', () => {
    const profile = new Profile().setPoints({
      distancesKm: [0, 1, 2, 3],
      heightsM: [0, 0, 0, 0],
      zones: Array(4).fill(Zone.inland),
    });
    const model = fastModel({ ...DEFAULT_SETTINGS, timeBasis: 'worst-month', timePercent: 50 });
    // On the equator (1) gives 10^((log(50·√2.1) − 0.444)/0.816) = 54.4.
    expect(() =>
      model.analyse(profile, { txHeightM: 9, rxHeightM: 9, latitudeDeg: 0, txCoastKm: 1, rxCoastKm: 1 }),
    ).toThrow('54.4% of the year');
  });

  it('gives a path that exactly grazes an edge the knife-edge loss J(0), where equation (19) is 0/0', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 99 }),
        fc.integer({ min: 1, max: 300 }),
        fc.integer({ min: 10, max: 90 }),
        (at, lengthKm, htg) => {
          const d = Array.from({ length: 101 }, (_, i) => (i * lengthKm) / 100);
          const bulgeM = (500 * d[at] * (lengthKm - d[at])) / 6371;
          const h = d.map((_, i) => (i === at ? 3000 + htg - bulgeM : i % 100 === 0 ? 3000 : 0));
          const path = solve({
            d,
            h,
            isEven: at % 2 === 0,
            htg,
            hrg: htg,
            f: 2.7,
            settings: { timePercent: 20, deltaN: 0 },
          });
          // J(0) = 6.9 + 20 log(√1.01 − 0.1) = 6.03285, and 1 − exp(−J(0)/6) = 0.634129.
          expect(path.diffraction.median.terrainDb).toBeCloseTo(6.03285 + 0.634129 * (10 + 0.02 * lengthKm), 3);
          expect(Number.isFinite(path.lossDb)).toBe(true);
        },
      ),
      RUNS,
    );
  });

  it("leaves each mechanism's loss the same when the terminals are swapped", () => {
    fc.assert(
      fc.property(cases, (given) => {
        const lengthKm = given.d[given.d.length - 1];
        const swapped = {
          ...given,
          d: given.d.map((km) => lengthKm - km).reverse(),
          h: given.h.toReversed(),
          htg: given.hrg,
          hrg: given.htg,
        };
        const back = mechanisms(solve(swapped));
        for (const [i, lossDb] of mechanisms(solve(given)).entries()) expect(back[i]).toBeCloseTo(lossDb, 6);
      }),
      RUNS,
    );
  });
});
