import type { Climate } from './climate.js';
import type { Diffraction } from './diffraction.js';
import type { Geometry } from './geometry.js';
import type { Edition } from './inputs.js';
import type { LineOfSight } from './line-of-sight.js';
import { fallingStep, softMax } from './maths.js';

export const MECHANISMS = ['line-of-sight', 'diffraction', 'ducting', 'troposcatter'] as const;
export type Mechanism = (typeof MECHANISMS)[number];

/** The overall prediction (section 4.6), short of troposcatter and terminal clutter. */
export interface Blend {
  /** Fj */
  angleFactor: number;
  /** Fk */
  distanceFactor: number;
  /** Lminb0p */
  lineOfSightFloorDb: number;
  /** Lminbap */
  enhancementFloorDb: number;
  /** Lbda */
  diffractionDuctingDb: number;
  /** Lbam */
  lossDb: number;
}

export function blendOf(
  geometry: Geometry,
  climate: Climate,
  lineOfSight: LineOfSight,
  diffraction: Diffraction,
  lba: number,
  edition: Edition,
): Blend {
  const { medianLossDb: lbd50, lossDb: lbd } = diffraction;
  const fj = fallingStep(8 * (edition === 14 ? geometry.angularDistanceMrad - 0.3 : geometry.excessSlopeMPerKm)); // (58)
  const fk = fallingStep((1.5 * (geometry.distanceKm - 20)) / 20); // (59)
  const overLandDb = (1 - climate.seaFraction) * diffraction.excessDb;
  const lminb0p =
    climate.annualPercent < climate.beta0Percent
      ? lineOfSight.lossDb + overLandDb
      : lbd50 + (lineOfSight.betaLossDb + overLandDb - lbd50) * diffraction.timeFactor; // (60)
  const lminbap = softMax(lba, lineOfSight.lossDb, 2.5); // (61)
  const lbda = lminbap > lbd ? lbd : lminbap + (lbd - lminbap) * fk; // (62)
  return {
    angleFactor: fj,
    distanceFactor: fk,
    lineOfSightFloorDb: lminb0p,
    enhancementFloorDb: lminbap,
    diffractionDuctingDb: lbda,
    lossDb: lbda + (lminb0p - lbda) * fj, // (63)
  };
}

/** −5 log(10^(−0.2·Lbs) + 10^(−0.2·Lbam)) (64) is a soft maximum of the negated losses, on a scale of 5/ln 10. */
export function combinedLossDb(lbs: number, lbam: number): number {
  return -softMax(-lbs, -lbam, 5 * Math.LOG10E);
}

/** J(0): what an edge that just touches the ray costs. */
const GRAZING_LOSS_DB = 6;

/** The Recommendation names no winner. This is the mechanism with the greatest weight in (62) to (64). */
export function dominantMechanism(geometry: Geometry, diffraction: Diffraction, blend: Blend, lbs: number): Mechanism {
  if (lbs < blend.lossDb) return 'troposcatter';
  const ductingWeight = (1 - blend.angleFactor) * (1 - blend.distanceFactor);
  if (blend.enhancementFloorDb <= diffraction.lossDb && ductingWeight > 0.5) return 'ducting';
  return geometry.isTransHorizon || diffraction.excessDb > GRAZING_LOSS_DB ? 'diffraction' : 'line-of-sight';
}
