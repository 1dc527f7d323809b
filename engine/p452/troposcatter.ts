import type { Carrier } from './carrier.js';
import type { Climate } from './climate.js';
import type { Geometry } from './geometry.js';
import type { Logarithms } from './logarithms.js';
import { log10, power, Remembered } from './maths.js';

const LOG_2 = Math.log10(2);

const TIME_TERM_DB = new Remembered((p) => 10.1 * power(log10(50 / p), 0.7));

/** Section 4.3. */
export interface Troposcatter {
  /** Lf */
  frequencyTermDb: number;
  /** Lc, aperture to medium. */
  couplingDb: number;
  /** Ag, for 3 g/m³ of water vapour. */
  gasDb: number;
  /** Lbs */
  lossDb: number;
}

export function troposcatterOf(geometry: Geometry, climate: Climate, carrier: Carrier, log: Logarithms): Troposcatter {
  const d = geometry.distanceKm;
  const logHalfF = carrier.logF - LOG_2;
  const frequencyTermDb = 25 * carrier.logF - 2.5 * logHalfF * logHalfF; // (45a)
  const couplingDb = carrier.couplingLossDb; // (45b)
  const gasDb = carrier.scatterGasDbPerKm * d;
  const angleDb = 0.573 * geometry.angularDistanceMrad;
  const timeDb = TIME_TERM_DB.at(climate.annualPercent);
  const lossDb =
    190 + frequencyTermDb + 20 * log.d + angleDb - 0.15 * carrier.conditions.n0 + couplingDb + gasDb - timeDb; // (45)
  return { frequencyTermDb, couplingDb, gasDb, lossDb };
}
