import { BETA_RADIUS_KM } from './inputs.js';
import { bulgeFactor, type Maxima, slopeTo } from './maxima.js';

/** The steepest interior point seen from each antenna, on an Earth of one radius. Slopes are `slopeTo`, in m/km. */
export interface Horizons {
  /** `bulgeFactor` of the radius. */
  c: number;
  txPoint: number;
  txSlope: number;
  rxPoint: number;
  rxSlope: number;
}

export interface HorizonSet {
  /** hobs (165a): how far the highest interior point stands above the direct ray, with no bulge. */
  obstructionM: number;
  /** With no bulge, for αt and αr (165). */
  flat: Horizons;
  /** With ae. */
  median: Horizons;
  /** With aβ. */
  beta: Horizons;
}

/**
 * A larger bulge costs far points more than near ones, so it never moves a horizon away from its antenna. The horizons
 * therefore lie between those of a `flatter` Earth and a `rounder` one, where these are known.
 */
function horizonsOf(
  maxima: Maxima,
  txM: number,
  rxM: number,
  c: number,
  flatter: Pick<Horizons, 'txPoint' | 'rxPoint'>,
  rounder?: Horizons,
): Horizons {
  const { profile, heightsM: h } = maxima;
  const { last, lengthKm: d } = profile;
  const txPoint = maxima.steepestPoint(true, txM, c, rounder?.txPoint ?? 1, flatter.txPoint);
  const rxPoint = maxima.steepestPoint(false, rxM, c, flatter.rxPoint, rounder?.rxPoint ?? last - 1);
  const txSlope = slopeTo(h[txPoint] - txM, profile.distanceKm(txPoint), c);
  const rxSlope = slopeTo(h[rxPoint] - rxM, d - profile.distanceKm(rxPoint), c);
  return { c, txPoint, txSlope, rxPoint, rxSlope };
}

/** The horizons of antennas at `txM` and `rxM` above sea level. */
export function findHorizons(maxima: Maxima, txM: number, rxM: number, radiusKm: number): HorizonSet {
  const { profile, heightsM: h } = maxima;
  const last = profile.last - 1;
  const raySlope = (rxM - txM) / profile.lengthKm;
  const summit = maxima.highestPoint(raySlope, 1, last);
  const obstructionM = h[summit] - raySlope * profile.distanceKm(summit) - txM;
  // A summit above the ray hides from each antenna all that lies behind it.
  const farthest = { txPoint: obstructionM > 0 ? summit : last, rxPoint: obstructionM > 0 ? summit : 1 };
  const flat = horizonsOf(maxima, txM, rxM, 0, farthest);
  const median = horizonsOf(maxima, txM, rxM, bulgeFactor(radiusKm), flat);
  const betaC = bulgeFactor(BETA_RADIUS_KM);
  const beta = horizonsOf(maxima, txM, rxM, betaC, flat, betaC < median.c ? median : undefined);
  return { obstructionM, flat, median, beta };
}

/**
 * How far the horizon ray rises above the direct ray, in m/km: Stim − Str at the transmitter (14, 15), Srim + Str at
 * the receiver (18). This is because (h_i + c·x(d − x) − antenna)/x = `slopeTo` + c·d.
 */
export function excessSlope(horizonSlope: number, riseToOtherM: number, lengthKm: number, c: number): number {
  return horizonSlope - slopeTo(riseToOtherM, lengthKm, c);
}
