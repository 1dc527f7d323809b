import type { Declaration } from '../common/operation.js';
import { point } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { FORMAT, RADARS, resultFile, settingsOf } from '../common/shared-parameters.js';
import { TERRAIN } from '../common/terrain-parameters.js';

export const PROBE = {
  name: 'probe',
  title: 'Allowed emission at a place',
  about: 'the loss and the allowed U from a place towards each radar',
  parameters: {
    at: point('at', 'the station: LON,LAT,HEIGHT_ABOVE_GROUND', { hasHeight: true, isRequired: true }),
    radars: RADARS,
    out: { ...resultFile('csv', 'json'), processing: { name: 'OUTPUT', default: 'csv' } },
    format: FORMAT,
    terrain: TERRAIN,
    read: READING,
    ...settingsOf('rule'),
  },
  examples: ['probe --at 5.55,50.20,30 --radars radars.csv --dem srtm'],
  isQuick: true,
} as const satisfies Declaration;
