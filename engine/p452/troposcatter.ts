import type { Carrier } from './carrier.js';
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

export function troposcatterOf(d: number, thetaMrad: number, p: number, carrier: Carrier, logD: number): Troposcatter {
  const logHalfF = carrier.logF - LOG_2;
  const frequencyTermDb = 25 * carrier.logF - 2.5 * logHalfF * logHalfF; // (45a)
  const couplingDb = carrier.couplingLossDb; // (45b)
  const gasDb = carrier.scatterGasDbPerKm * d;
  const angleDb = 0.573 * thetaMrad;
  const timeDb = TIME_TERM_DB.at(p);
  const lossDb =
    190 + frequencyTermDb + 20 * logD + angleDb - 0.15 * carrier.conditions.n0 + couplingDb + gasDb - timeDb; // (45)
  return { frequencyTermDb, couplingDb, gasDb, lossDb };
}
