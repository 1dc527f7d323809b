import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fastModel } from '../../engine/base/fast-model.js';
import { DEFAULT_SETTINGS, type Settings } from '../../engine/base/settings.js';
import { lossFloorDb, type Sketch } from '../../engine/p452/floor.js';
import type { Link } from '../../engine/p452/inputs.js';
import { Profile } from '../../engine/p452/profile.js';
import { Zone } from '../../engine/p452/zone.js';
import { seededRandom } from '../../scripts/random.js';

const SHAPES = ['hills', 'plain', 'ridges', 'bowl', 'grazing', 'peaks'] as const;

/** A run at each end, and a few points between. */
const chosen = (last: number): Int32Array =>
  Int32Array.from({ length: last + 1 }, (_, i) => i).filter((i) => i <= 32 || i >= last - 32 || i % 20 === 0);

function profileOf(heightsM: number[], lengthKm: number, inlandPoints: number, clutterM?: number[]): Profile {
  const profile = new Profile();
  profile.startEven(heightsM.length - 1, lengthKm);
  profile.ground.heightsM.set(heightsM);
  if (inlandPoints > 0) profile.addZoneRun(inlandPoints, Zone.inland);
  if (inlandPoints < heightsM.length) profile.addZoneRun(heightsM.length, Zone.coastalLand);
  profile.finish(clutterM);
  return profile;
}

function drawn(seed: number, shape: (typeof SHAPES)[number]): { floorDb: number; lossDb: number } {
  const random = seededRandom(seed);
  const spread = (low: number, high: number) => low * (high / low) ** random();
  const oneOf = <Each>(...all: Each[]): Each => all[Math.floor(all.length * random())];
  for (let i = 0; i < 3; i++) random();
  const timePercent = oneOf(20, 50, 0.001, spread(0.001, 50), spread(0.3, 50));
  const settings: Settings = {
    ...DEFAULT_SETTINGS,
    edition: oneOf(16, 17, 18),
    timePercent,
    timeBasis: timePercent < 40 ? oneOf('year', 'worst-month') : 'year',
    deltaN: oneOf(45, -100 + 256 * random()),
    polarisation: oneOf('vertical', 'horizontal'),
  };
  const lengthKm = oneOf(spread(0.01, 2000), spread(10, 300));
  const last = Math.round(spread(4, 600));
  const link: Link = {
    txHeightM: spread(1, 300),
    rxHeightM: spread(1, 300),
    latitudeDeg: 170 * random() - 85,
    txCoastKm: 1,
    rxCoastKm: 1,
  };
  const [roughM, ridgeM] = [spread(0.1, 100), spread(1, 2000)];
  let walkM = 500;
  const heightsM = Array.from({ length: last + 1 }, (_, i) => {
    const x = (i / last) * lengthKm;
    const isEnd = i % last === 0;
    walkM = Math.abs(walkM + roughM * (random() - 0.5));
    const rayM = link.txHeightM + ((link.rxHeightM - link.txHeightM) * i) / last - (x * (lengthKm - x)) / 17.86;
    return {
      hills: walkM,
      plain: 20,
      ridges: !isEnd && random() < 3 / last ? ridgeM : 0,
      bowl: ridgeM * (i / last - 0.5) ** 2,
      grazing: isEnd ? 0 : Math.max(-500, rayM + 0.1 * (random() - 0.99)),
      peaks: isEnd ? ridgeM : random(),
    }[shape];
  });
  const clutterM = settings.edition === 18 && random() < 0.3 ? heightsM.map(() => 20 * random()) : undefined;
  const profile = profileOf(heightsM, lengthKm, oneOf(0, last + 1, Math.floor(last * random())), clutterM);
  const model = fastModel(settings);
  const frequencyMhz = oneOf(2700, spread(100, 50_000));
  const path = model.analyse(profile, link);

  // A sketch of every point is the hardest test: its floor comes nearest to the loss.
  const share = oneOf(1, 1, random(), 0);
  const some = Int32Array.from(heightsM.keys()).filter((i) => i % last === 0 || random() < share);
  const points = oneOf(some, some, chosen(last));
  const errorM = oneOf(0, 0, 0.01, 1);
  const voidShare = oneOf(0, 0, 0.1);
  const sketch: Sketch = {
    lengthKm,
    last,
    count: points.length,
    points,
    heightsM: Float64Array.from(points, (i) =>
      i % last > 0 && random() < voidShare ? Number.NaN : heightsM[i] + oneOf(errorM, -errorM),
    ),
    errorM,
    inlandKm: path.climate.longestInlandKm * oneOf(1, 1, random()),
  };
  return {
    floorDb: lossFloorDb(sketch, link, model.carrier(frequencyMhz)),
    lossDb: model.losses(path, frequencyMhz).lossDb,
  };
}

describe("a loss's floor", () => {
  it('is never above the loss, and often within 1 dB of it', () => {
    const numRuns = 8000;
    let near = 0;
    fc.assert(
      fc.property(fc.noBias(fc.integer({ min: 1, max: 1e9 })), fc.constantFrom(...SHAPES), (seed, shape) => {
        const { floorDb, lossDb } = drawn(seed, shape);
        if (floorDb > lossDb - 1) near++;
        return Number.isFinite(floorDb) && floorDb <= lossDb;
      }),
      { seed: 452, numRuns },
    );
    expect(near / numRuns).toBeGreaterThan(0.1);
  });

  it.each<[string, Partial<Settings>, Partial<Link>, number]>([
    ['in edition 14', { edition: 14 }, {}, 0],
    ['with clutter at a terminal', { edition: 17 }, { rxClutter: { heightM: 20, distanceKm: 0.02 } }, 0],
    ["with an end's height unknown", {}, {}, Number.NaN],
    [
      'where the worst month makes over 50% of a year',
      { timeBasis: 'worst-month', timePercent: 50 },
      { latitudeDeg: 0 },
      0,
    ],
  ])('proves nothing %s', (_, settings, more, endM) => {
    const points = chosen(1000);
    const heightsM = Float64Array.from(points, (i) => (i === 0 ? endM : 0));
    const sketch = { lengthKm: 90, last: 1000, count: points.length, points, heightsM, errorM: 0, inlandKm: 0 };
    const link = { txHeightM: 10, rxHeightM: 10, latitudeDeg: 50, txCoastKm: 500, rxCoastKm: 500, ...more };
    const carrier = fastModel({ ...DEFAULT_SETTINGS, ...settings }).carrier(2700);
    expect(lossFloorDb(sketch, link, carrier)).toBe(Number.NEGATIVE_INFINITY);
  });
});
