// ITU-R P.2109: the loss on the way into or out of a building.

import { requireRange } from '../p452/inputs.js';

const COEFFICIENTS = {
  traditional: { r: 12.64, s: 3.72, t: 0.96, u: 9.6, v: 2.0, w: 9.1, x: -3.0, y: 4.5, z: -2.0 },
  efficient: { r: 28.19, s: -3.0, t: 8.48, u: 13.5, v: 3.8, w: 27.8, x: -2.9, y: 9.4, z: -2.1 },
} as const;

export const BUILDING_TYPES = ['traditional', 'efficient'] as const;
export type BuildingType = (typeof BUILDING_TYPES)[number];

/** P.2109 describes buildings in general, not this one, so a claim takes a low share of them. */
export const DEFAULT_ENTRY_PERCENT = 5;

/**
 * The inverse of the cumulative normal distribution Φ; P.452's approximation is too coarse here. Newton's method from 0
 * closes in from one side, with Φ(q) = ½ + φ(q)·(q + q³/3 + q⁵/(3·5) + …).
 */
function inverseNormal(share: number): number {
  let q = 0;
  for (let round = 0; round < 50; round++) {
    let series = 0;
    for (let term = q, odd = 3; series + term !== series; term *= (q * q) / odd, odd += 2) series += term;
    q -= series + (0.5 - share) * Math.sqrt(2 * Math.PI) * Math.exp((q * q) / 2);
  }
  return q;
}

/** The loss that `percent` of buildings do not exceed, for a path at this elevation. */
export function buildingEntryLossDb(
  building: BuildingType,
  frequencyMhz: number,
  elevationDeg: number,
  percent = DEFAULT_ENTRY_PERCENT,
): number {
  requireRange('the frequency in MHz', frequencyMhz, 80, 100_000);
  requireRange('the elevation in degrees', elevationDeg, -90, 90);
  requireRange('the percentage of buildings', percent, 1e-6, 100 - 1e-6);
  const { r, s, t, u, v, w, x, y, z } = COEFFICIENTS[building];
  const g = Math.log10(frequencyMhz / 1000);
  const q = inverseNormal(percent / 100);
  const a = r + s * g + t * g * g + 0.212 * Math.abs(elevationDeg) + q * (u + v * g);
  const b = w + x * g + q * (y + z * g);
  return 10 * Math.log10(10 ** (0.1 * a) + 10 ** (0.1 * b) + 10 ** -0.3);
}
