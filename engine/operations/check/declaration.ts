import type { Declaration } from '../common/operation.js';
import { toggle } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { FORMAT, RADARS, resultFile, STATIONS, settingsOf, strict } from '../common/shared-parameters.js';
import { TERRAIN_AND_SURFACE } from '../common/terrain-parameters.js';

export const CHECK = {
  name: 'check',
  title: 'Check sites',
  about: 'the verdict for every site and radar',
  parameters: {
    stations: STATIONS,
    radars: RADARS,
    strict: strict('a site fails or needs coordination'),
    whereToLook: toggle('where-to-look', 'for each failing pair, where the lowest obstacle would cover its shortfall'),
    out: { ...resultFile('csv', 'json', 'geojson', 'gpkg', 'xlsx'), processing: { name: 'OUTPUT', default: 'gpkg' } },
    format: FORMAT,
    terrain: TERRAIN_AND_SURFACE,
    read: READING,
    ...settingsOf('rule'),
  },
  outputs: {
    FAIL_COUNT: { member: 'counts.fail', kind: 'number', about: 'Sites that fail' },
    UNDETERMINED_COUNT: { member: 'counts.undetermined', kind: 'number', about: 'Sites that are undetermined' },
    PASS_COUNT: { member: 'counts.pass', kind: 'number', about: 'Sites that pass' },
    COORDINATION_COUNT: { member: 'counts.coordination', kind: 'number', about: 'Sites that need coordination' },
  },
  examples: [
    'check stations.csv --radars radars.csv --dem srtm --out results.xlsx',
    'check stations.csv --radars radars.csv --dem dtm --surface dsm --obstacles buildings.gpkg',
  ],
} as const satisfies Declaration;
