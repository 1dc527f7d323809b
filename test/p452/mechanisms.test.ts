// Values worked out by hand from the Recommendation's equations.

import { describe, expect, it } from 'vitest';
import type { Settings } from '../../engine/base/settings.js';
import { pathOnProfile, type SolvedPath } from '../../engine/batch/path.js';
import { combinedLossDb } from '../../engine/p452/blend.js';
import { knifeEdgeLossDb } from '../../engine/p452/bullington.js';
import { annualPercentOf, effectiveRadiusKm } from '../../engine/p452/climate.js';
import { Air } from '../../engine/p452/gases.js';
import { centreLatitudeDeg } from '../../engine/p452/latitude.js';
import { inverseNormal } from '../../engine/p452/maths.js';
import type { ProfilePoints } from '../../engine/p452/zone.js';

const flat = (lengthKm: number, parts: number, more: Partial<ProfilePoints> = {}): ProfilePoints => {
  const distancesKm = Array.from({ length: parts + 1 }, (_, i) => (i * lengthKm) / parts);
  return { distancesKm, heightsM: distancesKm.map(() => 0), zones: distancesKm.map(() => 2), ...more };
};

const solve = (profile: ProfilePoints, heightM: number, settings: Partial<Settings> = {}, frequencyMhz = 2000) =>
  pathOnProfile({
    profile,
    frequencyMhz,
    txHeightM: heightM,
    rxHeightM: heightM,
    latitudeDeg: 50,
    settings,
  }) as SolvedPath;

describe('the parts of P.452', () => {
  it('has the Earth radius, the knife edge and the normal distribution', () => {
    expect(effectiveRadiusKm(45)).toBeCloseTo(8930.7768, 4); // 6371 · 157/112
    expect([-0.78, 0, 2.5].map((nu) => knifeEdgeLossDb(nu).toFixed(3))).toEqual(['0.000', '6.033', '20.879']); // √6.76 + 2.4 = 5
    expect(inverseNormal(0.025)).toBeCloseTo(-1.96, 3);
  });

  it('turns a share of the worst month into one of the year', () => {
    // At 45°, GL = √1.1. x = (1.30103 + 0.02070 − 0.444)/0.816 = 1.07565 over land, and 0.69173/0.894 over sea.
    expect(annualPercentOf(20, 45, 0)).toBeCloseTo(11.903, 2);
    expect(annualPercentOf(20, -45, 1)).toBeCloseTo(5.939, 2);
    // At 60°, GL = √(1.1 − 0.5^0.7) = 0.69601, so x = (−0.15739 − 0.444)/0.816.
    expect(annualPercentOf(1, 60, 0)).toBeCloseTo(0.1832, 3);
    expect(annualPercentOf(0.012, 60, 0)).toBeCloseTo(0.001, 9);
    // At 50°, GL = √(1.1 − 0.17365^0.7) = 0.898, so x = (1.30103 − 0.04673 − 0.444)/0.816.
    expect(solve(flat(10, 10), 30, { timeBasis: 'worst-month' }).climate.annualPercent).toBeCloseTo(9.84, 2);
  });

  it("has P.676's oxygen peak of about 15 dB/km and its water line of about 0.19 dB/km", () => {
    const air = new Air(1013.25, 15);
    expect(air.attenuationDbPerKm(60, 7.5)).toBeCloseTo(15, 0);
    expect(air.attenuationDbPerKm(22.235, 7.5)).toBeCloseTo(0.19, 2);
  });

  it('takes the mean latitude in edition 16, and the great circle later', () => {
    expect(centreLatitudeDeg(16, 50, 51, 3, 240)).toBe(50.5);
    // From 45°N to 45°N over 90° of longitude is an arc of 60°, and tan φ = √2 in its middle.
    expect(centreLatitudeDeg(18, 45, 45, 90, (6371 * Math.PI) / 3)).toBeCloseTo(54.7356, 4);
  });

  it('measures runs of land and sea from midway between points', () => {
    const { climate, link } = solve(flat(10, 10, { zones: [1, 2, 2, 2, 1, 3, 3, 3, 2, 2, 2] }), 30);
    expect(climate).toMatchObject({ longestLandKm: 4.5, longestInlandKm: 3, seaFraction: 0.3 });
    expect(link).toMatchObject({ txCoastKm: 5, rxCoastKm: 3 });
  });

  it('gives free space on a short clear path, with 0.1 dB more in edition 16', () => {
    // 92.4 + 20 log 2 = 98.4206, and the gases add 0.007 dB.
    const path = solve(flat(1, 10), 100, { timePercent: 50 });
    expect(path.lossDb).toBeCloseTo(98.4275, 2);
    expect(path.mechanism).toBe('line-of-sight');
    expect(solve(flat(1, 10), 100, { timePercent: 50, edition: 16 }).lossDb - path.lossDb).toBeCloseTo(0.1, 4);
  });

  it('finds a ridge, and names diffraction', () => {
    // The ridge is 50 m above the ray, and the bulge 500·25/8930.78 = 1.3997 m. ν = 51.3997·√(0.02/(0.1499·25)).
    const path = solve(flat(10, 10, { heightsM: [0, 0, 0, 0, 0, 80, 0, 0, 0, 0, 0] }), 30);
    expect(path.geometry).toMatchObject({ isTransHorizon: true, txHorizonKm: 5, rxHorizonKm: 5 });
    expect(path.geometry.txElevationMrad).toBeCloseTo(9.7198, 3); // atan(0.01 − 5/17861.55)
    expect(path.diffraction.median.nu).toBeCloseTo(3.755, 3);
    expect(path.mechanism).toBe('diffraction');
  });

  it('names troposcatter far beyond the horizon, and ducting over sea for small percentages', () => {
    expect(solve(flat(400, 400), 10, { timePercent: 50 }).mechanism).toBe('troposcatter');
    expect(solve(flat(150, 150, { zones: new Array(151).fill(3) }), 10, { timePercent: 0.1 }).mechanism).toBe(
      'ducting',
    );
  });

  it('adds powers without overflow', () => {
    expect(combinedLossDb(200, 200)).toBeCloseTo(198.4949, 4); // 5 log 2 less
    expect(combinedLossDb(4000, 9000)).toBe(4000);
  });

  it('cuts the profile and adds the height-gain loss of a terminal in clutter', () => {
    // Ah = 10.25·e^−0.02·(1 − tanh(6·(0.5 − 0.625))) − 0.33 = 10.04704·1.63515 − 0.33
    const path = solve(flat(1, 100), 10, { edition: 16, txClutter: 'urban' });
    expect(path.txClutterDb).toBeCloseTo(16.0984, 3);
    expect(path.geometry).toMatchObject({ txAltitudeM: 20, rxAltitudeM: 10, distanceKm: 0.98 });
    expect(solve(flat(1, 100), 25, { edition: 16, txClutter: 'urban' }).txClutterDb).toBe(0);
  });

  it("lets edition 18's clutter obstruct, except within 50 m of a terminal", () => {
    const tree = (at: number) => flat(1, 100, { clutterM: Array.from({ length: 101 }, (_, i) => (i === at ? 30 : 0)) });
    expect(solve(tree(4), 20).diffraction.excessDb).toBe(0);
    expect(solve(tree(50), 20).medianEdges.terrain.heightM).toBeCloseTo(10.014, 3);
    expect(solve(tree(50), 20, { clutter: 'never' }).diffraction.excessDb).toBe(0);
    expect(solve(tree(50), 20, { edition: 17 }).notes[0].code).toBe('clutter-ignored');
  });

  it.each([Number.NaN, -32768])('gives no loss for a profile with a height of %d', (heightM) => {
    const path = solve(flat(4, 4, { heightsM: [0, 0, heightM, 0, 0] }), 30);
    expect(path.lossDb).toBeNull();
    expect(path.notes[0].message).toBe('profile point 3 has no valid height');
  });
});
