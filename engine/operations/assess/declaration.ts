import type { Declaration } from '../common/operation.js';
import { number, text } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { FORMAT, RADARS, resultFile, STATIONS, settingsOf } from '../common/shared-parameters.js';
import { TERRAIN_AND_SURFACE } from '../common/terrain-parameters.js';

export const ASSESS = {
  name: 'assess',
  title: 'One site at another height',
  about: "one site's margin and verdict at every radar, with its antennas at another height",
  parameters: {
    stations: STATIONS,
    radars: RADARS,
    site: text('site', 'the site', { placeholder: 'name', isRequired: true }),
    heightM: number('height', 'put all its antennas at this height, measured as in the stations', {
      unit: 'm',
      conflicts: ['raise'],
    }),
    raiseM: number('raise', 'raise each of its antennas by this much; below 0 lowers them', { unit: 'm' }),
    out: { ...resultFile('csv', 'json'), processing: { name: 'OUTPUT', default: 'csv' } },
    format: FORMAT,
    terrain: TERRAIN_AND_SURFACE,
    read: READING,
    ...settingsOf('rule'),
  },
  outputs: {
    VERDICT: { member: 'site.verdict', kind: 'text', about: "The site's verdict" },
    MARGIN_DB: { member: 'site.marginDb', kind: 'number', about: 'Its margin at the radar that decides (dB)' },
  },
  examples: ['assess stations.csv --radars radars.csv --site ARD013 --raise -6 --dem srtm'],
  isQuick: true,
} as const satisfies Declaration;
