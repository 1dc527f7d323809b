import { afterAll, describe, expect, it } from 'vitest';
import type { Settings } from '../../engine/base/settings.js';
import { Engine } from '../../engine/batch/engine.js';
import { pathOnProfile } from '../../engine/batch/path.js';
import { checkSummary } from '../../engine/operations/check/summary.js';
import { investigate } from '../../engine/operations/investigate/investigate.js';
import { probe } from '../../engine/operations/probe/probe.js';
import { groupSites } from '../../engine/rule/sites.js';
import type { Transmitter } from '../../engine/rule/stations.js';
import { groundFile, radar, transmitter } from '../support/ground.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
const inRidge = (lonDeg: number) => Math.abs(lonDeg - 5.65) < 0.002;
/** Flat at 100 m, but for a ridge of 300 m half-way between the station at 5.6°E and the radar at 5.7°E. */
const ridge = await Engine.open({ dem: groundFile(folder, (lonDeg) => (inRidge(lonDeg) ? 300 : 100)), threads: 1 });
/** Flat, with a wood 60 m high in the ridge's place. */
const wood = await Engine.open({
  dem: groundFile(folder, () => 100),
  landcover: groundFile(folder, (lonDeg) => (inRidge(lonDeg) ? 2 : 1)),
  landcoverClasses: [
    { code: 1, heightM: 0, category: 'none' },
    { code: 2, heightM: 60, category: 'conifers' },
  ],
  threads: 1,
});
afterAll(() => Promise.all([ridge.close(), wood.close()]));

const pairOf = (engine: Engine, transmitters: Transmitter[], settings: Partial<Settings> = {}, target = radar()) =>
  engine.assess(groupSites({ transmitters })[0], target, settings).pair;
const codesOf = ({ notes }: { notes: readonly { code: string }[] }) => notes.map(({ code }) => code);

describe('the open choices', () => {
  it('aims at the radar through a ridge with the direct elevation', () => {
    const elevationAttenuationDb = Float64Array.from({ length: 21 }, (_, i) => 2 * Math.abs(i - 10));
    const sector = [transmitter({ elevationAttenuationDb })];
    // 170 m up in 3.45 km is 2.8°. The radar is level with the station, less d/2ae = 7.155/17862 rad.
    expect(pairOf(ridge, sector).elevationDeg).toBeCloseTo(2.8, 1);
    const direct = pairOf(ridge, sector, { elevation: 'direct' });
    expect(direct.elevationDeg).toBeCloseTo(-0.02295, 4);
    expect(direct.uDbwMhz).toBeCloseTo(-50.0459, 3);
    expect(direct.lossDb).toBeCloseTo(pairOf(ridge, sector).lossDb as number, 9);
  });

  it("takes a station's height as an altitude, in every way to a loss", async () => {
    const settings = { heightReference: 'sea-level' } as const;
    const [low, high] = [transmitter(), transmitter({ heightM: 130 })];
    const { lossDb } = pairOf(ridge, [low]);
    expect(pairOf(ridge, [high], settings).lossDb).toBeCloseTo(lossDb as number, 6);
    expect(probe(ridge, { at: high, radars: [radar()], settings }).radars[0].lossDb).toBeCloseTo(lossDb as number, 6);
    const carrierOf = async (from: Transmitter, given = {}) =>
      (await investigate(ridge, { stations: [{ transmitters: [from] }], radar: radar(), settings: given })).carriers[0];
    expect((await carrierOf(high, settings)).lossDb).toBeCloseTo((await carrierOf(low)).lossDb as number, 6);
    const profile = { distancesKm: [0, 1, 2, 3], heightsM: [100, 90, 90, 80], zones: [2, 2, 2, 2] };
    const query = { profile, frequencyMhz: 2700, txHeightM: 130, rxHeightM: 20, latitudeDeg: 50, settings };
    expect(pathOnProfile(query)).toMatchObject({ geometry: { txAltitudeM: 130, rxAltitudeM: 100 } });
  });

  it('leaves a site undetermined where any antenna is under the ground', () => {
    const mast = [transmitter({ heightM: 130 }), transmitter({ heightM: 99 })];
    const pair = pairOf(ridge, mast, { heightReference: 'sea-level', siteLoss: 'highest-antenna' });
    expect([pair.verdict, ...codesOf(pair)]).toEqual(['undetermined', 'antenna-underground']);
  });

  it("gives a whole site its highest antenna's loss, in any order of rows", () => {
    const high = transmitter({ heightM: 150, spuriousDbwMhz: new Float64Array(41).fill(-70) });
    const { lossDb } = pairOf(ridge, [high]);
    expect(pairOf(ridge, [transmitter(), high]).lossDb).toBeGreaterThan((lossDb as number) + 1);
    for (const mast of [
      [transmitter(), high],
      [high, transmitter()],
    ]) {
      const pair = pairOf(ridge, mast, { siteLoss: 'highest-antenna' });
      expect(pair.lossDb).toBeCloseTo(lossDb as number, 9);
      expect(pair.uDbwMhz).toBeCloseTo(10 * Math.log10(1e-5 + 1e-7), 9);
      expect(pair.from?.heightM).toBe(150);
    }
  });
});

// In the clear L is 118 dB, so U must be under −61 dBW/MHz. The wood adds over 20 dB and under 40.
describe('a pass that rests on a lenient choice', () => {
  const channel = radar({ channels: [{ frequencyMhz: 2850, bandwidthMhz: 10 }] });
  const levels = (inBand: number, at2700: number) =>
    transmitter({ spuriousDbwMhz: Float64Array.from({ length: 41 }, (_, i) => (i === 0 ? at2700 : inBand)) });

  it.each([
    ['neither', levels(-80, -70), []],
    ['clutter', levels(-50, -50), ['pass-on-clutter']],
    ['the band', levels(-80, 0), ['pass-on-radar-band']],
    ['both', levels(-50, 0), ['pass-on-radar-band', 'pass-on-clutter']],
    ['either', levels(-80, -50), ['pass-on-clutter']],
  ])('says so: %s', async (_, sector, codes) => {
    const result = await wood.check({ stations: { transmitters: [sector] }, radars: [channel] });
    expect([result.pairs[0].verdict, ...codesOf(result.pairs[0])]).toEqual(['pass', ...codes]);
    expect(pairOf(wood, [sector], {}, channel)).toEqual(result.pairs[0]);
    expect(checkSummary(result).includes('1 pair passes only with')).toBe(codes.length > 0);
    const { sites } = await investigate(wood, { stations: [{ transmitters: [sector] }], radar: channel });
    expect(codesOf(sites[0])).toEqual(codes);
  });

  it('fails by the stricter reading that it names', () => {
    expect(pairOf(wood, [levels(-50, -50)], { clutter: 'never' }, channel).verdict).toBe('fail');
    expect(pairOf(wood, [levels(-80, 0)], { spuriousBand: 'whole' }, channel).verdict).toBe('fail');
  });
});

it('refuses more than a million pairs before it computes any', async () => {
  const transmitters = Array.from({ length: 1001 }, (_, i) => transmitter({ site: `S${i}`, lonDeg: i / 100 }));
  const radars = Array.from({ length: 1000 }, (_, i) => radar({ name: `R${i}` }));
  await expect(ridge.check({ stations: { transmitters }, radars })).rejects.toThrow('1,001,000 pairs');
});
