import { DEFAULT_MEMORY_MB } from '../../terrain/memory.js';
import { OBSTACLES } from './obstacle-parameters.js';
import {
  choice,
  group,
  inputFile,
  inputFolder,
  number,
  raster,
  text,
  toggle,
  under,
  type Values,
} from './parameters.js';

export const DEM = under('Terrain', {
  dem: raster('dem', 'elevation file or folder (default: $TERRA452_DEM)', { isList: true }),
  demCrs: text('dem-crs', 'system of rasters that name none, such as EPSG:31370', { placeholder: 'crs' }),
  heightOffsets: text('height-offset', 'metres to add to the heights of a file or folder, as in lidar=-2.3', {
    placeholder: 'path=metres',
    isList: true,
  }),
});

export const TILE_SOURCE = under('Terrain', {
  source: choice('source', 'of downloaded tiles', ['srtm', 'copernicus'], { default: 'srtm' }),
  mirror: text('mirror', "download from here, not the source's host (default: $TERRA452_MIRROR)", {
    placeholder: 'url',
  }),
  cache: inputFolder('cache', "for downloaded tiles (default: $TERRA452_CACHE, or the user's cache)"),
});

export const DOWNLOAD = under('Terrain', {
  download: toggle('download', 'use public tiles, and fetch those that the cache lacks'),
  ...TILE_SOURCE,
});

export const TERRAIN = group(
  under('Terrain', {
    ...DEM,
    ...DOWNLOAD,
    land: inputFile('land', "GeoJSON land polygons, in place of Natural Earth's"),
    landcover: raster('landcover', 'CORINE or ESA WorldCover file or folder, for clutter', { isList: true }),
    landcoverClasses: inputFile(
      'landcover-classes',
      'corine, worldcover or a table of class heights (default: told from the values)',
    ),
    memory: number('memory', 'budget for decoded terrain', {
      unit: 'MB',
      default: DEFAULT_MEMORY_MB,
      isCommandOnly: true,
    }),
    threads: number('threads', 'worker threads (default: one a core, up to 8)', { isCommandOnly: true }),
  }),
);

/** For the operations that count obstacles. */
export const TERRAIN_AND_SURFACE = group({
  ...TERRAIN.members,
  ...under('Terrain', {
    surface: raster('surface', 'surface model (DSM, MNS) over the ground of --dem: file or folder', { isList: true }),
  }),
  ...OBSTACLES,
});

export type TerrainValues = Values<typeof TERRAIN_AND_SURFACE.members>;
