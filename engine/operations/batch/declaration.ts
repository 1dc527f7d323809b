import type { Declaration } from '../common/operation.js';
import { table } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { FORMAT, resultFile, settingsOf } from '../common/shared-parameters.js';
import { TERRAIN_AND_SURFACE } from '../common/terrain-parameters.js';

export const BATCH = {
  name: 'batch',
  title: 'Losses of many paths',
  about: 'the loss for each row of a file of paths',
  parameters: {
    paths: table('paths', 'table with id, tx_lon, tx_lat, tx_height_m, rx_lon, rx_lat, rx_height_m, frequency_mhz', {
      isArgument: true,
      isRequired: true,
    }),
    out: resultFile('csv', 'json', 'geojson', 'xlsx'),
    format: FORMAT,
    terrain: TERRAIN_AND_SURFACE,
    read: READING,
    ...settingsOf('loss'),
  },
  outputs: {
    UNDETERMINED_COUNT: { member: 'counts.undetermined', kind: 'number', about: 'Paths that are undetermined' },
  },
  examples: ['batch paths.csv --dem srtm --out losses.csv'],
  printsRows: true,
} as const satisfies Declaration;
