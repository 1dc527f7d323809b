// Annex 1's 106 fields.

import type { ColumnSpec } from '../../files/table/columns.js';
import { LATITUDE, LONGITUDE } from '../../files/table/places.js';
import { BANDWIDTH, FREQUENCY, HEIGHT } from '../../files/table/quantities.js';
import { AZIMUTH_CUT, ELEVATION_CUT, SPURIOUS_BAND } from '../../rule/stations.js';

/** The fields that are not part of a series. */
export const SINGLE_COLUMNS = {
  site: {
    aliases: [
      'site name',
      'name',
      'station',
      'nom',
      'nom du site',
      'nom site',
      'naam',
      'sitenaam',
      'naam site',
      'naam van de site',
    ],
  },
  lon: LONGITUDE,
  lat: LATITUDE,
  height_m: HEIGHT,
  frequency_mhz: FREQUENCY,
  bandwidth_mhz: BANDWIDTH,
  eirp_dbw: {
    aliases: ['eirp', 'max eirp', 'eirp max', 'maximum eirp', 'pire', 'pire max', 'pire maximale', 'maximale eirp'],
    unit: 'dBW',
    min: -100,
    max: 100,
  },
  service_date: {
    aliases: [
      ...['date', 'date of service', 'in service', 'planned date', 'planned date of service'],
      ...['mise en service', 'date de mise en service', 'date mise en service', 'date prévue de mise en service'],
      ...[
        'datum',
        'indienststelling',
        'datum indienststelling',
        'datum van indienststelling',
        'ingebruikname',
        'datum ingebruikname',
      ],
    ],
  },
} satisfies Record<string, ColumnSpec>;

export interface Series {
  /** The column names, in Annex 1's order. */
  keys: string[];
  /** The angle or frequency of each. */
  samples: number[];
  /** A word that marks a header as one of this series. */
  word: RegExp;
  column: ColumnSpec;
}

function series(
  prefix: string,
  at: { first: number; step: number; count: number },
  word: RegExp,
  column: ColumnSpec,
): Series {
  const samples = Array.from({ length: at.count }, (_, i) => at.first + i * at.step);
  return { keys: samples.map((sample) => `${prefix}_${sample}`), samples, word, column };
}

const ATTENUATION: ColumnSpec = { unit: 'dB', min: -200, max: 200 };
export const AZIMUTHS = series('az', AZIMUTH_CUT, /(?<![a-z])(?:az|hor|h(?![a-z]))/, ATTENUATION);
export const ELEVATIONS = series('el', ELEVATION_CUT, /(?<![a-z])(?:el|ver|v(?![a-z]))/, ATTENUATION);
export const SPURIOUS = series('spurious', SPURIOUS_BAND, /(?:)/, { unit: 'dBW/MHz', min: -300, max: 100 });
export const SERIES = [AZIMUTHS, ELEVATIONS, SPURIOUS];

const { service_date: date, ...leading } = SINGLE_COLUMNS;
export const COLUMNS: Record<string, ColumnSpec> = {
  ...leading,
  ...Object.fromEntries(SERIES.flatMap(({ keys, column }) => keys.map((key) => [key, column]))),
  service_date: date,
};
export const KEYS = Object.keys(COLUMNS);
export const SERIES_KEYS = SERIES.flatMap(({ keys }) => keys);
