import type { Declaration } from '../common/operation.js';
import { point } from '../common/parameters.js';
import { FORMAT, RADARS, READING, resultFile, settingsOf, TERRAIN } from '../common/shared-parameters.js';

export const PROBE = {
  name: 'probe',
  title: 'Allowed emission at a place',
  about: 'the loss and the allowed U from a place towards each radar',
  parameters: {
    at: point('at', 'the station: LON,LAT,HEIGHT_ABOVE_GROUND', { hasHeight: true, isRequired: true }),
    radars: RADARS,
    out: resultFile('csv', 'json'),
    format: FORMAT,
    terrain: TERRAIN,
    read: READING,
    ...settingsOf('rule'),
  },
  examples: ['probe --at 5.55,50.20,30 --radars radars.csv --dem srtm'],
  isQuick: true,
} as const satisfies Declaration;
