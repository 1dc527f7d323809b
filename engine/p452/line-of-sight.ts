import type { Carrier } from './carrier.js';
import type { Climate } from './climate.js';
import type { Geometry } from './geometry.js';
import type { Logarithms } from './logarithms.js';
import { log10 } from './maths.js';

const LOG_50 = Math.log10(50);

/** Section 4.1. */
export interface LineOfSight {
  /** γo + γw */
  gasDbPerKm: number;
  /** Lbfsg, free space with gases. */
  freeSpaceDb: number;
  /** Lb0p, with focusing and multipath for p% of the time. */
  lossDb: number;
  /** Lb0β, the same for β0%. */
  betaLossDb: number;
}

/** Lbfsg, between antennas whose altitudes differ by `riseM`. */
export function freeSpaceDbOf(d: number, riseM: number, carrier: Carrier, gasDbPerKm: number): number {
  const isBefore17 = carrier.conditions.edition < 17;
  const riseKm = riseM / 1000;
  const rangeKm = isBefore17 ? d : Math.sqrt(d * d + riseKm * riseKm); // (8a)
  return (isBefore17 ? 92.5 : 92.4) + 20 * carrier.logF + 20 * log10(rangeKm) + gasDbPerKm * rangeKm; // (8, 9)
}

export function lineOfSightOf(geometry: Geometry, climate: Climate, carrier: Carrier, log: Logarithms): LineOfSight {
  const gasDbPerKm = carrier.gasDbPerKm(climate.seaFraction);
  const riseM = geometry.txAltitudeM - geometry.rxAltitudeM;
  const freeSpaceDb = freeSpaceDbOf(geometry.distanceKm, riseM, carrier, gasDbPerKm);
  const focusingDb = 2.6 * (1 - Math.exp(-0.1 * (geometry.txHorizonKm + geometry.rxHorizonKm)));
  return {
    gasDbPerKm,
    freeSpaceDb,
    lossDb: freeSpaceDb + focusingDb * (log.p - LOG_50), // (10a, 11)
    betaLossDb: freeSpaceDb + focusingDb * (log.beta0 - LOG_50), // (10b, 12)
  };
}
