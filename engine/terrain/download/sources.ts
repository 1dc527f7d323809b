import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Tile, tileName } from './tiles.js';

export type TileSource = 'srtm' | 'copernicus';

interface Source {
  title: string;
  baseUrl: string;
  /** Where a tile lies below `baseUrl`. */
  pathOf(tile: Tile): string;
}

export const SOURCES: Readonly<Record<TileSource, Source>> = {
  srtm: {
    title: 'SRTM 1″',
    baseUrl: 'https://opentopography.s3.sdsc.edu/raster/SRTM_GL1/SRTM_GL1_srtm',
    pathOf: (tile) => `${tileName(tile)}.tif`,
  },
  copernicus: {
    title: 'Copernicus GLO-30',
    baseUrl: 'https://copernicus-dem-30m.s3.amazonaws.com',
    pathOf: (tile) => {
      const name = tileName(tile);
      const stem = `Copernicus_DSM_COG_10_${name.slice(0, 3)}_00_${name.slice(3)}_00_DEM`;
      return `${stem}/${stem}.tif`;
    },
  },
};

/** The folder for this user's downloads: `TERRA452_CACHE`, or the system's usual place. Each source has a subfolder. */
export function defaultCacheDir(): string {
  const { TERRA452_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (TERRA452_CACHE) return TERRA452_CACHE;
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'terra452');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'terra452');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'terra452');
}
