import fc from 'fast-check';
import { expect, it } from 'vitest';
import { annex1Cuts, attenuationDb } from '../../../engine/inputs/antenna/cuts.js';
import { beamwidthPattern, tiltedElectrically } from '../../../engine/inputs/antenna/pattern.js';

// Across: 12·(angle/60)², at most 30 dB. Down: 12·((angle − tilt)/12)², at most 20 dB.
const panel = (tiltDeg: number) =>
  tiltedElectrically(
    beamwidthPattern({ horizontalDeg: 60, verticalDeg: 12, frontToBackDb: 30, sideLobeDb: 20 }),
    tiltDeg,
  );
const TURNED = { azimuthDeg: 120, mechanicalTiltDeg: 4 };

it.each([
  ['on the beam, 2° + 4° down', 120, -6, 0],
  ['ahead on the horizon, 6° above the beam', 120, 0, 3],
  ['to the side, where only the electrical 2° is left', 210, 0, 27 + 1 / 3],
  ['behind, where the beam is lifted to 2° up', 300, 2, 30],
  ['behind and 4° down, 6° below that', 300, -4, 33],
  // Own elevation asin(cos 60°·sin 4°) = 1.9988°, own azimuth atan(tan 60°/cos 4°) = 60.0605°.
  ['60° off on the horizon', 180, 0, 12.0242 + 1.3325],
])('a turned and tilted antenna, %s', (_, azimuthDeg, elevationDeg, expectedDb) => {
  expect(attenuationDb(panel(2), TURNED, azimuthDeg, elevationDeg)).toBeCloseTo(expectedDb, 3);
});

it('lowers the cuts where mechanical tilt lifts the back of the beam', () => {
  const { azimuthDb, elevationDb } = annex1Cuts(panel(2), TURNED, 'envelope');
  expect([4, 10, 16, 20].map((i) => +elevationDb[i].toFixed(9))).toEqual([0, 3, 12, 20]);
  expect(azimuthDb[12]).toBeCloseTo(0, 9);
  // Behind, at 9° up: 30 + 12·(7/12)², less the elevation cut's 12·(15/12)². At 10° up its 20 dB floor leaves 15.333 too.
  expect(azimuthDb[30]).toBeCloseTo(30 + 49 / 12 - 18.75, 9);
});

it('says by how much plain cuts understate', () => {
  const { azimuthDb, understatedDb } = annex1Cuts(panel(2), TURNED, 'plain');
  expect([azimuthDb[15], azimuthDb[30]]).toEqual([3, 30]);
  expect(understatedDb).toBeCloseTo(18.75 - 49 / 12, 9);
});

it('never understates at a sample, and is exact with no mechanical tilt', () => {
  const tilt = fc.integer({ min: -5, max: 15 });
  const property = fc.property(fc.nat(359), tilt, tilt, (azimuthDeg, mechanicalTiltDeg, electricalDeg) => {
    const mounting = { azimuthDeg, mechanicalTiltDeg };
    const { azimuthDb, elevationDb } = annex1Cuts(panel(electricalDeg), mounting, 'envelope');
    const slacksDb = [...azimuthDb].flatMap((acrossDb, a) =>
      [...elevationDb].map(
        (upDb, e) => attenuationDb(panel(electricalDeg), mounting, 10 * a, e - 10) - acrossDb - upDb,
      ),
    );
    expect(Math.min(...slacksDb, ...azimuthDb, ...elevationDb)).toBeGreaterThan(-1e-9);
    if (mechanicalTiltDeg === 0) expect(Math.max(...slacksDb)).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 452, numRuns: 200 });
});
