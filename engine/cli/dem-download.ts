// What `dem fetch` and `--download` share. Loaded only when one of them is used.

import { printable } from '../formats/table/source.js';
import type { BoundsDeg, Place } from '../place.js';
import { InputError } from '../problems.js';
import { type FetchedTiles, type FetchProgress, fetchTiles } from '../terrain/download/fetch.js';
import type { TileSource } from '../terrain/download/sources.js';
import { tileName, tilesOfBounds, tilesOfPaths } from '../terrain/download/tiles.js';
import { printProblems, tell } from './output.js';
import { progressBar } from './progress.js';

export interface DownloadFlags {
  source?: TileSource;
  mirror?: string;
  cache?: string;
}

/** Where a command needs terrain: in a box, or along paths. */
export type Area = BoundsDeg | Iterable<readonly [Place, Place]>;

/** A bar, and a line for each tile that went on the network. */
function reporter(): (progress: FetchProgress) => void {
  const bar = progressBar('tiles');
  return ({ tile, state, cause, tilesDone, tiles }) => {
    if (state === 'downloaded' || state === 'retrying') {
      const text = state === 'downloaded' ? state : `${printable(cause ?? '')}; trying again`;
      tell(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${tileName(tile)}: ${text}`);
    }
    if (state !== 'cached' || tilesDone === tiles) bar(tilesDone, tiles);
  };
}

export async function fetchArea(area: Area, flags: DownloadFlags, recheck: boolean): Promise<FetchedTiles> {
  const tiles = 'west' in area ? tilesOfBounds(area) : tilesOfPaths(area);
  const { source, mirror: baseUrl, cache: cacheDir } = flags;
  return fetchTiles(tiles, { source, baseUrl, cacheDir, recheck, onProgress: reporter() });
}

/** The user's files, then the area's tiles: never the whole cache, so that a result does not depend on what else it holds. */
export async function withDownloads(
  dem: readonly string[],
  area: Area | undefined,
  flags: DownloadFlags,
): Promise<string[]> {
  if (area === undefined) {
    const message = 'it cannot tell here which tiles are needed. Use "terra452 dem fetch --bbox", then --dem';
    throw new InputError({ code: 'bad-option', field: '--download', message });
  }
  const { paths, absent } = await fetchArea(area, flags, false);
  printProblems('warning', absent);
  if (dem.length + paths.length > 0) return [...dem, ...paths];
  const message =
    'there is nothing to download: all the places lie in open sea. Check them; if they are right, give any --dem';
  throw new InputError({ code: 'no-terrain', message });
}
