import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fastMaxima, fastModel, profileIn } from '../../engine/base/fast-model.js';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import { bulgeFactor, type Maxima, plainMaxima } from '../../engine/p452/maxima.js';
import { Profile } from '../../engine/p452/profile.js';
import { Zone } from '../../engine/p452/zone.js';
import { sharedMemory } from '../../engine/terrain/simd/bilinear.js';
import { seededRandom } from '../../scripts/random.js';

/** `level`, `terraces` and `mirror` are full of ties; `ray` and `crest` differ by less than single precision can tell. */
const SHAPES = ['hills', 'level', 'terraces', 'mirror', 'spikes', 'ray', 'crest', 'below-sea'] as const;

function drawn(seed: number, shape: (typeof SHAPES)[number], isEven: boolean, mostParts: number) {
  const random = seededRandom(seed);
  const spread = (low: number, high: number) => low * (high / low) ** random();
  for (let i = 0; i < 3; i++) random();
  const parts = Math.round(spread(3, mostParts));
  const lengthKm = seed % 3 === 0 ? parts / 32 : spread(0.001, 10_000);
  const raw = [0];
  for (let i = 0; i < parts; i++) raw.push(raw[i] + (isEven ? 1 : spread(0.001, 10)));
  const distancesKm = raw.map((value) => (value / raw[parts]) * lengthKm);
  let walkM = 400;
  const heightsM = distancesKm.map((km, i) => {
    walkM = Math.abs(walkM + 30 * (random() - 0.5));
    return {
      hills: walkM,
      level: 0,
      terraces: 50 * Math.round(walkM / 50),
      mirror: 10 * (Math.min(i, parts - i) % 7),
      spikes: random() < 0.01 ? 9000 : -500,
      ray: 100 + (8000 * km) / lengthKm + 1e-9 * random(),
      crest: 8000 + 1e-5 * random(),
      'below-sea': -400 + random(),
    }[shape];
  });
  const clutterM = heightsM.map(() => (random() < 0.3 ? 15 : 0));
  const profile = new Profile();
  if (isEven) {
    profile.startEven(parts, lengthKm);
    profile.ground.heightsM.fill(Number.NaN).set(heightsM);
    profile.finish(clutterM);
  } else profile.setPoints({ distancesKm, heightsM, clutterM, zones: heightsM.map(() => Zone.inland) });

  const point = () => 1 + Math.floor((parts - 1) * random());
  const questions = Array.from({ length: 4 }, (_, i) => {
    const [first, last] = i < 2 ? [1, parts - 1] : [point(), point()].sort((a, b) => a - b);
    const [txM, rxM] = [heightsM[0], heightsM[parts]].map(
      (m) => m + (i === 0 ? 0 : i === 1 ? 30 : spread(0.1, 20_000)),
    );
    const c = i % 2 === 0 ? bulgeFactor(spread(1500, 1e7)) * Number(i > 0) : bulgeFactor(8930);
    return (maxima: Maxima) => [
      maxima.steepestPoint(true, txM, c, first, last),
      maxima.steepestPoint(false, rxM, c, first, last),
      maxima.highestPoint((rxM - txM) / lengthKm, first, last),
      maxima.tightestPoint(txM, rxM, c),
    ];
  });
  return { profile, questions };
}

describe('the searches in WebAssembly', () => {
  // All cases pass through one memory, so what a longer or an uneven profile left there must not matter.
  it.each([
    [1500, 1200],
    [40, 60_000],
  ])('find the very points of the plain loops, ties included, on %i profiles of up to %i parts', (numRuns, parts) => {
    const seeds = fc.integer({ min: 1, max: 1e6 });
    fc.assert(
      fc.property(seeds, fc.constantFrom(...SHAPES), fc.boolean(), (seed, shape, isEven) => {
        const { profile, questions } = drawn(seed, shape, isEven, parts);
        const reliefs = [profile.ground, profile.surface];
        const fast = reliefs.map((relief) => fastMaxima(profile, relief));
        for (const [i, plain] of reliefs.map((relief) => plainMaxima(profile, relief)).entries()) {
          expect(questions.map((ask) => ask(fast[i]))).toEqual(questions.map((ask) => ask(plain)));
          expect((fast[i].v1 - plain.v1) / profile.lengthKm).toBeCloseTo(0, 8);
          expect((fast[i].v2 - plain.v2) / profile.lengthKm ** 2).toBeCloseTo(0, 8);
        }
      }),
      { seed: 452, numRuns },
    );
  });

  it('give the same sums, to the last bit, whatever was searched before', () => {
    const sums = (seed: number, mostParts: number) => {
      const { profile } = drawn(seed, 'hills', true, mostParts);
      const { v1, v2 } = fastMaxima(profile, profile.ground);
      return [v1, v2];
    };
    const seeds = Array.from({ length: 40 }, (_, i) => 7919 * (i + 1));
    const alone = seeds.map((seed) => sums(seed, 500));
    expect(seeds.map((seed) => sums(seed + 1, 5000) && sums(seed, 500))).toEqual(alone);
  });

  it('give the same analysis, to the last bit, in place and on a copy, and write only 16 numbers past the profile', () => {
    const memory = sharedMemory(8 * 40_000);
    const numbers = new Float64Array(memory.buffer, 0, 40_000);
    const inPlace = profileIn(memory, numbers.subarray(1, 20_001));
    const copied = new Profile();
    const link = { txHeightM: 30, rxHeightM: 20, latitudeDeg: 50, txCoastKm: 500, rxCoastKm: 500 };
    const model = fastModel(DEFAULT_SETTINGS);
    // The later ones outgrow the searches' arrays, fill the buffer, and outgrow it.
    for (const parts of [4, 15, 16, 999, 300, 9000, 19_983, 19_984, 19_999, 25_000, 50]) {
      const random = seededRandom(parts);
      const heightsM = Array.from({ length: parts + 1 }, () => 200 * random());
      numbers.fill(7);
      const [first, second] = [inPlace, copied].map((profile) => {
        profile.startEven(parts, 80);
        profile.ground.heightsM.set(heightsM);
        profile.addZoneRun(parts + 1, Zone.inland);
        profile.finish(parts % 2 === 0 ? heightsM.map((heightM) => heightM % 20) : undefined);
        return model.analyse(profile, link);
      });
      expect(first).toEqual(second);
      expect(numbers.findLastIndex((value) => value !== 7)).toBeLessThanOrEqual(Math.min(parts + 17, 20_000));
    }
  });
});
