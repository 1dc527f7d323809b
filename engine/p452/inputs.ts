export type Edition = 14 | 16 | 17 | 18;
export type Polarisation = 'horizontal' | 'vertical';

/** What holds for every path of a study. */
export interface Conditions {
  edition: Edition;
  /** p, or pw where `timeBasis` is the worst month. */
  timePercent: number;
  timeBasis: 'year' | 'worst-month';
  /** ΔN, in N-units/km. */
  deltaN: number;
  /** N0, in N-units. */
  n0: number;
  /** Of dry air. */
  pressureHpa: number;
  temperatureC: number;
  polarisation: Polarisation;
  /** Gt, towards the horizon. */
  txGainDbi: number;
  /** Gr */
  rxGainDbi: number;
}

/** The clutter around a terminal, for editions 14 to 17. */
export interface TerminalClutter {
  /** ha */
  heightM: number;
  /** dk */
  distanceKm: number;
}

/** What belongs to one path, besides its profile. */
export interface Link {
  /** htg, above ground. */
  txHeightM: number;
  /** hrg */
  rxHeightM: number;
  /** φ, of the path centre. */
  latitudeDeg: number;
  /** dct */
  txCoastKm: number;
  /** dcr */
  rxCoastKm: number;
  txClutter?: TerminalClutter | undefined;
  rxClutter?: TerminalClutter | undefined;
}

/** dct or dcr where the path meets no sea. */
export const NO_COAST_KM = 500;

export const EARTH_RADIUS_KM = 6371;

/** aβ, the effective Earth radius exceeded for β0% of the time (6b). */
export const BETA_RADIUS_KM = 3 * EARTH_RADIUS_KM;

/** The inputs lie where the Recommendation gives no answer. */
export class OutsideMethod extends RangeError {
  override readonly name = 'OutsideMethod';
}

export function requireRange(name: string, value: number, lowest: number, highest: number): void {
  if (!(value >= lowest && value <= highest)) {
    throw new OutsideMethod(`${name} must be from ${lowest} to ${highest}, not ${value}`);
  }
}
