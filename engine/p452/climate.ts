import { type Conditions, EARTH_RADIUS_KM, OutsideMethod } from './inputs.js';
import { exp10, log10, power } from './maths.js';
import type { Profile } from './profile.js';
import { Zone } from './zone.js';

/** The radio climate of a path (section 3.2). */
export interface Climate {
  /** φ */
  latitudeDeg: number;
  /** dtm, the longest run of land. */
  longestLandKm: number;
  /** dlm, the longest run of inland. */
  longestInlandKm: number;
  /** ω */
  seaFraction: number;
  /** τ */
  tau: number;
  /** β0 */
  beta0Percent: number;
  /** ae */
  effectiveRadiusKm: number;
  /** p, of an average year. */
  annualPercent: number;
}

export function effectiveRadiusKm(deltaN: number): number {
  return (EARTH_RADIUS_KM * 157) / (157 - deltaN); // (5, 6a)
}

/** The share of an average year that matches a share of the worst month. */
export function annualPercentOf(worstMonthPercent: number, latitudeDeg: number, seaFraction: number): number {
  const swing = Math.abs(Math.cos((latitudeDeg * Math.PI) / 90)) ** 0.7;
  const gl = Math.sqrt(Math.abs(latitudeDeg) <= 45 ? 1.1 + swing : 1.1 - swing); // (1a)
  const x = (log10(worstMonthPercent * gl) - 0.186 * seaFraction - 0.444) / (0.816 + 0.078 * seaFraction); // (1)
  return Math.max(worstMonthPercent / 12, exp10(x));
}

export function tauOf(longestInlandKm: number): number {
  return 1 - Math.exp(-4.12e-4 * power(longestInlandKm, 2.41)); // (3a)
}

export function beta0PercentOf(longestLandKm: number, tau: number, latitudeDeg: number): number {
  const logMu1 = Math.min(0, 0.2 * log10(exp10(-longestLandKm / (16 - 6.6 * tau)) + exp10(-5 * (0.496 + 0.354 * tau)))); // (3)
  const phi = Math.abs(latitudeDeg);
  const logMu4 = (phi <= 70 ? -0.935 + 0.0176 * phi : 0.3) * logMu1; // (4)
  return phi <= 70 ? exp10(1.67 - 0.015 * phi + logMu1 + logMu4) : 4.17 * exp10(logMu1 + logMu4); // (2)
}

export function climateOf(profile: Profile, latitudeDeg: number, conditions: Conditions): Climate {
  // A point stands for the stretch between the midpoints to its neighbours.
  let longestLandKm = 0;
  let longestInlandKm = 0;
  let seaKm = 0;
  let landStartKm = 0;
  let startKm = 0;
  for (let run = 0; run < profile.runCount; run++) {
    const end = profile.runEnds[run];
    const endKm = end > profile.last ? profile.lengthKm : (profile.distanceKm(end - 1) + profile.distanceKm(end)) / 2;
    const zone = profile.runZones[run];
    if (zone === Zone.sea) {
      seaKm += endKm - startKm;
      landStartKm = endKm;
    } else {
      longestLandKm = Math.max(longestLandKm, endKm - landStartKm);
      if (zone === Zone.inland) longestInlandKm = Math.max(longestInlandKm, endKm - startKm);
    }
    startKm = endKm;
  }
  const seaFraction = seaKm / profile.lengthKm; // (7)

  const tau = tauOf(longestInlandKm);
  const { timePercent, timeBasis } = conditions;
  const p = timeBasis === 'year' ? timePercent : annualPercentOf(timePercent, latitudeDeg, seaFraction);
  if (p > 50) {
    const share = `${timePercent}% of the worst month is ${p.toFixed(1)}% of the year at this latitude`;
    throw new OutsideMethod(`${share}, and P.452 ends at 50%; give a lower --time-percent`);
  }
  return {
    latitudeDeg,
    longestLandKm,
    longestInlandKm,
    seaFraction,
    tau,
    beta0Percent: beta0PercentOf(longestLandKm, tau, latitudeDeg),
    effectiveRadiusKm: effectiveRadiusKm(conditions.deltaN),
    annualPercent: p,
  };
}
