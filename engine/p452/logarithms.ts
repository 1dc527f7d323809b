import type { Climate } from './climate.js';
import { log10, Remembered } from './maths.js';

/** The logarithms that several mechanisms need, taken once. */
export interface Logarithms {
  /** log d */
  d: number;
  /** log p */
  p: number;
  /** log β0 */
  beta0: number;
}

const LOG_OF_P = new Remembered(log10);

export function logarithmsOf(distanceKm: number, climate: Climate): Logarithms {
  return { d: log10(distanceKm), p: LOG_OF_P.at(climate.annualPercent), beta0: log10(climate.beta0Percent) };
}
