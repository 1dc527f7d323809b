import type { Declaration } from '../common/operation.js';
import { bounds, choice, group, point, raster, toggle } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { FORMAT, RADARS, STATIONS } from '../common/shared-parameters.js';
import { DEM, DOWNLOAD, TILE_SOURCE } from '../common/terrain-parameters.js';

/** It lets a request ask for the text that the command prints. */
const format = choice('format', 'of standard output', ['table'], { isHidden: true });

export const DEM_SAMPLE = {
  name: 'dem sample',
  title: 'Terrain heights',
  about: 'the height at each point, one a line; nodata where there is none',
  parameters: {
    points: point('point', 'LON,LAT', { isArgument: true, isRequired: true, isList: true }),
    format,
    terrain: group({ ...DEM, ...DOWNLOAD }),
  },
  outputs: { HEIGHT_M: { member: 'heightsM.0', kind: 'number', about: 'Height (m)' } },
  examples: ['dem sample 5.44,50.04 6.09,50.50 --dem srtm'],
  isQuick: true,
} as const satisfies Declaration;

export const DEM_INFO = {
  name: 'dem info',
  title: 'Terrain coverage',
  about: 'what the terrain files cover, in the order in which they are used',
  parameters: {
    paths: raster('path', 'files or folders, as with --dem', { isArgument: true, isList: true, isCommandOnly: true }),
    scan: toggle('scan', 'decode every file: finds corruption, and gives the range of heights and the voids'),
    format: FORMAT,
    terrain: group(DEM),
  },
  examples: ['dem info --dem lidar --dem srtm --scan'],
} as const satisfies Declaration;

export const DEM_FETCH = {
  name: 'dem fetch',
  title: 'Fetch terrain',
  about: 'downloads the tiles of a box, or those under the paths from stations to radars',
  parameters: {
    stations: { ...STATIONS, isRequired: false },
    radars: { ...RADARS, isRequired: false },
    bounds: bounds('bbox', 'a box in degrees, in place of stations and radars', { processing: { name: 'EXTENT' } }),
    dryRun: toggle('dry-run', 'list the tiles and their host, and fetch nothing'),
    format,
    ...TILE_SOURCE,
    read: READING,
  },
  outputs: { FOLDER: { member: 'folder', kind: 'text', about: 'Folder of the tiles' } },
  examples: ['dem fetch --bbox 2.5,49.4,6.5,51.6', 'dem fetch stations.csv --radars radars.csv --source copernicus'],
} as const satisfies Declaration;
