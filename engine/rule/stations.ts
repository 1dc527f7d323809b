import type { Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { TableRead } from '../files/table/summary.js';

/** The sample positions of Annex 1's three series. */
export const AZIMUTH_CUT = { first: 0, step: 10, count: 36 } as const;
export const ELEVATION_CUT = { first: -10, step: 1, count: 21 } as const;
export const SPURIOUS_BAND = { first: 2700, step: 5, count: 41 } as const;

/** One line of Annex 1. */
export interface Transmitter {
  site: string;
  lonDeg: number;
  latDeg: number;
  /** Above ground. */
  heightM: number;
  frequencyMhz: number;
  bandwidthMhz: number;
  /** In the main direction. */
  eirpDbw: number;
  /** At 0°, 10° … 350° from north, clockwise. */
  azimuthAttenuationDb: Float64Array;
  /** At −10°, −9° … 10°, positive up. */
  elevationAttenuationDb: Float64Array;
  /** Spurious EIRP density in the main direction at 2700, 2705 … 2900 MHz. */
  spuriousDbwMhz: Float64Array;
  /** YYYY-MM-DD. */
  serviceDate: string;
  /** Its row in the file it came from. */
  row?: number;
}

/** A row that could not be read and was passed over, with what could still be told of the site it belongs to. */
export interface LostRow {
  row: number;
  site?: string;
  lonDeg?: number;
  latDeg?: number;
}

/** One operator's transmitters. */
export interface Stations {
  transmitters: Transmitter[];
  file?: string;
  lostRows?: LostRow[];
  warnings?: Problem[];
  read?: TableRead;
}

/** A band that a radar occupies. */
export interface RadarChannel {
  /** The centre. */
  frequencyMhz: number;
  bandwidthMhz: number;
}

export interface Radar extends Terminal {
  name: string;
  /** Empty where the band is not known: all of 2700-2900 MHz then counts. */
  channels: RadarChannel[];
}

/** Names that differ only in case and spaces are the same name. */
export function nameKey(name: string): string {
  return name.normalize('NFC').replace(/\s+/g, '').toLowerCase();
}
